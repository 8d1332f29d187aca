"""The faces of a polyhedron in three dimensions, and a box that shows it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from exactlp.model.constraints import Constraint
from exactlp.teaching.pictures import clipping
from exactlp.teaching.pictures.clipping import HalfSpace, Point, added
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import tick_step
from exactlp.trusted.numbers import ZERO


@dataclass(frozen=True)
class Face:
    """One without a constraint is where the picture cuts off an open region."""

    constraint: Constraint | None
    half: HalfSpace
    corners: list[Point]

    @property
    def edges(self) -> list[frozenset[Point]]:
        ring = pairwise([*self.corners, self.corners[0]])
        return [frozenset(ends) for ends in ring if ends[0] != ends[1]]


def faces_of(subject: Subject, sides: Sequence[Constraint], low: Point, high: Point) -> list[Face]:
    """What each plane has in common with the polyhedron, be it only an edge or a vertex."""
    halves = clipping.halves_of(sides, subject.variables)
    planes: list[tuple[Constraint | None, HalfSpace]] = [(s, subject.half(s)) for s in sides]
    planes += [(None, wall) for wall in clipping.walls(low, high)]
    faces: list[Face] = []
    for side, half in planes:
        corners = clipping.clipped(clipping.section(half, low, high), halves)
        is_known = side is None and any(set(corners) <= set(face.corners) for face in faces)
        if corners and not is_known:
            faces.append(Face(side, half, corners))
    return faces


def box_around(
    subject: Subject, sides: Sequence[Constraint], apart: Constraint | None, others: Sequence[Point]
) -> tuple[Point, Point]:
    """It holds the vertices, a part of each open end, and a part of the plane that is `apart`.

    It also holds the `others`.
    """
    planes = [subject.half(side) for side in [*sides, *filter(None, [apart])]]
    far = clipping.horizon(planes, 3)
    corners = {p for f in faces_of(subject, sides, (-far,) * 3, (far,) * 3) for p in f.corners}
    vertices = sorted(point for point in corners if max(map(abs, point)) < far)
    if subject.point is not None:
        focus = subject.at(subject.point)
    else:
        focus = vertices[0] if vertices else _meeting_point(planes[:-1] or planes)
    feet = [half.foot(focus) for half in planes] if apart or len(vertices) < 3 else []
    low, high = clipping.extent(clipping.nearby([focus, *vertices, *feet], focus, 4))
    low, high = clipping.extent([low, high, *others])
    spans = added(high, low, -1)
    if apart is not None:
        room = (max(spans) / (8 if others else 1),) * 3
        return _rounded_out(added(low, room, -1), added(high, room))
    opens = [[any(sign * p[k] >= far for p in corners) for k in range(3)] for sign in (-1, 1)]
    reach = 1 if subject.ray else Fraction(1, 2)
    first, last = (
        tuple(s * is_open for s, is_open in zip(spans, way, strict=True)) for way in opens
    )
    return _rounded_out(added(low, first, -reach), added(high, last, reach))


def _rounded_out(low: Point, high: Point) -> tuple[Point, Point]:
    """The axes start from the low corner, so it gets round coordinates."""
    steps = (tick_step(b - a, 10) for a, b in zip(low, high, strict=True))
    return tuple(step * math.floor(a / step) for a, step in zip(low, steps, strict=True)), high


def _meeting_point(halves: Sequence[HalfSpace]) -> Point:
    """A point on each of these planes whose normal is independent of those before it."""
    point: Point = (ZERO,) * 3
    done: list[Point] = []
    for half in halves:
        way = half.normal
        for other in done:
            way = added(way, other, -clipping.inner(way, other) / clipping.inner(other, other))
        if any(way):
            point = added(point, way, -half.excess(point) / clipping.inner(way, half.normal))
            done.append(way)
    return point
