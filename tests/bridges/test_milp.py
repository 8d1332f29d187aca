"""`exactlp.milp` and `linprog(integrality=...)` against SciPy's own."""

import inspect
import random
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint

import exactlp
from exactlp import linprog, milp

A = [[-1, 1], [3, 2], [2, 3]]
SIDES = [1, 12, 12]


def test_the_arguments_are_scipys():
    theirs = list(inspect.signature(scipy.optimize.milp).parameters.values())
    ours = list(inspect.signature(milp).parameters.values())[: len(theirs)]
    assert [(p.name, p.kind, p.default) for p in ours] == [
        (p.name, p.kind, p.default) for p in theirs
    ]


@pytest.mark.parametrize("seed", range(30))
def test_seeded_models_agree_with_scipy(seed):
    rng = random.Random(seed)
    matrix = np.array([[rng.randint(-4, 6) for _ in range(4)] for _ in range(3)])
    upper = np.array([rng.randint(-3, 20) + 0.5 for _ in range(3)])
    c = [rng.randint(-9, 9) for _ in range(4)]
    kinds = [rng.choice([0, 1, 1, 1, 2, 3]) for _ in c]
    pairs = [(rng.randint(1, 2) if kind > 1 else -2, rng.randint(3, 6)) for kind in kinds]
    arguments = {"integrality": kinds, "bounds": Bounds(*zip(*pairs, strict=True))}
    arguments["constraints"] = LinearConstraint(matrix, upper - 9, upper)
    theirs, ours = scipy.optimize.milp(c, **arguments), milp(c, **arguments)
    assert set(ours) == {*theirs, "certificate", "problem", "result"}
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    exactlp.check(ours.problem, ours.certificate)
    sides = [*upper, *(9 - upper)]
    other = linprog(c, np.vstack([matrix, -matrix]), sides, bounds=pairs, integrality=kinds)
    assert (other.status, other.fun) == (ours.status, ours.fun)
    if ours.success:
        assert float(ours.fun) == pytest.approx(theirs.fun, abs=1e-5)
        assert (ours.x @ c, ours.mip_dual_bound, ours.mip_gap) == (ours.fun, ours.fun, 0)
        assert list(other.slack[:3] + matrix @ other.x) == list(upper)


@pytest.mark.parametrize(
    "constraints",
    [
        LinearConstraint(A, ub=SIDES),
        LinearConstraint(scipy.sparse.csr_array(A), -np.inf, SIDES),
        (A, -np.inf, SIDES),
        (A, [None] * 3, SIDES),
        [(A, None, SIDES)],
        [(row, -np.inf, side) for row, side in zip(A, SIDES, strict=True)],
        [LinearConstraint(row, ub=side) for row, side in zip(A, SIDES, strict=True)],
    ],
)
def test_every_way_to_give_constraints(constraints):
    assert milp([0, -1], constraints=constraints, integrality=1).fun == -2
    assert milp([0, -1], constraints=constraints).fun == Fraction(-14, 5)


def test_numbers_stay_exact_and_no_big_m_leaks():
    assert milp([-1], constraints=(["1/3"], None, 1), integrality=True).x[0] == 3
    rows = LinearConstraint([[1, 1, 0], [1, 0, -1e8]], [20, -np.inf], [np.inf, 0])
    result = milp([2, 9, 50], constraints=rows, integrality=[0, 0, 1], bounds=(0, [None, None, 1]))
    assert (result.fun, list(result.x)) == (90, [20, 0, 1])


def test_the_other_statuses():
    assert milp([-1], integrality=1).status == 3
    assert milp([1], integrality=1, bounds=Bounds(0.2, 0.8)).status == 2
    late = milp([0, -1], constraints=(A, None, SIDES), integrality=1, options={"time_limit": 0})
    assert (late.status, late.x, late.certificate, late.mip_gap) == (1, None, None, None)
    assert linprog([0, -1], A, SIDES, integrality=1).ineqlin.marginals is None


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ({"integrality": [1, 1, 1]}, "integrality must be one number, or 2"),
        ({"integrality": 0.5}, "0, 1, 2 or 3"),
        ({"integrality": 2}, "x0 is semi-continuous.*finite bounds"),
        ({"bounds": 3}, "bounds must be"),
        ({"bounds": ([0, 0, 0], 1)}, "bounds must each be one number, or 2"),
        ({"constraints": 3}, "LinearConstraint"),
        ({"constraints": (np.ones((1, 3)), 0, 1)}, "the matrix of constraints"),
        ({"constraints": [(A, 0, [1, 2])]}, r"the sides of constraints\[0\]"),
    ],
)
def test_bad_arguments_are_named(extra, message):
    with pytest.raises(ValueError, match=message):
        milp([1, 2], **extra)
