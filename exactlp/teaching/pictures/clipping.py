"""Polygons cut by half-spaces, in exact arithmetic, so that a gap of 1e-12 can still be drawn."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from exactlp.model.constraints import Constraint, Terms
from exactlp.trusted.numbers import ZERO

Point: TypeAlias = tuple[Fraction, ...]

# A vertex that is this many times as far off as all the nearer ones is left outside the picture.
_FAR = 40


class HalfSpace(NamedTuple):
    """normal · x ≥ bound."""

    normal: Point
    bound: Fraction

    def excess(self, point: Point) -> Fraction:
        return inner(self.normal, point) - self.bound

    def opposite(self) -> HalfSpace:
        return HalfSpace(tuple(-a for a in self.normal), -self.bound)

    def foot(self, point: Point) -> Point:
        """The nearest point of the boundary."""
        return added(point, self.normal, -self.excess(point) / inner(self.normal, self.normal))


def inner(first: Point, second: Point) -> Fraction:
    return sum((a * b for a, b in zip(first, second, strict=True) if a), ZERO)


def added(point: Point, direction: Point, length: Fraction | int = 1) -> Point:
    return tuple(a + length * b for a, b in zip(point, direction, strict=True))


def coordinates(values: Terms, variables: Sequence[str]) -> Point:
    return tuple(values.get(name, ZERO) for name in variables)


def half_of(constraint: Constraint, variables: Sequence[str]) -> HalfSpace:
    half = HalfSpace(coordinates(constraint.terms, variables), constraint.bound)
    return half.opposite() if constraint.relation == "≤" else half


def halves_of(constraints: Iterable[Constraint], variables: Sequence[str]) -> list[HalfSpace]:
    halves = []
    for constraint in constraints:
        half = half_of(constraint, variables)
        halves += [half, half.opposite()] if constraint.relation == "=" else [half]
    return halves


def clipped(polygon: Sequence[Point], halves: Iterable[HalfSpace]) -> list[Point]:
    """It may shrink to a segment, a point or nothing."""
    points = list(polygon)
    for half in halves:
        excess, kept = [half.excess(point) for point in points], []
        if min(excess, default=0) >= 0:
            continue
        for k, point in enumerate(points):
            if excess[k - 1] * excess[k] < 0:
                share = excess[k] / (excess[k] - excess[k - 1])
                kept.append(added(point, added(points[k - 1], point, -1), share))
            if excess[k] >= 0:
                kept.append(point)
        points = list(dict.fromkeys(kept))
    return points


def rectangle(low: Point, high: Point) -> list[Point]:
    return [(low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1])]


def walls(low: Point, high: Point) -> list[HalfSpace]:
    axes = [tuple(Fraction(j == k) for j in range(len(low))) for k in range(len(low))]
    lower = [HalfSpace(axis, bound) for axis, bound in zip(axes, low, strict=True)]
    return lower + [
        HalfSpace(axis, bound).opposite() for axis, bound in zip(axes, high, strict=True)
    ]


def section(plane: HalfSpace, low: Point, high: Point) -> list[Point]:
    """Where a plane cuts a box in three dimensions."""
    k = max(range(3), key=lambda j: abs(plane.normal[j]))
    lifted = []
    for a, b in rectangle(low[:k] + low[k + 1 :], high[:k] + high[k + 1 :]):
        point = [a, b]
        point.insert(k, ZERO)
        point[k] = -plane.excess(tuple(point)) / plane.normal[k]
        lifted.append(tuple(point))
    return clipped(lifted, walls(low, high))


def horizon(halves: Sequence[HalfSpace], dimension: int) -> Fraction:
    """A size that no vertex reaches, by Cramer's rule."""
    size = 1
    for half in halves:
        numbers = (*half.normal, half.bound)
        size = max(size, int(max(map(abs, numbers)) * lcm(*(a.denominator for a in numbers))))
    return Fraction(10 * size**dimension)


def nearby(points: Iterable[Point], focus: Point, at_least: int) -> list[Point]:
    """Without those that are so far off that the rest would shrink to a speck."""
    distances = {point: max(map(abs, added(point, focus, -1))) for point in points}
    kept: list[Point] = []
    for point in sorted(distances, key=distances.__getitem__):
        if len(kept) >= at_least and distances[point] > _FAR * distances[kept[-1]] > 0:
            break
        kept.append(point)
    return kept


def extent(points: Sequence[Point]) -> tuple[Point, Point]:
    """The least box that holds the points, widened where it would be flat."""
    columns = list(zip(*points, strict=True))
    low, high = [min(column) for column in columns], [max(column) for column in columns]
    widest = max(b - a for a, b in zip(low, high, strict=True))
    spare = widest or max(map(abs, low)) or Fraction(2)
    for k in range(len(low)):
        if low[k] == high[k]:
            low[k], high[k] = low[k] - spare / 2, high[k] + spare / 2
    return tuple(low), tuple(high)


def centre(points: Sequence[Point]) -> Point:
    return tuple(sum(column, ZERO) / len(points) for column in zip(*points, strict=True))
