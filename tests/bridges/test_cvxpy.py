from fractions import Fraction

import numpy as np
import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.bridges.programs import assert_same_answer, cases

cp = pytest.importorskip("cvxpy")
bridge = pytest.importorskip("exactlp.bridges.cvxpy")
ExactLP, exact = bridge.ExactLP, bridge.exact


def model_of(program, is_quadratic=False):
    limits = np.array(program.bounds, dtype=float).T
    bounds = [np.nan_to_num(limits[0], nan=-np.inf), np.nan_to_num(limits[1], nan=np.inf)]
    x = cp.Variable(4, name="x", bounds=bounds)
    goal, sign = (cp.Minimize, 1) if program.sense == "min" else (cp.Maximize, -1)
    squares = sign * (cp.sum_squares(x[:2] - 1) + cp.quad_form(x[2:], np.eye(2) + 1))
    objective = program.objective(x) + squares if is_quadratic else program.objective(x)
    return cp.Problem(goal(objective), program.relations(x))


def filled_in(model):
    duals = [constraint.dual_value for constraint in model.constraints]
    return np.hstack([model.value, model.variables()[0].value, *duals])


def near(values):
    return pytest.approx(values, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(("program", "status"), cases())
def test_conventions_are_clarabels(program, status):
    ours, theirs = model_of(program), model_of(program)
    assert ours.solve(solver=ExactLP()) == near(theirs.solve(solver=cp.CLARABEL))
    assert ours.status == theirs.status == status
    answer = exact(ours)
    assert_same_answer(program, to_problem(ours), answer.result)
    assert exactlp.certify(ours)
    if status != "unbounded":
        duals = [float(answer.dual_value(constraint)) for constraint in ours.constraints]
        assert duals == [constraint.dual_value for constraint in ours.constraints]
    if status == "optimal":
        assert filled_in(ours) == near(filled_in(theirs))
    else:
        assert answer.value(ours.variables()[0]) is ours.variables()[0].value is None


@pytest.mark.parametrize(("program", "status"), cases("optimal", "infeasible")[::2])
def test_quadratic_programs(program, status):
    ours, theirs = model_of(program, True), model_of(program, True)
    assert ours.solve(solver=ExactLP()) == near(theirs.solve(solver=cp.CLARABEL))
    assert exactlp.certify(theirs).verdict == "confirmed"
    if status == "optimal":
        assert filled_in(ours) == near(filled_in(theirs))
        assert float(exact(ours).result.objective) == pytest.approx(ours.value)


def test_an_unbounded_quadratic_program():
    x = cp.Variable(2)
    model = cp.Problem(cp.Maximize(x[1] - cp.square(x[0])))
    assert model.solve(solver=ExactLP()) == np.inf
    assert exact(model).result.status == "unbounded"


@pytest.mark.parametrize(("program", "status"), cases("optimal")[::3])
def test_certify_judges_values_and_duals(program, status):
    model = model_of(program)
    model.solve(solver=cp.HIGHS)
    assert exactlp.certify(model).verdict == "confirmed"
    model.constraints[2].save_dual_value(model.constraints[2].dual_value + 1)
    assert "duals are wrong" in exactlp.certify(model).reason


def test_certify_sees_through_atoms():
    x = cp.Variable(3, name="x")
    ball = (cp.norm1(x - 1) <= 1).set_label("ball")
    model = cp.Problem(cp.Maximize(cp.min(x) - cp.abs(x[0])), [ball])
    model.solve(solver=cp.HIGHS)
    assert exactlp.certify(model)
    x.value = np.array([1, 0.5, 1])
    assert "not optimal: its objective is -1/2" in exactlp.certify(model).reason
    x.value = np.array([2, 2, 2])
    assert "row ball is above its upper bound by 2" in exactlp.certify(model).reason


def test_conflict_has_labels_positions_and_bounds():
    x, y = cp.Variable(2, name="x", nonneg=True), cp.Variable(name="y")
    constraints = [y <= 9, (cp.abs(y) <= 1).set_label("small"), x + np.array([0, 2]) <= y]
    found = exactlp.conflict(cp.Problem(cp.Minimize(0), constraints))
    assert (found.rows, found.bounds) == (("small", "constraints[2][1]"), {"x[1]": "lower"})


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ({}, [[1, 2], [3, 4]]),
        ({"symmetric": True}, [[1, 3], [3, 4]]),
        ({"diag": True}, [[1, 0], [0, 4]]),
        ({"sparsity": ([0, 1], [1, 0])}, [[0, 2], [3, 0]]),
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore:Reading from a sparse CVXPY expression")
def test_matrices_keep_their_shape(attributes, expected):
    X = cp.Variable((2, 2), name="X", **attributes)
    floor = np.array([[1, 2], [3, 4]]) * (np.array(expected) > 0) <= 3 * X
    model = cp.Problem(cp.Minimize(cp.sum(X)), [floor])
    model.solve(solver=ExactLP())
    answer = exact(model)
    assert (3 * answer.value(X)).tolist() == expected
    assert answer.dual_value(floor).astype(float).tolist() == floor.dual_value.tolist()
    assert exactlp.certify(model)


def test_parameters_and_a_changed_model():
    x, side = cp.Variable(), cp.Parameter(value=1)
    model, solver = cp.Problem(cp.Maximize(x + side), [3 * x <= side]), ExactLP()
    with pytest.raises(InputError, match="ExactLP"):
        exact(model)
    model.solve(solver=solver)
    assert exact(model).result.objective == Fraction(4, 3)
    side.value = 2
    with pytest.raises(InputError, match="changed"):
        exact(model)
    model.solve(solver=solver)
    assert exact(model).value(x) == Fraction(2, 3)
    with pytest.raises(InputError, match="not a variable"):
        exact(model).value(cp.Variable())


def test_variables_that_share_a_name_stay_apart():
    first, second = cp.Variable(name="x", nonneg=True), cp.Variable(name="x", nonneg=True)
    model = cp.Problem(cp.Minimize(first + second), [second >= 2])
    model.solve(solver=ExactLP())
    assert (exact(model).value(first), exact(model).value(second)) == (0, 2)


def test_integers():
    x = cp.Variable(2, name="pick", boolean=True)
    model = cp.Problem(cp.Maximize(x[0] + 2 * x[1]), [2 * cp.sum(x) <= 3])
    assert model.solve(solver=ExactLP()) == 2
    answer = exact(model)
    assert (answer.value(x).tolist(), answer.dual_value(model.constraints[0])) == ([0, 1], None)
    exactlp.check(to_problem(model), answer.result.certificate)
    model.solve(solver=ExactLP(relax=True))
    assert exact(model).result.objective == Fraction(5, 2)
    model.solve(solver=cp.HIGHS)
    assert exactlp.certify(model)


def test_what_cannot_be_proved_raises():
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match="EXACTLP"):
        cp.Problem(cp.Minimize(cp.sum(x)), [x >= 1]).solve(solver=ExactLP(time_limit=0))
    cone = cp.Problem(cp.Minimize(cp.norm(x - 1)))
    with pytest.raises(cp.SolverError, match="cannot solve"):
        cone.solve(solver=ExactLP())
    with pytest.raises(InputError, match="LP or a convex QP"):
        exactlp.conflict(cone)


def test_a_matrix_that_is_convex_only_within_rounding_is_refused_with_advice():
    x = cp.Variable(2)
    model = cp.Problem(cp.Minimize(cp.quad_form(x, np.array([[9, 1], [1, 1 / 9]]))))
    with pytest.raises(InputError, match=r"(?s)not convex.*sum_squares"):
        model.solve(solver=ExactLP())


def test_a_relaxation_is_recorded_and_announced(monkeypatch):
    logged = []
    monkeypatch.setattr(cp.settings.LOGGER, "info", lambda text, *_: logged.append(text))
    x = cp.Variable(2, integer=True)
    model = cp.Problem(cp.Maximize(cp.sum(x)), [2 * x <= 1])
    model.solve(solver=ExactLP(relax=True))
    assert any("about the relaxation" in text for text in logged)
    assert model.solver_stats.extra_stats.changes == (("relax", 2),)
    result = exact(model).result
    assert result.changes == result.certificate.changes == (("relax", 2),)
    assert "about the relaxation" in " ".join(str(result).split())


@pytest.mark.parametrize(
    ("atom", "optimum"), [(lambda x: cp.cvar(x, 0.5), 2.5), (lambda x: cp.sum_largest(x, 4), 6)]
)
def test_a_solved_problem_can_be_read_again(atom, optimum):
    x = cp.Variable(4)
    model = cp.Problem(cp.Minimize(atom(x)), [x >= np.arange(4)])
    model.solve(solver=ExactLP())
    values = x.value.tolist()
    assert exact(model).result.objective == exactlp.certify(model).objective == optimum
    assert x.value.tolist() == values


@pytest.mark.parametrize("ignore_dpp", [False, True])
def test_the_way_that_cvxpy_compiles_does_not_matter(ignore_dpp):
    rng = np.random.default_rng(0)
    g, x = cp.Parameter(3, value=rng.normal(size=3)), cp.Variable(3)
    floor = rng.normal(size=(3, 3)) @ (rng.normal(size=(3, 3)) @ g) + 0.1
    model = cp.Problem(cp.Minimize(cp.sum(x)), [x >= floor])
    model.solve(solver=ExactLP(), ignore_dpp=ignore_dpp)
    assert exact(model).problem == to_problem(model)
    assert x.value == pytest.approx(floor.value)


def test_one_solver_serves_several_problems():
    x, side, solver = cp.Variable(), cp.Parameter(value=1), ExactLP()
    models = [cp.Problem(cp.Minimize(x), [k * x >= side]) for k in (3, 7)]
    for k in (0, 1, 0):
        models[k].solve(solver=solver, ignore_dpp=True)
        assert exact(models[k]).result.objective == Fraction(1, (3, 7)[k])


@pytest.mark.parametrize(
    "rules",
    [
        lambda x, v: [cp.mean(v) >= 1, v <= 1],
        lambda x, v: [x + 0.1 <= 0.3, x >= 0.2],
        lambda x, v: [cp.abs(x / 3 - 1) <= 0, x == 3],
        lambda x, v: [x >= cp.square(cp.Parameter(value=0.1)), x <= 0.01, v <= np.inf],
        lambda x, v: [0.1 * cp.sum(v) + 0.2 * cp.sum(v) <= 0.9, v >= 1],
    ],
)
def test_cvxpys_rounding_does_not_refute_a_right_answer(rules):
    model = cp.Problem(cp.Minimize(0), rules(cp.Variable(), cp.Variable(3)))
    model.solve(solver=cp.HIGHS, ignore_dpp=True)
    assert exactlp.certify(model)
    assert model.solve(solver=ExactLP(), ignore_dpp=True) == 0
    assert exact(model).result.notes == ()


def test_the_objective_is_exact_too():
    v = cp.Variable(3)
    model = cp.Problem(cp.Minimize(cp.mean(v) + cp.quad_over_lin(v, 3)), [v >= 1])
    model.solve(solver=ExactLP())
    assert exact(model).result.objective == 2


def test_an_irrational_constant_is_named():
    x, p = cp.Variable(), cp.Parameter(name="p", value=2, nonneg=True)
    model = cp.Problem(cp.Minimize(x), [x >= cp.exp(p)])
    model.solve(solver=ExactLP(), ignore_dpp=True)
    for answer in (exact(model).result, exactlp.certify(model)):
        assert "CVXPY computed exp(2.0) in floats" in answer.notes[0]
    with pytest.warns(exactlp.FormatWarning, match="CVXPY computed exp"):
        exactlp.solve(model)


def test_a_problem_that_cvxpy_transforms_is_solved_as_arrays():
    x = cp.Variable(pos=True)
    model = cp.Problem(cp.Minimize(x), [x >= 2])
    assert model.solve(solver=ExactLP(), gp=True) == pytest.approx(2)
    assert "arrays that CVXPY compiled" in model.solver_stats.extra_stats.result.notes[0]
    with pytest.raises(InputError, match="another problem"):
        exact(model)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_a_finite_set():
    x = cp.Variable(name="x")
    model = cp.Problem(cp.Minimize(x), [cp.FiniteSet(x, [0.1, 0.7, 2]), x >= 0.2])
    model.solve(solver=ExactLP())
    assert exact(model).value(x) == Fraction(7, 10)
    assert exactlp.certify(model)


def test_a_squared_norm_is_pointed_to_sum_squares():
    model = cp.Problem(cp.Minimize(cp.norm(cp.Variable(2, name="x") - 1) ** 2))
    with pytest.raises(cp.SolverError, match="write sum_squares"):
        model.solve(solver=ExactLP())
    with pytest.raises(InputError, match="write sum_squares"):
        exactlp.conflict(model)


def test_a_constraint_that_is_listed_twice_keeps_its_dual():
    x = cp.Variable()
    floor = x >= 1
    cp.Problem(cp.Minimize(3 * x), [floor, floor]).solve(solver=ExactLP())
    assert floor.dual_value == 3
