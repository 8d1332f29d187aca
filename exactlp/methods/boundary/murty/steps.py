"""A drop that falls inside a polyhedron until it halts.

K. G. Murty, "The gravitational method for linear programming", Technical Report 86-19, Department
of Industrial and Operations Engineering, University of Michigan (1986).

The paper's Ax ≥ b is Gx ≤ h here. A drop of radius ε reaches ε·wᵢ along row i, so its centre obeys
Gx ≤ h - εw. It moves along the steepest direction that the rows it touches allow. That direction
depends only on those rows and gets strictly shorter, so the fall ends: on a ray, or in a halt with
multipliers u ≥ 0 that are dual feasible. The objective at a halt exceeds their bound by ε·uᵀw.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import isqrt, mpq

from exactlp.linalg.numbers import Exact, Mask, exacts
from exactlp.methods.arithmetic import Array, Real, filled, largest
from exactlp.methods.boundary.geometry.cone import Projection, cone_projection
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron, Step
from exactlp.methods.boundary.geometry.span import Span

Shape: TypeAlias = Literal["ball", "cube"]
Direction: TypeAlias = Literal["cone", "paper"]


class Landing(NamedTuple):
    point: Array
    is_optimal: bool


def reaches(polyhedron: Polyhedron, shape: Shape) -> Array:
    """w: how far a drop of radius 1 reaches along each row. It lies within the equalities.

    A ball reaches the Euclidean norm, which in rationals is rounded up if it is irrational. A cube
    reaches the sum of the absolute entries.
    """
    normals = polyhedron.normals
    if shape == "cube":
        norms = normals.by_row(np.add, np.abs(normals.values))
    else:
        squares = normals.by_row(np.add, normals.values * normals.values)
        norms = exacts(list(map(_root, squares))) if polyhedron.is_exact else np.sqrt(squares)
    norms = np.where(norms == 0, normals.sizes, norms)
    return np.where(polyhedron.is_equality, filled(len(norms), 0, norms), norms)


def clearance(polyhedron: Polyhedron, reach: Array, x: Array) -> Real:
    """The radius of the largest drop around x. It is negative outside, and None with no walls."""
    walls = ~polyhedron.is_equality
    return (polyhedron.slack(x)[walls] / reach[walls]).min() if walls.any() else None


def fall(
    span: Span, cost: Array, x: Array, radius: Real, reach: Array, rule: Direction = "cone"
) -> Iterator[Step]:
    """Every step of a drop that fits at x: "fall" many times, and last "halt" or "ray".

    A step "loop", which is no move, says that the paper's procedure found no direction there.
    """
    outer = span.polyhedron
    slack = min(outer.tolerance.slack, radius / 100 / (1 + largest(x)))
    centres = replace(
        outer, limits=outer.limits - radius * reach, tolerance=outer.tolerance._replace(slack=slack)
    )
    touching = centres.active(x)
    span.keep(touching)
    multipliers = None
    while True:
        span.budget.tick()
        found = paper_direction(span, touching, cost) if rule == "paper" else None
        if found is None:
            if rule == "paper":
                yield Step("loop", x, touching)
                multipliers = None
            found = cone_projection(span, touching, cost, multipliers)
        direction, multipliers = found
        if not direction.any():
            yield Step("halt", x, touching, multipliers)
            return
        length, blocker = centres.longest_step(x, direction, touching)
        action = "ray" if blocker is None else "fall"
        yield (step := Step(action, x, touching, multipliers, direction, length, blocker))
        if blocker is None:
            return
        x = step.end
        # Rounding must not loosen a row that the move kept or made tight.
        touching = centres.active(x) | span.is_held
        touching[blocker] = True


def paper_direction(span: Span, touching: Mask, cost: Array) -> Projection | None:
    """The paper's own way to a direction or a halt, or None where it would loop for ever.

    It gathers the rows that block the latest direction, and projects -cost on the null space of
    the first independent ones. While that leaves nothing, it releases the row with the most
    negative multiplier. The outcome depends only on the rows gathered, so it loops exactly when a
    direction is blocked by none but those.
    """
    polyhedron = span.polyhedron
    gathered = np.zeros(len(touching), dtype=bool)
    while True:
        span.release(span.inequalities)
        for row in np.flatnonzero(gathered).tolist():
            span.add(row)
        while not (direction := span.descent(cost)).any():
            multipliers, held = span.multipliers(cost), span.inequalities
            if not (multipliers[held] < 0).any():
                return Projection(direction, multipliers)
            span.release(held[[np.argmin(multipliers[held])]])
        blocking = touching & ~polyhedron.is_equality & (polyhedron.rates(direction) > 0)
        if not blocking.any():
            return Projection(direction, span.multipliers(cost))
        if not (blocking & ~gathered).any():
            return None
        gathered |= blocking


def landing(span: Span, halt: Step) -> Landing:
    """The centre's projection on the rows that the drop touches, and on any that it would break.

    If these rows all meet there, the point is optimal, since it is feasible and complementary to
    the halt's multipliers. For a small enough drop they do.
    """
    polyhedron = span.polyhedron
    tight = halt.active
    while True:
        span.extend(tight)
        point = span.nearest(halt.x)
        broken = polyhedron.violation(point) > 0
        if not broken.any() or (broken & tight).any():
            return Landing(point, not broken.any())
        tight = tight | broken


def _root(square: Exact) -> Exact:
    """The square root if it is rational, and otherwise a bound above it of about four digits."""
    top, bottom = square.numerator, square.denominator
    if isqrt(top) ** 2 == top and isqrt(bottom) ** 2 == bottom:
        return mpq(isqrt(top), isqrt(bottom))
    scale = mpq(10) ** (3 - (top.num_digits() - bottom.num_digits()) // 2)
    return (isqrt(int(square * scale * scale)) + 1) / scale
