"""The part of the plane that a picture shows, and its axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from exactlp.report.numbers import rounded
from exactlp.teaching.pictures.clipping import HalfSpace, Point, clipped, rectangle
from exactlp.teaching.pictures.labels import number
from exactlp.teaching.pictures.scene import Axes, Box, Label, Pixel, Scene, Shape, shortened

PLOT = Box(72, 10, 530, 378)
TICK_SIZE = 13.0
_LONGEST_TICK = 7
# Up to this ratio of their natural scales, the axes get the same one, so that angles are true.
SAME_SCALE = 5
_FARTHEST = 10**6


@dataclass(frozen=True)
class Window:
    low: Point
    high: Point
    box: Box = PLOT

    @classmethod
    def around(
        cls,
        low: Point,
        high: Point,
        margin: Fraction,
        box: Box = PLOT,
        ratio: int | None = SAME_SCALE,
    ) -> Window:
        """The axes have one scale unless their own differ by more than `ratio`, if one is given."""
        sizes = Fraction(box.right - box.left), Fraction(box.bottom - box.top)
        units = [
            (b - a) * (1 + 2 * margin) / size for a, b, size in zip(low, high, sizes, strict=True)
        ]
        if ratio is None or max(units) <= ratio * min(units):
            units = [max(units)] * 2
        first, last = [], []
        for a, b, size, per_pixel in zip(low, high, sizes, units, strict=True):
            spare = size * per_pixel - (b - a)
            # Beside a region that starts at 0, the room goes to the positive side.
            before = min(spare / 2, 36 * per_pixel) if a == 0 and box is PLOT else spare / 2
            first.append(a - before)
            last.append(b + spare - before)
        return cls(tuple(first), tuple(last), box)

    @property
    def corners(self) -> list[Point]:
        return rectangle(self.low, self.high)

    @cached_property
    def scales(self) -> tuple[Fraction, Fraction]:
        """Pixels for each unit. The second is negative, since pixels count downward."""
        box, low, high = self.box, self.low, self.high
        across, up = Fraction(box.right - box.left), Fraction(box.top - box.bottom)
        return across / (high[0] - low[0]), up / (high[1] - low[1])

    @property
    def has_one_scale(self) -> bool:
        return self.scales[0] == -self.scales[1]

    def pixel(self, point: Point) -> Pixel:
        across, up = self.scales
        x, y = (point[0] - self.low[0]) * across, (point[1] - self.low[1]) * up
        shrink = max(Fraction(1), abs(x) / _FARTHEST, abs(y) / _FARTHEST)
        return self.box.left + float(x / shrink), self.box.bottom + float(y / shrink)

    def point(self, pixel: Pixel) -> Point:
        across, up = self.scales
        x, y = Fraction(pixel[0] - self.box.left), Fraction(pixel[1] - self.box.bottom)
        return self.low[0] + x / across, self.low[1] + y / up

    def normal(self, normal: Point) -> Point:
        """As it must be drawn to stand at a right angle to its line. Sums are preserved."""
        across, up = self.scales
        return normal[0] / across, normal[1] / up

    def area(self, halves: Sequence[HalfSpace]) -> list[Pixel]:
        return [self.pixel(point) for point in clipped(self.corners, halves)]

    def boundary(self, half: HalfSpace) -> list[Pixel]:
        """The two ends of the line, or nothing if it misses the window."""
        ends = self.area([half, half.opposite()]) if any(half.normal) else []
        return ends if len(ends) == 2 else []

    def draw_axes(self, scene: Scene, names: Sequence[str]) -> None:
        box = self.box
        across, x_title = _marks(self.low[0], self.high[0], names[0])
        up, y_title = _marks(self.low[1], self.high[1], names[1])
        x_ticks = [(self.pixel((value, self.low[1]))[0], shown) for value, shown in across]
        y_ticks = [(self.pixel((self.low[0], value))[1], shown) for value, shown in up]
        draw_grid(scene, box, x_ticks, y_ticks, (x_title, y_title))
        if max(map(abs, self.low + self.high)) < 10**300:
            x_range, y_range = ((float(self.low[k]), float(self.high[k])) for k in (0, 1))
            if x_range[0] < x_range[1] and y_range[0] < y_range[1]:
                scene.axes = Axes(box, x_range, y_range)


def draw_grid(
    scene: Scene,
    box: Box,
    x_ticks: Sequence[tuple[float, str]],
    y_ticks: Sequence[tuple[float, str]],
    titles: tuple[str, str],
) -> None:
    for x, shown in x_ticks:
        scene.add(Shape([(x, box.top), (x, box.bottom)], "grid", width=1))
        if (tick := Label((x, box.bottom + 14), shown, "muted", TICK_SIZE)).box.right < scene.width:
            scene.add(tick)
    widest = 0.0
    for y, shown in y_ticks:
        tick = Label((box.left - 6, y), shown, "muted", TICK_SIZE, "end")
        scene.add(Shape([(box.left, y), (box.right, y)], "grid", width=1))
        if y < box.bottom - 3 or not x_ticks or x_ticks[0][0] > box.left + 20:
            scene.add(tick)
            widest = max(widest, box.left - tick.box.left)
    corners = [box[:2], (box.right, box.top), box[2:], (box.left, box.bottom), box[:2]]
    beside = max(9.5, box.left - widest - 16)
    scene.add(
        Shape(corners, "grid", width=1.2),
        Label(((box.left + box.right) / 2, box.bottom + 37), titles[0]),
        Label((beside, (box.top + box.bottom) / 2), titles[1], is_upright=True),
    )


def tick_step(span: Fraction, most: int) -> Fraction:
    """1, 2 or 5 times a power of ten."""
    least = span / most
    power = Fraction(10) ** math.floor(math.log10(least.numerator) - math.log10(least.denominator))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)


def ticks(low: Fraction, high: Fraction, most: int) -> list[Fraction]:
    step = tick_step(high - low, most)
    return [step * k for k in range(math.ceil(low / step), math.floor(high / step) + 1)]


def tick_text(value: Fraction) -> str:
    plain, scientific = number(rounded(value, 17)), rounded(value, 3)
    return number(scientific) if len(plain) > 6 and not scientific.is_rounded else plain


def _marks(low: Fraction, high: Fraction, name: str) -> tuple[list[tuple[Fraction, str]], str]:
    """Ticks that would be long are counted from an origin nearby, which the title names."""
    values, title, origin = ticks(low, high, 8), shortened(name), Fraction(0)
    if max(len(tick_text(value)) for value in values) > 4:
        values = ticks(low, high, 6)
    if max(len(tick_text(value)) for value in values) > _LONGEST_TICK and not low <= 0 <= high:
        origin = min(values, key=lambda value: len(tick_text(value)))
        title += f" {'−' if origin > 0 else '+'} {tick_text(abs(origin))}"
    return [(value, tick_text(value - origin)) for value in values], title


def direction(vector: Point) -> Pixel:
    """Of length 1, however large or small the entries are."""
    size = max(map(abs, vector)) or 1
    x, y = float(vector[0] / size), float(vector[1] / size)
    return (x / math.hypot(x, y), y / math.hypot(x, y)) if x or y else (0.0, 0.0)
