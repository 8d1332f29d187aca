"""Each of Murty's steps on numbers worked by hand, with the cases at the edge of each test."""

from itertools import islice

import numpy as np
import pytest
from gmpy2 import mpq

from exactlp.methods.arithmetic import rationals
from exactlp.methods.boundary.geometry.polyhedron import Step, Tolerance
from exactlp.methods.boundary.murty import steps
from tests.methods.boundary.spans import exact_span, float_span

CORNER = [[-3, 0], [0, -1]], [0, 0]


def fall(span, cost, x, radius, rule="cone"):
    reach = steps.reaches(span.polyhedron, "cube")
    found = steps.fall(span, rationals(cost), rationals(x), mpq(radius), reach, rule)
    return [(step.action, *step.x, step.blocker) for step in islice(found, 9)]


def paper_direction(rows, cost, touching=None, equalities=0):
    span = exact_span(rows, [0] * len(rows), equalities)
    touching = np.array(touching or [1] * len(rows), dtype=bool)
    found = steps.paper_direction(span, touching, rationals(cost))
    return found and tuple(map(list, found))


@pytest.mark.parametrize("make", [exact_span, float_span])
@pytest.mark.parametrize(("shape", "reach"), [("ball", 5), ("cube", 7)])
def test_a_drop_reaches_along_each_wall_but_not_across_an_equality(make, shape, reach):
    polyhedron = make([[1, 1], [3, -4], [0, 0]], [0, 0, 0], equalities=1).polyhedron
    assert list(steps.reaches(polyhedron, shape)) == [0, reach, 1]


@pytest.mark.parametrize(
    ("row", "reach"),
    [
        (["3/7", "4/7"], "5/7"),
        ([1, 1], "1.415"),
        (["1/2", "1/2"], "0.708"),
        ([3000, 1000], 3163),
        (["3/1000", "1/1000"], "0.003163"),
        (["1/3", "1/3"], "0.4715"),
    ],
)
def test_an_exact_ball_rounds_an_irrational_length_up(row, reach):
    assert steps.reaches(exact_span([rationals(row)], [0]).polyhedron, "ball")[0] == mpq(reach)


def test_the_clearance_is_the_distance_to_the_nearest_wall():
    polyhedron, reach = exact_span(*CORNER).polyhedron, rationals([3, 1])
    assert steps.clearance(polyhedron, reach, rationals(["5/2", 4])) == mpq(5, 2)
    assert steps.clearance(polyhedron, reach, rationals([1, -4])) == -4
    assert steps.clearance(exact_span(*CORNER, equalities=2).polyhedron, reach, 0 * reach) is None


@pytest.mark.parametrize("rule", ["cone", "paper"])
def test_a_drop_slides_into_the_corner(rule):
    assert fall(exact_span(*CORNER), [1, 1], [4, 7], 2, rule) == [
        ("fall", 4, 7, 0),
        ("fall", 2, 5, 1),
        ("halt", 2, 2, None),
    ]


def test_a_fall_that_nothing_stops_is_a_ray():
    assert fall(exact_span(*CORNER), [1, -1], [4, 7], 2) == [("fall", 4, 7, 0), ("ray", 2, 9, None)]


@pytest.mark.parametrize(
    ("rule", "direction"), [("cone", [0, "-1/2", "-1/2"]), ("paper", ["-1/3"] * 3)]
)
def test_only_the_cone_always_gives_the_steepest_direction(rule, direction):
    span, origin = exact_span([[-1, 2, -1], [0, 1, -1]], [1, 1]), rationals([0, 0, 0])
    step = next(steps.fall(span, rationals([0, 0, 1]), origin, 1, rationals([1, 1]), rule))
    assert list(step.direction) == list(rationals(direction))


def test_a_loop_is_reported_and_the_cone_goes_on():
    span = exact_span([[1, -1], [2, -1], [1, -2]], [2, 3, 3])
    assert fall(span, [0, 1], [0, 0], 1, "paper") == [("loop", 0, 0, None), ("ray", 0, 0, None)]


@pytest.mark.parametrize(("gap", "touches"), [(0.0299, True), (0.0301, False)])
def test_a_wall_is_touched_only_within_a_hundredth_of_the_radius(gap, touches):
    span = float_span([[-1]], [0], Tolerance(slack=1.0))
    found = steps.fall(span, np.ones(1), np.array([3 + gap]), 3.0, np.ones(1))
    assert next(found).active[0] == touches


def test_rounding_does_not_loosen_a_held_row_or_the_blocker(monkeypatch):
    span = float_span(*CORNER)
    found = steps.fall(span, np.ones(2), np.array([1.0, 7]), 1.0, np.array([3.0, 1]))
    next(found)
    monkeypatch.setattr(type(span.polyhedron), "active", lambda *_: np.zeros(2, dtype=bool))
    assert next(found).active.all()


@pytest.mark.parametrize(
    ("rows", "cost", "direction", "multipliers"),
    [
        ([[-1, 0], [0, -1]], ["1/2", "1/3"], [0, 0], ["1/2", "1/3"]),
        ([[-1, 0], [0, -1]], [2, 0], [0, 0], [2, 0]),  # a row that is not crossed is not gathered
        ([[-1, 0], [0, -1]], [2, -3], [0, 3], [2, 0]),
        ([[0, -1], [1, -1]], [0, 1], [0, 0], [1, 0]),  # a multiplier of 0 does not bar the halt
        ([[1, -1], [2, -1]], [0, "1/2"], ["-1/4", "-1/4"], ["1/4", 0]),
        ([[-1, 0], [1, -1]], [1, 0], [0, 0], [1, 0]),
        ([[-1, -1], [0, 1]], [2, 1], [0, 0], [2, 1]),  # the second row blocks only later
    ],
)
def test_the_papers_procedure(rows, cost, direction, multipliers):
    assert paper_direction(rows, cost) == (list(rationals(direction)), list(rationals(multipliers)))


def test_the_papers_procedure_heeds_only_touching_rows_and_keeps_equalities():
    assert paper_direction(CORNER[0], [3, 1], touching=[1, 0]) == ([0, -1], [1, 0])
    assert paper_direction(CORNER[0], [-3, 1], equalities=1) == ([0, 0], [-1, 1])


@pytest.mark.parametrize(
    ("third", "limit", "touching", "point", "is_optimal"),
    [
        ([-1, -1], 0, [1, 1, 0], [0, 0], True),  # on the third wall, which is not to break it
        ([-1, -1], "-1/2", [1, 1, 0], [0, 0], False),
        ([-1, -1], "-3/2", [0, 1, 0], ["3/2", 0], True),  # the broken wall is added
    ],
)
def test_a_landing_is_optimal_if_it_is_feasible(third, limit, touching, point, is_optimal):
    span = exact_span([*CORNER[0], third], rationals([0, 0, limit]))
    found = steps.landing(span, Step("halt", rationals([1, 1]), np.array(touching, dtype=bool)))
    assert (list(found.point), found.is_optimal) == (list(rationals(point)), is_optimal)
