"""A method's iterates, laid over a picture in two or three dimensions, a frame for each step."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exactlp.model.constraints import Constraint, Terms
from exactlp.teaching.pictures.clipping import Point, added, coordinates
from exactlp.teaching.pictures.scene import Box, Dot, Label, Pixel, Scene, Shape, moved, unit

_OUTLINE_POINTS = 64
# Iterates are kept in view up to this many times the size of the region beyond it.
_REACH = Fraction(3, 2)


@dataclass(frozen=True)
class Frame:
    """What one step looks like.

    `axes` span a ball or a cube about the point. `shifts` moves constraints by so much. With
    `is_start` a new path begins here. With `is_aside` this is a trial point, off the path.
    """

    point: Terms | None = None
    direction: Terms | None = None
    axes: Sequence[Terms] = ()
    is_round: bool = True
    is_start: bool = False
    is_aside: bool = False
    touching: Sequence[Constraint] = ()
    shifts: Mapping[Constraint, Fraction] = field(default_factory=dict)


def in_reach(frames: Sequence[Frame], names: Sequence[str], low: Point, high: Point) -> list[Point]:
    points = [coordinates(frame.point, names) for frame in frames if frame.point is not None]
    spans = added(high, low, -1)
    first, last = added(low, spans, -_REACH), added(high, spans, _REACH)
    return [p for p in points if all(a <= v <= b for a, v, b in zip(first, p, last, strict=True))]


def draw_iterates(
    scene: Scene,
    frames: Sequence[Frame],
    names: Sequence[str],
    pixel: Callable[[Point], Pixel],
    box: Box,
) -> None:
    last, before = len(frames) - 1, None
    for k, frame in enumerate(frames):
        if frame.point is None:
            continue
        point = coordinates(frame.point, names)
        at = pixel(point)
        if frame.is_aside:
            if before is not None and (piece := box.cut(before, at)):
                scene.add(Shape(piece, "ink", width=1, is_dashed=True, frames=(k, k)))
            scene.add(*[Dot(at, "ink", 6, (k, k)), Dot(at, "paper", 3, (k, k))] * box.holds(at))
            continue
        if before is not None and not frame.is_start and (piece := box.cut(before, at)):
            scene.add(Shape(piece, "ink", width=1.6, frames=(k, last)))
        before = at
        if not box.holds(at):
            corner = (box.right - 8, box.top + 14)
            said = "the point is outside the picture"
            scene.add(Label(corner, said, "ink", anchor="end", frames=(k, k)))
            continue
        if frame.axes:
            ends = [pixel(added(point, coordinates(axis, names))) for axis in frame.axes]
            outline = [_within(p, box) for p in _outline(at, ends, frame.is_round)]
            scene.add(Shape(outline, "ink", "ink", width=1, opacity=0.12, frames=(k, k)))
            if k < last:
                scene.add(Shape([*outline, outline[0]], "muted", width=0.6, frames=(last, last)))
        if frame.direction is not None:
            way = unit(at, pixel(added(point, coordinates(frame.direction, names))))
            if piece := box.cut(at, moved(at, way, 46)):
                scene.arrow(*piece, "ink", frames=(k, k))
        scene.add(Dot(at, "ink", 3, (k, last)), Dot(at, "red" if k == last else "ink", 6, (k, k)))


def _outline(at: Pixel, ends: Sequence[Pixel], is_round: bool) -> list[Pixel]:
    """For each direction, the point of the body that lies farthest that way."""
    axes = [(x - at[0], y - at[1]) for x, y in ends]
    outline = []
    for k in range(_OUTLINE_POINTS):
        angle = 2 * math.pi * (k + 0.5) / _OUTLINE_POINTS
        shares = [u * math.cos(angle) + v * math.sin(angle) for u, v in axes]
        size, point = math.hypot(*shares) or 1.0, at
        for axis, share in zip(axes, shares, strict=True):
            point = moved(point, axis, share / size if is_round else math.copysign(1, share))
        outline.append(point)
    return list(dict.fromkeys(outline))


def _within(point: Pixel, box: Box) -> Pixel:
    return min(max(point[0], box.left), box.right), min(max(point[1], box.top), box.bottom)
