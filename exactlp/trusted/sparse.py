"""`dual_bound` with no cost, in time that grows only with the rows that have a multiplier.

A tree asks for one bound at each step, so the rows are scaled to integers once, beforehand.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import lcm
from typing import NamedTuple

from exactlp.trusted.arithmetic import Ratio, add
from exactlp.trusted.steps import Exact


class Row(NamedTuple):
    """lower ≤ termsᵀx ≤ upper, all times `scale`. A side of None is infinite."""

    terms: list[tuple[int, int]]
    lower: int | None
    upper: int | None
    scale: int

    @classmethod
    def of(cls, terms: list[tuple[int, Exact]], lower: Exact | None, upper: Exact | None) -> Row:
        sides = {side.denominator for side in (lower, upper) if side is not None}
        scale = lcm(*sides, *{value.denominator for _, value in terms})
        whole = [(j, value.numerator * (scale // value.denominator)) for j, value in terms]
        low, high = (None if side is None else int(side * scale) for side in (lower, upper))
        return cls(whole, low, high, scale)


class SparseBound(NamedTuple):
    """The weighted rows add up to aᵀx ≥ b, and `value` is b less the most that aᵀx can be.

    So a positive value is a contradiction. It leaves out the `unbounded` columns, whose terms have
    no greatest value. All of this is up to one positive factor.
    """

    value: Ratio
    a: dict[int, int]
    unbounded: list[int]


def sparse_dual_bound(
    weighted: Sequence[tuple[Row, int]],
    lower: Sequence[Exact | None],
    upper: Sequence[Exact | None],
) -> SparseBound | None:
    """None if a row lacks the side that its weight needs: the lower one, for a positive weight."""
    scale = lcm(*{row.scale for row, _ in weighted})
    a: dict[int, int] = {}
    find, b = a.get, 0
    for row, weight in weighted:
        if (side := row.lower if weight > 0 else row.upper) is None:
            return None
        factor = weight * (scale // row.scale)
        b += factor * side
        for j, value in row.terms:
            a[j] = find(j, 0) + factor * value
    (p, q), unbounded = _greatest(a.items(), lower, upper)
    return SparseBound((b * q - p, q), a, unbounded)


def _greatest(
    terms: Iterable[tuple[int, int]], lower: Sequence[Exact | None], upper: Sequence[Exact | None]
) -> tuple[Ratio, list[int]]:
    by_denominator: dict[int, int] = defaultdict(int)
    unbounded = []
    for j, value in terms:
        if bound := upper[j] if value > 0 else lower[j]:
            by_denominator[bound.denominator] += value * bound.numerator
        elif bound is None and value:
            unbounded.append(j)
    total = 0, 1
    for denominator, numerator in by_denominator.items():
        total = add(total, (numerator, denominator))
    return total, unbounded
