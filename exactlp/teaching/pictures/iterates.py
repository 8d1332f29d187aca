"""A method's iterates, laid over a picture in two or three dimensions, a frame for each step."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby

from exactlp.model.constraints import Constraint, Terms
from exactlp.teaching.pictures.canvas import Canvas
from exactlp.teaching.pictures.clipping import Point, added, coordinates, extent
from exactlp.teaching.pictures.scene import Label, Scene, Shape, in_sequence
from exactlp.teaching.pictures.subject import Subject

# A step that needs a picture up to this many times as large shares it with the nearer steps.
_ZOOM = 2
_ARROW = 46


@dataclass(frozen=True)
class Frame:
    """What one step looks like.

    `axes` span an ellipsoid or a box about the point. If that `is_drop`, it is a ball or a cube,
    and must look like one. `shifts` moves constraints by so much. With `is_start` a new path begins
    here. With `is_aside` this is a trial point, off the path. A point that `is_vertex` stays in
    view at every step.
    """

    point: Terms | None = None
    direction: Terms | None = None
    axes: Sequence[Terms] = ()
    is_round: bool = True
    is_drop: bool = False
    is_start: bool = False
    is_aside: bool = False
    is_vertex: bool = False
    touching: Sequence[Constraint] = ()
    shifts: Mapping[Constraint, Fraction] = field(default_factory=dict)


def zooming(
    base: Sequence[Point], needs: Sequence[Sequence[Point]], draw: Callable[[list[Point]], Scene]
) -> Scene:
    """Each frame shows the `base` and the points that it needs, from as far off as that takes."""
    low, high = extent(base)
    spans = added(high, low, -1)

    def zoom(points: Sequence[Point]) -> int:
        first, last = extent([low, high, *points])
        growth = max((b - a) / span for a, b, span in zip(first, last, spans, strict=True))
        return int(growth / _ZOOM).bit_length()

    zooms = list(map(zoom, needs))
    scenes = {}
    for level in set(zooms):
        points = [p for k, needed in enumerate(needs) if zooms[k] == level for p in needed]
        scenes[level] = scene = draw([*base, *points])
        if level:
            scene.add(Label((scene.width - 16, 22), "zoomed out", "muted", 13, "end"))
    if len(scenes) == 1:
        return scene
    runs = [(level, list(run)) for level, run in groupby(range(len(needs)), zooms.__getitem__)]
    return in_sequence(scene.description, [(scenes[z], run[0], run[-1]) for z, run in runs])


def draw_iterates(canvas: Canvas, frames: Sequence[Frame], subject: Subject) -> None:
    names = subject.variables
    scene, last, before = canvas.scene, len(frames) - 1, None
    if frames:  # an empty mark gives the picture its last frame
        scene.add(Shape([], frames=(last, last)))
    for k, frame in enumerate(frames):
        if frame.point is None:
            continue
        point, now = coordinates(frame.point, names), (k, k)
        if frame.is_aside:
            if before is not None:
                canvas.line([before, point], "ink", 1, now, is_dashed=True)
            canvas.dot(point, "ink", 6, now)
            canvas.dot(point, "paper", 3, now)
            continue
        if before is not None and not frame.is_start:
            canvas.line([before, point], "ink", 2.2, (k, last))
        before = point
        if not canvas.holds(point):
            continue
        if frame.axes:
            axes = [coordinates(axis, names) for axis in frame.axes]
            outline, solid = canvas.body(point, axes, frame.is_round)
            scene.add(Shape(outline, "ink", "ink", 1, 0.12, frames=now, solid=solid))
            if k < last:
                ring = [*outline, outline[0]]
                scene.add(Shape(ring, "muted", width=0.6, frames=(last, last), solid=solid))
        if frame.direction is not None:
            tip = canvas.ahead(point, coordinates(frame.direction, names), _ARROW)
            canvas.arrow(point, tip, "ink", 2.6, now)
        canvas.dot(point, "ink", 3, (k, last))
        canvas.dot(point, "red" if k == last and subject.point is not None else "ink", 6, now)
