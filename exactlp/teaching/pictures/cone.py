"""Farkas' own picture: b lies in the cone of the columns, or a hyperplane separates the two.

With more than two rows it is projected on a plane. A linear map keeps b's sum of columns, and one
that has y for an axis keeps the hyperplane, which is then seen from its edge.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from exactlp.teaching.numerals import brief
from exactlp.teaching.pictures import clipping, labels
from exactlp.teaching.pictures.clipping import HalfSpace, Point, added, inner
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.scene import Box, Dot, Label, Scene, Shape, moved, unit
from exactlp.teaching.pictures.window import PLOT, Window, direction
from exactlp.trusted.numbers import ONE, ZERO

_ORIGIN: Point = (ZERO, ZERO)
_NO_AXES = Box(10, 10, 530, 420)
# A column that would be shorter than this many pixels is drawn longer.
_SHORTEST = 24
_STRETCHED = 56
_MOST_LABELLED = 12


def cone(
    columns: Mapping[str, Point],
    b: Point,
    row_names: Sequence[str],
    x: Mapping[str, Fraction] | None = None,
    y: Point | None = None,
    letters: tuple[str, str] = ("b", "y"),
) -> Scene:
    """Either b is the sum of the columns times `x`, or yᵀa ≤ 0 for every column and yᵀb > 0."""
    is_true = len(b) == 2
    if not is_true:
        across, up = _projection(list(columns.values()), y or b)
        columns = {name: (inner(across, a), inner(up, a)) for name, a in columns.items()}
        b, y = (inner(across, b), inner(up, b)), y and (ZERO, ONE)
    used = {name: weight for name, weight in (x or {}).items() if weight}
    terms = [added(_ORIGIN, columns[name], weight) for name, weight in used.items()]
    stops: list[Point] = list(accumulate(terms, added, initial=_ORIGIN))
    low, high = clipping.extent([b, *columns.values(), *stops])
    spans = added(high, low, -1)
    low, high = added(low, spans, Fraction(-1, 6)), added(high, spans, Fraction(1, 6))
    window = Window.around(
        low, high, Fraction(1, 12 if y is None else 5), PLOT if is_true else _NO_AXES
    )
    scene = Scene("The cone of the columns, and the right-hand side")
    if is_true:
        window.draw_axes(scene, row_names)
    origin = window.pixel(_ORIGIN)
    halves = _cone_sides(list(columns.values()))
    region = window.area(halves)
    scene.add(Shape(region, "region" if len(region) == 2 else None, "region", 7, opacity=0.24))
    requests = [] if y is None else _draw_hyperplane(scene, window, y)
    # A projection has y for its upward axis, so that angle is true at any scale.
    if y is not None and (window.has_one_scale or not is_true):
        requests.insert(0, _draw_normal(scene, window, y, letters[1]))
    for (name, weight), ends in zip(used.items(), pairwise(map(window.pixel, stops)), strict=True):
        scene.add(Shape(ends, "green", width=2, is_dashed=True), Dot(ends[1], "green", 3))
        if math.dist(*ends) > 1 and len(used) <= 4:
            spots = labels.beside(*ends, unit(window.pixel(clipping.centre(stops)), ends[0]))
            requests.append(
                LabelRequest(f"{labels.number(brief(weight))} × {name}", "green", spots)
            )
    end = window.pixel(b)
    tips = [LabelRequest(letters[0], "red", labels.around(end, unit(origin, end)))]
    is_stretched = False
    for name, column in columns.items():
        if any(column):
            size = max(abs(a * scale) for a, scale in zip(column, window.scales, strict=True))
            tip = window.pixel(added(_ORIGIN, column, _STRETCHED / size if size < _SHORTEST else 1))
            is_stretched |= size < _SHORTEST
            scene.arrow(origin, tip, "blue")
            if len(columns) <= _MOST_LABELLED:
                tips.append(LabelRequest(name, "blue", labels.around(tip, unit(origin, tip))))
    if is_stretched:
        corner = window.box.right - 6, window.box.bottom - 12
        scene.add(Label(corner, "short columns are drawn longer", "muted", 13, "end"))
    scene.arrow(origin, window.pixel(b), "red", 3)
    scene.add(Dot(origin, "ink", 3.5))
    labels.place(scene, tips + requests if y is None else requests + tips, window.box)
    return scene


def _cone_sides(columns: list[Point]) -> list[HalfSpace]:
    """In the plane, a side of the cone lies along a column or at a right angle to one."""
    columns = [column for column in columns if any(column)]
    candidates = [(ONE, ZERO), (ZERO, ONE), *((-v, u) for u, v in columns), *columns]
    halves = [HalfSpace(normal, ZERO) for normal in candidates]
    halves += [half.opposite() for half in halves]
    return [half for half in halves if all(half.excess(column) >= 0 for column in columns)]


def _draw_hyperplane(scene: Scene, window: Window, y: Point) -> list[LabelRequest]:
    half = HalfSpace(y, ZERO)
    ends, way = window.boundary(half), direction(window.normal(y))
    scene.add(Shape(window.area([half]), None, "red", opacity=0.05))
    scene.add(Shape(ends, "purple", width=2, is_dashed=True))
    return [LabelRequest("separating hyperplane", "purple", labels.beside(ends[0], ends[1], way))]


def _draw_normal(scene: Scene, window: Window, y: Point, letter: str) -> LabelRequest:
    origin, way = window.pixel(_ORIGIN), direction(window.normal(y))
    tip = (window.box.cut(origin, moved(origin, way, 64)) or (origin, origin))[1]
    scene.arrow(origin, tip, "purple")
    scene.features.add("normals")
    return LabelRequest(letter, "purple", labels.around(tip, way))


def _projection(columns: list[Point], up: Point) -> tuple[Point, Point]:
    """Two directions at a right angle: `up`, and one along which the columns lie far apart."""
    if len(up) == 1 or not any(up):
        return (ZERO,) * len(up), up if any(up) else (ONE,) * len(up)
    weights = tuple(Fraction((-1) ** k * (k + 1)) for k in range(len(up)))
    candidates = [HalfSpace(up, ZERO).foot(way) for way in [weights, *columns[:_MOST_LABELLED]]]
    up = added((ZERO,) * len(up), up, 1 / max(map(abs, up)))
    ways = [added((ZERO,) * len(up), way, 1 / (max(map(abs, way)) or ONE)) for way in candidates]

    def spread(way: Point) -> float:
        seen = [direction((inner(way, a), inner(up, a))) for a in [up, *columns]]
        gaps = sorted(math.dist(p, q) for k, p in enumerate(seen) for q in seen[:k])
        return sum(math.log(gap + 0.01) for gap in gaps)

    return max(ways, key=spread), up
