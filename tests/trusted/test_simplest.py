"""`floats="simplest"`: which numbers change, and that every way of making a model records it."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array

import exactlp
from exactlp import Problem
from exactlp.trusted.numbers import to_fraction
from exactlp.trusted.problem import numbers_of
from tests.support import CASES, parse

THIRD = Fraction(1, 3)


def simplest(value):
    return to_fraction(value, "simplest")


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        (1 / 3, "1/3"),
        (0.1 + 0.2, "3/10"),
        (-2 / 7, "-2/7"),
        (sum([0.01] * 100), "1"),
        (0.333333333333333, "1/3"),
        (1234.5678 + 2e-13, "1234.5678"),
        (1e-12 / 3, "1/3000000000000"),
        (1e12 / 7, "1000000000000/7"),
        (9973 / 9967, "9973/9967"),
        (3001 / 307200, "3001/307200"),
        (np.float64(1) / 3, "1/3"),
    ],
)
def test_a_number_within_rounding_of_a_short_fraction_is_that_fraction(value, meant):
    assert simplest(value) == Fraction(meant)


@pytest.mark.parametrize(
    "value",
    [
        *(
            0.0,
            0.1,
            0.3333333,
            0.333333333333,
            1 + 1e-12,
            math.pi,
            0.1 + 0.2 - 0.3,
            5e-324,
            1.7e308,
        ),
        *(1e15 + 1, 10**20 + 1, "0.3333333333333333", THIRD + Fraction(1, 10**17)),
    ],
)
def test_any_other_number_is_read_as_usual(value):
    assert simplest(value) == to_fraction(value)


def test_eight_units_in_the_last_place_are_the_limit():
    near, far = (1 + ulps * math.ulp(1.0) for ulps in (7, 9))
    assert (simplest(near), simplest(far)) == (1, to_fraction(far))


def test_a_longer_fraction_must_be_the_nearest_to_its_double():
    off = math.nextafter(3001 / 307200, 1)
    assert simplest(off) == to_fraction(off)


def test_random_doubles_come_through_unchanged():
    draw = random.Random(0)
    values = [draw.gauss(0, 1) * 10 ** draw.uniform(-12, 12) for _ in range(5000)]
    problem = Problem.from_arrays(values, floats="simplest")
    assert (problem, problem.changes) == (Problem.from_arrays(values), ())


@given(st.integers(-999, 999), st.integers(1, 999), st.floats(0.01, 100))
def test_a_small_fraction_survives_a_few_float_operations(p, q, factor):
    assert simplest(p / q * factor / factor) == Fraction(p, q)


def built(floats):
    builder = exactlp.Builder(floats=floats)
    x = builder.column("x", upper=0.1 + 0.2)
    builder.row("r", (1 / 3 * x).between(2 / 3, 2 / 3))
    builder.minimize(x)
    return builder.build()


def from_text(floats):
    text = f"min\n x\nst\n r: {1 / 3} x = {2 / 3}\nbounds\n x <= {0.1 + 0.2}\nend"
    return parse(text, floats=floats)


def from_arrays(floats):
    bounds = {"row_lower": 2 / 3, "row_upper": 2 / 3, "column_upper": 0.1 + 0.2}
    return Problem.from_arrays([1], [[1 / 3]], **bounds, floats=floats)


def by_linprog(floats):
    bounds = (0, 0.1 + 0.2)
    return exactlp.linprog([1], A_eq=[[1 / 3]], b_eq=[2 / 3], bounds=bounds, floats=floats).problem


@pytest.mark.parametrize("make", [built, from_text, from_arrays, by_linprog])
def test_the_change_is_recorded_with_its_count(make):
    problem = make("simplest")
    assert problem.changes == (("simplest", 3),)
    assert (problem.matrix.values, problem.row_upper) == ((THIRD,), (2 * THIRD,))
    assert problem.column_upper == (Fraction(3, 10),)
    assert set(map(type, numbers_of(problem))) == {Fraction}
    assert make("decimal").changes == ()


def test_each_occurrence_in_a_file_counts():
    problem = exactlp.read(CASES / "floats" / "transport_marginals.lp", floats="simplest")
    assert problem.changes == (("simplest", 3),)


def test_nothing_is_recorded_if_nothing_changed():
    text = "min\n 0.1 x + 10000000000000001 y + 3333333333333333/10000000000000000 z\nend"
    problem = parse(text, floats="simplest")
    assert (problem, problem.changes) == (parse(text), ())


def test_a_change_is_recorded_though_arithmetic_hides_the_number():
    builder = exactlp.Builder(floats="simplest")
    x = builder.column("x")
    builder.minimize((0.1 + 0.2) * x - 0.3 * x)
    twice = coo_array(([1 / 3, 1.0], ([0, 0], [0, 0])))
    for problem in (
        builder.build(),
        parse(f"min\n {0.1 + 0.2} x - 0.3 x\nend", floats="simplest"),
        Problem.from_arrays([0], twice, floats="simplest"),
        Problem.from_arrays([0, 0], Q=[[1, 1 / 3], [0.33333333333334, 1]], floats="simplest"),
    ):
        assert problem.changes == (("simplest", 1),)


def test_a_claim_records_it_too():
    import sympy

    a, b = sympy.Symbol("a"), exactlp.Builder(floats="simplest").column("b")
    for x in a, b:
        decision = exactlp.prove(x <= 3, given=[x * (1 / 3) <= 1], floats="simplest")
        assert (decision.holds, decision.changes) == (True, (("simplest", 1),))
        assert decision.certificate.changes == decision.changes
