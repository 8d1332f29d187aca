"""Exact Farkas vectors and rays near float ones. Each is a point of a cone, which `face` finds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from exactlp.budget import Budget
from exactlp.estimate import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.exact.auxiliary import flat_directions
from exactlp.exact.evidence import Contradiction, Escape
from exactlp.exact.face import Guess, multipliers_form, point_near
from exactlp.exact.form import Form
from exactlp.exact.places import touching
from exactlp.exact.tightness import margin
from exactlp.linalg.numbers import Doubles, Quotients

_CONE_THRESHOLDS = (1e-13, 1e-9, 1e-6, 1e-3)


def contradiction_near(form: Form, y: Doubles, budget: Budget) -> Contradiction | None:
    """An exact Farkas vector near the float one."""

    cone = multipliers_form(form.without_objective(), form.has_lower, form.has_upper)
    for face, guess, places in _cone_guesses(cone, y):
        if _margin_in_floats(form, guess) > 0:
            found = point_near(face, guess, places, budget)
            if found is not None and margin(form, found) > 0:
                return Contradiction(found)
    return None


def combination_near(form: Form, y: Guess, places: Basis, budget: Budget) -> Quotients | None:
    """Exact multipliers near y that price only held bounds. `tightness` says what they prove."""

    at_lower, at_upper = (form.is_fixed | (places == side) for side in (AT_LOWER, AT_UPPER))
    cone = multipliers_form(form.without_objective(), at_lower, at_upper)
    return point_near(cone, y, np.full(len(places), BASIC, dtype=np.int8), budget)


def ray_near(form: Form, ray: Doubles, budget: Budget) -> Quotients | None:
    """An exact direction near the float one, which no bound stops and which lowers the cost."""
    for face, guess, places in _cone_guesses(flat_directions(form).cone(), ray):
        found = point_near(face, guess, places, budget)
        if found is not None and (form.cost.exact * found.numerators).sum() < 0:
            return found
    return None


def escape_near(form: Form, x: Doubles, ray: Doubles, budget: Budget) -> Escape | None:
    direction = ray_near(form, ray, budget)
    start = None if direction is None else point_near(form, x, touching(form, x), budget)
    return None if direction is None or start is None else Escape(start, direction)


def _cone_guesses(cone: Form, direction: Doubles) -> Iterator[tuple[Form, Doubles, Basis]]:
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
        places = touching(face, guess, size)
        if (key := places.tobytes()) not in seen:
            seen.add(key)
            yield face, guess, places


def _margin_in_floats(form: Form, y: Doubles) -> float:
    """By how much y would contradict the bounds, if its wrong signs were zeros."""
    prices = np.concatenate([-form.matrix.transposed.float_times(y), y])
    bounds = np.where(prices > 0, form.lower.wide.doubles(), form.upper.wide.doubles())
    with np.errstate(all="ignore"):
        return float(prices @ bounds + 1e-9 * np.abs(prices) @ np.abs(bounds))
