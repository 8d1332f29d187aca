from fractions import Fraction
from importlib.resources import files

import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.bridges.programs import assert_same_answer, cases, close, cobra_model_over, cobra_solver

cobra = pytest.importorskip("cobra")
optlang = pytest.importorskip("optlang")
optimize = pytest.importorskip("exactlp.bridges.cobra").optimize


def optlang_model(program, interface):
    x = [interface.Variable(f"x{j}", lb=lb, ub=ub) for j, (lb, ub) in enumerate(program.bounds)]
    model = interface.Model()
    model.add(x)
    for i, (row, relation, side) in enumerate(program.rows):
        sides = {"lb": None if relation == "<=" else side, "ub": None if relation == ">=" else side}
        body = sum(a * v for a, v in zip(row, x, strict=True))
        model.add(interface.Constraint(body, name=f"r{i}", **sides))
    model.objective = interface.Objective(program.objective(x), direction=program.sense)
    return model


def cobra_model(program):
    """Each row is a metabolite, which a further reaction drains."""
    model, infinity = cobra_model_over("glpk"), float("inf")
    metabolites = [cobra.Metabolite(f"m{i}") for i in range(len(program.rows))]

    def add(name, lower, upper, stoichiometry):
        reaction = cobra.Reaction(name)
        reaction.bounds = (
            -infinity if lower is None else lower,
            infinity if upper is None else upper,
        )
        reaction.add_metabolites(stoichiometry)
        model.add_reactions([reaction])
        return reaction

    goal = {}
    for j, pair in enumerate(program.bounds):
        column = {m: row[j] for m, (row, _, _) in zip(metabolites, program.rows, strict=True)}
        goal[add(f"v{j}", *pair, column)] = program.cost[j]
    for metabolite, (_, relation, side) in zip(metabolites, program.rows, strict=True):
        sides = None if relation == "<=" else side, None if relation == ">=" else side
        add(f"drain_{metabolite.id}", *sides, {metabolite: -1})
    goal[add("one", 1, 1, {})] = program.constant
    model.objective = goal
    model.objective_direction = program.sense
    return model


def shipped(name):
    with cobra_solver("glpk"):
        return cobra.io.read_sbml_model(str(files("cobra.data") / f"{name}.xml.gz"))


@pytest.fixture(scope="module")
def core():
    return shipped("textbook")


@pytest.mark.parametrize(("program", "status"), cases())
def test_optlang_models(program, status):
    model = optlang_model(program, optlang.glpk_interface)
    problem = to_problem(model)
    assert_same_answer(program, problem, exactlp.solve(problem))
    assert to_problem(optlang_model(program, optlang.scipy_interface)) == problem
    with pytest.raises(InputError, match="claims nothing"):
        exactlp.certify(model)
    assert model.optimize() == status
    assert exactlp.certify(model).verdict == "confirmed"
    if status == "optimal":
        y = exactlp.solve(problem).y
        assert {name: float(y[name]) for name in y} == close(dict(model.shadow_prices))


@pytest.mark.parametrize(("program", "status"), cases())
def test_conventions_are_cobrapys(program, status):
    model = cobra_model(program)
    ours = optimize(model)
    assert_same_answer(program, ours.problem, ours.result)
    model.slim_optimize()
    assert ours.status == model.solver.status == status
    assert exactlp.certify(model).verdict == "confirmed"
    if status != "optimal":
        assert (ours.objective_value, ours.exact_fluxes) == (None, {})
        assert ours.fluxes.isna().all()
        with pytest.raises(cobra.exceptions.OptimizationError, match=status):
            optimize(model, raise_error=True)
        return
    theirs = model.optimize()
    assert ours.objective_value == close(theirs.objective_value)
    for key in ("fluxes", "reduced_costs", "shadow_prices"):
        assert getattr(ours, key).to_dict() == close(getattr(theirs, key).to_dict())
    assert exactlp.certify(model, theirs).verdict == "confirmed"
    theirs.shadow_prices["m2"] += 1
    assert "duals are wrong" in exactlp.certify(model, theirs).reason


def test_the_published_optimum_of_ijo1366():
    solution = optimize(shipped("iJO1366"))
    assert solution.result.objective == Fraction(189480000, 192880127)
    assert len(solution.problem.column_names) == len(solution.fluxes) == 2583


def test_fluxes_balance_exactly(core):
    solution = optimize(core)
    for metabolite in core.metabolites:
        shares = {r.id: Fraction(str(r.get_coefficient(metabolite))) for r in metabolite.reactions}
        assert sum(share * solution.exact_fluxes[name] for name, share in shares.items()) == 0
    assert "EX_glc__D_e" in core.summary(solution).to_string()
    assert optimize(core, "minimize").result.objective == 0
    assert optimize(core, time_limit=0).status == "time_limit"


def test_conflict_names_metabolites_and_reactions(core):
    with core:
        core.reactions.EX_glc__D_e.lower_bound = 0
        found = exactlp.conflict(core)
    assert found.bounds["ATPM"] == "lower"
    assert set(found.rows) <= {metabolite.id for metabolite in core.metabolites}
    assert set(found.bounds) <= {reaction.id for reaction in core.reactions}


def test_added_constraints_and_split_fluxes_count(core):
    with core:
        pgi = core.reactions.PGI
        core.add_cons_vars(core.problem.Constraint(pgi.flux_expression, ub=1, name="cap"))
        cobra.flux_analysis.parsimonious.add_pfba(core, fraction_of_optimum=0.9)
        ours, theirs = optimize(core), core.optimize()
        assert exactlp.certify(core).verdict == "confirmed"
        assert "no point" in exactlp.certify(core, theirs).reason
    assert ours.objective_value == close(theirs.objective_value)
    assert sum(map(abs, ours.exact_fluxes.values())) == ours.result.objective
    assert ours.exact_fluxes["PGI"] <= 1
    assert "PGI" not in ours.result.x


def toy(solver="glpk"):
    model, metabolite = cobra_model_over(solver), cobra.Metabolite("a")
    for name, share, limit in (("up", 1, 10), ("r1", -1, 4), ("r2", -1, 1000)):
        reaction = cobra.Reaction(name, upper_bound=limit)
        reaction.add_metabolites({metabolite: share})
        model.add_reactions([reaction])
    model.objective = {model.reactions.r1: 2, model.reactions.r2: 1}
    return model


def remove_a_reaction(model):
    assert model.objective.expression != 0  # optlang now holds a copy
    model.remove_reactions(["r1"])


def remove_and_restore_a_variable(model):
    extra = model.problem.Variable("v", lb=0, ub=1)
    model.add_cons_vars(extra)
    model.objective = model.problem.Objective(model.reactions.r1.flux_expression + 5 * extra)
    with model:
        model.remove_cons_vars(extra)
        model.slim_optimize()


def change_a_cost_beside_a_constant(model):
    model.objective = model.problem.Objective(model.reactions.r1.flux_expression + 7)
    model.reactions.r2.objective_coefficient = 3


@pytest.mark.parametrize("solver", ["glpk", "glpk_exact", "hybrid", "gurobi"])
@pytest.mark.parametrize(
    "edit", [remove_a_reaction, remove_and_restore_a_variable, change_a_cost_beside_a_constant]
)
def test_the_objective_is_the_one_that_the_solver_has(solver, edit):
    if solver == "gurobi":
        pytest.importorskip("gurobipy")
    model = toy(solver)
    edit(model)
    assert optimize(model).objective_value == close(model.slim_optimize())
    assert exactlp.certify(model)


def test_a_model_that_glpk_read_has_its_constant_and_no_false_bounds(tmp_path):
    import swiglpk as glpk

    file, native = tmp_path / "m.mps", glpk.glp_create_prob()
    file.write_text("NAME c\nROWS\n N z\n G r\nCOLUMNS\n x z 1 r 1\nRHS\n b r 1 z 5\nENDATA\n")
    glpk.glp_read_mps(native, glpk.GLP_MPS_FILE, None, str(file))
    model = optlang.glpk_interface.Model(problem=native)
    model.optimize()
    assert exactlp.solve(to_problem(model)).objective == model.objective.value
    model.objective.direction = "max"
    assert exactlp.solve(to_problem(model)).status == "unbounded"


def test_a_bound_that_optlang_holds_as_a_fraction_stays_exact():
    x, model = (
        optlang.glpk_interface.Variable("x", lb=Fraction(1, 7)),
        optlang.glpk_interface.Model(),
    )
    model.objective = optlang.glpk_interface.Objective(3 * x, direction="min")
    assert exactlp.solve(to_problem(model)).objective == Fraction(3, 7)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(("direction", "sign"), [("min", 1), ("max", -1)])
def test_the_duals_that_optlang_has_from_osqp(direction, sign):
    from optlang import hybrid_interface as hybrid

    x, y = (hybrid.Variable(name, lb=-10, ub=10) for name in "xy")
    model = hybrid.Model()
    model.add([x, y, hybrid.Constraint(x + y, lb=2, name="c")])
    goal = (sign * (x**2 + x * y + 2 * y**2 + x)).expand()
    model.objective = hybrid.Objective(goal, direction=direction)
    assert model.optimize() == "optimal"
    judgement = exactlp.certify(model)
    assert judgement
    assert "the test of the claimed duals" in judgement.unchecked


def test_integer_variables():
    model = toy()
    batches = model.problem.Variable("batches", lb=0, type="integer")
    whole = model.problem.Constraint(model.reactions.r1.flux_expression - 3 * batches, lb=0, ub=0)
    model.add_cons_vars([batches, whole])
    solution = optimize(model)
    assert (solution.objective_value, solution.exact_fluxes["r1"]) == (13, 3)
    assert solution.shadow_prices.isna().all()
