"""Two variables: the half-planes, the region, the objective, and the normals at the optimum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from exactlp.model.constraints import Constraint
from exactlp.teaching.pictures import clipping, labels, vertices
from exactlp.teaching.pictures.canvas import Canvas
from exactlp.teaching.pictures.clipping import HalfSpace, Point, added, inner
from exactlp.teaching.pictures.iterates import Frame, draw_iterates, zooming
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.levels import Contours, slider
from exactlp.teaching.pictures.scene import Label, Pixel, Scene, Shape, between, colour_of, moved
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import Window, direction, ticks
from exactlp.trusted.numbers import ZERO

_ARROW = 92
_BAND = 9
_FAINT_LEVELS = 7


def plane(subject: Subject, frames: Sequence[Frame] = ()) -> Scene:
    is_empty = subject.point is None
    points = _conflict_corners(subject) if is_empty else _region_corners(subject)
    if frames:
        return _with_path(subject, frames, points)
    margin = Fraction(1, 2 if is_empty else 7)
    window = Window.around(*clipping.extent(points), margin, ratio=subject.same_scale)
    if not is_empty and (tips := [window.point(tip) for tip, _ in _normals(window, subject)]):
        window = Window.around(*clipping.extent(points + tips), Fraction(1, 10))
    return _drawn(subject, window, ())


def _with_path(subject: Subject, frames: Sequence[Frame], base: list[Point]) -> Scene:
    path = [subject.at(frame.point) for frame in frames if frame.point is not None]
    if subject.point is None:  # a conflict can be tiny beside the path that leads to it
        base = base + path[-1:]
    base = base + [subject.at(f.point) for f in frames if f.point is not None and f.is_vertex]
    ratio = None if any(frame.is_drop for frame in frames) else subject.same_scale
    margin = Fraction(1, 4 if subject.point is None else 7)
    near = Window.around(*clipping.extent(base), margin, ratio=ratio)
    middle = clipping.centre(near.corners)

    def needs(frame: Frame) -> list[Point]:
        shown = [side for side in frame.shifts if near.boundary(subject.half(side))]
        feet = [_shifted(subject, side, frame).foot(middle) for side in shown]
        return feet + ([] if frame.point is None else [subject.at(frame.point)])

    def draw(points: list[Point]) -> Scene:
        return _drawn(subject, Window.around(*clipping.extent(points), margin, ratio=ratio), frames)

    return zooming(base, list(map(needs, frames)), draw)


def _drawn(subject: Subject, window: Window, frames: Sequence[Frame]) -> Scene:
    scene = Scene("The constraints as half-planes" + ", with the method's path" * bool(frames))
    canvas = Canvas(scene, window.pixel, window.box, added(window.high, window.low, -1))
    window.draw_axes(scene, subject.variables)
    if subject.within is not None:
        said = f"in the plane of {labels.name_of(subject.within[0])}"
        scene.add(Label((window.box.right - 6, window.box.bottom - 12), said, "muted", 13, "end"))
    requests = _draw_constraints(scene, window, subject)
    if subject.shadow is not None:
        requests = _draw_shadow(canvas, window, subject) + requests
    elif not frames and subject.is_answer:
        corners = _conflict_corners(subject) if subject.point is None else _region(window, subject)
        vertices.draw_vertices(canvas, subject, corners)
    if subject.point is not None and subject.is_answer:
        levels = _draw_levels(scene, window, subject, is_alone=not frames)
        requests = _draw_answer(canvas, window, subject, not frames) + levels + requests
    for k, frame in enumerate(frames):
        _draw_contacts(scene, window, subject, frame, k)
    draw_iterates(canvas, frames, subject)
    labels.place(scene, requests, window.box)
    return scene


def _region(window: Window, subject: Subject) -> list[Point]:
    halves = clipping.halves_of(subject.constraints, subject.variables)
    return clipping.clipped(window.corners, halves)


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
    own = [point for point in corners if max(map(abs, point)) < far]
    feet = [half.foot(focus) for half in halves if any(half.normal)]
    points = clipping.nearby([focus, *own, *(feet if len(own) < 2 else [])], focus, 3)
    if len(corners) < 3:  # a point or a segment: show the constraints that confine it
        points = clipping.nearby(points + feet, focus, 3)
    low, high = clipping.extent(points)
    spans = added(high, low, -1)
    for corner in corners:
        if corner not in own:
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
        region = list(map(window.pixel, _region(window, subject)))
        scene.features |= {"region"} if len(region) > 1 else set()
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
        width, is_strict = 2.4 if is_member else 1.3, side in subject.strict
        lines.append(Shape(ends, colour_of(side), width=width, is_dashed=is_strict))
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
    if not (subject.parts and window.has_one_scale):
        return []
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


def _draw_levels(
    scene: Scene, window: Window, subject: Subject, is_alone: bool
) -> list[LabelRequest]:
    if not subject.has_objective:
        return []
    contours = Contours(subject, window)
    if (low := min(contours.values)) == (high := max(contours.values)):
        return []
    for value in ticks(low, high, _FAINT_LEVELS) if is_alone else ():
        scene.add(*(Shape(run, "red", width=0.5, is_dashed=True) for run in contours.at(value)))
    scene.features.add("levels")

    def bold(value: Fraction) -> list[Shape]:
        return [Shape(run, "red", width=2.2) for run in contours.at(value)]

    scene.levels = slider(subject, contours.values, bold) if is_alone else []
    if subject.value is None or not (runs := contours.at(subject.value)):
        return []
    scene.add(*(Shape(run, "red", width=1.8, is_dashed=True) for run in runs))
    said = labels.equation(subject.model.objective_name, subject.value)
    return [LabelRequest(said, "red", labels.along([p for run in runs for p in pairwise(run)]))]


def _draw_answer(
    canvas: Canvas, window: Window, subject: Subject, is_alone: bool
) -> list[LabelRequest]:
    """With a path, the normals are left out."""
    assert subject.point is not None
    scene, point = canvas.scene, subject.at(subject.point)
    at, requests = window.pixel(point), []
    if subject.ray is not None:
        tip = canvas.ahead(point, subject.at(subject.ray), 1000)
        if piece := canvas.arrow(point, tip, "red", 3):
            requests.append(LabelRequest("the ray", "red", labels.beside(*piece)))
    elif is_alone and (arrows := _normals(window, subject)):
        for end, colour in arrows:
            if len(arrows) == 3 and colour != "red":
                scene.add(Shape([end, arrows[-1][0]], "muted", width=1, is_dashed=True))
        for end, colour in arrows:
            scene.arrow(at, end, colour, 3 if colour == "red" else 2.2)
        scene.features.add("normals")
    is_described = is_alone and subject.shadow is None
    canvas.dot(point, "red", 5.5, note=vertices.describe(subject, point) if is_described else "")
    if subject.ray is not None and not is_alone:  # any feasible point would do
        return requests
    return [LabelRequest(labels.coordinates(point), "ink", labels.around(at)), *requests]


def _draw_shadow(canvas: Canvas, window: Window, subject: Subject) -> list[LabelRequest]:
    """On the edge of the picture that is the other variable's axis."""
    assert subject.shadow is not None
    k, scene = subject.variables.index(subject.shadow.variable), canvas.scene

    def lowered(point: Point) -> Point:
        return (*point[:k], window.low[k], *point[k + 1 :])

    axis = list(dict.fromkeys(map(lowered, window.corners)))
    scene.features.add("shadow")
    requests = []
    for side in subject.shadow.constraints:
        if ends := window.boundary(subject.half(side)):
            scene.add(Shape(ends, "ink", width=1, is_dashed=True))
            requests.append(LabelRequest(labels.name_of(side), "ink", labels.beside(*ends)))
    # An empty shadow is shown as its half-lines, which do not meet.
    sides = subject.shadow.constraints
    for group in [sides] if subject.point is not None else [[side] for side in sides]:
        if len(piece := clipping.clipped(axis, clipping.halves_of(group, subject.variables))) == 2:
            scene.add(canvas.shape(piece, "ink", width=7))
        elif piece:
            canvas.dot(piece[0], "ink", 5)
    if subject.point is not None and subject.is_answer:
        point = subject.at(subject.point)
        far = (*point[:k], window.high[k], *point[k + 1 :])
        canvas.line([lowered(point), far], "red", 1.6, is_dashed=True)
    return requests


def _shifted(subject: Subject, side: Constraint, frame: Frame) -> HalfSpace:
    return HalfSpace(subject.at(side.terms), side.bound + frame.shifts.get(side, ZERO))


def _draw_contacts(scene: Scene, window: Window, subject: Subject, frame: Frame, k: int) -> None:
    for side in frame.shifts:
        if ends := window.boundary(_shifted(subject, side, frame)):
            scene.add(Shape(ends, colour_of(side), width=1.8, is_dashed=True, frames=(k, k)))
    for side in frame.touching:
        if ends := window.boundary(_shifted(subject, side, frame)):
            scene.add(Shape(ends, colour_of(side), width=4.5, frames=(k, k)))
