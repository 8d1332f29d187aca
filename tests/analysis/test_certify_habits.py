"""A writer's habit never refutes a right answer, and never excuses a wrong one."""

import io
import json
import re
import tracemalloc
from fractions import Fraction

import gmpy2
import pytest

import exactlp
from exactlp import InputError
from tests.support import CASES, invoke, parse, read_quietly

WRITTEN = CASES / "written"


def text_of(file):
    return (WRITTEN / file).read_text() if re.fullmatch(r"[\w/]+\.\w+", file) else file


def judge(model, answer, *changes, **options):
    """Each of the first two is a stored file or a text. `changes` are made in the answer."""
    text = text_of(answer)
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    problem = read_quietly(io.StringIO(text_of(model)), **options)
    return exactlp.certify(problem, io.StringIO(text))


RIGHT = [
    ("base.lp", "one_line_answer.txt", None),
    ("gurobi_constant.lp", "gurobi_constant.sol", "added Constant"),
    ("cplex_range.lp", "cplex.sol", "added Rgc1"),
    ("cplex_max.mps", "cplex.sol", "costs negated"),
    ("docplex.lp", "docplex.sol", None),
    ("base.lp", "docplex_lp.txt", None),
    ("base.lp", "xpress.slx", None),
]


@pytest.mark.parametrize(("model", "answer", "note"), RIGHT)
def test_a_right_answer_stands_with_a_note_on_what_was_undone(model, answer, note):
    judgement = judge(model, answer)
    assert judgement.verdict == "exact"
    assert note in judgement.notes[0] if note else not judgement.notes
    assert invoke("certify", WRITTEN / model, WRITTEN / answer).exit_code == 0


@pytest.mark.parametrize(("model", "answer", "_"), RIGHT)
@pytest.mark.parametrize("value", ["1.1", "1.3"])
def test_a_wrong_point_is_refuted_all_the_same(model, answer, _, value):
    assert judge(model, answer, ("1.2", value)).verdict == "refuted"


@pytest.mark.parametrize(("model", "answer", "_"), RIGHT[1:-1])
def test_so_is_a_wrong_objective(model, answer, _):
    assert judge(model, answer, ("2.8", "2.9")).verdict == "refuted"


def test_a_negated_objective_is_excused_only_where_a_writer_may_have_negated_it():
    model = text_of("cplex_max.mps")
    judgement = judge(model, "docplex_lp.txt")
    assert judgement
    assert judgement.claimed_objective == Fraction(14, 5) == -judgement.objective
    assert judge(model, "objective 2.8\nx 1.2\ny 1.6")
    assert not judge(model, "cplex.sol", ('"2.8"', '"-2.8"')).notes
    lp_solve = "*<meta creator='lp_solve v5.5'>\n*<meta origsense='MIN'>\n"
    for other, answer in [
        ("min\n - x - y\nst\n c1: 2 x + y <= 4\n c2: x + 3 y <= 6\nend", "cplex.sol"),
        (model.replace("ROWS", "OBJSENSE\n MIN\nROWS"), "cplex.sol"),
        (model.replace("* ENCODING=ISO-8859-1\n", lp_solve), "cplex.sol"),
        (model.replace("* ENCODING=ISO-8859-1\n", ""), "objective 2.8\nx 1.2\ny 1.6"),
        (model, "objective value: 2.8\nx 1.2 (obj:-1)\ny 1.6 (obj:-1)"),
    ]:
        assert judge(other, answer).verdict == "refuted"


@pytest.mark.parametrize(
    ("objective", "dual", "stands"),
    [
        (2.8, 0.4, True),
        (-2.8, -0.4, True),
        (2.8, -0.4, False),
        (-2.8, 0.4, False),
        (None, 0.4, True),
    ],
)
def test_the_objective_and_the_duals_are_negated_together(objective, dual, stands):
    answer = {"objective": objective, "x": [1.2, 1.6], "y": [dual, dual / 2]}
    assert bool(judge("cplex_max.mps", json.dumps(answer))) == stands


def test_a_lost_maximisation_is_named():
    with pytest.raises(InputError, match="--sense max"):
        judge("glpk_max.mps", "glpk_max.sol")
    assert judge("glpk_max.mps", "glpk_max.sol", sense="max").verdict == "exact"
    assert "solver maximised" in judge("glpk_max.mps", "glpk_max.sol", sense="min").notes[0]
    unmarked = judge("glpk_max.mps", "x 1.2\ny 1.6")
    assert unmarked.verdict == "refuted"
    assert "--sense max" in unmarked.notes[0]
    marked = "* Problem:    p\n* Class:      LP\n" + text_of("glpk_max.mps")
    with pytest.raises(InputError, match="--sense max"):
        judge(marked, "x 1.2\ny 1.6")
    assert judge(marked, "x 1\ny 1").verdict == "refuted"


def test_a_constant_that_pulp_may_have_lost_leaves_the_verdict_open():
    model = "*SENSE:Maximize\n" + text_of("glpk_max.mps")
    assert judge(model, "x = 1.2\ny = 1.6\nobjective = 12.8").verdict == "unknown"
    assert judge(model, "x = 1\ny = 1.6\nobjective = 12.8").verdict == "refuted"
    assert judge(model, "cplex.sol", ("2.8", "12.8")).verdict == "refuted"


def test_only_a_column_that_does_nothing_else_counts_as_added():
    ranged, constant = text_of("cplex_range.lp"), text_of("gurobi_constant.lp")
    for model in [
        ranged.replace("Rgc1", "slack"),
        ranged.replace("x + y\n", "x + y + Rgc1\n"),
        ranged.replace("3 y", "3 y + Rgc1"),
        constant.replace("Constant = 1", "Constant <= 1"),
    ]:
        with pytest.raises(InputError, match="no value for column"):
            judge(model, "cplex.sol")
    assert not judge(constant, "x 1.2\ny 1.6\nConstant 0")
    assert not judge(ranged, "x 1.2\ny 1.6\nRgc1 2")
    assert "row c1 is above" in judge(ranged.replace("<= 3", "<= 2"), "cplex.sol").reason


def test_a_range_column_is_still_known_in_a_loosened_model():
    loosened = exactlp.read(WRITTEN / "cplex_range.lp").loosened("1e-9")
    assert exactlp.certify(loosened, WRITTEN / "cplex.sol").verdict == "confirmed"


def test_a_range_column_inherits_the_rounding_of_its_row():
    model = "min\n x\nst\n a: 3 x >= 1\n b: 1000 x - Rgb = 1\nbounds\n Rgb <= 999\nend"
    assert judge(model, "x 0.333").verdict == "confirmed"
    assert judge(model, "x 0.332").verdict == "refuted"


@pytest.mark.parametrize(
    ("written", "given"),
    [
        (("x(a,1)", "x(a,2)"), ("x[a,1]", "x[a,2]")),
        (("x[a,1]", "x[a,2]"), ("x(a,1)", "x(a,2)")),
        (("am1#0", "ap1#1"), ("a-1", "a+1")),
        (("x(a_1)", "x(a_2)"), ("x[a,1]", "x[a,2]")),
        (("x(New_York)", "x(a~b)"), ("x[New York]", "x[a-b]")),
        (("x@5B1@5D", "@_2nd"), ("x[1]", "2nd")),
    ],
)
def test_names_that_a_writer_changed(written, given):
    names = dict(zip("xy", written, strict=True))
    model = re.sub(r"\b[xy]\b", lambda match: names[match[0]], text_of("base.lp"))
    for line in ("{} {}", "{} = {}", '"{}",{}'):
        for values, verdict in (((1.2, 1.6), "exact"), ((1.6, 1.2), "refuted")):
            judgement = judge(model, "\n".join(map(line.format, given, values)))
            assert judgement.verdict == verdict
            assert "changed names" in judgement.notes[0]


def test_a_name_that_fits_two_columns_is_not_matched():
    with pytest.raises(InputError, match="no column a-b"):
        judge("max\n a_b + a.b\nst\n a_b + a.b <= 1\nend", "a-b 1")


def test_a_leak_is_found_under_glpks_other_names():
    judgement = judge("glpk_mathprog.lp", "glpk_mathprog.out")
    assert judgement.verdict == "refuted"
    assert "row link(" in judgement.reason


def test_an_order_that_had_to_be_guessed_refutes_nothing():
    model = "\\ LP format - for model browsing.\n" + text_of("base.lp")
    assert judge(model, "# Objective value = 2.8\nC0(2) 1.2\nC1(2) 1.6")
    with pytest.raises(InputError, match="does not keep their order"):
        judge(model, "# Objective value = 2.8\nC0(2) 1.6\nC1(2) 1.2")
    model, swap = (
        "\\* Problem: p *\\\n" + text_of("base.lp"),
        [("1.2", "1.6"), ("2 b 1.6", "2 b 1.2")],
    )
    assert judge(model, "glpk_max.sol", *swap).verdict == "refuted"
    with pytest.raises(InputError, match="does not keep the order"):
        judge(model, "c Problem: p\n" + text_of("glpk_max.sol"), *swap)


@pytest.mark.parametrize("sides", [("c1_lhs", "c1_rhs"), ("c1lo", "c1up")])
def test_the_dual_of_a_ranged_row_goes_to_one_of_its_sides(sides):
    rows = "{}: 2 x + y >= 1\n {}: 2 x + y <= 4".format(*sides)
    model = text_of("base.lp").replace("c1: 2 x + y <= 4", rows)
    answer = '{"x": {"x": 1.2, "y": 1.6}, "y": {"c1": 0.4, "c2": 0.2}}'
    assert judge(model, answer).verdict == "exact"
    assert "duals are wrong" in judge(model, answer, ("0.4", "-0.4")).reason


@pytest.mark.parametrize(
    ("answer", "stands"),
    [
        ("three_decimals.txt", True),
        ("objective 40.333333333\nn 4\nx 0.333", True),
        ("Objective value: 40.333333333\nn = 4\nx = 0.3333", True),
        ("objective 40.3333\nn 4.00\nx 0.33", True),
        ("objective 40.333\nn 4\nx 0.333333333333", True),
        ('{"objective": 40.333333333, "x": {"n": 4, "x": 0.333}}', True),
        ("objective 40.3333\nn 4\nx 0.334", False),
        ("objective 40.3333\nn 4\nx 0.3", False),
        ("objective 40.3433\nn 4\nx 0.333", False),
        ("objective 40.33\nn 4\nx 0.33", False),
    ],
)
def test_the_values_and_the_objective_each_have_their_own_digits(answer, stands):
    assert bool(judge("three_decimals.lp", answer)) == stands


@pytest.mark.parametrize(
    "answer",
    [
        "Solution: x=1.2,y=1.6",
        "x = 1.2 y = 1.6",
        "The optimal solution is x = 1.2 and y = 1.6.",
        "Optimal solution: x = 1.2\ny = 1.6",
        "Best point: (x = 1.2; y = 1.6)",
        "objective = 2.8 at x = 1.2, y = 1.6",
        "x: 1.2, y: 1.6",
        "Solution for: the workshop\nx 1.2\ny 1.6",
    ],
)
def test_values_within_a_sentence(answer):
    assert judge("base.lp", answer).verdict == "exact"


@pytest.mark.parametrize(
    "line",
    [
        *("x = 1.2 kg", "x: 1.2 kg", "x\t1.2 kg", "x;1.2 kg", "x,1.2 kg", "x 1.2 kg", "x=1.2kg"),
        *("x = about 1.2", "x = one", "we make 1.2 units of x each day, as planned", "- x = 1.2"),
        *("**x** = 1.2", "1. x = 1.2", "2 x = 2.4", "reduced cost: x = 0", "x -> 1.2", "# x = 1.2"),
        *("x value 1.2 kg", "status: optimal, x = 1.2", "(x, z) = (1.2, 0)", "x"),
        "X = 1.2 kg",
    ],
)
@pytest.mark.parametrize("layout", ["{}\ny = 1.6", "Title\n{}\n\nname,value\ny,1.6", "y 1.6\n{}"])
def test_a_line_that_mentions_a_column_is_read_or_refused(line, layout):
    try:
        verdict = judge("base.lp", layout.format(line)).verdict
    except InputError:
        verdict = "refused"
    assert verdict in ("exact", "refused")


def test_a_unit_is_refused_on_the_first_line_too():
    with pytest.raises(InputError, match=r"line 1: .*kg"):
        judge("base.lp", "first_line_unit.txt")


@pytest.mark.parametrize(
    "answer",
    [
        "z = 3 kg\nx,y\n1.2,1.6",
        "name value name value\nx 1.2 z 0\ny 1.6",
        '{"values": {"x": 1.2, "y": 1.6}, "z": 3}',
    ],
)
def test_nor_is_a_column_dropped_from_another_layout(answer):
    with pytest.raises(InputError, match="z"):
        judge("docplex.lp", answer)


def test_a_name_that_starts_as_a_comment_does():
    model = text_of("base.lp").replace(" x", " #x")
    assert judge(model, "# Objective value = 2.8\n#x 1.2\ny 1.6").verdict == "exact"
    assert judge(model, "objective value: 2.8\n#x 1.2 (obj:1)\ny 1.6 (obj:1)").verdict == "exact"


def test_only_some_writers_leave_out_a_column():
    ortools, answer = "\\ Generated by MPModelProtoExporter\n", "x 1.2\ny 1.6\nspare 3"
    assert "not judged" in judge(ortools + text_of("base.lp"), answer).notes[0]
    for model, given in [(text_of("base.lp"), answer), (ortools + text_of("docplex.lp"), answer)]:
        with pytest.raises(InputError, match="no column spare"):
            judge(model, given)


def test_a_start_with_only_the_integers_is_no_point():
    with pytest.raises(InputError, match="only the integer variables"):
        judge("docplex.lp", "docplex.sol", ('problemName="demo"', 'writeLevel="2"'))


@pytest.mark.parametrize(
    "file",
    sorted(WRITTEN.glob("*cplex/answer*")) + sorted(WRITTEN.glob("xpress/answer*")),
    ids=lambda path: f"{path.parent.name}-{path.name}",
)
def test_a_damaged_file_gives_no_traceback_and_no_other_truth(file):
    problem, text = read_quietly(file.with_name("model.lp")), file.read_text()
    for end in range(0, len(text), len(text) // 12):
        try:
            judgement = exactlp.certify(problem, io.StringIO(text[:end] + text[end + 9 :]))
        except InputError:
            continue
        assert judgement.objective == Fraction(976, 33)


def test_the_limit_on_a_vector_applies_before_any_arithmetic(monkeypatch):
    primes = [10**30]
    while len(primes) <= 400:
        primes.append(int(gmpy2.next_prime(primes[-1])))
    problem = parse("min\n" + " + ".join(f"x{j}" for j in range(400)) + "\nst\n r: x0 >= 0\nend")
    point = {f"x{j}": f"1/{prime}" for j, prime in enumerate(primes[1:])}
    text = "\n".join(f"{name} {value}" for name, value in point.items())
    assert exactlp.certify(problem, io.StringIO(text))
    for variable in ("EXACTLP_MAX_DIGITS", "EXACTLP_MAX_BYTES"):
        for claim in (io.StringIO(text), point):
            with monkeypatch.context() as patch:
                patch.setenv(variable, "1000" if "DIGITS" in variable else "100000")
                tracemalloc.start()
                with pytest.raises(InputError, match=f"vector is past the limit.*{variable}"):
                    exactlp.certify(problem, claim)
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
            assert peak < 10**6  # over one denominator, the vector takes twice that
