"""Follow the path: Newton steps at one ε until the point is central, then an arc to a smaller ε."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from exactlp.methods.arithmetic import (
    Array,
    Breakdown,
    Real,
    decade,
    is_exact,
    number,
    rationals,
    significant,
)
from exactlp.methods.interior.popov import steps
from exactlp.methods.interior.popov.steps import Jacobian, Path, PathPoint

Move: TypeAlias = Literal["start", "newton", "predictor"]

# Every product is within this factor of ε² before a predictor step, and within the next after it.
_CENTRAL = 3
_NEAR = 10
_BOUNDARY_SHARE = Fraction(9, 10)
_RATIOS = [Fraction(n, 100) for n in (1, 3, 6, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99)]
_MOST_NEWTON_STEPS = 30
_SHORT_STEPS = 3
# The run has stalled if this many steps have not halved ε. An exact run gives up sooner.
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
    point: PathPoint
    eps: Real
    move: Move = "start"
    step: Real | None = None
    is_rounded: bool = False

    @cached_property
    def jacobian(self) -> Jacobian:
        return Jacobian(self.path, self.point, self.eps)

    @cached_property
    def tangent(self) -> PathPoint:
        return steps.tangent(self.jacobian)

    @cached_property
    def exponents(self) -> Array:
        return steps.exponents(self.path, self.point, self.tangent, self.eps)

    @cached_property
    def is_central(self) -> bool:
        return self.move != "start" and _is_within(self.path, self.point, self.eps, _CENTRAL)


def follow(path: Path, point: PathPoint, eps: Real, order: int) -> Iterator[PathIterate]:
    """Yields every iterate, for as long as there is progress. Each costs one factorisation.

    Rationals would grow several times as long with every step. So each exact step is followed by
    rounding to a few more digits than ε needs, and the next Newton step corrects that error.
    """
    iterate, history, newton_steps = PathIterate(path, point, eps), [eps], 0
    exact = is_exact(point.x)
    patience = _EXACT_PATIENCE if exact else _PATIENCE
    while len(history) < patience or 2 * history[-1] < history[-patience]:
        path.budget.tick()
        yield iterate
        was_short = iterate.move == "newton" and iterate.step != 1 and newton_steps < _SHORT_STEPS
        digits = _FEWEST_DIGITS + 2 * decade(eps / iterate.eps) if exact else None
        found = predicted(iterate, order, digits) if iterate.is_central and not was_short else None
        newton_steps = newton_steps + 1 if found is None else 0
        if newton_steps > _MOST_NEWTON_STEPS:
            return
        iterate = found or corrected(iterate)
        history.append(iterate.eps)
        if exact:
            digits = _FEWEST_DIGITS + 2 * decade(eps / iterate.eps)
            if digits > _MOST_DIGITS:
                return
            iterate = _rounded(iterate, digits)
        elif not (iterate.eps > 1e-140 and all(np.isfinite(part).all() for part in iterate.point)):
            raise Breakdown("the path has left the range of floats")


def corrected(iterate: PathIterate) -> PathIterate:
    """One damped Newton step at the same ε."""
    path, point = iterate.path, iterate.point
    direction = steps.newton_direction(iterate.jacobian)
    length = steps.step_length(path, point, direction, number(_BOUNDARY_SHARE, is_exact(point.x)))
    return PathIterate(path, point.moved(direction, length), iterate.eps, "newton", length)


def predicted(iterate: PathIterate, order: int, digits: int | None = None) -> PathIterate | None:
    """The longest step along the arc, or along its first terms, that ends near the path.

    For a rational point of so many `digits`, the arc's terms are rounded to a few more.
    """
    shorten = None if digits is None else partial(_shortened, digits=digits + _GUARD_DIGITS)
    path, terms = iterate.path, steps.arc(iterate.jacobian, order, shorten)
    for fraction in _RATIOS:
        ratio = number(fraction, is_exact(iterate.point.x))
        for count in range(len(terms), 1, -1):
            path.budget.tick()
            point = steps.along(terms[:count], 1 - ratio)
            if _is_within(path, point, ratio * iterate.eps, _NEAR):
                return PathIterate(path, point, ratio * iterate.eps, "predictor", ratio)
    return None


def _is_within(path: Path, point: PathPoint, eps: Real, factor: int) -> bool:
    ratios = steps.centrality(path, point, eps)
    return bool(((factor * ratios >= 1) & (ratios <= factor)).all())


def _rounded(iterate: PathIterate, digits: int) -> PathIterate:
    point = _shortened(iterate.point, digits)
    is_changed = any((old != new).any() for old, new in zip(iterate.point, point, strict=True))
    return replace(iterate, point=point, is_rounded=is_changed or iterate.move == "predictor")


def _shortened(point: PathPoint, digits: int) -> PathPoint:
    return PathPoint(*(rationals(_short(value, digits) for value in part) for part in point))


def _short(value: Real, digits: int) -> Real:
    return value if value.denominator < 10**digits else significant(value, digits)
