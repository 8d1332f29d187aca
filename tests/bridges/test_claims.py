"""`prove` with relations from sympy and from a builder, and with models."""

import numpy as np
import pytest
import sympy
from sympy.abc import x, y, z

from exactlp import Builder, FormatWarning, InputError, prove
from tests.support import WORKSHOP


def test_text_sympy_and_a_builder_give_one_proof():
    builder = Builder()
    a, b, c = (builder.column(name, None) for name in "xyz")
    answers = [
        prove("x > z", ["x > y", "y >= z + 0.1"]),
        prove("=> x > z", "x > y\ny >= z + 0.1"),
        prove("x > y\ny >= z + 0.1\n=> x > z"),
        prove(x > z, [x > y, y >= z + 0.1]),
        prove(a > c, [a > b, b >= c + 0.1]),
        prove("x > z", (given for given in [x > y, "y >= z + 0.1"])),
    ]
    assert all(found.multipliers == {"1": 1, "2": 1} for found in answers)


def test_a_symbol_brings_its_assumptions():
    p, n = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
    assert prove(p + x > 0, x >= 0).multipliers == {"1": 1, "p.lower": 1}
    assert prove(n >= 1, [n > 0])
    assert not prove(x >= 1, [x > 0])
    assert prove(p > 0)
    assert prove(sympy.Eq(x, 1), [(x >= 1) & (x <= 1)])


def test_a_column_brings_its_bounds_and_a_builder_its_rows():
    builder = Builder()
    xs, n = builder.columns("x", 2), builder.column("n", integer=True)
    builder.row("cap", xs.sum() <= 1)
    assert prove(xs.sum() > -1).multipliers == {"x(0).lower": 1, "x(1).lower": 1}
    assert prove(n >= 1, n > 0)
    assert not prove(xs <= 1)
    assert prove(xs <= 1, builder)
    assert prove(xs <= 1, builder.build())
    assert prove("x(0) <= 1/2", [builder, xs[0] <= xs[1]]).multipliers == {"cap": 1, "2": 1}
    assert prove(xs[0] == 0, np.eye(2) @ xs <= 0)


def test_a_model_may_be_a_file_or_another_librarys():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem()
    v = model.add_variable("v", 0)
    model += v <= 1, "tight"
    model += v <= 2, "loose"
    assert prove("loose", model)
    assert not prove("tight", model)
    assert prove("chairs < 100", WORKSHOP)
    assert prove("chairs < 100", str(WORKSHOP))


def test_false_asks_for_a_contradiction():
    assert prove(False, [x > 0, x < 0]).vacuous
    assert prove(sympy.false, ["x > 0 > x"])
    with pytest.warns(FormatWarning, match="Eq"):
        assert not prove(x == y, [x >= y, x <= y])


@pytest.mark.parametrize(
    ("goal", "given", "advice"),
    [
        (x > 0, [x == y], "premise 1: .* Eq"),
        (x > 0, [x > 1, x * y > 0], r"premise 2: x\*y > 0 is not linear"),
        ("x > 0", ["x > 1", "x y > 0"], "premise 2: x y is not linear"),
        (x > 0, [sympy.Ne(x, 1)], "not a relation"),
        (x > sympy.sqrt(2), [], "rational"),
        (x + 1, [], "not a relation"),
        (sympy.Symbol("k", even=True) > 1, [], "even"),
        (x > 1, [sympy.Symbol("x", positive=True) > 2], "two different symbols"),
        (None, [], "expected a relation"),
        ("x > 0", 3, "expected a relation"),
        ("x > 0", [None], "expected a relation"),
        (Builder(), [], "given=model"),
        ("missing.txt", [], "cannot be read"),
        (WORKSHOP, [], "no goal"),
        ("chair < 100", WORKSHOP, "no column chair"),
        ([], ["x > 0"], "goal is empty"),
    ],
)
def test_a_mistake_says_what_to_do(goal, given, advice):
    with pytest.raises(InputError, match=advice):
        prove(goal, given)
