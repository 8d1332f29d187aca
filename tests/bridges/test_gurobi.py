from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.bridges.programs import assert_same_answer, cases

gp = pytest.importorskip("gurobipy", reason="gurobipy is proprietary, and only CI installs it")
GRB = gp.GRB


@pytest.fixture(scope="module")
def environment():
    with gp.Env(params={"OutputFlag": 0}) as started:
        yield started


@pytest.fixture
def model(environment):
    with gp.Model("m", env=environment) as empty:
        yield empty


def two_variables(model):
    x, y = model.addVar(ub=4, name="x"), model.addVar(ub=4, name="y[a-b]")
    model.setObjective(x + 2 * y + 1, GRB.MAXIMIZE)
    model.addConstr(2 * x + 2 * y <= 5, "cap")
    return x, y


@pytest.mark.parametrize(("program", "status"), cases())
def test_every_status(model, program, status):
    x = [
        model.addVar(-GRB.INFINITY if lower is None else lower, upper or GRB.INFINITY)
        for lower, upper in program.bounds
    ]
    sense = GRB.MINIMIZE if program.sense == "min" else GRB.MAXIMIZE
    model.setObjective(program.objective(x), sense)
    rows = [model.addConstr(relation) for relation in program.relations(x)]
    problem = to_problem(model)
    assert_same_answer(program, problem, exactlp.solve(problem))
    with pytest.raises(InputError, match="claims nothing: its status is not solved"):
        exactlp.certify(model)
    model.optimize()
    assert exactlp.certify(model).verdict == "confirmed"
    if status == "optimal":
        assert "the test of the claimed duals" in exactlp.certify(model).unchecked
        assert rows[2].Pi == pytest.approx(float(exactlp.solve(problem).y["R2"]))


def test_pending_changes_count_and_conflict_has_the_models_names(model):
    x, y = two_variables(model)
    model.optimize()
    x.LB = 2
    model.addConstr(y >= 1, "need")
    found = exactlp.conflict(model)
    assert (found.rows, found.bounds) == (("cap", "need"), {"x": "lower"})


def test_a_quadratic_objective_and_a_range(model):
    x, y = two_variables(model)
    model.setObjective(x * x + x * y + y * x + 2 * y * y - x + 3, GRB.MINIMIZE)
    model.addRange(x - y, -2, -1, "band")
    model.optimize()
    judgement = exactlp.certify(model)
    assert (bool(judgement), judgement.objective) == (True, 5)


def test_integers_binaries_and_lazy_rows(model):
    x, y = two_variables(model)
    x.VType, y.VType = GRB.INTEGER, GRB.BINARY
    model.addConstr(x <= 0.5).Lazy = 1
    model.optimize()
    assert exactlp.solve(to_problem(model)).objective == model.ObjVal == 3
    assert exactlp.certify(model)


def test_gurobis_infinity_is_no_bound(model):
    x = model.addVar(-1e20, 1e30, obj=0.1)
    model.addConstr(x <= 1e100)
    problem = to_problem(model)
    assert problem.column_lower + problem.column_upper + problem.row_upper == (None,) * 3
    assert problem.cost == (Fraction(1, 10),)


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (lambda m, x, y: m.addSOS(GRB.SOS_TYPE1, [x, y]), "SOS"),
        (lambda m, x, y: m.addConstr(x * y <= 1, "q"), r"quadratic constraints \(q\)"),
        (
            lambda m, x, y: m.addConstr((m.addVar(vtype="B") == 1) >> (x <= 1), "if"),
            r"indicator constraints \(if\)",
        ),
        (lambda m, x, y: m.addConstr(x == gp.abs_(y)), "abs constraints"),
        (lambda m, x, y: m.addGenConstrPWL(x, y, [0, 1], [0, 2]), "piecewise-linear constraints"),
        (lambda m, x, y: m.addConstr(x == gp.nlfunc.exp(y)), "nonlinear"),
        (lambda m, x, y: m.addConstr(gp.nlfunc.exp(y) <= 2), "nonlinear constraints"),
        (lambda m, x, y: m.setObjective(gp.nlfunc.exp(y)), "nonlinear objective"),
        (lambda m, x, y: (m.setObjective(x * x), m.setNLObj(gp.nlfunc.exp(y))), "nonlinear obj"),
        (lambda m, x, y: m.setPWLObj(x, [0, 1, 2], [0, 2, 3]), r"piecewise-linear objective \(x\)"),
        (lambda m, x, y: m.setObjectiveN(1 * x, 1), "several objectives"),
        (lambda m, x, y: m.setAttr("NumScenarios", 2), "scenarios"),
        (lambda m, x, y: m.setParam("LazyConstraints", 1), "lazy constraints"),
        (lambda m, x, y: x.setAttr("VType", "S"), r"semi-continuous variables \(x\)"),
        (lambda m, x, y: x.setAttr("VType", "N"), r"semi-integer variables \(x\)"),
    ],
)
def test_other_parts_are_refused_by_name(model, add, message):
    add(model, *two_variables(model))
    with pytest.raises(InputError, match=message):
        to_problem(model)


def test_optlang_over_a_gurobi_model(model):
    from optlang import gurobi_interface

    x, y = two_variables(model)
    model.update()
    wrapped = gurobi_interface.Model(problem=model)
    wrapped.optimize()
    assert exactlp.solve(to_problem(wrapped)).objective == wrapped.objective.value == 6
    model.addSOS(GRB.SOS_TYPE1, [x, y])
    with pytest.raises(InputError, match="SOS"):
        to_problem(wrapped)
