import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.bridges.programs import assert_same_answer, cases, close

pulp = pytest.importorskip("pulp")
ExactLP = pytest.importorskip("exactlp.bridges.pulp").ExactLP

IS_PULP_4 = hasattr(pulp, "LpSolveStats")
CODES = {"optimal": 1, "infeasible": -1, "unbounded": -2, "not solved": 0}
needs_cbc = pytest.mark.skipif(not shutil.which("cbc"), reason="cbc is not installed")


def model_of(program):
    model = pulp.LpProblem("m", pulp.LpMinimize if program.sense == "min" else pulp.LpMaximize)
    x = [model.add_variable(f"x{j}", *pair) for j, pair in enumerate(program.bounds)]
    model += program.objective(x)
    for relation in program.relations(x):
        model += relation
    return model


def code(outcome):
    return outcome.status if IS_PULP_4 else outcome


def filled_in(model):
    numbers = [pulp.value(model.objective)]
    numbers += [value for v in model.variables() for value in (v.varValue, v.dj)]
    return numbers + [value for c in model.constraints() for value in (c.pi, c.slack)]


def small(category="Continuous"):
    model = pulp.LpProblem("small", pulp.LpMaximize)
    x = model.add_variable("x", 0, cat=category)
    model += 1 * x
    model += 3 * x <= 1, "third"
    return model, x


@pytest.mark.parametrize(("program", "status"), cases())
def test_every_status(program, status):
    model, solver = model_of(program), ExactLP()
    assert code(model.solve(solver)) == CODES[status]
    assert_same_answer(program, solver.problem, solver.result)
    assert solver.problem == to_problem(model)
    assert exactlp.certify(model)
    assert all((v.varValue is None) == (status != "optimal") for v in model.variables())


@needs_cbc
@pytest.mark.parametrize(("program", "status"), cases())
def test_conventions_are_cbcs(program, status):
    ours, theirs = model_of(program), model_of(program)
    outcome = theirs.solve(pulp.COIN_CMD(msg=False))
    assert code(ours.solve(ExactLP())) == code(outcome)
    assert exactlp.certify(theirs, outcome if IS_PULP_4 else None).verdict == "confirmed"
    if status == "optimal" and not (IS_PULP_4 and program.sense == "max"):  # it negates CBC's duals
        assert filled_in(ours) == pytest.approx(filled_in(theirs), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize(("program", "status"), cases("optimal"))
def test_certify_judges_values_and_duals(program, status):
    model = model_of(program)
    model.solve(pulp.HiGHS(msg=False))
    before = filled_in(model)
    assert exactlp.certify(model).verdict == "confirmed"
    assert filled_in(model) == before
    model.constraints()[2].pi += 1
    assert "duals are wrong" in exactlp.certify(model).reason
    model.variables()[1].varValue += 1
    assert "not feasible" in exactlp.certify(model).reason


@needs_cbc
def test_certify_allows_for_the_digits_that_cbc_prints():
    model = pulp.LpProblem("digits")
    x, y = model.add_variable("x", 0), model.add_variable("y", 0)
    model += x + y
    model += 3 * x >= 10000
    model += 7000 * y - 1000 * x == 0
    model.solve(pulp.COIN_CMD(msg=False))
    judgement = exactlp.certify(model)
    assert judgement.violations[0].amount > Fraction(1, 10**6)
    assert judgement.verdict == "confirmed"


def test_a_false_optimum_is_refuted_and_explained():
    model = pulp.LpProblem("barely")
    a, b = model.add_variable("a", 0.6), model.add_variable("b")
    model += a + b
    model += b >= 0.4000000001, "need b"
    model += a - b <= 5, "idle"
    model += a + b <= 1
    assert code(model.solve(pulp.HiGHS(msg=False))) == CODES["optimal"]
    judgement, found = exactlp.certify(model), exactlp.conflict(model)
    assert (judgement.verdict, judgement.status) == ("refuted", "infeasible")
    assert (found.rows, found.bounds) == (("need_b", "_C1"), {"a": "lower"})


def test_fractions_and_a_missing_objective():
    model = pulp.LpProblem("feasibility")
    x = model.add_variable("x", 0)
    model += 9 * x == 7 if IS_PULP_4 else Fraction(1, 7) * x == Fraction(1, 9)  # 4 holds doubles
    solver = ExactLP()
    assert code(model.solve(solver)) == CODES["optimal"]
    assert (solver.result.objective, dict(solver.result.x)) == (0, {"x": Fraction(7, 9)})
    model.setObjective(0 * x + 5)
    model.solve(solver)
    assert pulp.value(model.objective) == solver.result.objective == 5


def test_no_earlier_answer_lingers():
    (model, x), solver = small(), ExactLP()
    model.solve(solver)
    assert x.varValue == close(1 / 3)
    stopped = pulp.LpSolveStatus.TimeLimit if IS_PULP_4 else CODES["not solved"]
    assert code(model.solve(ExactLP(timeLimit=0).copy())) == stopped
    price = model.constraints()[0].pi
    assert x.varValue is None
    assert math.isnan(price) if IS_PULP_4 else price is None
    with pytest.raises(InputError, match="claims nothing: its status is Not Solved"):
        exactlp.certify(model)


def test_integers():
    model, x = small("Integer")
    solver = ExactLP()
    assert code(model.solve(solver)) == CODES["optimal"]
    assert (x.varValue, model.constraints()[0].slack, model.constraints()[0].pi) == (0, 1, None)
    exactlp.check(to_problem(model), solver.result.certificate)
    model.solve(ExactLP(mip=False))
    assert x.varValue == close(1 / 3)
    assert exactlp.certify(model).verdict == "refuted"
    model.solve(pulp.HiGHS(msg=False))
    assert exactlp.certify(model)


def test_sos_constraints_are_refused():
    model, x = small()
    if IS_PULP_4:
        model.add_sos_group(pulp._rustcore.SosKind.Sos1, "s", {x: 1})
    else:
        model.sos1["s"] = {x: 1}
    with pytest.raises(InputError, match="SOS"):
        model.solve(ExactLP())


def test_a_relaxation_is_recorded_and_announced(capsys):
    solver = ExactLP(mip=False)
    small("Integer")[0].solve(solver)
    assert solver.result.certificate.changes == solver.problem.changes == (("relax", 1),)
    assert "about the relaxation" in capsys.readouterr().out
    small("Continuous")[0].solve(solver)
    assert (solver.problem.changes, capsys.readouterr().out) == ((), "")


@needs_cbc
def test_values_left_by_a_failed_solve_are_not_taken_as_an_optimum():
    model, x = small()
    model += x >= 1
    model.solve(pulp.HiGHS(msg=False))
    assert exactlp.certify(model).verdict == "confirmed"
    model.solve(pulp.COIN_CMD(msg=False))
    if IS_PULP_4:
        with pytest.raises(InputError, match=r"certify\(model, stats\)"):
            exactlp.certify(model)
    else:
        assert exactlp.certify(model).verdict == "confirmed"


def test_pulps_highs_may_choose_its_threads_after_our_solve():
    def steps():
        model, _ = small()
        model.solve(ExactLP(method="highs"))
        return code(model.solve(pulp.HiGHS(msg=False, threads=3)))

    with ThreadPoolExecutor(1) as pool:  # in a thread that HiGHS has not yet run in
        assert pool.submit(steps).result() == CODES["optimal"]
