"""The steepest direction that the active rows allow: Farkas' lemma, constructively.

With R the active rows, let u ≥ 0 minimise |g + Rᵀu|, and put d = -(g + Rᵀu). Then Rd ≤ 0, uᵀRd = 0
and gᵀd = -|d|². So either d = 0 and u shows that no direction descends, or d is the steepest one.

The minimum is found as in C. Lawson and R. Hanson, "Solving Least Squares Problems" (1974),
chapter 23. Each round holds one more row and shortens d, and d depends only on the rows held, so
no set of rows comes twice.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Mask
from exactlp.methods.arithmetic import Array, Breakdown
from exactlp.methods.boundary.geometry.span import Span


class Projection(NamedTuple):
    """d and u. The multiplier of an equality may have either sign."""

    direction: Array
    multipliers: Array


def cone_projection(
    span: Span, active: Mask, gradient: Array, start: Array | None = None
) -> Projection:
    """Goes on from the rows that `span` holds, and leaves it holding the support of u.

    `start` saves a solve, if the multipliers of the held rows are known.
    """
    polyhedron = span.polyhedron
    span.keep(active)
    multipliers = span.multipliers(gradient) if start is None else start
    while len(negative := span.inequalities[multipliers[span.inequalities] < 0]):
        # One at a time: releasing all of them turns others negative, and most must come back.
        worst = np.argmin(multipliers[negative] * polyhedron.normals.sizes[negative])
        span.release(negative[[worst]])
        multipliers = span.multipliers(gradient)
    waiting = active & ~polyhedron.is_equality
    rounds = 0
    while True:
        direction = span.descent(gradient)
        rates = polyhedron.rates(direction)
        broken = np.flatnonzero(waiting & ~span.is_held & (rates > 0))
        if not len(broken):
            return Projection(direction, multipliers)
        row = int(broken[np.argmax(rates[broken] / polyhedron.normals.sizes[broken])])
        if span.add(row):
            multipliers = _least_nonnegative(span, gradient, multipliers)
        # Only rounding can make the new row drop out at once, or the rounds cycle.
        waiting[row] = span.is_held[row]
        rounds += 1
        if rounds > 100 + 10 * len(active) and not polyhedron.is_exact:
            raise Breakdown


def _least_nonnegative(span: Span, gradient: Array, multipliers: Array) -> Array:
    """Move toward the least-squares multipliers, releasing each row whose own reaches zero."""
    while True:
        target = span.multipliers(gradient)
        falling = span.inequalities[target[span.inequalities] < 0]
        if not len(falling):
            return target
        room = np.abs(multipliers[falling])
        fractions = room / (room - target[falling])
        first = int(np.argmin(fractions))
        multipliers = multipliers + fractions[first] * (target - multipliers)
        span.release(falling[first : first + 1])
