"""Three variables: the polytope, seen from a side that shows the answer, and the path."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from exactlp.linalg.numbers import Doubles
from exactlp.model.constraints import Constraint
from exactlp.teaching.pictures import clipping, labels
from exactlp.teaching.pictures.clipping import HalfSpace, Point, added
from exactlp.teaching.pictures.iterates import Frame, draw_iterates, in_reach
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.scene import (
    Box,
    Dot,
    Pixel,
    Scene,
    Shape,
    colour_of,
    moved,
    shortened,
    unit,
)
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import tick_text, ticks
from exactlp.trusted.numbers import ZERO

_CANVAS = Box(2, 2, 538, 428)
_ROOM = Box(70, 44, 470, 386)
_ELEVATION = math.radians(21)
_AZIMUTHS = [math.radians(angle) for angle in (33, 58, 118, -28, 148, -58, 213, 238)]
_AXIS = Fraction(5, 4)
_FARTHEST = 1000


@dataclass(frozen=True)
class _Face:
    """One without a constraint is where the picture cuts off an open region."""

    constraint: Constraint | None
    half: HalfSpace
    corners: list[Point]


@dataclass(frozen=True)
class _Camera:
    """The box is seen as a cube, without perspective, and the points `shown` fill the room."""

    low: Point
    high: Point
    azimuth: float
    shown: Sequence[Point]

    @cached_property
    def frame(self) -> Doubles:
        """To the right, downward, and toward the eye."""
        c, s = math.cos(self.azimuth), math.sin(self.azimuth)
        up, level = math.sin(_ELEVATION), math.cos(_ELEVATION)
        return np.array([[-s, c, 0], [c * up, s * up, -level], [c * level, s * level, up]])

    def _seen(self, point: Point) -> Doubles:
        shares = [(v - a) / (b - a) for v, a, b in zip(point, self.low, self.high, strict=True)]
        shrink = max(Fraction(1), max(map(abs, shares)) / _FARTHEST)
        return np.array(self.frame[:2] @ np.array([float(share / shrink) for share in shares]))

    @cached_property
    def _fit(self) -> tuple[Doubles, float]:
        seen = np.array([self._seen(point) for point in self.shown])
        first, last = seen.min(axis=0), seen.max(axis=0)
        room = np.array(_ROOM[2:]) - _ROOM[:2]
        scale = float((room / (last - first)).min())
        return (np.array(_ROOM[2:]) + _ROOM[:2] - scale * (first + last)) / 2, scale

    def pixel(self, point: Point) -> Pixel:
        origin, scale = self._fit
        x, y = (origin + scale * self._seen(point)).tolist()
        return x, y

    def facing(self, half: HalfSpace) -> float:
        """The cosine between the face's outward normal and the way to the eye."""
        normal = [a * (b - c) for a, b, c in zip(half.normal, self.high, self.low, strict=True)]
        outward = -np.array([float(a / max(map(abs, normal))) for a in normal])
        return float(self.frame[2] @ outward / np.linalg.norm(outward))


def space(subject: Subject, frames: Sequence[Frame] = ()) -> Scene | None:
    """For an infeasible model: what all but one member allow, and the plane of that one."""
    sides = [side for side in subject.constraints if side.terms]
    apart = None
    if subject.point is None:
        members = [side for side in subject.members if side.terms]
        if not members:
            return None
        apart = next((side for side in members[::-1] if side.kind == "row"), members[-1])
        sides = [side for side in members if side is not apart]
    low, high = _box(subject, sides, apart)
    faces = _faces(subject, sides, low, high)
    planes = []
    if apart is not None and (corners := clipping.section(subject.half(apart), low, high)):
        planes.append(_Face(apart, subject.half(apart), corners))
    tips = [(*low[:k], low[k] + _AXIS * (high[k] - low[k]), *low[k + 1 :]) for k in range(3)]
    shown = [low, *tips, *(corner for face in faces + planes for corner in face.corners)]
    shown += in_reach(frames, subject.variables, low, high)
    cameras = [_Camera(low, high, azimuth, shown) for azimuth in _AZIMUTHS]
    camera = max(cameras, key=lambda camera: _merit(camera, faces, subject, apart))
    scene = Scene("The polytope of the constraints" + ", with the method's path" * bool(frames))
    axes = _draw_axes(scene, camera, tips, subject.variables)
    requests = _draw_faces(scene, camera, faces, names_all=apart is not None)
    requests += [_draw_plane(scene, camera, face) for face in planes]
    if subject.point is not None:
        requests = _draw_answer(scene, camera, subject) + requests
    for k, frame in enumerate(frames):
        for face in faces:
            if face.constraint is not None and face.constraint in frame.touching:
                points, colour = list(map(camera.pixel, face.corners)), colour_of(face.constraint)
                scene.add(Shape(points, colour, colour, width=3.5, opacity=0.12, frames=(k, k)))
    draw_iterates(scene, frames, subject.variables, camera.pixel, _CANVAS)
    labels.place(scene, axes[:3] + requests + axes[3:], _CANVAS)
    return scene


def _faces(subject: Subject, sides: Sequence[Constraint], low: Point, high: Point) -> list[_Face]:
    halves = clipping.halves_of(sides, subject.variables)
    planes: list[tuple[Constraint | None, HalfSpace]] = [
        (side, subject.half(side)) for side in sides
    ]
    planes += [(None, wall) for wall in clipping.walls(low, high)]
    faces: dict[frozenset[Point], _Face] = {}
    for side, half in planes:
        if corners := clipping.clipped(clipping.section(half, low, high), halves):
            faces.setdefault(frozenset(corners), _Face(side, half, corners))
    # An equation leaves a flat polytope, whose edges are where the other constraints show.
    is_flat = any(side.relation == "=" for side in sides)
    return [
        face
        for own, face in faces.items()
        if (is_flat and len(own) == 2) or not any(own < other for other in faces)
    ]


def _box(
    subject: Subject, sides: list[Constraint], apart: Constraint | None
) -> tuple[Point, Point]:
    every = clipping.halves_of([*sides, *filter(None, [apart])], subject.variables)
    far = clipping.horizon(every, 3)
    corners = {p for face in _faces(subject, sides, (-far,) * 3, (far,) * 3) for p in face.corners}
    vertices = sorted(point for point in corners if max(map(abs, point)) < far)
    if subject.point is not None:
        focus = subject.at(subject.point)
    else:
        focus = vertices[0] if vertices else _meeting_point(every[:-1] or every)
    feet = [half.foot(focus) for half in every] if apart or len(vertices) < 4 else []
    low, high = clipping.extent(clipping.nearby([focus, *vertices, *feet], focus, 4))
    spans = [b - a for a, b in zip(low, high, strict=True)]
    if apart is not None:
        spans = [max(spans)] * 3
    opens = [[any(sign * p[k] >= far for p in corners) for k in range(3)] for sign in (-1, 1)]
    reach = 1 if subject.ray else Fraction(1, 2)
    first, last = (
        tuple(s * is_open for s, is_open in zip(spans, way, strict=True)) for way in opens
    )
    return added(low, first, -reach), added(high, last, reach)


def _meeting_point(halves: Sequence[HalfSpace]) -> Point:
    """A point on all of these planes, whose normals are independent."""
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


def _merit(
    camera: _Camera, faces: list[_Face], subject: Subject, apart: Constraint | None
) -> float:
    """Prefer a camera that shows the answer, and sees a separating plane nearly edge-on."""
    merit = -_AZIMUTHS.index(camera.azimuth) / 20
    if apart is not None:
        return merit - 4 * abs(abs(camera.facing(subject.half(apart))) - 0.2)
    assert subject.point is not None
    point = subject.at(subject.point)
    touched = [camera.facing(face.half) for face in faces if point in face.corners]
    edge_on = sum(abs(camera.facing(face.half)) < 0.1 for face in faces if face.constraint)
    return merit + min(max(touched, default=1), 0.3) * 4 - edge_on / 4


def _draw_axes(
    scene: Scene, camera: _Camera, tips: list[Point], names: Sequence[str]
) -> list[LabelRequest]:
    """The labels of the three axes come first in the list."""
    start, titles, marks = camera.pixel(camera.low), [], []
    for k, tip in enumerate(tips):
        end = camera.pixel(tip)
        scene.arrow(start, end, "muted", 1)
        titles.append(
            LabelRequest(shortened(names[k], 16), "ink", labels.around(end, unit(start, end)))
        )
        for value in ticks(camera.low[k], camera.high[k], 8)[-1:]:
            at = camera.pixel((*camera.low[:k], value, *camera.low[k + 1 :]))
            u, v = unit(start, end)
            scene.add(Shape([moved(at, (v, -u), 4), moved(at, (v, -u), -4)], "muted", width=1.2))
            spots = [(at, (s * v, -s * u), 6.0) for s in (1, -1)]
            marks.append(LabelRequest(tick_text(value), "muted", spots))
    if any(camera.low):
        marks.append(
            LabelRequest(labels.coordinates(camera.low), "muted", labels.around(start, (0, 1)))
        )
    return titles + marks


def _is_visible(camera: _Camera, face: _Face, faces: list[_Face]) -> bool:
    """The faces that only clip an unbounded region are transparent."""
    if camera.facing(face.half) > 0 or (face.constraint and face.constraint.relation == "="):
        return True
    x, y = camera.pixel(clipping.centre(face.corners))
    for other in faces:
        if other.constraint and len(other.corners) > 2 and camera.facing(other.half) > 0:
            ring = pairwise(map(camera.pixel, [*other.corners, other.corners[0]]))
            if len({(a - x) * (d - y) > (b - y) * (c - x) for (a, b), (c, d) in ring}) == 1:
                return False
    return True


def _edges(face: _Face) -> list[frozenset[Point]]:
    return [frozenset(ends) for ends in pairwise([*face.corners, face.corners[0]])]


def _draw_faces(
    scene: Scene, camera: _Camera, faces: list[_Face], names_all: bool
) -> list[LabelRequest]:
    requests, bold = [], []
    visible = {id(face) for face in faces if face.constraint and _is_visible(camera, face, faces)}
    for face in sorted(faces, key=lambda face: camera.facing(face.half)):
        side, points = face.constraint, list(map(camera.pixel, face.corners))
        colour = "region" if side is None or side.is_sign_bound else colour_of(side)
        scene.add(Shape(points, None, colour, opacity=0.22 if id(face) in visible else 0.05))
        if side is None:
            continue
        middle = camera.pixel(clipping.centre(face.corners))
        spots = [spot for spot in labels.around(middle) if spot[2] > 30]
        if len(points) == 2:
            bold.append(Shape(points, colour_of(side), width=3))
            spots = labels.beside(*points)
        elif id(face) in visible:
            spots = [(middle, (1.0, 0.0), 0.0), *labels.around(middle)]
        if names_all or not side.is_sign_bound:
            requests.append(LabelRequest(labels.name_of(side), colour_of(side), spots))
    cuts = {edge for face in faces if not face.constraint for edge in _edges(face)}
    seen = {edge for face in faces if id(face) in visible for edge in _edges(face)} - cuts
    for edge in dict.fromkeys(edge for face in faces for edge in _edges(face)):
        ends = [camera.pixel(end) for end in sorted(edge)]
        faint = Shape(ends, "muted", width=0.5 if edge in cuts else 1, is_dashed=True)
        scene.add(Shape(ends, "ink") if edge in seen else faint)
    scene.add(*bold)
    return requests[::-1]


def _draw_plane(scene: Scene, camera: _Camera, face: _Face) -> LabelRequest:
    """With an arrow to the side that its constraint allows."""
    side, foot = face.constraint, clipping.centre(face.corners)
    assert side is not None
    spans = added(camera.high, camera.low, -1)
    way = tuple(a * s * s for a, s in zip(face.half.normal, spans, strict=True))
    size = max(abs(a / s) for a, s in zip(way, spans, strict=True))
    scene.add(
        Shape(list(map(camera.pixel, face.corners)), colour_of(side), colour_of(side), opacity=0.22)
    )
    if side.relation != "=":
        scene.arrow(
            camera.pixel(foot), camera.pixel(added(foot, way, 1 / (4 * size))), colour_of(side)
        )
    return LabelRequest(labels.name_of(side), colour_of(side), labels.around(camera.pixel(foot)))


def _draw_answer(scene: Scene, camera: _Camera, subject: Subject) -> list[LabelRequest]:
    assert subject.point is not None
    point = subject.at(subject.point)
    at, middle = camera.pixel(point), camera.pixel(clipping.centre([camera.low, camera.high]))
    requests = [LabelRequest(labels.coordinates(point), "red", labels.around(at, unit(middle, at)))]
    if subject.ray is not None:
        way = unit(at, camera.pixel(added(point, subject.at(subject.ray))))
        if piece := _ROOM.cut(at, moved(at, way, 260)):
            scene.arrow(*piece, "red", 3)
            requests.append(LabelRequest("the ray", "red", labels.beside(*piece)))
    scene.add(Dot(at, "red", 5.5))
    return requests
