"""Popov's steps in exact arithmetic, and what his method adds to the contract of all methods."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import RationalArray
from exactlp.methods.arithmetic import rationals
from exactlp.methods.interior.popov import steps
from exactlp.methods.interior.popov.least_shift import least_shift_near
from exactlp.methods.interior.popov.steps import Jacobian, Path, PathPoint
from exactlp.methods.matrices import RowMatrix
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.runtime.budget import Budget
from tests.support import ROOT, WORKSHOP, answer, data_params, expected_answer, parse, read_quietly

OVERBOOKED = ROOT / "examples" / "overbooked.lp"
POSITIVE = st.builds(mpq, st.integers(1, 9), st.integers(1, 4))
FEW = settings(max_examples=settings.default.max_examples // 5)


@st.composite
def planted(draw):
    """A path with boxes, free columns, weights and a proximal term, and an exact point of it."""
    height, width = draw(st.integers(1, 3)), draw(st.integers(1, 4))

    def some(numbers, size):
        return rationals(draw(numbers) for _ in range(size))

    matrix = RowMatrix.of([some(st.integers(-3, 3), width) for _ in range(height)])
    kinds = np.array([draw(st.sampled_from("ppbf")) for _ in range(width)])
    boxed, free, eps = np.flatnonzero(kinds == "b"), np.flatnonzero(kinds == "f"), draw(POSITIVE)
    x, t = some(POSITIVE, width), some(POSITIVE, len(boxed))
    u = some(st.integers(-3, 3), height) * draw(st.sampled_from([1, 100]))
    inverse_row_weight, proximal_weight = some(POSITIVE, height), some(POSITIVE, width)
    v, w = eps**2 / x, eps**2 / t
    v[free] = mpq(0)
    cost = matrix.T @ u + v - eps**2 * proximal_weight * x
    cost[boxed] -= w
    rhs = matrix @ x + inverse_row_weight * u
    path = Path(
        matrix, rhs, cost / eps, boxed, x[boxed] + t, free, inverse_row_weight, proximal_weight
    )
    return path, PathPoint(x, u, v, t, w), eps


def size(parts):
    return max(abs(value) for part in parts for value in part)


@FEW
@given(planted())
def test_a_point_of_the_path_is_at_rest(case):
    path, point, eps = case
    assert size(steps.residual(path, point, eps)) == 0
    assert size(steps.newton_direction(Jacobian(path, point, eps))) == 0
    assert set(steps.centrality(path, point, eps)) <= {1}


@FEW
@given(planted(), POSITIVE)
def test_a_full_newton_step_leaves_only_the_products_of_its_own_parts(case, eps):
    path, point, _ = case
    step = steps.newton_direction(Jacobian(path, point, eps))
    left = steps.residual(path, point.moved(step, 1), eps)
    assert size([left.primal, left.dual, left.box]) == 0
    assert size([left.product + step.x * step.v, left.box_product + step.t * step.w]) == 0
    length = steps.step_length(path, point, step, mpq(9, 10))
    after = point.moved(step, length)
    assert 0 < length <= 1
    assert all(10 * path.gaps(after) >= path.gaps(point))
    assert all(10 * path.prices(after) >= path.prices(point))


@FEW
@given(planted(), st.integers(1, 4))
def test_the_arc_starts_along_the_tangent_and_is_right_to_its_order(case, order):
    path, point, eps = case
    jacobian, s = Jacobian(path, point, eps), mpq(1, 10**200)
    terms = steps.arc(jacobian, order)
    assert size(terms[1].moved(steps.tangent(jacobian), eps)) == 0
    left = steps.residual(path, steps.along(terms, s), (1 - s) * eps)
    assert size(left) < 10**100 * s ** (order + 1)


def test_the_textbook_path_needs_only_its_three_parts():
    path = Path(RowMatrix.of([[1]]), rationals([-1]), rationals([mpq(-1, 2)]))
    point, eps = (
        PathPoint(rationals([mpq(1, 4)]), rationals([mpq(-5, 4)]), rationals([1])),
        mpq(1, 2),
    )
    assert size(steps.residual(path, point, eps)) == 0
    slope = steps.tangent(Jacobian(path, point, eps))
    assert [*slope.x, *slope.u, *slope.v] == [mpq(9, 10), mpq(-9, 10), mpq(2, 5)]
    assert list(steps.exponents(path, point, slope, eps)) == [mpq(9, 5)]


def test_a_wrong_guess_at_the_conflict_is_mended():
    form = ArrayProblem.of(parse("min\n x\nst\n low: x >= 3\n high: x <= 0\n idle: x <= 9\nend"))
    guess = np.array([BASIC, AT_LOWER, BASIC, BASIC], dtype=np.int8)
    for bound_status in (guess, np.array([BASIC, AT_LOWER, AT_UPPER, BASIC], dtype=np.int8)):
        x, y = least_shift_near(
            form, RationalArray.of([1, 2, 1]), np.ones(1), np.zeros(3), bound_status, Budget()
        )
        assert (list(x.rationals()), list(y.rationals())) == ([2], [1, -1, 0])


def traced(problem, **arguments):
    iterates = []
    return exactlp.solve(problem, "popov", trace=iterates.append, **arguments), iterates


def is_own_work(result):
    return (result.exact.rung, result.exact.pivots) == ("active set", 0)


@pytest.mark.parametrize(("arithmetic", "kind"), [("float", float), ("exact", Fraction)])
def test_the_trace_leads_to_the_least_shift(arithmetic, kind):
    problem = exactlp.read(OVERBOOKED)
    result, iterates = traced(problem, arithmetic=arithmetic)
    last, least = iterates[-1], exactlp.repair(problem).correction
    assert result.status == "infeasible"
    assert {name: -2 * y for name, y in result.y.items()} == least
    assert dict(last.shift) == pytest.approx(dict(least), abs=0.1)
    assert {name: round(k) for name, k in last.column_exponents.items()} == {
        "loaves": 0,
        "cakes": 0,
        "rolls": 2,
    }
    assert [name for name, k in last.row_exponents.items() if k < 1] == ["packing"]
    assert [step.number for step in iterates] == list(range(result.run.iterations + 1))
    assert [step.eps for step in iterates] == sorted((step.eps for step in iterates), reverse=True)
    values = [last.eps, last.step, last.gap, last.residual, last.objective, *last.x.values()]
    assert {type(value) for value in [*values, *last.y.values(), *last.shift.values()]} == {kind}


@pytest.mark.parametrize("arithmetic", ["float", "exact"])
def test_the_trace_leads_to_the_optimum_and_its_prices(arithmetic):
    result, iterates = traced(exactlp.read(WORKSHOP), arithmetic=arithmetic)
    last = iterates[-1]
    assert is_own_work(result)
    assert {step.phase for step in iterates} == {"start", "newton", "predictor"}
    assert result.run.objective == pytest.approx(float(last.objective), rel=1e-12)
    assert abs(last.objective - result.objective) <= last.gap < result.objective / 10**6
    assert dict(last.y) == pytest.approx(dict(result.y), abs=1e-3)
    assert round(last.column_exponents["stools"]) == 1
    assert any(step.is_rounded for step in iterates) == (arithmetic == "exact")


def test_a_ray_is_followed_by_a_path_without_cost():
    result, iterates = traced(parse("max\n x + y\nst\n r: x - y <= 1\nend"))
    second = [step.phase for step in iterates].index("start", 1)
    assert (result.status, is_own_work(result), iterates[second].cost_scale) == (
        "unbounded",
        True,
        0,
    )
    assert round(iterates[second - 1].column_exponents["x"]) == -1


@pytest.mark.parametrize("start", [[10, 10, 10], [0, -5, 1000]])
def test_a_start_point_is_moved_inside_its_bounds(start):
    result, iterates = traced(exactlp.read(WORKSHOP), start=start)
    assert list(iterates[0].x.values()) == pytest.approx(np.clip(start, 0, 20), abs=0.05)
    assert (result.objective, is_own_work(result)) == (Fraction(94000, 21), True)


@pytest.mark.parametrize(
    "options", [{"order": 1}, {"order": 8}, {"norm": "scaled"}, {"pull": 1, "reach": 1}]
)
def test_every_option_changes_the_path_and_not_the_answer(options):
    problem = parse("max\n 3 x + y\nst\n a: 100 x + 300 y <= 700\n b: x - y <= 1\nend")
    result, iterates = traced(problem, options=options)
    assert (result.objective, is_own_work(result)) == (9, True)
    assert [step.x for step in iterates] != [step.x for step in traced(problem)[1]]


@pytest.mark.parametrize("options", [{"order": 99}, {"reach": "1e400"}, {"pull": "1e-400"}])
def test_options_out_of_range_are_refused(options):
    with pytest.raises(exactlp.InputError, match=f"option {next(iter(options))} must be"):
        exactlp.solve(exactlp.read(WORKSHOP), "popov", options=options)


def test_a_run_that_is_cut_short_says_that_the_simplex_finished():
    options = {"max_iterations": 2, "restarts": False}
    result = exactlp.solve(exactlp.read(WORKSHOP), "popov", options=options)
    assert (result.run.iterations, result.exact.rung) == (2, "simplex")
    assert result.objective == Fraction(94000, 21)


@pytest.mark.parametrize(
    "text",
    [
        "min\n x\nst\n r: x + y >= 1\nend",  # the objective fades with ε, so no gap is small by it
        "min\n 3 x\nst\n a: 1.8 x >= 1.8\n b: x = 1\n c: 0 x >= 0\nbounds\n x >= 1\nend",
        "min\n - x\nst\n a: x - y <= 0\n b: y - 0.999999 x <= 1\nend",  # x is far beyond reach
    ],
)
def test_awkward_models_need_no_pivot(text):
    problem = parse(text)
    result = exactlp.solve(problem, "popov")
    assert (answer(result), is_own_work(result)) == (answer(exactlp.solve(problem)), True)


def test_a_quadratic_objective_is_refused():
    with pytest.raises(exactlp.InputError, match="method popov handles only linear"):
        exactlp.solve(exactlp.Problem.from_arrays([1], Q=[[1]]), "popov")


def test_neither_the_method_nor_its_repair_needs_another_solver():
    script = (
        "import sys; sys.modules.update(highspy=None, piqp=None); import exactlp;"
        "print(exactlp.repair(exactlp.read(sys.argv[1]), method='popov').objective)"
    )
    assert subprocess.check_output([sys.executable, "-c", script, OVERBOOKED], text=True) == "228\n"


@pytest.mark.parametrize("row", [*data_params("netlib", 21), *data_params("infeasible", 10)])
def test_public_models_need_no_pivot(row):
    result = exactlp.solve(read_quietly(row["path"]), "popov")
    assert (answer(result), is_own_work(result)) == (expected_answer(row), True)
