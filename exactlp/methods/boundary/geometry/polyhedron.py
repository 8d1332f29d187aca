"""The set Gx ≤ h, in floats or in rationals, and a step across it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from exactlp.linalg.numbers import Mask
from exactlp.methods.arithmetic import Array, Real, filled, is_exact, largest, rationals
from exactlp.methods.matrices import RowMatrix


class Tolerance(NamedTuple):
    """What counts as zero. The default, nothing but zero itself, is for rationals.

    `slack` is relative to the size of the point and `rate` to that of the direction, both for a
    row whose largest entry is 1. `gradient` applies to a projection of the gradient, relative to
    the whole. `absolute`, if given, is the one bound for slacks and for negative multipliers.
    """

    slack: Real = 0
    rate: Real = 0
    gradient: Real = 0
    absolute: Real = 0


NO_TOLERANCE = Tolerance()


@dataclass(frozen=True, eq=False)
class Objective:
    """costᵀx + ½xᵀCx, where C is `curvature`, or None in a linear program."""

    cost: Array
    curvature: RowMatrix | None = None

    def gradient(self, x: Array) -> Array:
        return self.cost if self.curvature is None else self.cost + self.curvature @ x

    def value(self, x: Array) -> Real:
        terms = (self.cost + self.gradient(x)) * x / 2
        return terms.sum() if len(terms) else filled(1, 0, x)[0]


@dataclass(frozen=True, eq=False)
class Polyhedron:
    """normals · x ≤ limits, with equality in the rows marked so."""

    normals: RowMatrix
    limits: Array
    is_equality: Mask
    tolerance: Tolerance = NO_TOLERANCE

    @classmethod
    def of(cls, normals: Sequence[Sequence[Any]], limits: Sequence[Any]) -> Polyhedron:
        """Gx ≤ h in rationals, from at least one dense row."""
        no_equality = np.zeros(len(limits), dtype=bool)
        return cls(RowMatrix.of(normals), rationals(limits), no_equality)

    @property
    def is_exact(self) -> bool:
        return is_exact(self.limits)

    def slack(self, x: Array) -> Array:
        return np.asarray(self.limits - self.normals @ x)

    def margin(self, x: Array) -> Array:
        """For each row, the tolerance: the largest slack that counts as 0."""
        tolerance = self.tolerance
        if tolerance.absolute:
            return np.full(len(self.limits), tolerance.absolute, dtype=self.limits.dtype)
        return np.asarray(self.normals.sizes * (tolerance.slack * (1 + largest(x))))

    def active(self, x: Array) -> Mask:
        return np.logical_or(self.is_equality, self.slack(x) <= self.margin(x))

    def violation(self, x: Array) -> Array:
        """By how much each row fails, or 0 where that is within the tolerance."""
        slack = self.slack(x)
        excess = np.where(self.is_equality, np.abs(slack), -slack)
        return np.where(excess > self.margin(x), excess, filled(len(slack), 0, slack))

    def rates(self, direction: Array) -> Array:
        """How quickly a direction uses up each row's slack, with 0 for a negligible rate."""
        rates = self.normals @ direction
        if not self.is_exact:
            noise = self.tolerance.rate * largest(direction)
            rates[np.abs(rates) <= noise * self.normals.sizes] = 0
        return rates

    def longest_step(self, x: Array, direction: Array, active: Mask) -> tuple[Real, int | None]:
        """The ratio test over the inactive rows: the length and the row that blocks, or Nones."""
        rates = self.rates(direction)
        ahead = np.flatnonzero(~active & (rates > 0))
        if not len(ahead):
            return None, None
        lengths = self.slack(x)[ahead] / rates[ahead]
        first = int(np.argmin(lengths))
        return lengths[first], int(ahead[first])

    def relaxed(self, weights: Array, floor: Real) -> Polyhedron:
        """With a last, artificial variable: Gx - t·weights ≤ h, and a last row t ≥ floor.

        The equalities stay as they are.
        """
        old = self.normals
        eased = np.flatnonzero(~self.is_equality)
        normals = RowMatrix.sorted(
            old.height + 1,
            old.width + 1,
            np.concatenate([old.rows, eased, [old.height]]),
            np.concatenate([old.columns, np.full(len(eased) + 1, old.width)]),
            np.concatenate([old.values, -weights[eased], filled(1, -1, weights)]),
        )
        limits = np.concatenate([self.limits, filled(1, 0, weights) - floor])
        is_equality = np.append(self.is_equality, False)
        return replace(self, normals=normals, limits=limits, is_equality=is_equality)


@dataclass(frozen=True, eq=False)
class Step:
    """What a method does at x. It moves to x + length · direction, unless the length is None.

    `multipliers` has an entry for every row, where the action looked at them. `blocker` is the row
    that ends the move.
    """

    action: str
    x: Array
    active: Mask
    multipliers: Array | None = None
    direction: Array | None = None
    length: Real = None
    blocker: int | None = None

    @property
    def end(self) -> Array:
        return self.x if self.length is None else self.x + self.length * self.direction
