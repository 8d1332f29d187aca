import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.methods.arithmetic import rationals
from exactlp.methods.boundary.geometry.factor import span_of
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.murty.steps import fall, landing, paper_direction, reaches
from tests.oracle import brute_force, half_spaces
from tests.strategies import problems
from tests.support import answer, parse

POLYGON = exactlp.Problem.from_arrays(
    [3, 2], [[1, 1], [1, 3], [2, 1]], row_upper=[4, 9, 7], sense="max"
)
FEW = settings(max_examples=settings().max_examples // 3)
OPTIONS = st.fixed_dictionaries(
    {
        "direction": st.sampled_from(["cone", "paper"]),
        "shape": st.sampled_from(["ball", "cube"]),
        "factors": st.sampled_from(["dense", "sparse"]),
    }
)


def drop(problem, arithmetic="exact", start=None, **options):
    """The result, which must be the method's own, and the trace."""
    trace = []
    result = exactlp.solve(
        problem, "murty", options=options, arithmetic=arithmetic, start=start, trace=trace.append
    )
    assert result.exact.rung in ("active set", "bounds")
    return result, trace


def above(rows, limits):
    """Ax ≥ b."""
    return Polyhedron.of((-np.array(rows)).tolist(), [-limit for limit in limits])


@FEW
@given(problems(), OPTIONS, st.sampled_from(["float", "exact"]))
def test_every_variant_solves_any_lp(problem, options, arithmetic):
    assert answer(drop(problem, arithmetic, **options)[0]) == brute_force(problem)


@FEW
@given(problems())
def test_a_fall_flattens_and_a_halt_brackets_the_optimum(problem):
    result, trace = drop(problem)
    falling = [step for step in trace if step.phase == "falling"]
    for before, after in itertools.pairwise(falling):
        if before.action == after.action == "fall":
            slopes = [sum(v * v for v in step.direction.values()) for step in (before, after)]
            assert slopes[1] < slopes[0]
    for step in falling:
        if step.action == "halt":
            sense = 1 if problem.sense == "min" else -1
            assert 0 <= sense * (step.objective - result.objective) <= step.gap


def test_in_two_variables_the_drop_is_a_disc_that_touches_the_walls():
    _, trace = drop(POLYGON, "float")
    falling = [step for step in trace if step.phase == "falling" and step.radius]
    assert [len(step.touching) for step in falling] == [0, 1, 2]
    for step in falling:
        centre = list(step.x.values())
        distances = [(h - np.dot(g, centre)) / math.hypot(*g) for g, h in half_spaces(POLYGON)]
        assert min(distances) > step.radius - 1e-12
        assert sum(math.isclose(d, step.radius) for d in distances) == len(step.touching)
        assert (step.shape, step.stretch, step.residual) == ("ball", {"x1": 1, "x2": 1}, None)


def test_a_drop_that_misses_shrinks_where_it_is():
    result, trace = drop(POLYGON, start=[1, 1], shrink="1/4")
    actions = [step.action for step in trace]
    assert actions == ["fall", "fall", "halt", "miss", "fall", "fall", "halt", "landing"]
    assert (trace[2].radius, trace[4].radius) == (Fraction(1, 2), Fraction(1, 8))
    assert trace[2].x == trace[4].x
    assert trace[-1].x == result.x == {"x1": 3, "x2": 1}


def test_a_halt_need_not_have_optimal_multipliers():
    polyhedron = above([[4, 3], [-4, 3], [0, 1]], [0, 0, 1])
    span, reach = span_of(polyhedron), reaches(polyhedron, "ball")
    *_, halt = fall(span, rationals([0, 1]), rationals([1, 20]), 3, reach)
    assert list(halt.x) == [0, 5]
    assert list(halt.multipliers) == [Fraction(1, 6), Fraction(1, 6), 0]
    assert not landing(span, halt).is_optimal


def test_an_irrational_reach_is_rounded_up():
    reach = reaches(Polyhedron.of([[3, 4], [1, 1], [Fraction(1, 10**9), 10**9]], [1] * 3), "ball")
    assert reach[0] == 5
    assert 2 < reach[1] ** 2 < Fraction(201, 100)
    assert 10**9 < reach[2] < 10**9 + 10**7


@pytest.mark.parametrize("arithmetic", ["float", "exact"])
def test_the_penalty_grows_until_the_artificial_variable_vanishes(arithmetic):
    problem = parse("Minimize\n - x\nSubject To\n a: x - 999 y <= 0\n b: y <= 1\n c: y >= 1\nEnd")
    result, trace = drop(problem, arithmetic, scale="never")
    assert result.objective == -999
    assert sorted({step.penalty for step in trace if step.phase == "artificial"}) == [100, 10_000]


def test_a_tiny_feature_takes_few_shrinks_in_rationals():
    tiny = Fraction(1, 10**400)
    rows = [[1, 1], [-1, 1], [0, 1]]
    problem = exactlp.Problem.from_arrays([0, 1], rows, row_lower=[0, 0, tiny], column_lower=None)
    result, trace = drop(problem, start=[0, 1])
    assert result.objective == tiny
    assert sum(step.action == "miss" for step in trace) < 25


@pytest.mark.parametrize("rows", [[[-1, 1], [-2, 1], [-1, 2]], [[-2, 1], [-1, 1], [0, 1]]])
def test_the_papers_procedure_loops_and_is_caught(rows):
    span = span_of(above(rows, [0, 0, 0]))
    assert paper_direction(span, np.ones(3, dtype=bool), rationals([0, 1])) is None


def test_after_a_loop_the_cone_takes_over():
    rows = [[-1, 1], [-2, 1], [-1, 2]]
    problem = exactlp.Problem.from_arrays([0, 1], rows, row_lower=[-2, -3, -3], column_lower=None)
    result, trace = drop(problem, start=[0, 3], direction="paper")
    assert [step.action for step in trace] == ["fall", "loop", "ray"]
    assert result.ray == {"x1": -2, "x2": -1}


def test_the_papers_direction_need_not_be_the_steepest():
    span = span_of(above([[1, -2, 1], [0, -1, 1]], [0, 0]))
    found = paper_direction(span, np.ones(2, dtype=bool), rationals([0, 0, 1]))
    assert list(found.direction) == [Fraction(-1, 3)] * 3


@pytest.mark.parametrize("option", ["fill", "shrink"])
def test_a_drop_must_fit_and_shrink(option):
    with pytest.raises(exactlp.InputError, match=f"{option} must be less than 1"):
        exactlp.solve(POLYGON, "murty", options={option: 1})


def test_a_quadratic_objective_is_refused():
    with pytest.raises(exactlp.InputError, match="only linear"):
        exactlp.solve(exactlp.Problem.from_arrays([1], Q=[[1]]), "murty")
