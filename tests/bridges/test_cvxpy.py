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
    with pytest.raises(InputError, match=r"integer variables \(pick.*relax=True"):
        model.solve(solver=ExactLP())
    model.solve(solver=ExactLP(relax=True))
    assert exact(model).result.objective == Fraction(5, 2)
    model.solve(solver=cp.HIGHS)
    assert exactlp.certify(model).verdict == "feasible"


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
    model.solve(solver=ExactLP(relax=True), verbose=True)
    assert any("about the relaxation" in text for text in logged)
    assert model.solver_stats.extra_stats.changes == (("relax", 2),)
    result = exact(model).result
    assert result.changes == result.certificate.changes == (("relax", 2),)
    assert "about the relaxation" in " ".join(str(result).split())
