"""Put each label where it covers no other label, and as little else as it can."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from exactlp.model.constraints import Constraint
from exactlp.report.numbers import Numeral, rounded
from exactlp.teaching.constraints import Turned
from exactlp.teaching.numerals import brief, short_datum, typeset
from exactlp.teaching.pictures.scene import (
    Box,
    Dot,
    Label,
    Pixel,
    Scene,
    Shape,
    Solid,
    between,
    moved,
    shortened,
    unit,
)

# A label's anchor point, its unit direction from there, and its distance.
Spot: TypeAlias = tuple[Pixel, Pixel, float]

_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9, 0.27, 0.73, 0.43, 0.57, 0.04, 0.96)
_LEADER_FROM = 24
_LEADER_COST = 6
_CLOSE = 13


@dataclass(frozen=True)
class LabelRequest:
    """A label, with its candidate positions in order of preference."""

    text: str
    colour: str
    spots: Sequence[Spot]
    solid: Solid | None = None


def around(point: Pixel, first: Pixel = (0.7, -0.7)) -> list[Spot]:
    start = math.atan2(first[1], first[0])
    turns = sorted((k * math.pi / 8 for k in range(-7, 9)), key=abs)
    directions = [(math.cos(start + turn), math.sin(start + turn)) for turn in turns]
    return [(point, direction, gap) for gap in (9, 16, 36, 60) for direction in directions]


def beside(start: Pixel, end: Pixel, side: Pixel | None = None) -> list[Spot]:
    """Along a segment, on the given side first."""
    u, v = unit(start, end)
    sign = -1 if side is not None and side[0] * v - side[1] * u < 0 else 1
    normals = [(sign * v, -sign * u), (-sign * v, sign * u)]
    near = [(between(start, end, s), normal, 4.0) for normal in normals for s in _SHARES]
    return near + [(point, normal, 30.0) for point, normal, _ in near]


def along(pieces: Sequence[tuple[Pixel, Pixel]]) -> list[Spot]:
    """Beside a curve that is made of these segments."""
    if len(pieces) == 1:
        return beside(*pieces[0])
    chosen = pieces[:: 1 + len(pieces) // len(_SHARES)]
    spots = [spot for piece in chosen for spot in beside(*piece)[:: len(_SHARES)]]
    return sorted(spots, key=lambda spot: spot[2])


def place(scene: Scene, requests: Iterable[LabelRequest], within: Box) -> None:
    """A label for which there is no room is left out. One that stands far off gets a leader."""
    taken = [mark.box for mark in scene.marks if isinstance(mark, Label)]
    dots = [mark.centre for mark in scene.marks if isinstance(mark, Dot)]
    strokes = list(_strokes(scene))
    for request in requests:
        best: tuple[float, Label, Spot] | None = None
        for rank, spot in enumerate(request.spots):
            if best is not None and best[0] <= rank / 10:
                break
            label = _standing(request, spot)
            box = label.box
            if not (within.holds(box[:2]) and within.holds(box[2:])) or any(map(box.meets, taken)):
                continue
            # A label close to another line could be read as naming that line.
            close = box.widened(_CLOSE)
            cost = rank / 10 + 30 * sum(map(box.widened(5).holds, dots))
            cost += _LEADER_COST * (spot[2] >= _LEADER_FROM)
            cost += 2 * sum(map(close.meets, taken))
            for start, end, weight, hull in strokes:
                if close.meets(hull) and close.cut(start, end):
                    cost += weight if box.cut(start, end) else weight / 8
            if best is None or cost < best[0]:
                best = cost, label, spot
        if best is not None:
            _, label, (point, direction, gap) = best
            scene.add(label)
            taken.append(label.box)
            if gap >= _LEADER_FROM:
                middle = moved(point, direction, gap)
                inside = label.box.cut(point, label.at)
                ends = [point, inside[0] if inside else middle]
                scene.add(Shape(ends, request.colour, width=0.8, solid=request.solid))


def _standing(request: LabelRequest, spot: Spot) -> Label:
    point, (u, v), gap = spot
    label = Label((0, 0), request.text, request.colour, solid=request.solid)
    if not gap:
        return replace(label, at=point)
    # Its corner or the middle of its edge faces the point, and all of it lies beyond the gap.
    width, height = label.box[2:]
    x, y = (half * max(-1, min(1, 2.5 * share)) for half, share in ((width, u), (height, v)))
    lacking = abs(u) * width + abs(v) * height - x * u - y * v
    return replace(label, at=moved((point[0] + x, point[1] + y), (u, v), gap + lacking))


def _strokes(scene: Scene) -> Iterator[tuple[Pixel, Pixel, float, Box]]:
    """Each segment, what it costs to cover it, and the box around it."""
    for mark in scene.still():
        if isinstance(mark, Shape) and mark.stroke not in (None, "grid"):
            ring = [*mark.points, *mark.points[: mark.fill is not None]]
            for start, end in pairwise(ring):
                (left, right), (top, bottom) = map(sorted, zip(start, end, strict=True))
                weight = 15.0 if mark.width > 1 or mark.fill else 2.0
                yield start, end, weight, Box(left, top, right, bottom)


def number(shown: Numeral) -> str:
    return typeset(shown).replace("-", "−")


def coordinates(point: Sequence[Fraction]) -> str:
    shown = [brief(value, 4) for value in point]
    if any(each.is_rounded or "." in each.digits for each in shown):
        shown = [rounded(value, 4) for value in point]
    return f"({', '.join(map(number, shown))})"


def equation(name: str, value: Fraction) -> str:
    shown = brief(value)
    return f"{shortened(name, 16)} {'≈' if shown.is_rounded else '='} {number(shown).lstrip('≈')}"


def name_of(constraint: Constraint) -> str:
    name = shortened(constraint.name, 18)
    if constraint.kind == "row":
        return name + " (turned)" * isinstance(constraint, Turned)
    name = "−" * isinstance(constraint, Turned) + name
    return f"{name} {constraint.relation} {number(short_datum(constraint.bound))}"
