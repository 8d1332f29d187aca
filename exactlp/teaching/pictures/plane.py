"""Two variables: the half-planes, the region, the objective, and the normals at the optimum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from exactlp.model.constraints import Constraint
from exactlp.teaching.numerals import brief
from exactlp.teaching.pictures import clipping, labels
from exactlp.teaching.pictures.clipping import HalfSpace, Point, added, inner
from exactlp.teaching.pictures.iterates import Frame, draw_iterates, in_reach
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.levels import level_curves
from exactlp.teaching.pictures.scene import (
    Dot,
    Pixel,
    Scene,
    Shape,
    between,
    colour_of,
    moved,
    shortened,
)
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import Window, direction
from exactlp.trusted.numbers import ZERO

_ARROW = 92
_BAND = 9


def plane(subject: Subject, frames: Sequence[Frame] = ()) -> Scene:
    window = _window(subject, frames)
    scene = Scene("The constraints as half-planes" + ", with the method's path" * bool(frames))
    window.draw_axes(scene, subject.variables)
    requests = _draw_constraints(scene, window, subject)
    if subject.point is not None:
        requests = _draw_answer(scene, window, subject, has_normals=not frames) + requests
    for k, frame in enumerate(frames):
        _draw_contacts(scene, window, subject, frame, k)
    draw_iterates(scene, frames, subject.variables, window.pixel, window.box)
    labels.place(scene, requests, window.box)
    return scene


def _window(subject: Subject, frames: Sequence[Frame]) -> Window:
    points = _conflict_corners(subject) if subject.point is None else _region_corners(subject)
    margin = Fraction(1, 2) if subject.point is None else Fraction(1, 7)
    if frames:
        low, high = clipping.extent(points)
        if subject.point is None:  # a conflict can be tiny beside the path that leads to it
            path = [subject.at(frame.point) for frame in frames if frame.point is not None]
            low, high = clipping.extent(points + path[-3:])
            low, high = added(low, added(high, low, -1), -2), added(high, added(high, low, -1), 2)
            margin = Fraction(1, 5)
        points += in_reach(frames, subject.variables, low, high)
    window = Window.around(*clipping.extent(points), margin)
    if subject.point is None or frames:
        return window
    tips = [window.point(tip) for tip, _ in _normals(window, subject)]
    return Window.around(*clipping.extent(points + tips), Fraction(1, 10))


def _conflict_corners(subject: Subject) -> list[Point]:
    lines = [half for half in map(subject.half, subject.members) if any(half.normal)]
    points: list[Point] = []
    for first, second in combinations(lines, 2):
        (a, b), (c, d) = first.normal, second.normal
        if det := a * d - b * c:
            e, f = first.bound, second.bound
            points.append(((e * d - b * f) / det, (a * f - e * c) / det))
    return points or [line.foot((ZERO, ZERO)) for line in lines] or [(ZERO, ZERO)]


def _region_corners(subject: Subject) -> list[Point]:
    """The vertices, and for an unbounded region, points along its unbounded edges."""
    assert subject.point is not None
    focus, halves = (
        subject.at(subject.point),
        clipping.halves_of(subject.constraints, subject.variables),
    )
    far = clipping.horizon(halves, 2)
    corners = clipping.clipped(clipping.rectangle((-far, -far), (far, far)), halves)
    vertices = [point for point in corners if max(map(abs, point)) < far]
    feet = [half.foot(focus) for half in halves if any(half.normal)]
    points = clipping.nearby([focus, *vertices, *(feet if len(vertices) < 2 else [])], focus, 3)
    if len(corners) < 3:  # a point or a segment: show the constraints that confine it
        points = clipping.nearby(points + feet, focus, 3)
    low, high = clipping.extent(points)
    spans = added(high, low, -1)
    for corner in corners:
        if corner not in vertices:
            way = added(corner, focus, -1)
            size = max(abs(a) / span for a, span in zip(way, spans, strict=True))
            points.append(added(clipping.centre([low, high]), way, 1 / size))
    if subject.ray is not None:
        way = subject.at(subject.ray)
        points.append(
            added(focus, way, 1 / max(abs(a) / s for a, s in zip(way, spans, strict=True)))
        )
    return points


def _draw_constraints(scene: Scene, window: Window, subject: Subject) -> list[LabelRequest]:
    is_empty = subject.point is None
    if not is_empty:
        region = window.area(clipping.halves_of(subject.constraints, subject.variables))
        scene.add(Shape(region, None, "region", opacity=0.24))
        if len(region) == 2:
            scene.add(Shape(region, "region", width=9))
    lines, requests = [], []
    for side in sorted(subject.constraints, key=lambda side: side not in subject.members):
        half = subject.half(side)
        if not (ends := window.boundary(half)):
            continue
        inward = direction(window.normal(half.normal))
        is_member = side in subject.members
        if side.relation != "=" and (is_member or not is_empty):
            edge = inner(half.normal, window.point(moved(ends[0], inward, _BAND)))
            band = window.area([half, HalfSpace(half.normal, edge).opposite()])
            scene.add(Shape(band, None, colour_of(side), opacity=0.16))
            if is_empty:
                scene.add(Shape(window.area([half]), None, colour_of(side), opacity=0.1))
        lines.append(Shape(ends, colour_of(side), width=2.4 if is_member else 1.3))
        if is_member or not side.is_sign_bound:
            spots = labels.beside(ends[0], ends[1], (-inward[0], -inward[1]))
            requests.append(LabelRequest(labels.name_of(side), colour_of(side), spots))
    scene.add(*reversed(lines))
    if is_empty:
        _draw_allowed_sides(scene, window, subject)
    return requests


def _draw_allowed_sides(scene: Scene, window: Window, subject: Subject) -> None:
    for side in subject.members:
        half = subject.half(side)
        if side.relation != "=" and (ends := window.boundary(half)):
            for share in (0.14, 0.86):
                start = between(ends[0], ends[1], share)
                end = moved(start, direction(window.normal(half.normal)), 28)
                if window.box.holds(end):
                    scene.arrow(start, end, colour_of(side), 1.6)


def _normals(window: Window, subject: Subject) -> list[tuple[Pixel, str]]:
    """The tips of the weighted normals at the optimum, and last that of their sum."""
    assert subject.point is not None
    vectors = [
        (window.normal(added((ZERO, ZERO), subject.at(side.terms), weight)), colour_of(side))
        for weight, side in subject.parts
    ]
    vectors.append((window.normal(subject.at(subject.model.gradient(subject.point))), "red"))
    size = max(abs(a) for vector, _ in vectors for a in vector)
    if not size:
        return []
    shares = [((float(x / size), float(y / size)), colour) for (x, y), colour in vectors]
    scale, at = (
        _ARROW / max(math.hypot(*v) for v, _ in shares),
        window.pixel(subject.at(subject.point)),
    )
    return [(moved(at, vector, scale), colour) for vector, colour in shares]


def _draw_answer(
    scene: Scene, window: Window, subject: Subject, has_normals: bool
) -> list[LabelRequest]:
    assert subject.point is not None
    point, name = subject.at(subject.point), shortened(subject.model.objective_name, 16)
    at, requests = window.pixel(point), []
    for k, curve in enumerate(level_curves(subject, window)):
        pieces = [piece for ends in pairwise(curve) if (piece := window.box.cut(*ends))]
        is_best = k == 0 and subject.value is not None
        for run in _joined(pieces):
            scene.add(Shape(run, "red", width=1.8 if is_best else 0.6, is_dashed=True))
        if pieces and is_best and subject.value is not None:
            value = brief(subject.value)
            said = f"{name} {'≈' if value.is_rounded else '='} {labels.number(value).lstrip('≈')}"
            requests.append(LabelRequest(said, "red", labels.along(pieces)))
    arrows = _normals(window, subject) if has_normals else []
    if subject.ray is not None:
        way = direction(
            tuple(a * s for a, s in zip(subject.at(subject.ray), window.scales, strict=True))
        )
        if piece := window.box.cut(at, moved(at, way, 1000)):
            scene.arrow(*piece, "red", 3)
            requests.append(LabelRequest("the ray", "red", labels.beside(*piece)))
    elif arrows:
        for tip, colour in arrows:
            if len(arrows) == 3 and colour != "red":
                scene.add(Shape([tip, arrows[-1][0]], "muted", width=1, is_dashed=True))
        for tip, colour in arrows[::-1]:
            scene.arrow(at, tip, colour, 3 if colour == "red" else 2.2)
    scene.add(Dot(at, "red", 5.5))
    return [LabelRequest(labels.coordinates(point), "ink", labels.around(at)), *requests]


def _joined(pieces: Sequence[tuple[Pixel, Pixel]]) -> list[list[Pixel]]:
    runs: list[list[Pixel]] = []
    for start, end in pieces:
        if runs and math.dist(runs[-1][-1], start) < 0.01:
            runs[-1].append(end)
        else:
            runs.append([start, end])
    return runs


def _draw_contacts(scene: Scene, window: Window, subject: Subject, frame: Frame, k: int) -> None:
    def line(side: Constraint, shift: Fraction = ZERO) -> list[Pixel]:
        return window.boundary(HalfSpace(subject.at(side.terms), side.bound + shift))

    for side, shift in frame.shifts.items():
        if ends := line(side, shift):
            scene.add(Shape(ends, colour_of(side), width=1.8, is_dashed=True, frames=(k, k)))
    for side in frame.touching:
        if ends := line(side, frame.shifts.get(side, ZERO)):
            scene.add(Shape(ends, colour_of(side), width=4.5, frames=(k, k)))
