"""Real solvers' files, and files as people write them."""

import io
import json
import re
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest

import exactlp
from tests.support import CASES, ROOT, data_params, invoke, params, parse, read_quietly, table

SOLUTIONS = CASES / "solutions"
SMALLMAX = SOLUTIONS / "smallmax.mps"
OPTIMUM = Fraction(925, 42)
CLAIMS_NOTHING = ("glpk.sol", "glpk-report.txt", "scip.sol", "soplex.sol", ".bas")


def judge(text, model=SMALLMAX, **options):
    problem = model if isinstance(model, exactlp.Problem) else exactlp.read(model)
    return exactlp.certify(problem, io.StringIO(text), **options)


def altered(file, old, new):
    text = (SOLUTIONS / f"smallmax.{file}").read_text()
    assert old in text
    return text.replace(old, new)


@pytest.mark.parametrize(
    "case", params(table(SOLUTIONS, "index.tsv")) + data_params("solutions", name="index.tsv")
)
def test_real_solvers_files(case):
    problem = exactlp.read(case["path"].with_name(case["model"] + ".mps"))
    if case["model"] == "galenet" and case["file"].endswith(CLAIMS_NOTHING):
        with pytest.raises(exactlp.InputError, match=f"{case['file']}: .*claims nothing"):
            exactlp.certify(problem, case["path"])
        return
    judgement = exactlp.certify(problem, case["path"])
    is_exact = case["contents"] == "basis" or case["solver"] in ("qsopt_ex", "soplex")
    is_exact &= case["model"] != "galenet"
    assert judgement.verdict == ("exact" if is_exact else "confirmed"), judgement.reason
    assert judgement.status == ("infeasible" if case["model"] == "galenet" else "optimal")
    assert judgement.basis_is_optimal is not False
    assert judgement.basis_is_optimal or case["contents"] != "basis"
    assert not any("not judged" in note for note in judgement.notes)
    exactlp.check(problem, judgement.certificate)


@pytest.mark.parametrize("case", params(table(SOLUTIONS, "index.tsv")))
def test_a_file_for_another_model_is_bad_input(case):
    with pytest.raises(exactlp.InputError, match="belongs to another model"):
        exactlp.certify(parse("min\n a + b\nst\n r: a + b >= 1\nend"), case["path"])


@pytest.mark.parametrize("case", params(table(SOLUTIONS, "index.tsv")))
def test_a_damaged_file_never_gives_a_traceback_or_a_wrong_truth(case):
    problem, lines = exactlp.read(SMALLMAX), case["path"].read_text().splitlines(keepends=True)
    texts = ["".join(lines[:k] + lines[k + 1 :]) for k in range(len(lines))]
    texts += ["".join(lines)[:end] for end in range(0, len("".join(lines)), 37)]
    for text in texts:
        try:
            judgement = judge(text, problem)
        except exactlp.InputError:
            continue
        assert judgement.objective == OPTIMUM


@pytest.mark.parametrize("case", params(table(CASES / "hard")))
@pytest.mark.parametrize("style", [0, 1, 2, 3, 4])
def test_highs_is_refuted_exactly_where_it_is_wrong(case, style, tmp_path):
    highs, file = highspy.Highs(), tmp_path / "answer.sol"
    highs.silent()
    highs.readModel(str(case["path"]))
    highs.run()
    highs.writeSolution(str(file), style)
    said = highs.modelStatusToString(highs.getModelStatus()).lower()
    problem = read_quietly(case["path"])
    if said not in ("optimal", "infeasible", "unbounded"):
        with pytest.raises(exactlp.InputError):
            exactlp.certify(problem, file)
        return
    is_right = said == case["status"]
    if is_right and said == "optimal":
        true = Fraction(case["objective"])
        is_right = abs(highs.getObjectiveValue() - true) <= 1e-6 * max(1, abs(true))
    try:
        judgement = exactlp.certify(problem, file)
    except exactlp.InputError as error:
        # HiGHS misread the model, or its imitation of GLPK has no word for the status.
        assert style in (2, 3) or "without_set_name" in case["file"], error  # noqa: PT017
        return
    assert bool(judgement) == is_right, judgement.reason


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("X 4\nY 0\nF -1", "not optimal: its objective is 23/2"),
        ("X 2.5724286\nY 1.5714286\nF -0.52380952\nU 2", "row LINK is above its upper"),
        (altered("clp.sol", "2.5714286", "2.5714386"), "not feasible"),
        (altered("gurobi.sol", "= 2.2023809523809526e+01", "= 22.1"), "stated as 221/10"),
        (altered("gurobi.sol", "= 2.2023809523809526e+01", "= 19.5238095"), "leaves out"),
        (altered("highs.sol", "CAP 1.047619047619", "CAP 1.05"), "duals are wrong"),
        (altered("highs.sol", "U 1.952380952381", "U 1.9"), "column U has reduced cost"),
        (altered("clp.sol", "-2.047619", "2.047619"), "column Z has a price .* no upper bound"),
        (altered("clp.sol", "-3.8857806e-16", "-1"), "duality gap.*column X"),
        (altered("highs.sol", "Optimal", "Infeasible"), "claim is infeasible, but .* 925/42"),
        (altered("clp.sol", "Optimal", "Unbounded"), "claim is unbounded"),
        (altered("qsopt_ex.bas", " UL U\n", ""), "not optimal"),
        (altered("qsopt_ex.bas", "XL X CAP", "XL X FLOOR"), "not feasible|not optimal"),
        ("NAME\n XL U CAP\n XL Z BAND\nENDATA", "singular"),
        ("=infeas=", "claim is infeasible"),
    ],
    ids=range(15),
)
def test_refutations(text, reason):
    judgement = judge(text)
    assert (judgement.verdict, judgement.objective) == ("refuted", OPTIMUM)
    assert re.search(reason, judgement.reason), judgement.reason


def test_a_known_handling_of_the_constant_gets_a_note():
    assert "leaves out" in judge((SOLUTIONS / "smallmax.qsopt_ex.sol").read_text()).notes[0]
    flipped = judge(altered("glpk.sol", "f f 22.0238095238095", "f f 17.0238095238095"))
    assert flipped.verdict == "confirmed"
    assert "other sign" in flipped.notes[0]


def test_unprinted_digits_are_allowed_for_even_at_tolerance_zero():
    text = (SOLUTIONS / "smallmax.glpk-report.txt").read_text()
    assert judge(text, tolerance=0).verdict == "confirmed"
    assert judge(text.replace("2.57143", "2.57153"), tolerance=0).verdict == "refuted"
    assert judge(text.replace("2.57143", "2.57153"), tolerance="1e-3").verdict == "confirmed"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("X 18/7\nY 11/7\nF -11/21\nU 2", "exact"),
        ("X = 18/7\nY = 11/7\nF: -11/21\nU=2;\nobjective 925/42", "exact"),
        ("18/7\n11/7\n-11/21\n2\n0\n", "exact"),
        ("18/7, 11/7, -11/21, 2, 0", "exact"),
        ("X,Y,F,U,Z\n18/7,11/7,-11/21,2,0", "exact"),
        ("X 2.5714\nY 1.5714\nF -0.5238\nU 2.0000\nZ 0.0000", "confirmed"),
        ('name,value\n"X",2.57142857\n"Y",1.57142857\n\nF,-.52380952\nU,2', "confirmed"),
        ("Plan 2026;\n;\nName;Wert\nX;2,5714286\nY;1,5714286\nF;-0,5238095\nU;2", "confirmed"),
        ("X\t2,5714286\nY\t1,5714286\nF\t−0,5238095\nU\t2\t", "confirmed"),
        (",name,cost,value\n0,X,2,18/7\n1,Y,5,11/7\n2,F,-1,-11/21\n3,U,3,2", "exact"),
        ("=obj= 22.0238095\nX 2.57142857\nY 1.57142857\nF -0.52380952\nU 2", "confirmed"),
        ('{"X": "18/7", "Y": "11/7", "F": "-11/21", "U": 2}', "exact"),
        ("[2.5714285714, 1.5714285714, -0.5238095238, 2, 0]", "confirmed"),
        ('{"status": "optimal", "objective": 22.02381}', "confirmed"),
        ("HiGHS v1\nValid\n# Columns 5\n1 1 1 2 0\n# Rows 4\n2 0 0 1", "exact"),
        ("X 2.57\nY 1.57\nF -0.52\nU 2", "refuted"),
        ("value,,name\n18/7,,X\n11/7,,Y\n-11/21,,F\n2,,U", "exact"),
        ('```json\n["18/7", "11/7", "-11/21", 2, 0]\n```', "exact"),
        (altered("clp.sol", " ", "\xa0"), "confirmed"),
    ],
    ids=range(19),
)
def test_plain_answers(text, verdict):
    assert judge(text).verdict == verdict


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file is empty"),
        ("hello\nworld", "claims nothing"),
        ("X 1\nY one", "line 2: one is not a number"),
        ("X 1\nY nan", "line 2: nan is not a rational"),
        ("X 1\nY 2\nX 3", "line 3: column X appears twice"),
        ("X 1\nW 2", "line 2: .*no column W"),
        ("X;1,234\nY;2", "line 1: 1,234 is ambiguous"),
        ("X,2,5\nY,1,5", "line 1: this line has several numbers"),
        ("1\n2\n3", "it has 3 columns, and this one has 5"),
        ('{"X": true}', r"x\[X\]: True is not a number"),
        (SMALLMAX.read_text(), "this is a model"),
        (altered("gurobi.sol", "Z 0\n", ""), "no value for column Z"),
        (altered("highs.sol", "Optimal", "Time limit reached"), "status is Time limit reached"),
        (altered("clp.sol", "Optimal", "Stopped on iterations"), "claims nothing"),
        (altered("glpk.sol", "e o f", ""), "cut short"),
        ('<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "line 2: .*DOCTYPE"),
        ("<CPLEXSolution>" + "<a>" * 10_000, "nesting of the XML"),
        ("NAME\n XL X CAP\n UL X\nENDATA", "one basic variable for each row"),
        (
            altered("highs.sol", "Feasible\n# Columns 5", "Feasible\n# Columns 0"),
            "differ in length",
        ),
    ],
    ids=range(19),
)
def test_bad_answers(text, message):
    with pytest.raises(exactlp.InputError, match=message):
        judge(text)


@pytest.mark.parametrize("kind", ["L", "G", "E+", "E-"])
@pytest.mark.parametrize("sense", ["MIN", "MAX"])
def test_the_side_of_a_ranged_row_in_each_solvers_basis(kind, sense):
    problem = parse(
        f"NAME\nOBJSENSE\n {sense}\nROWS\n N c\n {kind[0]} r\nCOLUMNS\n x c 1 r 1\n"
        f"RHS\n b r 5\nRANGES\n b r {kind[1:]}2\nENDATA"
    )
    is_upper = sense == "MAX"
    letters = {"NAME": is_upper, "NAME a Rows 1 Cols 1 Iters 1": is_upper != (kind in ("L", "E-"))}
    for header, letter in letters.items():
        assert judge(f"{header}\n X{'LU'[letter]} x r\nENDATA", problem).verdict == "exact"
        assert judge(f"{header}\n X{'UL'[letter]} x r\nENDATA", problem).verdict == "refuted"
    far = " UL MPS_Rgr\n" * (is_upper == (kind == "G"))
    gurobi = f"NAME a 2 Variables 1 Constraints\n XL x r\n{far}ENDATA"
    assert judge(gurobi, problem).verdict == "exact"


LONG = "a_name_that_is_far_too_long_for_any_column_of_a_report"
UNNAMED_ROWS = (
    f"Maximize\n obj: {LONG} + 2 y\nSubject To\n {LONG} - y <= 1\n 3 y + {LONG} %s\nEnd\n"
)
PEERS = {
    "glpsol -w": "glpsol --lp m.lp --nopresol -w out",
    "glpsol -o": "glpsol --lp m.lp --nopresol -o out",
    "clp": "clp m.lp -solve -solution out",
    "clp all": "clp m.lp -solve -printingOptions all -solution out",
    "esolver": "esolver -L -O out m.lp",
}


@pytest.mark.parametrize("command", PEERS.values(), ids=PEERS)
@pytest.mark.parametrize(
    ("tail", "status"), [("<= 7", "optimal"), (">= 7", "unbounded"), ("<= -1", "infeasible")]
)
def test_fresh_files_with_long_names_and_unnamed_rows(command, tail, status, tmp_path):
    if shutil.which(command.split()[0]) is None:
        pytest.skip(f"{command.split()[0]} is not installed")
    (tmp_path / "m.lp").write_text(UNNAMED_ROWS % tail)
    subprocess.run(command.split(), cwd=tmp_path, capture_output=True, check=False)
    judgement = exactlp.certify(exactlp.read(tmp_path / "m.lp"), tmp_path / "out")
    assert (bool(judgement), judgement.status) == (True, status), judgement.reason


def test_the_command(tmp_path):
    proof, solution = tmp_path / "proof.json", SOLUTIONS / "smallmax.lp_solve.txt"
    basis = SOLUTIONS / "smallmax.lp_solve.bas"
    run = invoke("certify", SMALLMAX, solution, "--certificate", proof, "--basis", basis, "--json")
    report = json.loads(run.stdout)
    assert (run.exit_code, report["verdict"], report["objective"]) == (0, "confirmed", "925/42")
    assert (report["basis_is_optimal"], report["violations"][0]["name"]) == (True, "CAP")
    assert invoke("check", SMALLMAX, proof).exit_code == 0
    assert invoke("certify", SMALLMAX, proof).stdout.startswith("verdict    exact")

    wrong = invoke("certify", SMALLMAX, "-", stdin="X 9")
    assert wrong.exit_code == 1
    assert "row  CAP   above its upper bound by  11  too far" in wrong.stdout
    assert invoke("certify", SMALLMAX, solution, "--tolerance", "-1").exit_code == 2
    assert invoke("certify", SMALLMAX, proof, "--certificate", proof).exit_code == 2
    late = invoke("certify", SMALLMAX, solution, "--time-limit", 0, "--json")
    assert (late.exit_code, json.loads(late.stdout)["verdict"]) == (3, "unknown")


STEEP = "min\n 10000 x + y\nst\n x + y >= 10\nend"
OPPOSED = "min\n 0 y\nst\n y + 9000 x >= 3\n y - 9000 x >= 3\nbounds\n x free\nend"
BIG_M = "max\n x - 10 y\nst\n x - 1e6 y <= 0\n x <= 50\nbinary\n y\nend"
THIRDS = "max\n 3000 x\nst\n 3000 x <= 1000\nend"


@pytest.mark.parametrize(
    ("model", "answer", "verdict", "reason"),
    [
        (STEEP, "x,0.000\ny,14.000", "refuted", "not optimal, and neither is any"),
        (STEEP, "x,0.000\ny,10.000", "exact", ""),
        (OPPOSED, "x,0.000\ny,0.000", "refuted", "not feasible, and neither is any"),
        (BIG_M, "x,50.000\ny,0.000", "refuted", "not feasible, and neither is any"),
        (BIG_M, "x,50.000\ny,1.000", "feasible", ""),
        (THIRDS, "x,0.333", "confirmed", "allowing for the digits"),
        (
            THIRDS.replace(" x", " x + 3000 y"),
            "x,0.167\ny,0.167",
            "confirmed",
            "allowing for the digits",
        ),
    ],
    ids=range(7),
)
def test_unprinted_digits_must_explain_every_miss_at_once(model, answer, verdict, reason):
    judgement = judge(answer, parse(model))
    assert judgement.verdict == verdict
    assert reason in judgement.reason


def test_a_leak_that_only_improves_the_objective_is_refuted():
    judgement = judge("x 1/2\ny 1/2000000", parse(BIG_M))
    assert (judgement.verdict, judgement.feasible_point["x"]) == ("refuted", 0)
    assert "no exactly feasible point is better than 0" in judgement.reason


def test_duals_alone_claim_nothing():
    with pytest.raises(exactlp.InputError, match="duals, but no point"):
        judge("Dual solution (name, value):\nCAP\t22/21\nAll other dual values are zero.")


RAY = "Primal ray (name, value):\nmugs\t1/13\nbowls\t2/13\nAll other entries are zero.\n"
POINT = "Primal solution (name, value):\nmugs\t2\nAll other variables are zero.\n"


@pytest.mark.parametrize("text", [RAY + POINT, POINT + RAY], ids=["ray first", "point first"])
def test_soplex_gives_a_ray_and_a_point_for_an_unbounded_model(text):
    model = ROOT / "examples/endless_pottery.lp"
    assert "unbounded, as claimed, and the claimed ray shows it" in judge(text, model).reason
    assert "ray is wrong" in judge(text.replace("2/13", "3/13"), model).reason
    with pytest.raises(exactlp.InputError, match="mugs appears twice"):
        judge(text.replace("mugs\t2\n", "mugs\t2\nmugs\t3\n"), model)


def test_scip_prints_infinite_values_for_an_unbounded_model():
    text = "solution status: unbounded\nobjective value: +infinity\nmugs +infinity \t(obj:3)\n"
    assert judge(text, ROOT / "examples/endless_pottery.lp").verdict == "confirmed"


@pytest.mark.parametrize("file", ["m.lp", "m.mps"])
@pytest.mark.parametrize("style", [0, 1, 4])
def test_an_answer_for_a_file_in_which_we_changed_names_and_rows(file, style, tmp_path):
    problem = exactlp.Problem.from_arrays(
        [-1, -2],
        [[1, 1], [0, 1]],
        row_lower=[1, None],
        row_upper=[4, 3],
        column_names=["a b", "c#1"],
        row_names=["in all", "x-y"],
    )
    exactlp.write(problem, tmp_path / file)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / file))
    highs.run()
    highs.writeSolution(str(tmp_path / "m.sol"), style)
    assert exactlp.certify(exactlp.read(tmp_path / file), tmp_path / "m.sol").verdict == "exact"
