"""A view of a box in three dimensions, without perspective. `turn.js` repeats its projection."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactlp.linalg.numbers import Doubles
from exactlp.teaching.pictures import labels
from exactlp.teaching.pictures.canvas import Canvas
from exactlp.teaching.pictures.clipping import HalfSpace, Point
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.scene import Box, Pixel, Scene, Shape, Triple, moved, shortened, unit
from exactlp.teaching.pictures.window import tick_text, ticks

CANVAS = Box(2, 2, 538, 428)
_MIDDLE = np.array([270, 215])
_ROOM = np.array([400, 342])
_LEVEL, _RISE = math.cos(math.radians(21)), math.sin(math.radians(21))
# From right, front and up to: right, downward, and toward the eye.
_SEEN = np.array([[1, 0, 0], [0, _RISE, -_LEVEL], [0, _LEVEL, _RISE]])
_AXIS = Fraction(5, 4)
_FARTHEST = 1000


@dataclass(frozen=True)
class Camera:
    """So many `units` of each variable look equally long. The axes and `shown` fill the picture."""

    low: Point
    high: Point
    units: Point
    degrees: float
    shown: Sequence[Point]

    @cached_property
    def _turn(self) -> Doubles:
        c, s = math.cos(math.radians(self.degrees)), math.sin(math.radians(self.degrees))
        return np.array([[-s, c, 0], [c, s, 0], [0, 0, 1]])

    def _turned(self, point: Point) -> Doubles:
        shares = [(v - a) / u for v, a, u in zip(point, self.low, self.units, strict=True)]
        shrink = max(Fraction(1), max(map(abs, shares)) / _FARTHEST)
        return np.array(self._turn @ np.array([float(share / shrink) for share in shares]))

    @cached_property
    def tips(self) -> list[Point]:
        low, high = self.low, self.high
        return [(*low[:k], low[k] + _AXIS * (high[k] - low[k]), *low[k + 1 :]) for k in range(3)]

    @cached_property
    def _fit(self) -> tuple[Doubles, float]:
        """The point about which the picture turns, and its scale."""
        seen = np.array([_SEEN @ self._turned(p) for p in [self.low, *self.tips, *self.shown]])
        first, last = seen.min(axis=0), seen.max(axis=0)
        return _SEEN.T @ (first + last) / 2, float((_ROOM / (last - first)[:2]).min())

    def place(self, point: Point) -> Triple:
        centre, scale = self._fit
        right, front, up = (scale * (self._turned(point) - centre)).tolist()
        return right, front, up

    def pixel(self, point: Point) -> Pixel:
        x, y = (_MIDDLE + _SEEN[:2] @ self.place(point)).tolist()
        return x, y

    def outward(self, half: HalfSpace) -> Triple:
        normal = [a * u for a, u in zip(half.normal, self.units, strict=True)]
        way = -self._turn @ np.array([float(a / max(map(abs, normal))) for a in normal])
        right, front, up = (way / np.linalg.norm(way)).tolist()
        return right, front, up

    def facing(self, half: HalfSpace) -> float:
        """The cosine between the face's outward normal and the way to the eye."""
        return float(_SEEN[2] @ self.outward(half))

    def canvas(self, scene: Scene) -> Canvas:
        return Canvas(scene, self.pixel, CANVAS, self.units, self.place)

    def draw_axes(
        self, canvas: Canvas, names: Sequence[str]
    ) -> tuple[list[LabelRequest], list[LabelRequest]]:
        """Returns the labels of the axes, and those of their ticks."""
        low, start, titles, marks = self.low, self.pixel(self.low), [], []
        for k, tip in enumerate(self.tips):
            canvas.arrow(low, tip, "muted", 1)
            u, v = way = unit(start, self.pixel(tip))
            spots = labels.around(self.pixel(tip), way)
            titles.append(LabelRequest(shortened(names[k], 16), "ink", spots, canvas.rigid(tip)))
            values = [value for value in ticks(low[k], self.high[k], 8) if value > low[k]]
            # Axes that do not start at 0 need a second tick to show their scale.
            for value in values[-1:] + values[len(values) // 3 : -1][: any(low)]:
                point = (*low[:k], value, *low[k + 1 :])
                at, solid = self.pixel(point), canvas.rigid(point)
                ends = [moved(at, (v, -u), 4), moved(at, (v, -u), -4)]
                canvas.scene.add(Shape(ends, "muted", width=1.2, solid=solid))
                spots = [(at, (s * v, -s * u), 6.0) for s in (1, -1)]
                marks.append(LabelRequest(tick_text(value), "muted", spots, solid))
        return titles, marks
