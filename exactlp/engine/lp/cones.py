"""Exact Farkas vectors and rays near float ones. Each is a point of a cone, which `face` finds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.auxiliary import flat_directions
from exactlp.engine.bound_status import touching
from exactlp.engine.candidates import FarkasCandidate, RayCandidate
from exactlp.engine.lp.face import Anchor, multipliers_form, point_near
from exactlp.engine.tightness import margin
from exactlp.linalg.numbers import CommonDenominator, Doubles
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.runtime.budget import Budget

_CONE_THRESHOLDS = (1e-13, 1e-9, 1e-6, 1e-3)


def farkas_near(form: ArrayProblem, y: Doubles, budget: Budget) -> FarkasCandidate | None:
    """An exact Farkas vector near the float one."""
    cone = multipliers_form(form.without_objective(), form.has_lower, form.has_upper)
    for face, guess, bound_status in _cone_guesses(cone, y):
        if _margin_in_floats(form, guess) > 0:
            found = point_near(face, guess, bound_status, budget)
            if found is not None and margin(form, found) > 0:
                return FarkasCandidate(found)
    return None


def combination_near(
    form: ArrayProblem, y: Anchor, bound_status: Basis, budget: Budget
) -> CommonDenominator | None:
    """Exact multipliers near y that price only held bounds. `tightness` says what they prove."""
    at_lower, at_upper = (form.is_fixed | (bound_status == side) for side in (AT_LOWER, AT_UPPER))
    cone = multipliers_form(form.without_objective(), at_lower, at_upper)
    return point_near(cone, y, np.full(len(bound_status), BASIC, dtype=np.int8), budget)


def ray_near(form: ArrayProblem, ray: Doubles, budget: Budget) -> CommonDenominator | None:
    """An exact direction near the float one, which no bound stops and which lowers the cost."""
    for face, guess, bound_status in _cone_guesses(flat_directions(form).cone(), ray):
        found = point_near(face, guess, bound_status, budget)
        if found is not None and form.lowers_cost(found):
            return found
    return None


def ray_candidate_near(
    form: ArrayProblem, x: Doubles, ray: Doubles, budget: Budget
) -> RayCandidate | None:
    direction = ray_near(form, ray, budget)
    start = None if direction is None else point_near(form, x, touching(form, x), budget)
    return None if direction is None or start is None else RayCandidate(start, direction)


def _cone_guesses(
    cone: ArrayProblem, direction: Doubles
) -> Iterator[tuple[ArrayProblem, Doubles, Basis]]:
    """The direction at unit size, with each distinct guess at the faces that it lies on.

    The later guesses also hold its small entries at 0 where no bound does. That leaves out rows
    which are so nearly dependent that floats misjudge their rank.
    """
    largest = np.abs(direction).max(initial=0)
    if not 0 < largest < np.inf:
        return
    direction, seen = direction / largest, set()
    for is_sparse, size in product((False, True), _CONE_THRESHOLDS):
        is_zero = np.zeros(cone.width + cone.height, dtype=bool)
        is_zero[: cone.width] = is_sparse & (np.abs(direction) <= size)
        face = replace(cone, has_lower=cone.has_lower | is_zero, has_upper=cone.has_upper | is_zero)
        guess = np.where(is_zero[: cone.width], 0.0, direction)
        bound_status = touching(face, guess, size)
        if (key := bound_status.tobytes()) not in seen:
            seen.add(key)
            yield face, guess, bound_status


def _margin_in_floats(form: ArrayProblem, y: Doubles) -> float:
    """By how much y would contradict the bounds, if its wrong signs were zeros."""
    prices = np.concatenate([-form.matrix.transposed.float_times(y), y])
    bounds = np.where(prices > 0, form.lower.wide.doubles(), form.upper.wide.doubles())
    with np.errstate(all="ignore"):
        return float(prices @ bounds + 1e-9 * np.abs(prices) @ np.abs(bounds))
