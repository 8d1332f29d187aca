"""Descent over the faces of a polyhedron, for a linear or a convex quadratic objective.

H. Hollatz, "On sequels of the supporting hyperballs method by F. Nožička", Otto-von-Guericke
University, Magdeburg.

At a feasible x, with gradient g and active rows R:

1. Face step. While the objective can fall with Ry = 0, move so. Each such step meets a new
   independent row or reaches the minimum on the face, so at most n + 1 come in a row.
2. Now Rᵀu = -g has a solution. If u ≥ 0, x is optimal.
3. Release. Choose v ≥ 0 with uᵀv = -1, and move along the shortest y with Ry = -v.
4. Where dependent active rows forbid that y, project -g on the cone Ry ≤ 0 instead.

The objective at step 2 depends only on the active set and falls strictly, so the descent ends.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from exactlp.linalg.numbers import Mask
from exactlp.methods.arithmetic import Array, Breakdown, Real, filled, is_exact, largest
from exactlp.methods.boundary.geometry.cone import cone_projection
from exactlp.methods.boundary.geometry.polyhedron import Objective, Step
from exactlp.methods.boundary.geometry.span import Span

Rule: TypeAlias = Literal["cone", "reciprocal", "proportional", "simplex"]

# In floats, less curvature than this part of the largest is rounding error.
_FLAT = 1e-14


def descend(span: Span, objective: Objective, x: Array, rule: Rule = "cone") -> Iterator[Step]:
    """Every step from a feasible x: "face", "release" or "cone", and last "optimal" or "ray"."""
    polyhedron = span.polyhedron
    active = polyhedron.active(x)
    is_face_minimum = False
    while True:
        span.budget.tick()
        span.keep(active)
        span.extend(active)
        step = None if is_face_minimum else face_step(span, objective, x, active)
        step = step or release_step(span, objective, x, active, rule)
        yield step
        if step.length is None:
            return
        x = step.end
        is_face_minimum = step.action == "face" and step.blocker is None
        active = polyhedron.active(x)
        # Rounding must not loosen a row that the move kept or made tight.
        if step.action != "release":
            active |= span.is_held
        if step.blocker is not None:
            active[step.blocker] = True


def face_step(span: Span, objective: Objective, x: Array, active: Mask) -> Step | None:
    """A move that keeps the held rows tight, or None if none lowers the objective."""
    gradient = objective.gradient(x)
    direction, is_newton = span.descent(gradient), False
    if not direction.any():
        return None
    if objective.curvature is not None:
        direction, is_newton = span.newton(objective.curvature, gradient)
    if is_newton:
        return _move("face", span, x, active, direction, filled(1, 1, x)[0])
    return _move("face", span, x, active, unit_descent(direction), None)


def release_step(span: Span, objective: Objective, x: Array, active: Mask, rule: Rule) -> Step:
    """At the minimum of a face: the proof that x is optimal, or a move off the face."""
    polyhedron, gradient = span.polyhedron, objective.gradient(x)
    multipliers = span.multipliers(gradient)
    tolerance = polyhedron.tolerance
    noise = tolerance.absolute or tolerance.gradient * largest(gradient) / polyhedron.normals.sizes
    negative = (multipliers < -noise) & ~polyhedron.is_equality
    if not negative.any():
        return Step("optimal", x, active, multipliers)
    action, direction = "release", None
    if rule != "cone":
        direction = span.shortest(-release_weights(multipliers, negative, rule))
    if direction is None or (polyhedron.rates(direction)[active & ~span.is_held] > 0).any():
        direction, multipliers = cone_projection(span, active, gradient, multipliers)
        if not direction.any():
            return Step("optimal", x, active, multipliers)
        action, direction = "cone", unit_descent(direction)
    return _move(
        action, span, x, active, direction, _best_length(objective, direction), multipliers
    )


def release_weights(multipliers: Array, negative: Mask, rule: Rule) -> Array:
    """The v ≥ 0 with uᵀv = -1: how quickly each row with a negative multiplier is left."""
    weights, u = filled(len(multipliers), 0, multipliers), multipliers[negative]
    if rule == "reciprocal":
        weights[negative] = -1 / (len(u) * u)
    elif rule == "proportional":
        weights[negative] = -u / (u @ u)
    else:
        weights[np.flatnonzero(negative)[np.argmin(u)]] = -1 / u.min()
    return weights


def unit_descent(projection: Array) -> Array:
    """A projection d of -g has gᵀd = -|d|², so this multiple of it has gᵀy = -1."""
    return np.asarray(projection / (projection @ projection))


def _best_length(objective: Objective, direction: Array) -> Real:
    """Where the objective is least along a direction with gᵀy = -1, or None if it is linear."""
    curvature = objective.curvature
    if curvature is None:
        return None
    second_derivative = direction @ (curvature @ direction)
    noise = 0 if is_exact(direction) else _FLAT * (direction @ direction)
    return 1 / second_derivative if second_derivative > noise * largest(curvature.values) else None


def _move(
    action: str,
    span: Span,
    x: Array,
    active: Mask,
    direction: Array,
    best: Real,
    multipliers: Array | None = None,
) -> Step:
    if not largest(direction) < np.inf:
        raise Breakdown
    length, blocker = span.polyhedron.longest_step(x, direction, active)
    if best is not None and (length is None or best < length):
        length, blocker = best, None
    action = "ray" if length is None else action
    return Step(action, x, active, multipliers, direction, length, blocker)
