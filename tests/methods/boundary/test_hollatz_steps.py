"""Each of Hollatz's steps on numbers worked by hand, with the cases at the edge of each test."""

from itertools import islice

import numpy as np
import pytest
from gmpy2 import mpq

from exactlp.methods.arithmetic import Breakdown, rationals
from exactlp.methods.boundary.geometry.polyhedron import Objective, Tolerance
from exactlp.methods.boundary.hollatz import steps
from exactlp.methods.matrices import RowMatrix
from tests.methods.boundary.spans import exact_span, float_span, in_floats

BOX = [[-1, 0], [0, -1], [1, 0], [0, 1]], [0, 0, 5, 7]


def descent(region, cost, x, rule="cone", curvature=None):
    """Each step's action, point and blocker."""
    objective = Objective(rationals(cost), curvature and RowMatrix.of(curvature))
    found = steps.descend(exact_span(*region), objective, rationals(x), rule)
    return [(step.action, *step.x, step.blocker) for step in islice(found, 9)]


def first_release(span, cost, rule="cone", curvature=None):
    active = span.polyhedron.limits == 0
    span.extend(active)
    return steps.release_step(span, Objective(cost, curvature), 0 * cost, active, rule)


def test_face_steps_go_on_to_a_vertex():
    assert descent(BOX, [2, 3], [2, 6]) == [
        ("face", 2, 6, 0),
        ("face", 0, 3, 1),
        ("optimal", 0, 0, None),
    ]


def test_a_move_that_nothing_stops_is_a_ray():
    assert descent(([[-1, 0]], [0]), [-1, 0], [0, 0]) == [("ray", 0, 0, None)]


@pytest.mark.parametrize(
    ("rule", "action", "direction"),
    [
        ("reciprocal", "release", ["1/6", "1/10", 0]),
        ("proportional", "release", ["3/34", "5/34", 0]),
        ("simplex", "release", [0, "1/5", 0]),
        ("cone", "cone", ["3/34", "5/34", 0]),
    ],
)
def test_each_rule_descends_at_unit_rate(rule, action, direction):
    span = exact_span([[-1, 0, 0], [0, -1, 0], [0, 0, -1], [1, 1, 1]], [0, 0, 0, 1])
    step = first_release(span, rationals([-3, -5, 0]), rule)
    assert (step.action, list(step.direction)) == (action, list(rationals(direction)))


def test_a_released_row_is_not_held_again():
    assert descent(BOX, [-2, -3], [0, 0], "simplex") == [
        ("release", 0, 0, 3),
        ("release", 0, 7, 2),
        ("optimal", 5, 7, None),
    ]


@pytest.mark.parametrize(
    ("third", "cost", "action"),
    [
        ([1, -1], [-3, 0], "cone"),
        ([0, -2], [-3, 0], "release"),  # a dependent row that stays tight forbids nothing
        ([-1, -1], [-3, 0], "release"),
        ([1, -1], [-1, 1], "optimal"),
    ],
)
def test_the_cone_takes_over_only_where_a_dependent_row_forbids_the_release(third, cost, action):
    span = exact_span([[-1, 0], [0, -1], third, [1, 1]], [0, 0, 0, 1])
    assert first_release(span, rationals(cost), "simplex").action == action


def test_an_equality_may_have_a_negative_multiplier():
    span = exact_span([[-1]], [0], equalities=1)
    assert first_release(span, rationals([-1]), "simplex").action == "optimal"


@pytest.mark.parametrize(("target", "blocker"), [("1/3", None), (5, 2), (6, 2)])
@pytest.mark.parametrize(("start", "action"), [([0, 0], "cone"), (["1/4", 0], "face")])
def test_a_curved_move_ends_at_its_minimum_unless_a_row_comes_no_later(
    start, action, target, blocker
):
    assert descent(BOX, [-3 * mpq(target), 1], start, curvature=[[3, 0], [0, 1]]) == [
        (action, *rationals(start), blocker),
        ("optimal", min(5, mpq(target)), 0, None),
    ]


@pytest.mark.parametrize(("curvature", "length"), [(0, None), (mpq(1, 10**30), 9 * 10**30)])
def test_in_rationals_any_curvature_ends_a_move(curvature, length):
    span, matrix = exact_span([[-1, 0], [0, -1]], [0, 0]), RowMatrix.of([[curvature, 0], [0, 1]])
    assert first_release(span, rationals([-3, 1]), curvature=matrix).length == length


@pytest.mark.parametrize("cost", [-0.125, -8.0])
@pytest.mark.parametrize(("curvature", "action"), [(4e-14, "ray"), (6e-14, "cone")])
def test_in_floats_curvature_at_rounding_level_does_not(curvature, action, cost):
    span, matrix = float_span([[-1, 0], [0, -1]], [0, 0]), RowMatrix.of([[curvature, 0], [0, 5]])
    assert first_release(span, np.array([cost, 1]), curvature=in_floats(matrix)).action == action


@pytest.mark.parametrize(
    ("tolerance", "cost", "action"),
    [
        (Tolerance(gradient=0.125), -0.75, "optimal"),
        (Tolerance(gradient=0.125), -0.875, "ray"),
        (Tolerance(gradient=0.125, absolute=1), -4, "optimal"),
        (Tolerance(gradient=0.125, absolute=1), -4.5, "ray"),
    ],
)
def test_a_multiplier_is_negative_only_beyond_the_tolerance(tolerance, cost, action):
    span = float_span([[-4, 0], [0, -1]], [0, 0], tolerance)
    assert first_release(span, np.array([cost, 6.0]), "simplex").action == action


@pytest.mark.parametrize(("rule", "start"), [("cone", [0.0, 3]), ("cone", [0.0, 0])])
def test_rounding_does_not_loosen_a_held_row_or_the_blocker(rule, start, monkeypatch):
    span = float_span(*BOX)
    found = steps.descend(span, Objective(np.array([1.0, -1])), np.array(start), rule)
    next(found)
    monkeypatch.setattr(type(span.polyhedron), "active", lambda *_: np.zeros(4, dtype=bool))
    assert list(next(found).active) == [True, False, False, True]


@pytest.mark.parametrize(("limit", "is_asked"), [(9, False), (1, True)])
def test_the_minimum_of_a_face_is_not_sought_twice(limit, is_asked, monkeypatch):
    objective = Objective(rationals([-2]), RowMatrix.of([[1]]))
    found, asked = steps.descend(exact_span([[1]], [limit]), objective, rationals([0])), []
    next(found)
    monkeypatch.setattr(steps, "face_step", lambda *_: asked.append(True))
    assert (next(found).action, bool(asked)) == ("optimal", is_asked)


def test_the_end_of_a_release_is_not_taken_for_the_minimum_of_a_face():
    for rule in "cone", "reciprocal":
        found = descent(BOX, [-1, -2], [0, 0], rule, [[1, 0], [0, 5]])
        assert [step[0] for step in found[1:]] == ["face", "optimal"]


@pytest.mark.parametrize("entry", [np.inf, np.nan])
def test_a_direction_that_overflows_ends_the_run(entry, monkeypatch):
    monkeypatch.setattr(steps, "unit_descent", lambda _: np.array([entry, 1]))
    with pytest.raises(Breakdown):
        next(steps.descend(float_span(*BOX), Objective(np.ones(2)), np.ones(2)))
