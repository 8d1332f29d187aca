import dataclasses
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import scipy.sparse
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import Builder, InputError, Problem
from exactlp.trusted.digits import integer_text, rounded_text
from exactlp.trusted.numbers import parse_number, to_fraction
from tests.support import WORKSHOP, parse

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    "value",
    [
        0.1,
        " 0.1 ",
        "1/10",
        "1e-1",
        Decimal("0.10"),
        gmpy2.mpq(1, 10),
        gmpy2.mpfr("0.1"),
        sympy.Rational(1, 10),
        sympy.Float(0.1),
        np.float64(0.1),
        np.float32(0.1),
        np.array(0.1),
    ],
    ids=repr,
)
def test_every_kind_of_number_is_a_tenth(value):
    found = to_fraction(value)
    assert (found, type(found), type(found.numerator)) == (TENTH, Fraction, int)


@pytest.mark.parametrize("value", [True, np.bool_(True), np.int8(1), gmpy2.mpz(1), sympy.S.One])
def test_every_kind_of_integer(value):
    assert type(to_fraction(value).numerator) is int
    assert to_fraction(value) == 1


def test_binary_floats_are_the_doubles_and_leave_text_alone():
    problem = Problem.from_arrays([0.1, "0.1", np.float32(0.1)], floats="binary")
    assert problem.cost == (Fraction(0.1), TENTH, Fraction(13421773, 2**27))


@pytest.mark.parametrize(
    "value",
    [math.nan, math.inf, "1_000", "٣", "", ".", "1/0", "1e-999999999", None, 1j, sympy.sqrt(2)],
    ids=ascii,
)
@pytest.mark.parametrize("floats", ["decimal", "binary"])
def test_what_is_not_a_rational_is_refused_by_place(value, floats):
    with pytest.raises(InputError, match=r"c\[1\]"):
        Problem.from_arrays([1, value], floats=floats)


@given(st.integers(0, 9000), st.integers(-(10**30), 10**30), st.sampled_from([7, 10]))
def test_long_integers_print_and_parse(exponent, offset, base):
    value = base**exponent + offset
    assert integer_text(value) == gmpy2.mpz(value).digits()
    assert parse_number(integer_text(-value)) == -value


@given(st.fractions(), st.integers(-400, 400))
def test_rounded_text_is_the_nearest_and_knows_if_it_is_exact(value, exponent):
    value *= Fraction(10) ** exponent
    text, is_exact = rounded_text(value.numerator, value.denominator, 6)
    assert abs(Fraction(text) - value) <= abs(value) * Fraction(5, 10**6)
    assert is_exact == (Fraction(text) == value)


@pytest.mark.parametrize(
    "kind",
    [
        np.array,
        lambda rows: np.array(rows, dtype=np.float32),
        lambda rows: np.array(rows, dtype=object),
        scipy.sparse.csr_array,
        scipy.sparse.csc_matrix,
        lambda rows: scipy.sparse.dok_array(np.array(rows)),
        sympy.Matrix,
    ],
)
def test_every_kind_of_matrix(kind):
    problem = Problem.from_arrays(kind([[1, 2]]), kind([[0.1, 0], [3, 4]]), row_upper=[1, np.inf])
    assert sorted(problem.matrix) == [(0, 0, TENTH), (1, 0, 3), (1, 1, 4)]
    assert (problem.cost, problem.row_upper) == ((1, 2), (1, None))


def test_repeated_sparse_entries_add_up_exactly():
    matrix = scipy.sparse.coo_array(([0.1, 0.2], ([0, 0], [0, 0])))
    assert list(Problem.from_arrays([1], matrix).matrix) == [(0, 0, Fraction(3, 10))]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A": [[1]]}, r"A\[0\] has 1 entries"),
        ({"A": [1, 2]}, r"A\[0\] must be a list"),
        ({"A": [[1, None]]}, r"A\[0, 1\]"),
        ({"A": scipy.sparse.eye(3)}, "shape"),
        ({"A": [[1, 1]], "row_lower": [1, 2]}, "row_lower has 2"),
        ({"column_lower": math.inf}, "lower bound of"),
        ({"column_upper": math.nan}, "not a rational"),
        ({"column_names": ["a", "a"]}, "two columns are named a"),
        ({"column_names": ["a", 2]}, "must be a string"),
        ({"sense": "maximum"}, "sense"),
        ({"floats": "hex"}, "floats"),
    ],
)
def test_bad_arrays(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem.from_arrays([1, 2], **arguments)


def test_a_problem_is_immutable_hashable_and_picklable():
    problem = exactlp.read(WORKSHOP)
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.sense = "min"
    with pytest.raises(InputError, match="float"):
        dataclasses.replace(problem, cost=[0.5, 1.0, 2.0])
    assert len({problem, pickle.loads(pickle.dumps(problem))}) == 1
    result = exactlp.solve(problem)
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_builder_does_ordinary_algebra():
    model = Builder()
    x, y = model.column("x", upper=4), model.column("y", lower=None)
    model.row("a", 0.1 * x + x / 5 + 1 <= 2 - y)
    model.row("b", sum([x, y, -x]) == "1/3")
    model.row("c", (x - y + 1).between(0, 2))
    model.row("d", np.float64(3) <= np.float64(2) * x)
    model.maximize(x - 2 * (y - 1))
    assert model.build() == parse(
        """Maximize
         x - 2 y + 2
        Subject To
         a: 0.3 x + y <= 1
         b: y = 1/3
         c: -1 <= x - y <= 1
         d: 2 x >= 3
        Bounds
         x <= 4
         y free
        End"""
    )


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda model, x: model.row("r", 1 <= x <= 2), "between"),
        (lambda model, x: model.row("r", True), "must compare"),
        (lambda model, x: model.row("r", x * x <= 1), "must be linear"),
        (lambda model, x: x * x * x, "degree 3"),
        (lambda model, x: x**3, "powers"),
        (lambda model, x: x / x, "quotient"),
        (lambda model, x: x + Builder().column("z"), "two builders"),
        (lambda model, x: model.column("x"), "two columns"),
        (lambda model, x: [model.row("r", x <= 1), model.row("r", x <= 2)], "two rows"),
    ],
)
def test_builder_mistakes(mistake, message):
    model = Builder()
    with pytest.raises(InputError, match=message):
        mistake(model, model.column("x"))


def test_long_sums_and_sums_that_share_their_parts():
    model = exactlp.Builder()
    x = [model.column(f"x{j}") for j in range(5000)]
    total = sum(x)
    plus, minus, doubled = total + x[0] + 1, total - x[0] ** 2, x[1]
    for _ in range(100):
        doubled = doubled + doubled
    model.row("plus", plus <= 3)
    model.row("total", total + doubled <= 3)
    model.maximize(minus)
    problem = model.build()
    first, second = problem.matrix.by_row(2)
    assert (first[0], first[1], second[0], second[1]) == (2, 1, 1, 2**100 + 1)
    assert (problem.row_upper, set(problem.cost)) == ((2, 3), {1})
    assert list(problem.quadratic) == [(0, 0, -2)]
