"""Every solver bridge takes each change of the model, records it, and shows it unasked."""

from fractions import Fraction

import pytest

from exactlp import InputError
from tests.bridges.programs import cobra_model_over

# Each solves  min x² + 2xy + q·y² + y  (or min y, without q)  with  x + y = side, x = 0.1, y ≤ 0.2.
SUM, FLAT = 0.1 + 0.2, 1 - 2**-52


def objective(x, y, q):
    return y if q is None else x * x + 2 * x * y + q * y * y + y


def with_pulp(side, q, **options):
    pulp = pytest.importorskip("pulp")
    from exactlp.bridges.pulp import ExactLP

    model, solver = pulp.LpProblem("m"), ExactLP(**options)
    x, y = model.add_variable("x", 0.1, 0.1), model.add_variable("y", None, 0.2)
    model += objective(x, y, q)
    model += x + y == side
    model.solve(solver)
    return solver.result


def with_pyomo(side, q, **options):
    pyo = pytest.importorskip("pyomo.environ")
    from exactlp.bridges.pyomo import ExactLP

    model, solver = pyo.ConcreteModel(), ExactLP(**options)
    model.x, model.y = pyo.Var(bounds=(0.1, 0.1)), pyo.Var(bounds=(None, 0.2))
    model.goal = pyo.Objective(expr=objective(model.x, model.y, q))
    model.row = pyo.Constraint(expr=model.x + model.y == side)
    message = solver.solve(model).solver.termination_message
    assert all(change.flag in message for change in solver.result.changes)
    return solver.result


def with_cvxpy(side, q, **options):
    cp = pytest.importorskip("cvxpy")
    import numpy as np

    from exactlp.bridges.cvxpy import ExactLP, exact

    v = cp.Variable(2, bounds=[np.array([0.1, -np.inf]), np.array([0.1, 0.2])])
    goal = v[1] if q is None else cp.quad_form(v, np.array([[1, 1], [1, q]])) + v[1]
    model = cp.Problem(cp.Minimize(goal), [cp.sum(v) == side])
    model.solve(solver=ExactLP(**options))
    return exact(model).result


def with_cobra(side, q, **options):
    pytest.importorskip("cobra")
    from exactlp.bridges.cobra import optimize

    model = cobra_model_over("hybrid")
    x, y = model.problem.Variable("x", lb=0.1, ub=0.1), model.problem.Variable("y", ub=0.2)
    model.add_cons_vars([x, y, model.problem.Constraint(x + y, lb=side, ub=side)])
    model.objective = model.problem.Objective(objective(x, y, q), direction="min")
    solution = optimize(model, **options)
    assert solution.changes == solution.result.changes
    return solution.result


def with_sympy(side, q, **options):
    sympy = pytest.importorskip("sympy")
    from exactlp.bridges.sympy import solve

    x, y = sympy.symbols("x y")
    relations = [sympy.Eq(x + y, side), sympy.Eq(x, 0.1), y <= 0.2]
    return solve(objective(x, y, q), relations, **options).result


BRIDGES = [with_pulp, with_pyomo, with_cvxpy, with_cobra, with_sympy]


@pytest.fixture
def shown(capsys, caplog, monkeypatch):
    """What a user sees with every library's default settings."""
    logger = pytest.importorskip("cvxpy").settings.LOGGER
    monkeypatch.setattr(logger, "propagate", True)
    return lambda: capsys.readouterr().out + caplog.text


@pytest.mark.parametrize("solve", BRIDGES)
def test_a_near_miss_comes_with_its_hint(solve, shown):
    result = solve(SUM, None)
    assert (result.status, result.changes) == ("infeasible", ())
    assert 0 < result.least_loosening <= Fraction(4, 10**17)
    assert "the option loosen=" in shown()


@pytest.mark.parametrize("solve", BRIDGES)
@pytest.mark.parametrize(
    ("name", "options"), [("loosen", {"loosen": 1e-12}), ("simplest", {"floats": "simplest"})]
)
def test_a_change_makes_it_feasible(solve, name, options, shown):
    result = solve(SUM, None, **options)
    assert abs(result.objective - Fraction(1, 5)) <= (
        Fraction(2, 10**12) if name == "loosen" else 0
    )
    assert [change.name for change in result.changes] == [name]
    assert result.certificate.changes == result.changes
    assert f"The model was changed: {result.changes[0].flag}" in shown()


@pytest.mark.parametrize("solve", BRIDGES[1:])
def test_convexify(solve, shown):
    with pytest.raises(InputError, match="not convex"):
        solve(0.25, FLAT)
    result = solve(0.25, FLAT, convexify=True)
    assert (result.status, result.changes[0].name) == ("optimal", "convexify")
    assert "The model was changed: --convexify" in shown()


@pytest.mark.parametrize("solve", BRIDGES)
def test_an_unchanged_model_is_solved_in_silence(solve, shown):
    assert solve(0.25, None, convexify=True, floats="simplest").changes == ()
    assert shown() == ""
