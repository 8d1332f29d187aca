"""Files as editors and spreadsheets save them give the clean file's answer."""

import io
import re
import unicodedata

import pytest

import exactlp
from tests.support import CASES, ROOT, WORKSHOP, parse

SOLUTIONS = CASES / "solutions"
STORED = ROOT / "tests" / "stored"
SAVES = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}
saves = pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)


def accented(path):
    return path.read_text().replace("CAP", "ÇÄP").replace("wood", "chêne")


@saves
@pytest.mark.parametrize("path", [WORKSHOP, SOLUTIONS / "smallmax.mps"], ids=["lp", "mps"])
@pytest.mark.parametrize("name", ["MODEL.MPS", "model.lp.txt", "model"])
def test_models(save, path, name, tmp_path):
    copy = tmp_path / "my models" / name
    copy.parent.mkdir()
    copy.write_bytes(save(accented(path)))
    assert exactlp.read(copy) == parse(accented(path))


@saves
def test_solutions_and_certificates(save, tmp_path):
    problem = parse(accented(SOLUTIONS / "smallmax.mps"))
    for path in SOLUTIONS.glob("smallmax.*.*"):
        clean = exactlp.certify(problem, io.StringIO(accented(path)))
        saved = exactlp.certify(problem, io.BytesIO(save(accented(path))))
        assert clean, path.name
        assert saved == clean, path.name
    exactlp.write_certificate(clean.certificate, tmp_path / "proof.json")
    text = (tmp_path / "proof.json").read_text()
    assert exactlp.read_certificate(io.BytesIO(save(text))) == clean.certificate


@pytest.mark.parametrize("file", ["highs.sol", "clp.sol", "glpk.sol", "qsopt_ex.sol", "clp.bas"])
def test_solutions_with_tabs_and_keywords_in_another_case(file):
    problem, text = (
        exactlp.read(SOLUTIONS / "smallmax.mps"),
        (SOLUTIONS / f"smallmax.{file}").read_text(),
    )
    assert exactlp.certify(problem, io.StringIO(text.upper().replace("_DUMMY_", "_dummy_")))
    assert exactlp.certify(problem, io.StringIO(text.replace(" ", "\t")))


def test_text_pasted_from_a_slide():
    pasted = parse("MAXIMISE\n 利润 − 2 é\nsubject\xa0to\n 利润\xa0+ é ≤ 4\n é ≥ 1\nEND")
    assert pasted == parse("max\n 利润 - 2 é\nst\n 利润 + é <= 4\n é >= 1\nend")
    answer = unicodedata.normalize("NFD", "利润;3\né;1")
    assert exactlp.certify(pasted, io.StringIO(answer)).verdict == "exact"


@pytest.mark.parametrize(
    ("text", "way_out"),
    [
        ("max: 3x + 2y;\nc1: x + y <= 4;", "lp_solve -parse"),
        ("/* a model */\nvar x >= 0;", "glpsol"),
        ("var x >= 0;\nmaximize z: x;", "glpsol"),
        ("NAME  A\nROWS\n N c\nCOLUMNS\n x c 1,5\nENDATA", "decimal point"),
        (
            "NAME     AFIRO\n      28      32      8      88       1       7       0       0\n",
            "emps",
        ),
    ],
    ids=range(5),
)
def test_another_language_is_named_with_the_way_out(text, way_out):
    with pytest.raises(exactlp.InputError, match=f"line [0-9]+: .*{way_out}"):
        parse(text)


def slide(rows, objective="x + y"):
    return f"max\n {objective}\nst\n {rows}\nend"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("x + y <= 4 (labour)", "only on right-hand sides"),
        ("x <= 50%\n y <= 20%", "only on right-hand sides"),
        ("x <= $50", "only on right-hand sides"),
        ("x + ½y <= 3", "found ½"),
        ("x,y >= 1", "lists variables"),
        ("x, y >= 1", "lists variables"),
        ("bounds x,y >= 1", "lists variables"),
        ("generals x, y", "lists variables"),
        ("2 (x + y) <= 4", "not multiplied out"),
        ("x <= 4, y <= 3", "on a line of its own"),
        ("x <= 4 # at most", "starts with a backslash"),
        ("// at most\n x <= 4", "starts with a backslash"),
        ("int x", "under Generals"),
        ("x free", "under Bounds"),
        ("raw wood: x <= 4", "holds no blank"),
    ],
)
def test_what_a_slide_adds_does_not_become_a_variable(rows, cause):
    with pytest.raises(exactlp.InputError, match=f"line 4: .*{cause}"):
        parse(slide(rows))


def test_an_objective_named_as_on_a_slide():
    with pytest.raises(exactlp.InputError, match=r"line 2: .*write z: in place of z ="):
        parse(slide("x <= 1", "z = 3x + 2y"))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (slide("x <= 5 kg"), "line 4: kg stands only on right-hand sides"),
        (slide("x <= M\n y <= M"), "line 4: M stands only on right-hand sides"),
        (slide("x <= 1", "$3x"), "line 2: .3x is read as the name of one variable"),
        (slide("𝑥 <= 1"), "line 4: .* and x look alike"),
        (slide("\u0445 <= 1"), "line 4: .*u0445.* and x look alike"),
        (slide("x_{1} <= 1", "x_1"), "line 4: .* and x_1 look alike"),
        (slide("|x| <= 1"), "line 4: .x. is read as the name"),
        (slide("1. x <= 1\n 2. y <= 1"), "line 4: 1. is read as a coefficient"),
        (slide("Bounds:\n x >= -1"), "line 4: Bounds: names the next row"),
        (slide("x <= 1\nbounds\n Y <= 2"), "line 6: Y is in no row, and is not the variable y"),
        (slide("é + e\u0301 <= 1"), "line 4: .* look alike"),
        (
            slide("bounds\n x <= 1\n x <= 2"),
            "line 6: this replaces the upper bound of x from line 5",
        ),
        ("NAME\nROWS\n N c\nENDATA\nOBJSENSE\n MAX", "line 5: OBJSENSE comes after ENDATA"),
    ],
    ids=range(13),
)
def test_a_doubtful_reading_is_warned_of(text, doubt):
    with pytest.warns(exactlp.FormatWarning, match=doubt):
        parse(text)


@pytest.mark.parametrize("use", ["t <= 9", "9 >= t", "1 <= t <= 9", "bounds t free"])
def test_a_variable_on_the_right_that_is_used_elsewhere_needs_no_warning(use):
    assert parse(slide(f"x + y <= 2 t\n {use}")).column_names == ("x", "y", "t")


def test_full_width_signs_and_subscripts():
    assert parse(slide("c： x₁ ＋ y ‐ x ＜＝ 3")) == parse(slide("c: x₁ + y - x <= 3"))


SHEET = slide("x <= 1500\n y <= 0.5\n z <= 0", "x + y + z")


@pytest.mark.parametrize(
    "table",
    [
        "Run;3\nname;value\nx;1500\ny;0,5",
        "Solution of model 3\nx 1500\ny 0.5",
        "x;value\nx;1500\ny;0,5",
        "z;value\nx;1500\ny;0,5",
        "1500\n0,5\n0",
        ",0\nx,1500\ny,0.5",
        "x = 1500, y = 0.5",
        "(1500, 0.5, 0)",
        '{"variables": ["x", "y", "z"], "x": [1500, 0.5, 0]}',
        "Unbounded knapsack\nstatus: optimal\nx 1500\ny 0.5",
        '{"Status": "Optimal", "X": [1500, 0.5, 0], "objective_value": 1500.5}',
        "| x | 1500 |\n|---|---|\n| y | 0.5 |",
    ],
)
def test_titles_headers_and_rules_around_a_table(table):
    assert exactlp.certify(parse(SHEET), io.StringIO(table)).verdict == "exact"


@pytest.mark.parametrize(
    "cell", ["1 500", "1'500", "$1500", "1500 €", "(1500)", "#DIV/0!", "TRUE", "-", ""]
)
@pytest.mark.parametrize("line", [1, 2])
def test_a_formatted_cell_is_never_taken_as_zero(cell, line):
    lines = [f"x;{cell}", "y;0,5"][:: 1 if line == 1 else -1]
    with pytest.raises(exactlp.InputError, match=f"line {line}: "):
        exactlp.certify(parse(SHEET), io.StringIO("\n".join(lines)))


def test_prices_are_no_point_and_a_point_that_may_mark_thousands_is_noted():
    with pytest.raises(exactlp.InputError, match="headed 'reduced cost'"):
        exactlp.certify(parse(SHEET), io.StringIO("name,Reduced Cost\nx,1\ny,1"))
    assert "decimal point" in exactlp.certify(parse(SHEET), io.StringIO("x;1.500")).notes[0]


@pytest.mark.parametrize("lines", [5, 6])
def test_a_solution_cut_before_its_values_is_not_confirmed(lines):
    text = "".join((SOLUTIONS / "smallmax.highs.sol").read_text().splitlines(True)[:lines])
    with pytest.raises(exactlp.InputError, match="cut short"):
        exactlp.certify(exactlp.read(SOLUTIONS / "smallmax.mps"), io.StringIO(text))


@pytest.mark.parametrize(
    ("title", "outcome"),
    [
        ("The problem is infeasible.", "the claim is infeasible"),
        ("Model status: Unbounded", "the claim is unbounded"),
        ("Status: time limit reached", "claims nothing"),
        ("No feasible solution", "line 1: .* may state a status"),
        ("Time limit reached", "line 1: .* may state a status"),
    ],
)
@pytest.mark.parametrize("body", ["x,1500\ny,0.5", "x 1500\ny 0.5", "x,y\n1500,0.5"], ids=range(3))
def test_a_title_that_denies_an_optimum_is_never_skipped(title, outcome, body):
    try:
        said = exactlp.certify(parse(SHEET), io.StringIO(f"{title}\n{body}")).reason
    except exactlp.InputError as error:
        said = str(error)
    assert re.search(outcome, said)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("Z,4 kg\nx,1500\ny,0.5", "line 1: Z has no plain number"),
        ("Profit,$99\nx,1500\ny,0.5", "line 1: Profit has no plain number"),
        ("x,1500\ny,0.5\nTotal,1500.5", "line 3: .*call it objective"),
        ('{"success": false, "x": [1500, 0.5, 0]}', "reports no success"),
        ('{"optimal": false, "x": [1500, 0.5, 0]}', "reports no success"),
        ("status infeasible\nstatus optimal\nx 1500\ny 0.5", "several statuses"),
        ('// a plan\n{"x": [1500, 0.5, 0]}', "line 1: this is not valid JSON"),
    ],
    ids=range(7),
)
def test_no_part_of_an_answer_is_dropped(answer, cause):
    with pytest.raises(exactlp.InputError, match=cause):
        exactlp.certify(parse(SHEET), io.StringIO(answer))


@pytest.mark.parametrize("key", ["Objective", "objective_value", "ObjVal", "optimum"])
@pytest.mark.parametrize("point", [{"x": [1500, 0.5, 0]}, {"x": 1500, "y": 0.5}], ids=range(2))
def test_a_wrong_objective_is_found_under_its_usual_names(key, point):
    assert "stated as 7" in exactlp.certify(parse(SHEET), {key: 7} | point).reason


def test_a_key_that_is_not_read_is_noted():
    judgement = exactlp.certify(parse(SHEET), {"profit": 7, "x": [1500, 0.5, 0]})
    assert judgement.notes == ("These keys are not judged: profit.",)


def test_an_mps_bound_without_its_value():
    with pytest.raises(exactlp.InputError, match="line 7: the UP bound of x has no value"):
        parse("NAME\nROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UP bnd x\nENDATA")


KEYWORD = (
    '"(format|exactlp-certificate|version|claim|status|optimal|infeasible|unbounded|objective|'
    "crossed|row|column|interior|boundary|always_tight|rows|columns|lower|upper|repair|held|"
    'weights|norm_squared|correction|multipliers|certificate|dependent_columns)"|"(x|y|ray)": [{]'
)


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.name)
def test_certificates_with_keywords_in_another_case(path):
    shouted = re.sub(KEYWORD, lambda word: word[0].upper(), path.read_text())
    assert '"STATUS"' in shouted
    assert exactlp.read_certificate(io.StringIO(shouted)) == exactlp.read_certificate(path)


def test_a_key_given_in_two_cases_is_given_twice():
    text = (STORED / "optimal.v1.json").read_text().replace('"x":', '"X": {}, "x":', 1)
    with pytest.raises(exactlp.InputError, match="the key x appears twice"):
        exactlp.read_certificate(io.StringIO(text))


@pytest.mark.parametrize("comment", ["# Solution for model m", "# plan"])
def test_a_name_in_braces_after_a_comment_is_no_json(comment):
    problem = parse(slide("{a} <= 1", "{a}"))
    assert exactlp.certify(problem, io.StringIO(f"{comment}\n{{a}} 1")).verdict == "exact"
