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
    pyo.assert_optimal_termination(solver.solve(model))
    assert model.x.value == solver.result.objective == 0
    solver.options.relax = True
    solver.solve(model, options={"method": "simplex", "threads": 4})
    assert (solver.result.objective, solver.result.run.method) == (Fraction(1, 3), "simplex")
    results = solver.solve(model, timelimit=0)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit


def flag(model):
    model.flag = pyo.BooleanVar()
    return model.flag


def add_derivative(model):
    from pyomo.dae import ContinuousSet, DerivativeVar

    model.t = ContinuousSet(bounds=(0, 1))
    model.level = pyo.Var(model.t)
    return DerivativeVar(model.level)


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
        (add_derivative, r"bad\[0\] is a DerivativeVar"),
        (lambda m: pyo.LogicalConstraint(expr=pyo.lnot(flag(m))), "bad is a LogicalConstraint"),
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


def test_sos_constraints_in_a_suffix_are_refused():
    model = small()
    model.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    model.sosno[model.x] = model.sosno[model.y] = 1
    with pytest.raises(InputError, match="SOS constraints in a suffix"):
        to_problem(model)


def test_a_block_is_solved_alone():
    model = small()
    model.b = block = pyo.Block()
    block.z, block.dual = pyo.Var(bounds=(0, 5)), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    block.goal, block.need = pyo.Objective(expr=3 * block.z), pyo.Constraint(expr=block.z >= 2)
    results = ExactLP().solve(block)
    assert (block.z.value, block.dual[block.need], model.x.value) == (2, 3, None)
    assert exactlp.certify(block, results).verdict == "exact"


def test_a_conflict_names_a_fixed_variable():
    model = small()
    model.x.fix(20)
    found = exactlp.conflict(model)
    assert (found.rows, found.bounds) == (("third",), {"x": "lower", "y": "upper"})


def test_a_fixed_variable_keeps_its_value_whatever_its_domain():
    model = small(domain=pyo.Binary)
    model.x.fix(0.25, skip_validation=True)
    model.goal.set_value(model.x - model.y + model.x * model.y / (2 * model.x) + model.x**2)
    results = ExactLP().solve(model)
    assert (model.x.value, model.x.fixed, model.y.value) == (0.25, True, 0.75)
    assert exactlp.certify(model, results).objective == Fraction(-1, 16)
    assert exactlp.certify(model, {"y": 0.75}).verdict == "exact"


@pytest.mark.parametrize("domain", [pyo.UnitInterval, pyo.Binary])
def test_an_infinite_parameter_is_no_bound(domain):
    model = pyo.ConcreteModel()
    model.cap = pyo.Param(initialize=float("inf"), mutable=True)
    model.x = pyo.Var(within=domain, bounds=(-model.cap, 2 * model.cap))
    model.goal = pyo.Objective(expr=-model.x)
    model.idle = pyo.Constraint(expr=model.x <= model.cap)
    ExactLP().solve(model)
    assert model.x.value == 1


def floor_model(side):
    model = pyo.ConcreteModel()
    model.p, model.x = pyo.Param(initialize=2, mutable=True), pyo.Var()
    model.goal = pyo.Objective(expr=model.x)
    model.need = pyo.Constraint(expr=model.x >= side(model.p))
    return model


@pytest.mark.parametrize(
    "side", [lambda p: pyo.sqrt(p) ** 2, lambda p: p**0.5, pyo.exp, pyo.log, pyo.sin, pyo.log10]
)
def test_an_irrational_number_is_refused(side):
    with pytest.raises(InputError, match=r"constraint need: .*p.* has no exact rational value"):
        to_problem(floor_model(side))


@pytest.mark.parametrize(
    ("side", "value"),
    [
        (lambda p: pyo.sqrt(p / 18), "1/3"),
        (lambda p: (p / 18) ** -1.5, 27),
        (lambda p: pyo.log10(p / 200) + pyo.exp(p - 2) + pyo.log(p - 1), -1),
        (lambda p: pyo.ceil((0.1 * p + 0.1) * 10) + pyo.floor(-p / 3), 2),
        (lambda p: pyo.Expr_if(p <= 2, p, pyo.sqrt(p)), 2),
    ],
)
def test_a_function_with_a_rational_value_is_exact(side, value):
    assert exactlp.solve(to_problem(floor_model(side))).objective == Fraction(value)


def unloaded(name, model):
    if name == "newer":
        from pyomo.contrib.solver.common.factory import SolverFactory

        return SolverFactory("highs").solve(model, load_solutions=False)
    if name == "appsi":
        from pyomo.contrib.appsi.solvers import Highs

        solver = Highs()
        solver.config.load_solution = False
        return solver.solve(model)
    if name in ("glpk", "cbc") and not shutil.which({"glpk": "glpsol"}.get(name, name)):
        pytest.skip(f"{name} is not installed")
    return pyo.SolverFactory(name).solve(model, load_solutions=False)


@pytest.mark.parametrize(
    "name", ["glpk", "cbc", "highs", "appsi_highs", "exactlp", "newer", "appsi"]
)
def test_results_that_were_not_loaded_are_judged_as_they_are(name):
    model = small(initialize=7)
    model.z = pyo.Var(bounds=(0, 9), initialize=5)
    model.band = pyo.Constraint(expr=(-1, model.x + model.z, 0.25))
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    judgement = exactlp.certify(model, unloaded(name, model))
    assert (bool(judgement), judgement.point_objective) == (True, Fraction(1, 4))
    assert "the test of the claimed duals" in judgement.unchecked
    assert (model.x.value, model.z.value) == (7, 5)
    assert "pass its results" in exactlp.certify(model).notes[0]


def test_a_piecewise_function_in_binaries_is_solved():
    model = small()
    model.x.setub(1)
    model.f = pyo.Var()
    points = {"pw_pts": [0, 0.25, 1], "f_rule": [0, 2, -1], "pw_constr_type": "EQ"}
    model.curve = pyo.Piecewise(model.f, model.x, pw_repn="INC", **points)
    model.goal.set_value(model.f)
    ExactLP().solve(model)
    assert (model.x.value, model.f.value) == (0.25, 2)
