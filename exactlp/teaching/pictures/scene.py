"""Shapes and labels on a canvas, in pixels, with y downward."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from exactlp.model.constraints import Constraint

Pixel: TypeAlias = tuple[float, float]
# In pixels from the middle of the picture: to the right, to the front, and up.
Triple: TypeAlias = tuple[float, float, float]
# The first and the last step of a method at which a mark is seen. None is always.
Frames: TypeAlias = tuple[int, int] | None

_HUES = ("blue", "orange", "green", "purple", "teal", "brown")
# On paper, and on a dark screen.
PALETTE = {
    "paper": ("#ffffff", "#16191f"),
    "ink": ("#1c2330", "#e8ebf0"),
    "muted": ("#66707f", "#9aa4b2"),
    "grid": ("#e6e9ee", "#2b313b"),
    "region": ("#e9b917", "#d9b23a"),
    "red": ("#c9253a", "#ff7b86"),
    "blue": ("#1f66c9", "#6fb1ff"),
    "orange": ("#c25e00", "#ffa94d"),
    "green": ("#23803d", "#62d383"),
    "purple": ("#8a45c4", "#c99bff"),
    "teal": ("#0b7f8c", "#4fd3dd"),
    "brown": ("#85613a", "#d2b08a"),
}
FONT_SIZE = 15.0
_LONGEST_LABEL = 26
_HEAD = 11.0
_SUBSCRIPTED = re.compile(r"([A-Za-zα-ω])([0-9]{1,4})")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def colour_of(constraint: Constraint) -> str:
    """The same in the text and in every picture. A variable's bound at 0 is grey."""
    is_plain = constraint.kind == "column" and not constraint.bound
    return "muted" if is_plain else _HUES[constraint.position % len(_HUES)]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, point: Pixel) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def widened(self, by: float) -> Box:
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def meets(self, other: Box) -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )

    def cut(self, start: Pixel, end: Pixel) -> tuple[Pixel, Pixel] | None:
        """The part of a segment that lies inside."""
        first, last = 0.0, 1.0
        for k, (low, high) in enumerate(((self.left, self.right), (self.top, self.bottom))):
            if run := end[k] - start[k]:
                a, b = sorted(((low - start[k]) / run, (high - start[k]) / run))
                first, last = max(first, a), min(last, b)
            elif not low <= start[k] <= high:
                return None
        return (between(start, end, first), between(start, end, last)) if first <= last else None


class Solid(NamedTuple):
    """Where a mark of a picture in three dimensions lies, so that the page can turn it.

    The `points` are a shape's corners; an arrow's two ends, for its "head"; the centre and the
    ends of the half-axes, for a "ball" or a "cube"; or the one point that a "rigid" mark follows.
    A shape with `normals` is hidden when none of them points toward the eye.
    """

    kind: Literal["corners", "head", "ball", "cube", "rigid"]
    points: Sequence[Triple]
    normals: Sequence[Triple] = ()


@dataclass(frozen=True)
class Shape:
    """A line through the points, closed if it has a `fill`, which has this `opacity`."""

    points: Sequence[Pixel]
    stroke: str | None = None
    fill: str | None = None
    width: float = 1.5
    opacity: float = 1.0
    is_dashed: bool = False
    frames: Frames = None
    solid: Solid | None = None


@dataclass(frozen=True)
class Dot:
    """The page shows its `note` when the reader points at it."""

    centre: Pixel
    colour: str
    radius: float = 5.0
    frames: Frames = None
    solid: Solid | None = None
    note: str = ""


@dataclass(frozen=True)
class Label:
    """`at` is the middle of the text's height, and where `anchor` says along it."""

    at: Pixel
    text: str
    colour: str = "ink"
    size: float = FONT_SIZE
    anchor: Literal["start", "middle", "end"] = "middle"
    is_upright: bool = False
    frames: Frames = None
    solid: Solid | None = None

    @property
    def box(self) -> Box:
        (x, y), width, height = self.at, text_width(self.text, self.size), 1.25 * self.size
        if self.is_upright:
            return Box(x - height / 2, y - width / 2, x + height / 2, y + width / 2)
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return Box(left, y - height / 2, left + width, y + height / 2)


Mark: TypeAlias = Shape | Dot | Label


@dataclass(frozen=True)
class Axes:
    """What `box` spans in the data's own units, for a matplotlib figure that can be drawn on."""

    box: Box
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    is_logarithmic: bool = False


class Level(NamedTuple):
    """One stop of the page's slider for the objective."""

    text: str
    marks: Sequence[Mark]
    is_first: bool = False


@dataclass
class Scene:
    """`features` names what was really drawn, so that a caption speaks of nothing else."""

    description: str
    width: float = 540
    height: float = 430
    marks: list[Mark] = field(default_factory=list)
    axes: Axes | None = None
    axes_by_frame: dict[int, Axes | None] = field(default_factory=dict)
    levels: list[Level] = field(default_factory=list)
    features: set[str] = field(default_factory=set)

    def add(self, *marks: Mark) -> None:
        self.marks += marks

    def arrow(
        self,
        start: Pixel,
        end: Pixel,
        colour: str,
        width: float = 2.2,
        frames: Frames = None,
        solid: Solid | None = None,
    ) -> None:
        size = math.dist(start, end)
        if size < 1:
            return
        head, (u, v) = min(_HEAD, 0.7 * size), unit(start, end)
        x, y = base = between(end, start, head / size)
        wing = 0.42 * head
        tip = [end, (x - wing * v, y + wing * u), (x + wing * v, y - wing * u)]
        self.add(
            Shape([start, base], colour, width=width, frames=frames, solid=solid),
            Shape(
                tip, colour, colour, 0.5, frames=frames, solid=solid and Solid("head", solid.points)
            ),
        )

    @property
    def last_frame(self) -> int:
        return max((mark.frames[1] for mark in self.marks if mark.frames), default=0)

    def painted(self) -> list[Mark]:
        """Labels lie over everything else."""
        return sorted(self.marks, key=lambda mark: isinstance(mark, Label))

    def still(self, frame: int | None = None) -> list[Mark]:
        """What is seen at one step, by default the last."""
        k = self.last_frame if frame is None else min(frame, self.last_frame)
        return [m for m in self.painted() if m.frames is None or m.frames[0] <= k <= m.frames[1]]


def in_sequence(description: str, parts: Sequence[tuple[Scene, int, int]]) -> Scene:
    """One scene, which shows each of these from its first frame to its last."""
    whole = Scene(description)
    for scene, first, last in parts:
        for mark in scene.marks:
            start, end = mark.frames or (first, last)
            if (frames := (max(start, first), min(end, last)))[0] <= frames[1]:
                still = replace(mark, note="") if isinstance(mark, Dot) else mark
                whole.add(replace(still, frames=frames))
        whole.axes_by_frame |= dict.fromkeys(range(first, last + 1), scene.axes)
        whole.axes = scene.axes
        whole.features |= scene.features
    return whole


def between(start: Pixel, end: Pixel, share: float) -> Pixel:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def moved(point: Pixel, direction: Pixel, distance: float) -> Pixel:
    return point[0] + distance * direction[0], point[1] + distance * direction[1]


def unit(start: Pixel, end: Pixel) -> Pixel:
    size = math.dist(start, end) or 1.0
    return (end[0] - start[0]) / size, (end[1] - start[1]) / size


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """Enough for the widest of the usual sans-serif fonts."""
    return size * sum(map(_advance, text))


def _advance(letter: str) -> float:
    if letter in " .,:;'|!ijlIft/()[]r":
        return 0.39
    if letter in "mwMW@%×≥≤≈=+−<>#" or unicodedata.east_asian_width(letter) in "WF":
        return 0.95
    return 0.72 if letter.isupper() else 0.63


def split_subscript(name: str) -> tuple[str, str]:
    match = _SUBSCRIPTED.fullmatch(name)
    return (match[1], match[2]) if match else (name, "")


def shortened(name: str, most: int = _LONGEST_LABEL) -> str:
    """A name as a picture's label."""
    base, subscript = split_subscript(name)
    shown = "".join(c if c.isprintable() else "?" for c in base) + subscript.translate(_SUBSCRIPTS)
    return shown if len(shown) <= most else shown[: most - 1] + "…"
