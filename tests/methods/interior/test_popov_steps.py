"""Each of Popov's steps, on a path with a proximal term, row weights, a box and a free column."""

from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq
from scipy.sparse import csr_array

from exactlp.methods.arithmetic import largest, rationals
from exactlp.methods.interior.popov import steps
from exactlp.methods.interior.popov.steps import Jacobian, Path, PathPoint
from exactlp.methods.matrices import RowMatrix

EPS, TINY = mpq(3, 7), mpq(1, 10**40)
A = np.array([[2, -3, 5], [7, 4, -6]], dtype=object)
R, T = rationals([3, "2/5"]), rationals(["5/2", "7/3", "4/9"])
BOXED, FREE = np.array([1]), np.array([2])
both_sizes_of_u = pytest.mark.parametrize("size", [mpq(1, 3), 70])


def on_path(size=1):
    x, u, t = rationals(["5/3", "7/2", "-9/4"]), size * rationals([3, -5]), rationals(["11/5"])
    v, w = EPS**2 / x * [1, 1, 0], EPS**2 / t
    cost = (A.T @ u + v - w * [0, 1, 0] - EPS**2 * T * x) / EPS
    path = Path(RowMatrix.of(A), A @ x + R * u, cost, BOXED, x[BOXED] + t, FREE, R, T)
    return path, PathPoint(x, u, v, t, w)


def off_path(size=1):
    path, point = on_path(size)
    factors = rationals(["6/5", "7/9", "5/3", "4/7", "9/2"])
    return path, PathPoint(*(part * factor for part, factor in zip(point, factors, strict=True)))


def flat(parts):
    return np.concatenate(parts)


def test_the_residual_vanishes_on_the_path():
    assert not flat(steps.residual(*on_path(), EPS)).any()


def test_off_the_path_the_residual_is_the_right_side_less_the_left():
    path, point = on_path()
    residual = steps.residual(path, point._replace(x=3 * point.x, w=4 * point.w), EPS)
    assert list(residual.product / EPS**2) == [-2, -2, 0]
    assert (list(residual.box), list(residual.box_product / EPS**2)) == ([-7], [-3])


def test_an_exact_residual_is_never_rounded_away():
    path, point = on_path()
    residual = steps.residual(path, point._replace(x=point.x + TINY), EPS)
    assert flat([residual.primal, residual.dual, residual.box]).all()


@both_sizes_of_u
def test_the_newton_direction_removes_the_residual_to_first_order(size):
    path, point = off_path(size)
    direction = steps.newton_direction(Jacobian(path, point, EPS))
    before, after = (steps.residual(path, at, EPS) for at in (point, point.moved(direction, TINY)))
    assert largest(flat(after) - (1 - TINY) * flat(before)) < 10**10 * TINY**2


@pytest.mark.parametrize("size", [0, mpq(1, 3), 70])
def test_the_tangent_stays_on_the_path_to_first_order(size):
    path, point = on_path(size)
    ahead = point.moved(steps.tangent(Jacobian(path, point, EPS)), TINY)
    assert largest(flat(steps.residual(path, ahead, EPS + TINY))) < 10**10 * TINY**2


@both_sizes_of_u
@pytest.mark.parametrize("order", [1, 4])
def test_the_arc_shrinks_each_residual_as_stated_up_to_its_order(size, order):
    path, point = off_path(size)
    terms = steps.arc(Jacobian(path, point, EPS), order)
    before = steps.residual(path, point, EPS)
    after = steps.residual(path, steps.along(terms, TINY), (1 - TINY) * EPS)
    wanted = [part * (1 - TINY) ** k for part, k in zip(before, [3, 3, 2, 3, 2], strict=True)]
    assert len(terms) == order + 1
    assert largest(flat(after) - flat(wanted)) < 10**20 * TINY ** (order + 1)


def test_the_arcs_terms_can_be_shortened():
    path, point = off_path()
    assert steps.arc(Jacobian(path, point, EPS), 1, lambda _: "short")[1] == "short"


@pytest.mark.parametrize(
    ("change", "length"), [(-7, "5/28"), ("-3/2", "5/6"), ("-5/4", 1), ("-9/8", 1), (9, 1)]
)
def test_a_step_takes_at_most_its_share_of_any_gap(change, length):
    path, point = on_path()
    direction = PathPoint(*(0 * part for part in point))
    direction.x[0], direction.x[2] = mpq(change), 100
    assert steps.step_length(path, point, direction, mpq(3, 4)) == mpq(length)


def test_an_exponent_is_that_of_the_power_which_has_the_slope():
    path, point = on_path()
    slope = point._replace(x=point.x * [mpq(5, 2), 0, 5] / EPS, t=-point.t / EPS)
    assert list(steps.exponents(path, point, slope, EPS)) == [mpq(5, 2), 0, -1]


def test_centrality_is_zero_outside_a_bound_even_if_the_product_is_right():
    path, point = on_path()
    point = point._replace(x=point.x * [mpq(1, 7), -mpq(1, 7), 1], v=point.v * [3, -7, 1])
    assert list(steps.centrality(path, point, EPS)) == [mpq(3, 7), 0, 1]
    assert steps.centrality(path, point._replace(t=0 * point.t), EPS)[-1] == 0


def float_path(**changes):
    """Two rows and two boxed columns, with every number a short binary fraction."""
    matrix, boxed = csr_array([[3.0, 0.0], [0.0, -3.0]]), np.arange(2)
    return replace(Path(matrix, np.zeros(2), np.zeros(2), boxed, np.full(2, 8.0)), **changes)


def float_point(**changes):
    return PathPoint(*np.ones((5, 2)))._replace(**{k: np.array(v) for k, v in changes.items()})


# For each equation: a path, and the point at which its residual is about e of its terms' sizes.
NOISY = {
    "primal": lambda e: (float_path(rhs=np.array([12.0, -12])), {"x": [4.0, 4], "u": [24 * e] * 2}),
    "dual": lambda e: (
        float_path(cost=np.array([32.0, -16])),
        {"u": [4.0, 4], "v": [4.0, 4], "w": [32 * e, 24 * e]},
    ),
    "box": lambda e: (float_path(), {"x": [8.0, 8], "t": [8 * e] * 2}),
}


@pytest.mark.parametrize("equation", NOISY)
@pytest.mark.parametrize(("share", "is_noise"), [(0.5, True), (1, True), (1.0625, False)])
def test_a_float_residual_at_rounding_level_counts_as_zero(equation, share, is_noise):
    path, parts = NOISY[equation](share * 2.0**-51)
    residual = getattr(steps.residual(path, float_point(**parts), 0.5), equation)
    assert list(residual == 0) == [is_noise] * 2


@pytest.mark.parametrize(("u", "vanishes"), [(1, True), (15, True), (15.125, False)])
def test_u_vanishes_while_its_square_is_within_a_hundred_times_the_barriers(u, vanishes):
    path = float_path(inverse_row_weight=4.0)
    assert Jacobian(path, float_point(u=[u, u]), 3.0).u_vanishes == vanishes


@pytest.mark.parametrize(("u", "weight"), [(0.0, 1e30), (100.0, 1e20 * 4 / 9)])
def test_the_weights_are_capped_only_while_u_stays(u, weight, monkeypatch):
    path, weights = float_path(inverse_row_weight=np.array([4.0, 0.25])), []
    monkeypatch.setattr(path.equations, "factor", lambda d, _: weights.extend(d))
    Jacobian(path, float_point(u=[u, u], v=[1e-30] * 2, w=[0.0] * 2), 1.0)
    assert weights == pytest.approx([weight] * 2)


def test_the_penalty_curvature_of_a_column_is_its_square_over_the_largest_inverse_weight():
    path = Path(csr_array([[3.0, 1.0], [2.0, 0.0]]), None, None, inverse_row_weight=0.25)
    assert list(path.penalty_curvature) == [52, 4]


@pytest.mark.parametrize(("size", "is_substituted"), [(mpq(1, 3), True), (70, False)])
def test_the_cost_is_substituted_only_where_u_vanishes(size, is_substituted, monkeypatch):
    jacobian, seen = Jacobian(*on_path(size), EPS), []
    monkeypatch.setattr(jacobian, "solve", lambda rhs: seen.append(rhs) or jacobian.point)
    steps.tangent(jacobian)
    assert seen[0].primal.any() == is_substituted
