from fractions import Fraction

import pytest

from exactlp import FormatWarning, InputError
from tests.support import parse


def model(rows="", rest="", objective="x + y"):
    return f"Minimize\n obj: {objective}\nSubject To\n{rows}\n{rest}\nEnd\n"


def rows_of(problem):
    lines = problem.matrix.by_row(len(problem.row_names))
    named = [{problem.column_names[j]: value for j, value in line.items()} for line in lines]
    return list(zip(problem.row_lower, named, problem.row_upper, strict=True))


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("2x-10y<=7", [(None, {"x": 2, "y": -10}, 7)]),
        ("2e1x + 3 e1 >= - 4", [(-4, {"x": 20, "e1": 3}, None)]),
        ("x + - 2 * y == 1/2", [(Fraction(1, 2), {"x": 1, "y": -2}, Fraction(1, 2))]),
        ("x + 1 >= 4 + y", [(3, {"x": 1, "y": -1}, None)]),
        ("4 <= x", [(4, {"x": 1}, None)]),
        ("7 >= x + 1 >= 2", [(1, {"x": 1}, 6)]),
        ("-inf <= x <= 1e30", [(None, {"x": 1}, None)]),
        ("x >= 4\n y <= 7", [(4, {"x": 1}, None), (None, {"y": 1}, 7)]),
        ("x >= 4\n - y <= 7", [(4, {"x": 1}, None), (None, {"y": -1}, 7)]),
        ("x >=\n 4", [(4, {"x": 1}, None)]),
        ("a: x >= 4 b: y <= 7", [(4, {"x": 1}, None), (None, {"y": 1}, 7)]),
        ("empty: >= 1", [(1, {}, None)]),
        ("x - x = 0", [(0, {}, 0)]),
        ("end: x >= 1\nbounds : y >= 1", [(1, {"x": 1}, None), (1, {"y": 1}, None)]),
        ("gen + inflow + st >= 1", [(1, {"gen": 1, "inflow": 1, "st": 1}, None)]),
        ("x +\n bin\n >= 1", [(1, {"x": 1, "bin": 1}, None)]),
        (
            "t[1,2] + f(a,b) + größe + 量 >= 1",
            [(1, dict.fromkeys(["t[1,2]", "f(a,b)", "größe", "量"], 1), None)],
        ),
        ("x\u00a0−\u00a0y ≤ 3", [(None, {"x": 1, "y": -1}, 3)]),
        ("\\* x >= 9\n y >= 9 *\\\n x >= 1", [(1, {"x": 1}, None)]),
    ],
)
def test_rows_are_ordinary_algebra(text, rows):
    assert rows_of(parse(model(text))) == rows


@pytest.mark.parametrize(
    ("rest", "bounds"),
    [
        ("Bounds\n 5 >= x >= -1", (-1, 5)),
        ("Bounds\n 5 >= x", (0, 5)),
        ("Bounds\n x = 2", (2, 2)),
        ("Bounds\n x <= 5\n x <= 6", (0, 6)),
        ("Bounds\n x <= 5\n x free", (None, None)),
        ("Bounds\n -INFINITY <= x <= -2", (None, -2)),
        ("Binaries\n x", (0, 1)),
        ("Bounds\n x = 0\nBin\n x", (0, 0)),
        ("Bounds\n x <= 5\nGenerals\n x y\nSemi-continuous", (0, 5)),
    ],
)
@pytest.mark.filterwarnings("ignore:.*this replaces the upper bound")
def test_bounds(rest, bounds):
    problem = parse(model(rest=rest))
    assert (problem.column_lower[0], problem.column_upper[0]) == bounds
    assert ("x" in problem.integer_columns) == ("Bin" in rest or "Gen" in rest)


def test_every_row_gets_a_name_of_its_own():
    with pytest.warns(FormatWarning, match="second row"):
        problem = parse(model("x >= 1\n r1: x >= 2\n r1: x >= 3"))
    assert problem.row_names == ("r1_", "r1", "r1_3")


def test_a_name_that_looks_like_algebra_is_pointed_out():
    with pytest.warns(FormatWarning, match="x/2 is read as the name"):
        assert "x/2" in parse(model("x/2 >= 1")).column_names


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (model("x <= 2,5"), 4, "2,5 is not a number"),
        (model("x <= 1.0.25"), 4, "not a number"),
        (model("x <= 1_000"), 4, "not a number"),
        (model("x <= 1/0"), 4, "denominator 0"),
        (model("x <= nan"), 4, "not a rational"),
        (model("2(x + y) <= 1"), 4, "brackets"),
        (model("x² <= 1"), 4, "square must stand in brackets"),
        (model("x <= 4;"), 4, "semicolons"),
        (model("1 <= x >= 0"), 4, "two relations"),
        (model("x <= y <= 3"), 4, "two relations"),
        (model("1 <= x\n <= 3"), 5, "expected a term"),
        (model("a: x + y\n b: x <= 1"), 4, "row a ends before"),
        (model("x >= inf"), 4, "--infinity none"),
        (model("x = 1 -> y <= 1"), 4, "indicator"),
        (model(rest="Bounds\n x <= 1 y"), 6, "new line"),
        (model(rest="Bounds\n 2 x <= 1"), 6, "expected <="),
        (model(rest="SOS\n s: S1 :: x:1"), 5, "SOS is not supported"),
        (model(rest="General Constraints\n g: x = ABS ( y )"), 5, "not supported"),
        (model(rest="Semis\n x"), 6, "semi-continuous"),
        (model("x >= 1") + "y >= 2", 7, "after End"),
        ("Minimize\n x\nSubject To\n x >= 1\n", 4, "no End"),
        ("max: 3x + 2y;\nc1: x <= 4;", 1, "lp_solve"),
    ],
)
def test_refusals_name_the_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse(text)
    assert caught.value.line == line
