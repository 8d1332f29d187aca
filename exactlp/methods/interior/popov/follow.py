"""Follow the path: Newton steps at one ε until the point is central, then an arc to a smaller ε."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from exactlp.methods.arithmetic import Array, Real, decade, is_exact, number, rationals, significant
from exactlp.methods.interior.normal_equations import Breakdown
from exactlp.methods.interior.popov import steps
from exactlp.methods.interior.popov.steps import Jacobian, Path, Point

Move: TypeAlias = Literal["start", "newton", "predictor"]

# Every product is within this factor of ε² before a predictor step, and within the next after it.
_CENTRAL = 3
_NEAR = 10
_BOUNDARY_SHARE = Fraction(9, 10)
_RATIOS = [Fraction(n, 100) for n in (1, 3, 6, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99)]
_MOST_NEWTON_STEPS = 30
_SHORT_STEPS = 3
# The run has stalled if this many steps have not halved ε. Exact steps are too dear to wait long.
_PATIENCE = 30
_EXACT_PATIENCE = 9
_FEWEST_DIGITS = 4
_GUARD_DIGITS = 6
_MOST_DIGITS = 80


@dataclass(frozen=True, eq=False)
class PathIterate:
    """A point, and the move that led to it. `step` is Newton's step length, or the ratio of this
    ε to the one before. What needs the Jacobian is computed when first asked for.
    """

    path: Path
    point: Point
    eps: Real
    move: Move = "start"
    step: Real | None = None
    is_rounded: bool = False

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.path, self.point, self.eps)

    @cached_property
    def tangent(self) -> Point:
        return steps.tangent(self.jacobian)

    @cached_property
    def exponents(self) -> Array:
        return steps.exponents(self.path, self.point, self.tangent, self.eps)

    @cached_property
    def is_central(self) -> bool:
        return self.move != "start" and _is_within(self.path, self.point, self.eps, _CENTRAL)


def follow(path: Path, point: Point, eps: Real, order: int) -> Iterator[PathIterate]:
    """Yields every iterate, for as long as there is progress. Each costs one factorisation.

    Rationals would grow several times as long with every step. So each exact step is followed by
    rounding to a few more digits than ε needs, which Newton's method takes in its stride.
    """
    station, history, newton_steps = PathIterate(path, point, eps), [eps], 0
    exact = is_exact(point.x)
    patience = _EXACT_PATIENCE if exact else _PATIENCE
    while len(history) < patience or 2 * history[-1] < history[-patience]:
        path.budget.tick()
        yield station
        was_short = station.move == "newton" and station.step != 1 and newton_steps < _SHORT_STEPS
        digits = _FEWEST_DIGITS + 2 * decade(eps / station.eps) if exact else None
        found = predicted(station, order, digits) if station.is_central and not was_short else None
        newton_steps = newton_steps + 1 if found is None else 0
        if newton_steps > _MOST_NEWTON_STEPS:
            return
        station = found or corrected(station)
        history.append(station.eps)
        if exact:
            digits = _FEWEST_DIGITS + 2 * decade(eps / station.eps)
            if digits > _MOST_DIGITS:
                return
            station = _rounded(station, digits)
        elif not (station.eps > 1e-140 and all(np.isfinite(part).all() for part in station.point)):
            raise Breakdown("the path has left the range of floats")


def corrected(station: PathIterate) -> PathIterate:
    """One damped Newton step at the same ε."""
    path, point = station.path, station.point
    direction = steps.newton_direction(station.jacobian)
    length = steps.step_length(path, point, direction, number(_BOUNDARY_SHARE, is_exact(point.x)))
    return PathIterate(path, point.moved(direction, length), station.eps, "newton", length)


def predicted(station: PathIterate, order: int, digits: int | None = None) -> PathIterate | None:
    """The longest step along the arc, or along its first terms, that ends near the path.

    For a rational point of so many `digits`, the arc's terms are rounded to a few more.
    """
    shorten = None if digits is None else partial(_shortened, digits=digits + _GUARD_DIGITS)
    path, terms = station.path, steps.arc(station.jacobian, order, shorten)
    for fraction in _RATIOS:
        ratio = number(fraction, is_exact(station.point.x))
        for count in range(len(terms), 1, -1):
            path.budget.tick()
            point = steps.along(terms[:count], 1 - ratio)
            if _is_within(path, point, ratio * station.eps, _NEAR):
                return PathIterate(path, point, ratio * station.eps, "predictor", ratio)
    return None


def _is_within(path: Path, point: Point, eps: Real, factor: int) -> bool:
    ratios = steps.centrality(path, point, eps)
    return bool(((factor * ratios >= 1) & (ratios <= factor)).all())


def _rounded(station: PathIterate, digits: int) -> PathIterate:
    point = _shortened(station.point, digits)
    is_changed = any((old != new).any() for old, new in zip(station.point, point, strict=True))
    return replace(station, point=point, is_rounded=is_changed or station.move == "predictor")


def _shortened(point: Point, digits: int) -> Point:
    return Point(*(rationals(_short(value, digits) for value in part) for part in point))


def _short(value: Real, digits: int) -> Real:
    return value if value.denominator < 10**digits else significant(value, digits)
