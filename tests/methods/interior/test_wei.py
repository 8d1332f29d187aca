from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings

import exactlp
from exactlp.methods.arithmetic import rationals
from exactlp.methods.interior.wei import steps
from tests.strategies import problems
from tests.support import (
    CASES,
    ROOT,
    WORKSHOP,
    answer,
    data_params,
    expected_answer,
    params,
    parse,
    read_quietly,
    table,
)

NO_SLACK = ROOT / "examples" / "no_slack.lp"
ARITHMETICS = pytest.mark.parametrize("arithmetic", ["float", "exact"])


def traced(problem, **others):
    trace = []
    return exactlp.solve(problem, "wei", trace=trace.append, **others), trace


def is_own(result):
    return result.exact.rung in ("active set", "bounds") and not result.exact.pivots


def chosen(folder, *names):
    return [
        case
        for case in data_params(folder)
        if case.values[0] is None or case.id.split(".")[0] in names
    ]


def test_algorithm_a_where_the_papers_test_never_fires():
    system, z = steps.System.exact([[1, 0], [0, 1]], [2, -1]), rationals([1, 1])
    for expected in ("1", -2), ("3/5", -3), ("5/11", -5):
        found = steps.correction(steps.Position(system, z))
        assert list(found.p) == list(rationals(expected))
        assert not steps.proves_infeasible(system, found)
        assert not steps.reaches_interior(found.p)
        z = steps.moved(z, found.p, steps.damping(found.p, Fraction(1, 2)))
    problem = parse("min\n 0 a\nst\n a = 2\n b = -1\nend")
    result = exactlp.solve(problem, "wei")
    assert (result.status, is_own(result)) == ("infeasible", True)


def test_the_dual_estimate_has_an_error_of_second_order():
    system = steps.System.exact([[1, 1, 1, 0], [1, 3, 0, 1]], [4, 6], [-1, -2, 0, 0])
    delta = Fraction(1, 10**5)
    z = rationals([3 - delta, 1, delta, delta])
    found = steps.estimates(steps.Position(system, z))
    quotients = [float((value + Fraction(1, 2)) / delta**2) for value in found.y]
    assert quotients == pytest.approx([1 / 12, -1 / 36], rel=1e-4)
    assert steps.kept(z, found.v).tolist() == [True, True, False, False]
    assert list(steps.estimates(steps.Position(system, z), rationals([5, 7])).y) == list(found.y)


@pytest.mark.parametrize("row", params(table(CASES / "hard")))
def test_in_rationals_no_hard_case_needs_the_simplex(row):
    assert is_own(exactlp.solve(read_quietly(row["path"]), "wei", arithmetic="exact"))


@settings(max_examples=settings.default.max_examples // 4)
@given(problems())
def test_small_models_need_no_simplex(problem):
    assert is_own(exactlp.solve(problem, "wei"))


@pytest.mark.parametrize(
    "row",
    # No interior; bounds far larger than b; a start that jams; near dependence.
    chosen("netlib", "afiro", "adlittle", "degen2", "grow7", "capri")
    + chosen("infeasible", "itest6", "klein1", "cplex2", "gran"),
)
def test_public_model(row):
    result = exactlp.solve(read_quietly(row["path"]), "wei")
    assert (answer(result), is_own(result)) == (expected_answer(row), True)


@settings(max_examples=settings.default.max_examples // 8)
@given(problems())
def test_each_exact_record_leads_to_the_next(problem):
    _, trace = traced(problem, arithmetic="exact")
    for before, after in pairwise(trace):
        if before.length is not None and not after.is_rounded:
            moved = [z.value * (1 + before.length * z.change) for z in before.distances]
            assert moved == [z.value for z in after.distances]
            if before.phase == "feasibility":
                assert after.residual == (1 - before.length) * before.residual
    for step in trace:
        assert all(z.value > 0 for z in step.distances)
        assert step.phase != "descent" or step.residual == 0


@ARITHMETICS
def test_the_trace_ends_with_the_discard_rule_and_the_shadow_prices(arithmetic):
    result, trace = traced(exactlp.read(WORKSHOP), arithmetic=arithmetic)
    values = [step.objective for step in trace if step.phase == "descent"]
    assert values == sorted(values)
    last = trace[-1]
    assert (last.outcome, last.number) == ("optimal", result.run.iterations)
    discarded = {(z.name, z.side) for z in last.distances if not z.is_kept}
    assert discarded == {("stools", "lower"), ("wood", "upper"), ("labour", "upper")}
    for name, price in result.y.items():
        assert float(last.y[name]) == pytest.approx(float(price), abs=0.05)


@ARITHMETICS
def test_tight_bounds_are_fixed_and_the_prices_lifted_back(arithmetic):
    result, trace = traced(exactlp.read(NO_SLACK), arithmetic=arithmetic)
    assert (result.objective, is_own(result)) == (190, True)
    (step,) = (step for step in trace if step.outcome == "tight")
    assert {z.name for z in step.distances if z.is_tight} == {"north", "south", "shop_a", "shop_b"}
    assert {z.name for z in trace[-1].distances if z.kind == "row"} == {"truck"}


def test_a_strictly_feasible_start_is_kept():
    start = {"chairs": 1, "tables": 2, "stools": 3}
    _, trace = traced(exactlp.read(WORKSHOP), start=start, arithmetic="exact")
    assert (trace[0].outcome, trace[1].phase, trace[1].x) == ("interior", "descent", start)


def test_a_ray_that_the_descent_does_not_show_is_found_by_algorithm_a(monkeypatch):
    monkeypatch.setattr("exactlp.methods.interior.wei.descent.ray_near", lambda *_: None)
    result, trace = traced(parse("max\n a + b\nst\n a - b <= 1\n b - 2 a <= 3\nend"))
    assert (result.status, is_own(result), trace[-1].phase) == ("unbounded", True, "ray")


def test_a_run_that_is_cut_short_says_what_finished():
    result, trace = traced(exactlp.read(WORKSHOP), options={"max_iterations": 1})
    assert (result.objective, result.exact.rung) == (Fraction(94000, 21), "simplex")
    assert result.run.iterations <= 2
    assert trace[-1].outcome == "stalled"


def test_options_change_the_run():
    problem = exactlp.read(WORKSHOP)
    short, long = (exactlp.solve(problem, "wei", options={"step": s}) for s in ("1/4", 0.9))
    assert short.run.iterations > 2 * long.run.iterations
    _, trace = traced(problem, options={"scaling": False})
    assert len({z.value for z in trace[0].distances if z.kind == "row"}) == 1


@pytest.mark.parametrize("step", [0, 1, "3/2", "far"])
def test_a_step_that_leaves_the_interior_is_refused(step):
    with pytest.raises(exactlp.InputError, match="option step"):
        exactlp.solve(exactlp.read(WORKSHOP), "wei", options={"step": step})


def test_a_quadratic_objective_is_refused():
    with pytest.raises(exactlp.InputError, match="method wei"):
        exactlp.solve(exactlp.Problem.from_arrays([1], Q=[[1]]), "wei")


def test_a_projected_cost_that_is_only_rounding_is_not_followed():
    problem = exactlp.Problem.from_arrays(
        [1],
        [[3], [-3], [0.25], [-1]],
        row_lower=[None, 5, -0.5, None],
        row_upper=[-6, 8, -0.5, 2],
        column_lower=None,
    )
    result = exactlp.solve(problem, "wei")
    assert (result.objective, result.exact.rung) == (-2, "active set")
