from dataclasses import replace
from fractions import Fraction as F

import pytest

from exactlp import Problem, check
from exactlp.trusted.claims.conflict import ConflictProof
from tests.support import parse
from tests.trusted.support import TINY, rejection

MODEL = parse(
    "min\nst\n again: 2 a + 2 b >= 8\n need: a + b >= 4\n cap: a <= 1\n more: c >= 1\n"
    "bounds\n a free\n b <= 2\n c <= 1\nend"
)


def proof(rows, bounds, margin):
    return ConflictProof(row_multipliers=rows, bound_multipliers=bounds, margin=F(margin))


CONFLICT = proof({"need": 1, "cap": -1}, {"b": F(-1)}, 1)


def test_an_irreducible_conflict():
    check(MODEL, CONFLICT)


@pytest.mark.parametrize(
    "reducible",
    [
        proof({"again": 1, "need": 1, "cap": -3}, {"b": F(-3)}, 3),
        proof({"need": 1, "cap": -1, "more": 1}, {"b": F(-1), "c": F(-1)}, 1),
    ],
)
def test_a_member_that_is_not_needed(reducible):
    assert "each member" in rejection(MODEL, reducible)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"margin": 1 + TINY}, "the margin is 1"),
        ({"bound_multipliers": {}}, "column b needs the multiplier -1"),
        ({"bound_multipliers": {"b": F(-1), "c": F(1)}}, "column c needs the multiplier 0"),
        ({"bound_multipliers": {"b": F(-1), "ghost": F(1)}}, "ghost is not in the model"),
        ({"row_multipliers": {"more": 1}}, "no contradiction"),
    ],
)
def test_a_changed_conflict(change, complaint):
    assert complaint in rejection(MODEL, replace(CONFLICT, **change))


def test_a_row_that_is_infeasible_alone_needs_no_other_member():
    crossed = Problem.from_arrays([0], [[1]], row_lower=3, row_upper=2, column_upper=1)
    assert "by itself" in rejection(crossed, proof({"r1": 1}, {"x1": F(-1)}, 2))
    rows = {"row_lower": [None, 3], "row_upper": [1, 2], "column_lower": None}
    both = Problem.from_arrays([0], [[1], [1]], **rows)
    assert "r2 cannot hold" in rejection(both, proof({"r1": -1, "r2": 1}, {}, 2))
    check(Problem.from_arrays([0], [[0]], row_lower=3, row_upper=2), proof({"r1": 1}, {}, 3))


def test_a_set_that_is_not_called_irreducible_needs_only_its_contradiction():
    problem = Problem.from_arrays([0], [[1], [1]], row_upper=-1)
    spare = ConflictProof(
        row_multipliers={"r1": -1, "r2": -1}, bound_multipliers={"x1": 2}, margin=2
    )
    assert "each member" in rejection(problem, spare)
    check(problem, replace(spare, is_irreducible=False))
    assert "margin" in rejection(problem, replace(spare, is_irreducible=False, margin=1))
