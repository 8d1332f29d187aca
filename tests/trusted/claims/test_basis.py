from dataclasses import replace
from fractions import Fraction as F

import pytest

from exactlp import check
from exactlp.trusted.claims.basis import BasisProof, Nonbasic, SingularBasisProof
from tests.support import parse
from tests.trusted.support import rejection

MODEL = parse(
    "min\n a + 2 b + 0 c\nst\n need: a + b >= 1\n idle: a <= 5\nbounds\n b <= 3\n c free\nend"
)
NEED = {"need": "lower"}
OPTIMAL = BasisProof(
    nonbasic=Nonbasic(NEED, {"b": "lower", "c": "free"}), x={"a": 1}, y={"need": 1}, is_optimal=True
)
WORSE = BasisProof(
    nonbasic=Nonbasic(NEED, {"a": "lower", "c": "free"}),
    x={"b": 1},
    y={"need": 2},
    is_optimal=False,
)
TWICE = parse("min\n z\nst\n r1: x + y = 0\n r2: 2 x + 2 y = 0\nend")
DEPENDENT = Nonbasic({"r1": "lower", "r2": "lower"}, {"z": "lower"})


def test_a_basis_is_optimal_or_not_as_stated():
    check(MODEL, OPTIMAL)
    check(MODEL, WORSE)
    assert "is optimal" in rejection(MODEL, replace(OPTIMAL, is_optimal=False))
    assert "column a has reduced cost" in rejection(MODEL, replace(WORSE, is_optimal=True))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"nonbasic": Nonbasic(NEED, {"b": "lower"})}, "one basic variable for each row"),
        ({"nonbasic": Nonbasic(NEED, dict.fromkeys("abc", "lower"))}, "one basic variable"),
        ({"nonbasic": Nonbasic(NEED, {"b": "upper", "c": "free"})}, "column b is not where"),
        ({"nonbasic": Nonbasic(NEED, {"b": "free", "c": "free"})}, "column b is not where"),
        ({"nonbasic": Nonbasic(NEED, {"b": "lower", "c": "lower"})}, "column c is not where"),
        ({"nonbasic": Nonbasic(NEED, {"b": "lower", "d": "free"})}, "d is not in the model"),
        ({"x": {"a": 1, "c": 1}}, "column c is not where"),
        ({"x": {"a": 2}}, "row need is not where"),
        ({"y": {"need": F(1, 2)}}, "column a is basic, but its price"),
        ({"y": {"need": 2, "idle": -1}}, "row idle is basic, but its price"),
    ],
)
def test_what_does_not_solve_the_equations_of_the_basis(change, complaint):
    assert complaint in rejection(MODEL, replace(OPTIMAL, **change))


@pytest.mark.parametrize("bounds", ["a >= 0", "-inf <= a <= 0"])
def test_a_variable_with_one_bound_is_not_free(bounds):
    proof = BasisProof(nonbasic=Nonbasic({}, {"a": "free"}), x={}, y={}, is_optimal=True)
    assert "is not where" in rejection(parse(f"min\n 0 a\nbounds\n {bounds}\nend"), proof)


def test_a_singular_basis_is_not_optimal_though_its_equations_have_an_optimal_solution():
    proof = BasisProof(nonbasic=DEPENDENT, x={}, y={}, is_optimal=True)
    assert "nonsingular" in rejection(TWICE, proof)
    check(TWICE, SingularBasisProof(nonbasic=DEPENDENT, direction={"x": 1, "y": -1}))


def test_a_nonbasic_column_does_not_make_a_basis_nonsingular():
    problem = parse("min\n 0 a + 0 b\nst\n r: b = 0\nend")
    proof = BasisProof(
        nonbasic=Nonbasic({"r": "lower"}, {"b": "lower"}), x={}, y={}, is_optimal=True
    )
    assert "nonsingular" in rejection(problem, proof)


@pytest.mark.parametrize(
    ("direction", "complaint"),
    [
        ({}, "the direction is zero"),
        ({"x": 1}, "row r1 is nonbasic, but moves"),
        ({"z": 1}, "column z is nonbasic, but moves"),
    ],
)
def test_a_direction_that_shows_no_singularity(direction, complaint):
    assert complaint in rejection(
        TWICE, SingularBasisProof(nonbasic=DEPENDENT, direction=direction)
    )


def test_a_quadratic_program_has_no_basis():
    proof = BasisProof(nonbasic=Nonbasic({}, {"a": "lower"}), x={}, y={}, is_optimal=True)
    assert "quadratic" in rejection(parse("min\n [ 2 a ^ 2 ] / 2\nend"), proof)
