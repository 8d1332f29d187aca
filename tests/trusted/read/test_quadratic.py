"""Quadratic objectives in model files."""

from fractions import Fraction

import highspy
import pytest

import exactlp
from exactlp import FormatWarning, InputError, Problem
from tests.support import CASES, data_params, parse, read_quietly

MPS = """NAME
ROWS
 N cost
 G cap
COLUMNS
 x cap 1
 y cap 1
{}
ENDATA
"""
LP = "Minimize\n obj: 0 x + 0 y {}\nSubject To\n cap: x + y >= 0\nEnd\n"


def dense(problem):
    rows = problem.quadratic.by_row(len(problem.cost))
    return [[row.get(j, 0) for j in range(len(rows))] for row in rows]


@pytest.mark.parametrize(
    "section",
    [
        "QUADOBJ\n x x 2\n x y 3",
        "QUADOBJ\n y x 3\n x x 2\n y y 0",
        "quadobj\n x x 2 y 3 $ two entries on a line",
        "QMATRIX\n x x 2\n x y 3\n* a comment\n y x 3.0",
        "QSECTION cost\n x x 2\n x y 3",
        "QSECTION\n x x 2\n x y 6/2",
        "QUADOBJ\n x x 2\n x y 3\nBOUNDS\n UP B x 1",
    ],
)
def test_mps_sections(section):
    assert dense(parse(MPS.format(section))) == [[2, 3], [3, 0]]


def test_fixed_mps_with_blanks_in_names(tmp_path):
    problem = Problem.from_arrays([1, 2], Q=[[2, 1], [1, 4]], column_names=["a b", "c d"])
    exactlp.write(problem, tmp_path / "a.qps", format="fixed-mps")
    assert "QUADOBJ\n    a b       a b                  2\n" in (tmp_path / "a.qps").read_text()
    assert exactlp.read(tmp_path / "a.qps") == problem


@pytest.mark.parametrize(
    ("section", "line", "cause"),
    [
        ("QUADOBJ\n x y 1\n y x 1", 10, "from line 9; it lists one triangle"),
        ("QUADOBJ\n x x 1\n x x 1", 10, "already has the entry"),
        ("QMATRIX\n x y 1\n x y 1", 10, "already has the entry"),
        ("QMATRIX\n x y 1\n x x 1", 9, "symmetric.*use QUADOBJ"),
        ("QMATRIX\n x y 1\n y x 2", 9, "symmetric"),
        ("QUADOBJ\n x z 1", 9, "column z"),
        ("QUADOBJ\n x y", 9, "must hold"),
        ("QUADOBJ\n x y 1,5", 9, "decimal point"),
        ("QUADOBJ\n x x inf", 9, "finite"),
        ("QUADOBJ x x 1", 8, "unexpected text"),
        ("QUADOBJ\n x x 1\nQMATRIX\n y y 1", 10, "second time"),
        ("QSECTION cap\n x x 1", 8, "quadratic constraint"),
        ("QSECTION other\n x x 1", 8, "row other"),
        ("QCMATRIX cap\n x x 1", 8, "QCMATRIX"),
        ("ENDATA\nNAME\nQUADOBJ\n x x 1", 10, "after ENDATA"),
    ],
)
def test_mps_refusals(section, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(MPS.format(section))
    assert caught.value.line == line


@pytest.mark.parametrize(
    "text",
    [
        "+ [ 2 x ^ 2 + 6 x * y ] / 2",
        "+[2x^2+6x*y]/2",
        "+ [ 2 x ^2 + 3 x * y + 3 y * x ]/2.0",
        "- [ - x * x - x ^ 2 - 6 * x * y ] / 2",
        "+ [\n +2 x ^ 2\n +6 x * y\n ]\n / 2",
        "+ [ x ^ 2 ] / 1 + 0 x + [ 12 x * y ] / 4 + [ ] / 2",
        "+ [ 2 x^2 + 6 x·y ] / 2",
    ],
)
def test_lp_brackets(text):
    assert dense(parse(LP.format(text))) == [[2, 3], [3, 0]]


def test_brackets_may_come_first_and_bring_new_columns():
    problem = parse("Maximize\n [ - a[1] ^ 2 - 1/3 b ^ 2 ] / 2 + c + 4\nEnd")
    assert problem.column_names == ("a[1]", "b", "c")
    assert dense(problem) == [[-1, 0, 0], [0, Fraction(-1, 3), 0], [0, 0, 0]]
    assert (problem.cost, problem.constant) == ((0, 0, 1), 4)


def test_brackets_with_no_divisor_are_not_halved():
    with pytest.warns(FormatWarning, match="line 2.*not halved"):
        assert dense(parse(LP.format("+ [ x ^ 2 + 3 x * y ]"))) == [[2, 3], [3, 0]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("+ x ^ 2", "must stand in brackets"),
        ("+ x * y", "must stand in brackets"),
        ("+ [ x ^ 3 ] / 2", "the power 2"),
        ("+ [ x * y * y ] / 2", "degree 3"),
        ("+ [ x + y ] / 2", "second variable"),
        ("+ [ 4 ] / 2", "a variable"),
        ("+ [ x ^ 2 y ^ 2 ] / 2", r"\+, - or \]"),
        ("+ [ x ^ 2", "ends before"),
        ("+ [ [ x ^ 2 ] ] / 2", "a variable"),
        ("+ [ x ^ 2 ] / 0", "divided by 0"),
        ("+ [ x ^ 2 ] / y", "the 2 of"),
        ("+ 3 [ x ^ 2 ] / 2", r"no \+ or -"),
        ("+ [ x ^ 2 ] / 2 ]", "found"),
        ("\nSubject To\n ball: [ x ^ 2 ] <= 1", "quadratic constraints"),
    ],
)
def test_lp_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(LP.format(text))


def test_the_three_dialects_state_one_objective():
    for name in ("quadobj_triangle.mps", "qmatrix_full.mps", "quadratic_halved.lp"):
        problem = exactlp.read(CASES / "dialects" / name)
        assert (dense(problem), exactlp.solve(problem).objective) == ([[2, 1], [1, 2]], -3)


@pytest.mark.parametrize("name", ["model.mps", "model.lp"])
def test_highs_and_we_read_each_other(tmp_path, name):
    problem = Problem.from_arrays(
        [3, 4], [[1, 1]], Q=[[-2, -1], [-1, -4]], row_upper=1, sense="max", constant=1
    )
    exactlp.write(problem, tmp_path / name)
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(tmp_path / name)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(3.5)
    highs.writeModel(str(tmp_path / f"theirs-{name}"))
    assert exactlp.solve(exactlp.read(tmp_path / f"theirs-{name}")).objective == Fraction(7, 2)


@pytest.mark.parametrize("model", data_params("maros-meszaros", 36)[::5])
@pytest.mark.parametrize("name", ["copy.qps", "copy.lp"])
def test_real_models_read_back(model, name, tmp_path):
    problem = read_quietly(model["path"])
    exactlp.write(problem, tmp_path / name)
    assert exactlp.read(tmp_path / name) == problem
