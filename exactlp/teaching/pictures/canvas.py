"""Draw at the model's own points, in the plane and in space alike."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactlp.teaching.pictures.clipping import Point, added
from exactlp.teaching.pictures.scene import (
    Box,
    Dot,
    Frames,
    Pixel,
    Scene,
    Shape,
    Solid,
    Triple,
    moved,
)

_OUTLINE_POINTS = 64


@dataclass(frozen=True)
class Canvas:
    """`spans` is the size of what is shown, along each variable. Only space has a `place`."""

    scene: Scene
    pixel: Callable[[Point], Pixel]
    box: Box
    spans: Point
    place: Callable[[Point], Triple] | None = None

    def holds(self, point: Point) -> bool:
        return self.box.holds(self.pixel(point))

    def corners(self, points: Sequence[Point]) -> Solid | None:
        return None if self.place is None else Solid("corners", list(map(self.place, points)))

    def rigid(self, point: Point) -> Solid | None:
        return None if self.place is None else Solid("rigid", [self.place(point)])

    def shape(
        self,
        points: Sequence[Point],
        stroke: str | None,
        fill: str | None = None,
        width: float = 1.5,
        opacity: float = 1.0,
        frames: Frames = None,
    ) -> Shape:
        pixels, solid = list(map(self.pixel, points)), self.corners(points)
        return Shape(pixels, stroke, fill, width, opacity, frames=frames, solid=solid)

    def line(
        self,
        ends: Sequence[Point],
        colour: str,
        width: float,
        frames: Frames = None,
        is_dashed: bool = False,
    ) -> None:
        if piece := self.box.cut(*map(self.pixel, ends)):
            solid = self.corners(ends)
            self.scene.add(Shape(piece, colour, None, width, 1, is_dashed, frames, solid))

    def dot(
        self, point: Point, colour: str, radius: float, frames: Frames = None, note: str = ""
    ) -> None:
        if self.holds(point):
            self.scene.add(Dot(self.pixel(point), colour, radius, frames, self.rigid(point), note))

    def ahead(self, point: Point, direction: Point, pixels: float) -> Point:
        """The point that lies so far in this direction."""
        size = max(abs(a) / span for a, span in zip(direction, self.spans, strict=True))
        if not size:
            return point
        position = self.place or self.pixel
        length = math.dist(position(point), position(added(point, direction, 1 / size)))
        return added(point, direction, Fraction(pixels / (length or 1)) / size)

    def arrow(
        self, start: Point, end: Point, colour: str, width: float = 2.2, frames: Frames = None
    ) -> tuple[Pixel, Pixel] | None:
        """Returns the part that is in the picture."""
        if piece := self.box.cut(self.pixel(start), self.pixel(end)):
            self.scene.arrow(*piece, colour, width, frames, self.corners([start, end]))
        return piece

    def body(
        self, centre: Point, axes: Sequence[Point], is_round: bool
    ) -> tuple[list[Pixel], Solid | None]:
        """The outline of an ellipsoid or a box with these half-axes."""
        ends, box = [added(centre, axis) for axis in axes], self.box
        outline = [
            (min(max(x, box.left), box.right), min(max(y, box.top), box.bottom))
            for x, y in _outline(self.pixel(centre), list(map(self.pixel, ends)), is_round)
        ]
        solid = self.corners([centre, *ends])
        return outline, solid and Solid("ball" if is_round else "cube", solid.points)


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
