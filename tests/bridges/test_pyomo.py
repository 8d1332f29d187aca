import shutil
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.bridges.programs import assert_same_answer, cases, close

pyo = pytest.importorskip("pyomo.environ")
ExactLP = pytest.importorskip("exactlp.bridges.pyomo").ExactLP


def model_of(program):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(4), bounds=lambda _, j: program.bounds[j])
    sense = pyo.minimize if program.sense == "min" else pyo.maximize
    model.goal = pyo.Objective(expr=program.objective(model.x), sense=sense)
    relations = program.relations(model.x)
    model.rows = pyo.Constraint(range(len(relations)), rule=lambda _, i: relations[i])
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def filled_in(model):
    columns = [value for v in model.x.values() for value in (v.value, model.rc[v])]
    return [model.goal(), *columns, *(model.dual[row] for row in model.rows.values())]


def small(**settings):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, None), **settings), pyo.Var(bounds=(0, 1))
    model.goal = pyo.Objective(expr=model.x, sense=pyo.maximize)
    model.third = pyo.Constraint(expr=3 * model.x <= model.y)
    return model


@pytest.mark.parametrize(("program", "status"), cases())
def test_conventions_are_those_of_pyomos_highs(program, status):
    ours, theirs = model_of(program), model_of(program)
    with pyo.SolverFactory("exactlp") as solver:
        results = solver.solve(ours, tee=False)
    assert all(variable.stale == (status != "optimal") for variable in ours.x.values())
    expected = pyo.SolverFactory("highs").solve(theirs, load_solutions=status == "optimal")
    assert results.solver.termination_condition == expected.solver.termination_condition == status
    assert pyo.check_optimal_termination(results) == (status == "optimal")
    assert_same_answer(program, solver.problem, solver.result)
    assert exactlp.certify(theirs, expected).verdict == "confirmed"
    if status == "optimal":
        assert filled_in(ours) == close(filled_in(theirs))
        assert results.problem.upper_bound == close(ours.goal())
    else:
        assert ours.x[0].value is None
        with pytest.raises(InputError, match="claims nothing"):
            exactlp.certify(theirs)


@pytest.mark.parametrize(("name", "program_name"), [("glpk", "glpsol"), ("cbc", "cbc")])
@pytest.mark.parametrize(("program", "status"), cases("optimal")[::3])
def test_certify_judges_other_solvers(name, program_name, program, status):
    if not shutil.which(program_name):
        pytest.skip(f"{program_name} is not installed")
    model = model_of(program)
    pyo.SolverFactory(name).solve(model)
    assert exactlp.certify(model).verdict == "confirmed"
    model.dual[model.rows[2]] += 1
    assert "duals are wrong" in exactlp.certify(model).reason


def test_the_newer_interface_gives_a_claim_too():
    from pyomo.contrib.solver.common.factory import SolverFactory

    model = small()
    assert exactlp.certify(model, SolverFactory("highs").solve(model)).verdict == "confirmed"


def test_loading_can_wait():
    model = small()
    results = ExactLP().solve(model, load_solutions=False)
    assert model.x.value is None
    model.solutions.load_from(results)
    assert model.x.value == 1 / 3


def test_expressions_are_evaluated_exactly():
    model = pyo.ConcreteModel()
    model.p = pyo.Param(initialize=0.1, mutable=True)
    model.x, model.held = pyo.Var(bounds=(model.p * 3, float("inf"))), pyo.Var()
    model.held.fix(0.7)
    model.part = pyo.Block()
    model.part.e = pyo.Expression(expr=0.1 * model.x + 0.2 * model.x)
    body = (model.part.e + model.held * model.x + abs(-model.p)) / 3 - model.p**-1
    model.part.row = pyo.Constraint(expr=pyo.inequality(model.p + 0.2, body, 4))
    model.off = pyo.Constraint(expr=model.x**3 <= 0)
    model.off.deactivate()
    model.goal = pyo.Objective(expr=-pyo.Expr_if(model.p >= 0, model.x, 2 * model.x))
    assert to_problem(model) == exactlp.Problem.from_arrays(
        [-1],
        [["1/3"]],
        row_lower="154/15",
        row_upper="419/30",
        column_lower="0.3",
        row_names=["part.row"],
        column_names=["x"],
    )


def test_a_quadratic_objective():
    model, solver = small(), ExactLP()
    model.goal.set_value(-((model.x - 1) ** 2) - model.y * model.y)
    model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solver.solve(model)
    assert solver.result.objective == Fraction(-9, 10)
    assert (model.x.value, model.y.value, model.rc[model.x]) == (0.1, 0.3, 0)


def test_conflict_has_the_models_names():
    model = small()
    model.need = pyo.Constraint(["a b"], rule=lambda m, _: m.x >= 0.34)
    found = exactlp.conflict(model)
    assert (found.rows, found.bounds) == (("third", "need[a b]"), {"y": "upper"})


def test_options():
    model, solver = small(domain=pyo.Integers), ExactLP()
    with pytest.raises(InputError, match=r"integer variables \(x\).*relax"):
        solver.solve(model)
    solver.options.relax = True
    solver.solve(model, options={"method": "simplex", "threads": 4})
    assert (solver.result.objective, solver.result.run.method) == (Fraction(1, 3), "simplex")
    results = solver.solve(model, timelimit=0)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit


def add_disjunction(model):
    from pyomo.gdp import Disjunction

    return Disjunction(expr=[[model.x <= 0], [model.x >= 1]])


@pytest.mark.parametrize(
    ("component", "message"),
    [
        (lambda m: pyo.Constraint(expr=pyo.sin(m.x) <= 1), r"constraint bad: sin\(x\) is not"),
        (lambda m: pyo.Constraint(expr=m.x * m.y <= 1), "constraint bad is quadratic"),
        (lambda m: pyo.Constraint(expr=1 / m.x <= 1), "constraint bad: it is not linear"),
        (lambda m: pyo.Constraint(expr=m.x * m.y * m.x <= 1), "degree 3"),
        (lambda m: pyo.Objective(expr=m.y), "2 active objectives"),
        (lambda m: pyo.SOSConstraint(rule=lambda m: [m.x, m.y], sos=1), "bad is a SOSConstraint"),
        (add_disjunction, "is a Disjunct"),
    ],
)
def test_what_is_not_an_lp_is_refused(component, message):
    model = small()
    model.bad = component(model)
    with pytest.raises(InputError, match=message):
        ExactLP().solve(model)


def test_only_a_concrete_model_is_taken():
    with pytest.raises(InputError, match="expected a ConcreteModel"):
        ExactLP().solve("model.lp")
    with pytest.raises(InputError, match="create_instance"):
        to_problem(pyo.AbstractModel())


def test_a_relaxation_is_recorded_and_announced():
    solver = ExactLP(relax=True)
    results = solver.solve(small(domain=pyo.Integers))
    assert solver.result.certificate.changes == (("relax", 1),)
    assert "about the relaxation" in results.solver.termination_message
    assert solver.solve(small()).solver.termination_message == "optimal, proved in exact arithmetic"
