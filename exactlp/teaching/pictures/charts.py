"""Quantities against the step, on a logarithmic scale, for a model of any size."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactlp.methods.iterate import Scalar
from exactlp.teaching.numerals import is_finite
from exactlp.teaching.pictures.scene import Axes, Box, Dot, Label, Scene, Shape, moved
from exactlp.teaching.pictures.window import draw_grid, ticks

_PLOT = Box(72, 34, 526, 228)
_MOST_DECADES = 18
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_DOTS = 30
_FEW_CURVES = 8


@dataclass(frozen=True)
class Curve:
    """Curves of one name share an entry in the legend. A value of None leaves a gap."""

    name: str
    colour: str
    values: Sequence[Scalar | None]
    is_dashed: bool = False


def chart(
    description: str, title: str, steps: Sequence[int], curves: Sequence[Curve]
) -> Scene | None:
    """`steps` numbers the frames, but for the last, which is the exact answer."""
    heights = [[_decade(value) for value in curve.values] for curve in curves]
    finite = [h for line in heights for h in line if h is not None and h > -math.inf]
    if len(steps) < 2 or len(finite) < 2:
        return None
    top = math.floor(max(finite)) + 1
    bottom = max(math.floor(min(finite)), top - _MOST_DECADES)
    has_floor = any(h is not None and h < bottom for line in heights for h in line)
    floor = bottom - has_floor * (top - bottom) / 6
    box, scene = _PLOT, Scene(description, height=280)

    def across(step: float) -> float:
        return (
            box.left + 10 + (box.right - box.left - 20) * (step - steps[0]) / (steps[-1] - steps[0])
        )

    def up(height: float) -> float:
        share = ((height if height >= bottom else floor) - floor) / (top - floor)
        return box.bottom - 8 - (box.bottom - box.top - 16) * share

    whole = [
        int(t) for t in ticks(Fraction(steps[0]), Fraction(steps[-1]), 8) if t.denominator == 1
    ]
    powers = [int(t) for t in ticks(Fraction(bottom), Fraction(top), 6) if t.denominator == 1]
    y_ticks = [(up(power), _power(power)) for power in powers]
    y_ticks += [(up(floor), "≈0" if min(finite) < bottom else "0")] * has_floor
    draw_grid(scene, box, [(across(k), f"{k:,}") for k in whole], y_ticks, ("step", title))
    for k, step in enumerate(steps):
        cursor = [(across(step), box.top), (across(step), box.bottom)]
        scene.add(Shape(cursor, "muted", width=1.5, is_dashed=True, frames=(k, k)))
    # An empty mark gives the chart its last frame, which has no cursor.
    scene.add(Shape([], frames=(len(steps), len(steps))))
    is_few = len(curves) <= _FEW_CURVES
    for curve, line in zip(curves, heights, strict=True):
        runs: list[list[tuple[float, float]]] = [[]]
        for step, height in zip(steps, line, strict=True):
            if height is None:
                runs.append([])
            else:
                runs[-1].append((across(step), up(height)))
        for run in filter(None, runs):
            scene.add(
                Shape(run, curve.colour, width=2.2 if is_few else 1.1, is_dashed=curve.is_dashed)
            )
            if is_few and (len(steps) <= _MOST_DOTS or len(run) == 1):
                scene.add(*(Dot(point, curve.colour, 3) for point in run))
    _draw_legend(scene, [c for c, line in zip(curves, heights, strict=True) if set(line) != {None}])
    if abs(top) + abs(bottom) < 300:
        x, y = 10 / (across(1) - across(0)), 8 / (up(bottom) - up(bottom + 1))
        x_range, y_range = (steps[0] - x, steps[-1] + x), (10 ** (floor - y), 10 ** (top + y))
        scene.axes = Axes(box, x_range, y_range, is_logarithmic=True)
    return scene


def _decade(value: Scalar | None) -> float | None:
    if value is None or not is_finite(value):
        return None
    above, below = value.as_integer_ratio()
    return math.log10(abs(above)) - math.log10(below) if above else -math.inf


def _power(exponent: int) -> str:
    return (
        f"{10.0**exponent:g}"
        if abs(exponent) < 4
        else "10" + str(exponent).translate(_SUPERSCRIPTS)
    )


def _draw_legend(scene: Scene, curves: Sequence[Curve]) -> None:
    at = (_PLOT.left, 15.0)
    for name, colour in {curve.name: curve.colour for curve in curves}.items():
        label = Label(moved(at, (1, 0), 22), name, colour, 14, "start")
        scene.add(Shape([at, moved(at, (1, 0), 16)], colour, width=3), label)
        at = (label.box.right + 10, at[1])
