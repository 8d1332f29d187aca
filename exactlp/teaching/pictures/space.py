"""Three variables: the polytope, seen from a side that shows the answer, and the path.

For an infeasible model the polytope is what all members of the conflict but one allow, and the
plane of that one is drawn beside it. An equation is a plane, and flattens the polytope.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from exactlp.model.constraints import Constraint
from exactlp.teaching.pictures import clipping, labels, vertices
from exactlp.teaching.pictures.camera import CANVAS, Camera
from exactlp.teaching.pictures.canvas import Canvas
from exactlp.teaching.pictures.clipping import Point, added
from exactlp.teaching.pictures.iterates import Frame, draw_iterates, zooming
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.levels import level_plane, slider
from exactlp.teaching.pictures.polytope import Face, box_around, faces_of
from exactlp.teaching.pictures.scene import Scene, Shape, Solid, colour_of, unit
from exactlp.teaching.pictures.subject import Subject

_DEGREES = (33, 58, 118, -28, 148, -58, 213, 238, 12, 78, 102, 168)


def standing_apart(subject: Subject) -> Constraint | None:
    """The member of a conflict that is set against the others: an inequality, if there is one."""
    members = [side for side in subject.members if side.terms and subject.point is None]
    return max(members[::-1], key=lambda s: (s.relation != "=", s.kind == "row"), default=None)


def space(subject: Subject, frames: Sequence[Frame] = ()) -> Scene | None:
    apart = standing_apart(subject)
    shown = subject.members if subject.point is None else subject.constraints
    if not (sides := [side for side in shown if side.terms and side is not apart]) and not apart:
        return None
    fixed = [subject.at(f.point) for f in frames if f.point is not None and f.is_vertex]
    box = box_around(subject, sides, apart, fixed)
    faces = faces_of(subject, sides, *box)

    def draw(points: list[Point]) -> Scene:
        return _drawn(subject, frames, faces, box, points)

    base = [box[0], *fixed, *(corner for face in faces for corner in face.corners)]
    if apart is not None or subject.shadow is not None:
        base += [box[1]]
    needs = [[] if frame.point is None else [subject.at(frame.point)] for frame in frames]
    return zooming(base, needs, draw) if frames else draw(base)


def _drawn(
    subject: Subject,
    frames: Sequence[Frame],
    faces: list[Face],
    box: tuple[Point, Point],
    points: list[Point],
) -> Scene:
    apart = standing_apart(subject)
    planes = [s for s in subject.members if s.terms and (s is apart or s.relation == "=")]
    sheets = [Face(s, subject.half(s), clipping.section(subject.half(s), *box)) for s in planes]
    sheets = [sheet for sheet in sheets if len(sheet.corners) > 2 and apart]
    wall = _wall(subject, *box)
    points = [*points, *wall, *(corner for sheet in sheets for corner in sheet.corners)]
    units = added(box[1], box[0], -1)
    if max(units) <= subject.same_scale * min(units) or any(frame.is_drop for frame in frames):
        units = (max(units),) * 3
    cameras = (Camera(*box, units, degrees, points) for degrees in _DEGREES)
    camera = max(cameras, key=lambda camera: _merit(camera, faces + sheets, subject, apart))
    scene = Scene("The polytope of the constraints" + ", with the method's path" * bool(frames))
    canvas = camera.canvas(scene)
    titles, ticks = camera.draw_axes(canvas, subject.variables)
    requests = _draw_shadow(canvas, subject, faces, wall)
    requests += [_draw_sheet(canvas, camera, sheet) for sheet in sheets]
    named = [face for face in faces if all(face.constraint is not s.constraint for s in sheets)]
    requests += _draw_polytope(canvas, camera, faces, named, names_all=apart is not None)
    is_alone = not frames and subject.is_answer and subject.shadow is None
    if is_alone:
        vertices.draw_vertices(canvas, subject, (p for face in faces for p in face.corners))
    if subject.point is not None and subject.is_answer:
        requests = _draw_answer(canvas, camera, subject, is_alone) + requests
    if is_alone and subject.point is not None and not subject.model.problem.quadratic:
        _add_levels(canvas, subject, *box)
    for k, frame in enumerate(frames):
        for face in faces + sheets:
            if face.constraint is not None and face.constraint in frame.touching:
                colour = colour_of(face.constraint)
                scene.add(canvas.shape(face.corners, colour, colour, 3, 0.1, (k, k)))
    draw_iterates(canvas, frames, subject)
    labels.place(scene, titles + requests + ticks, CANVAS)
    return scene


def _merit(camera: Camera, faces: list[Face], subject: Subject, apart: Constraint | None) -> float:
    """Prefer a camera that shows the answer, and sees a separating plane nearly edge-on."""
    flats = [face for face in faces if face.constraint and len(face.corners) > 2]
    merit = -_DEGREES.index(camera.degrees) / 20
    merit -= sum(abs(camera.facing(face.half)) < 0.1 for face in flats) / 4
    if apart is not None:
        return merit - 4 * abs(abs(camera.facing(subject.half(apart))) - 0.2)
    assert subject.point is not None
    point = subject.at(subject.point)
    touched = [
        abs(camera.facing(face.half)) if _is_equation(face) else camera.facing(face.half)
        for face in flats
        if point in face.corners or _is_equation(face)
    ]
    return merit + min(max(touched, default=1), 0.4) * 4


def _is_equation(face: Face) -> bool:
    return face.constraint is not None and face.constraint.relation == "="


def _draw_polytope(
    canvas: Canvas, camera: Camera, faces: list[Face], named: list[Face], names_all: bool
) -> list[LabelRequest]:
    scene = canvas.scene
    corners = {corner for face in faces for corner in face.corners}
    whole = next((face for face in faces if set(face.corners) == corners), None)
    if whole is None:
        faces = [face for face in faces if len(face.corners) > 2]
        _draw_solid(canvas, camera, faces)
    elif len(corners) > 2:
        scene.add(canvas.shape(whole.corners, None, "region", opacity=0.4))
        real = [set(face.corners) for face in faces if face.constraint is not None]
        for edge in whole.edges:  # one that no constraint gives is where the picture ends
            canvas.line(sorted(edge), "ink", 1.2 if edge in real else 0.4, None, edge not in real)
    elif len(corners) == 2:
        scene.add(canvas.shape(whole.corners, "region", width=7))
    else:
        canvas.dot(whole.corners[0], "region", 8)
    if corners:
        scene.features.add("region" if len(corners) > 1 else "point")
    requests = []
    if len(corners) == 1 and names_all:
        (point,) = corners
        spots = labels.around(canvas.pixel(point))
        requests.append(LabelRequest(labels.coordinates(point), "ink", spots, canvas.rigid(point)))
    for face in faces:
        side, middle = face.constraint, clipping.centre(face.corners)
        if side is None or face not in named or (side.is_sign_bound and not names_all):
            continue
        spots = labels.around(canvas.pixel(middle))
        if len(face.corners) == 2 and len(corners) > 2:
            scene.add(canvas.shape(face.corners, colour_of(side), width=3))
            spots = labels.beside(*map(canvas.pixel, face.corners))
        elif len(face.corners) > 2 and (whole or camera.facing(face.half) > 0):
            spots.insert(0, (canvas.pixel(middle), (1.0, 0.0), 0.0))
        else:
            spots = [spot for spot in spots if spot[2] > 30]
        said = labels.name_of(side)
        requests.append(LabelRequest(said, colour_of(side), spots, canvas.rigid(middle)))
    return requests


def _draw_solid(canvas: Canvas, camera: Camera, faces: list[Face]) -> None:
    """What faces away is faint, and its edges are dashed."""

    def solid(corners: Sequence[Point], owners: Sequence[Face]) -> Solid:
        normals = [camera.outward(face.half) for face in owners]
        return Solid("corners", list(map(camera.place, corners)), normals)

    for face in sorted(faces, key=lambda face: camera.facing(face.half)):
        if (side := face.constraint) is not None:
            colour = "region" if side.is_sign_bound else colour_of(side)
            opacity = 0.22 if camera.facing(face.half) > 0 else 0.05
            shape = canvas.shape(face.corners, None, colour, opacity=opacity)
            canvas.scene.add(replace(shape, solid=solid(face.corners, [face])))
    for edge in dict.fromkeys(edge for face in faces for edge in face.edges):
        ends, owners = sorted(edge), [face for face in faces if edge in face.edges]
        if any(face.constraint is None for face in owners):
            canvas.line(ends, "muted", 0.5, is_dashed=True)
        else:
            is_hidden = all(camera.facing(face.half) <= 0 for face in owners)
            shape = canvas.shape(ends, "ink", width=0.7 if is_hidden else 1.5)
            canvas.scene.add(replace(shape, is_dashed=is_hidden, solid=solid(ends, owners)))


def _draw_sheet(canvas: Canvas, camera: Camera, sheet: Face) -> LabelRequest:
    """A whole plane. An inequality's has an arrow to the side that it allows."""
    side, middle = sheet.constraint, clipping.centre(sheet.corners)
    assert side is not None
    colour, opacity = colour_of(side), 0.06 if side.relation == "=" else 0.2
    canvas.scene.add(canvas.shape(sheet.corners, colour, colour, 1.2, opacity))
    if side.relation != "=":
        way = tuple(a * u * u for a, u in zip(sheet.half.normal, camera.units, strict=True))
        canvas.arrow(middle, canvas.ahead(middle, way, 70), colour)
        canvas.scene.features.add("arrow")
    # The planes cross one another, so each is named at its own outline.
    edge = sorted(max(sheet.edges, key=lambda edge: math.dist(*map(canvas.pixel, edge))))
    (start, end), anchor = map(canvas.pixel, edge), clipping.centre(edge)
    spots = labels.beside(start, end, unit(canvas.pixel(middle), canvas.pixel(anchor)))
    return LabelRequest(labels.name_of(side), colour, spots, canvas.rigid(anchor))


def _draw_answer(
    canvas: Canvas, camera: Camera, subject: Subject, is_alone: bool
) -> list[LabelRequest]:
    assert subject.point is not None
    point = subject.at(subject.point)
    at, middle = canvas.pixel(point), canvas.pixel(clipping.centre([camera.low, camera.high]))
    spots = labels.around(at, unit(middle, at))
    requests = [LabelRequest(labels.coordinates(point), "red", spots, canvas.rigid(point))]
    if subject.ray is not None:
        tip = canvas.ahead(point, subject.at(subject.ray), 150)
        if piece := canvas.arrow(point, tip, "red", 3):
            solid = canvas.rigid(clipping.centre([point, tip]))
            requests.append(LabelRequest("the ray", "red", labels.beside(*piece), solid))
    canvas.dot(point, "red", 5.5, note=vertices.describe(subject, point) if is_alone else "")
    return requests


def _add_levels(canvas: Canvas, subject: Subject, low: Point, high: Point) -> None:
    halves = clipping.halves_of(subject.constraints, subject.variables)

    def draw(value: Fraction) -> list[Shape]:
        if not (sheet := clipping.section(level_plane(subject, value), low, high)):
            return []
        inside = clipping.clipped(sheet, halves)
        shapes = [canvas.shape(sheet, "red", "red", 0.6, 0.04)]
        return shapes + [canvas.shape(inside, "red", "red", 2.2, 0.3)] * (len(inside) > 1)

    corners = product(*zip(low, high, strict=True))
    values = [subject.model.value(dict(zip(subject.variables, p, strict=True))) for p in corners]
    canvas.scene.levels = slider(subject, values, draw)


def _wall(subject: Subject, low: Point, high: Point) -> list[Point]:
    """Where the shadow falls: a little behind the box, along the variable that is eliminated."""
    if subject.shadow is None:
        return []
    k = subject.variables.index(subject.shadow.variable)
    behind = low[k] - (high[k] - low[k]) * 3 / 4
    corners = clipping.rectangle(low[:k] + low[k + 1 :], high[:k] + high[k + 1 :])
    return [(*corner[:k], behind, *corner[k:]) for corner in corners]


def _draw_shadow(
    canvas: Canvas, subject: Subject, faces: list[Face], wall: list[Point]
) -> list[LabelRequest]:
    if subject.shadow is None or subject.point is None:
        return []
    k = subject.variables.index(subject.shadow.variable)
    halves = clipping.halves_of(subject.shadow.constraints, subject.variables)
    if not (outline := clipping.clipped(wall, halves)):
        return []
    canvas.scene.add(canvas.shape(outline, None, "ink", opacity=0.3))
    canvas.scene.features.add("shadow")
    for corner in dict.fromkeys(corner for face in faces for corner in face.corners):
        if (foot := (*corner[:k], wall[0][k], *corner[k + 1 :])) in outline:
            canvas.line([corner, foot], "muted", 0.7, is_dashed=True)
    if subject.is_answer:
        point = subject.at(subject.point)
        canvas.line([point, (*point[:k], wall[0][k], *point[k + 1 :])], "red", 1.6, is_dashed=True)
    middle = clipping.centre(outline)
    spots = labels.around(canvas.pixel(middle))
    return [LabelRequest("projection", "ink", spots, canvas.rigid(middle))]
