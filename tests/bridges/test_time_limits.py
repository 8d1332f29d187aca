"""An integer search that stops early hands on its best point, and does not call it optimal."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from exactlp.bridges.libraries import view_of
from exactlp.runtime.budget import TIME_IS_UP, Budget
from exactlp.solver.integer.solve import solve_integer
from tests.bridges.programs import dot

RNG = random.Random(1)
WEIGHTS = [RNG.randint(1000, 2000) for _ in range(30)]
PROFITS = [weight + 100 for weight in WEIGHTS]
CAPACITY = sum(WEIGHTS) // 2


@pytest.fixture(autouse=True)
def _stop_early(monkeypatch):
    """A limit on work stands in for the clock, so that the test is repeatable."""

    def solve(problem, method, time_limit):
        result = solve_integer(problem, Budget(), start=(Fraction(0),) * 30, work_limit=3)
        assert result.status == "unknown"
        return replace(result, reason=TIME_IS_UP)

    monkeypatch.setattr("exactlp.bridges.solving.solve", solve)


def test_pulp():
    pulp = pytest.importorskip("pulp")
    from exactlp.bridges.pulp import ExactLP

    model, solver = pulp.LpProblem("m", pulp.LpMaximize), ExactLP()
    x = [model.add_variable(f"x{j}", cat="Binary") for j in range(30)]
    model += dot(PROFITS, x)
    model += dot(WEIGHTS, x) <= CAPACITY
    outcome = model.solve(solver)
    if hasattr(outcome, "status"):
        assert (outcome.status_str, outcome.has_solution) == ("TimeLimit", True)
    else:
        assert (outcome, model.sol_status) == (0, pulp.LpSolutionIntegerFeasible)
    assert pulp.value(model.objective) == solver.result.best.objective
    claim = view_of(model, "decimal").answer(None, Budget())
    assert (claim.status, claim.has_point) == (None, True)


def test_pyomo():
    pyo = pytest.importorskip("pyomo.environ")
    from exactlp.bridges.pyomo import ExactLP

    model, solver = pyo.ConcreteModel(), ExactLP()
    model.x = pyo.Var(range(30), domain=pyo.Binary)
    model.goal = pyo.Objective(expr=dot(PROFITS, model.x), sense=pyo.maximize)
    model.cap = pyo.Constraint(expr=dot(WEIGHTS, model.x) <= CAPACITY)
    results = solver.solve(model)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    assert model.goal() == results.problem.lower_bound == solver.result.best.objective
    assert results.problem.upper_bound > model.goal()


def test_cvxpy():
    cp = pytest.importorskip("cvxpy")
    from exactlp.bridges.cvxpy import ExactLP, exact

    x = cp.Variable(30, boolean=True)
    model = cp.Problem(cp.Maximize(PROFITS @ x), [WEIGHTS @ x <= CAPACITY])
    with pytest.warns(UserWarning, match="inaccurate"):
        model.solve(solver=ExactLP())
    assert (model.status, model.value) == ("user_limit", exact(model).result.best.objective)
