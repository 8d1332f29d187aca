"""Where the objective is constant: curves in the plane, and the stops of the page's slider."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from exactlp.teaching.pictures import labels
from exactlp.teaching.pictures.clipping import HalfSpace
from exactlp.teaching.pictures.scene import Level, Mark, Pixel
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import Window, ticks
from exactlp.trusted.problem import sense_sign

_STOPS = 30
_LEVELS_ABOVE = 8
_RAYS = 120
_FAR = 4000.0


def slider(
    subject: Subject, values: Sequence[Fraction], draw: Callable[[Fraction], Sequence[Mark]]
) -> list[Level]:
    """Round levels across these values of the objective, and the one at the subject's point."""
    assert subject.point is not None
    model, own = subject.model, subject.model.value(subject.point)
    if min(values) == max(values):
        return []
    levels = []
    for value in sorted({own, *ticks(min(values), max(values), _STOPS)}):
        verdict = "a feasible point does better"
        if subject.value == value:
            verdict = "the optimum"
        elif subject.value is not None and sense_sign(model.problem) * (value - subject.value) < 0:
            verdict = "no feasible point reaches it"
        if marks := draw(value):
            said = f"{labels.equation(model.objective_name, value)}: {verdict}."
            levels.append(Level(said, marks, value == own))
    return levels


def level_plane(subject: Subject, value: Fraction) -> HalfSpace:
    """Its boundary is where a linear objective has this value."""
    return HalfSpace(subject.at(subject.model.cost), value - subject.model.problem.constant)


class Contours:
    """The level curves of the objective within a window. `values` span those that it shows."""

    def __init__(self, subject: Subject, window: Window) -> None:
        assert subject.point is not None
        self._subject, self._window, model = subject, window, subject.model
        self._own = model.value(subject.point)
        corners = (dict(zip(subject.variables, p, strict=True)) for p in window.corners)
        self.values = [self._own, *map(model.value, corners)]
        if model.problem.quadratic:
            self._find_lowest()

    def _find_lowest(self) -> None:
        """In pixels about the point, the objective is its value plus size·(gᵀp + pᵀHp/2)."""
        subject, window = self._subject, self._window
        assert subject.point is not None
        problem, scales, box = subject.model.problem, window.scales, window.box
        slope = window.normal(subject.at(subject.model.gradient(subject.point)))
        bends = {(i, j): q / (scales[i] * scales[j]) for i, j, q in problem.quadratic}
        self._size = size = max(map(abs, [*slope, *bends.values()])) * sense_sign(problem)
        g = np.array([float(a / size) for a in slope])
        h = np.array([[float(bends.get((i, j), 0) / size) for j in (0, 1)] for i in (0, 1)])
        at = np.array(window.pixel(subject.at(subject.point)))
        grid = np.mgrid[box.left : box.right : 60j, box.top : box.bottom : 60j]
        offsets = np.vstack([grid.reshape(2, -1).T - at, [0, 0]])
        heights = offsets @ g + ((offsets @ h) * offsets).sum(axis=1) / 2
        lowest, self._least = offsets[heights.argmin()], float(heights.min())
        angles = np.linspace(0, 2 * math.pi, _RAYS + 1)
        self._rays = rays = np.column_stack([np.cos(angles), np.sin(angles)])
        self._base = at + lowest
        self._bend, self._slope = ((rays @ h) * rays).sum(axis=1) / 2, rays @ (g + h @ lowest)
        # The objective grows fast far off, and the levels that matter are near the optimum.
        depth = Fraction(self._least) * size
        farthest = max(self.values, key=lambda value: abs(value - self._own))
        near = self._own - _LEVELS_ABOVE * depth
        is_nearer = depth and abs(near - self._own) < abs(farthest - self._own)
        self.values = [self._own + depth, near if is_nearer else farthest]

    def at(self, value: Fraction) -> list[list[Pixel]]:
        """The pieces of one level's curve that are in the window."""
        window = self._window
        if not self._subject.model.problem.quadratic:
            ends = window.boundary(level_plane(self._subject, value))
            return [ends] if ends else []
        # A convex function's level curve is met once by each ray from a point below it.
        height = float((value - self._own) / self._size) - self._least
        if height <= 0:
            return []
        a, b = self._bend, self._slope
        below = b + np.sqrt(np.maximum(b * b + 4 * a * height, 0))
        lengths = np.minimum(2 * height / np.maximum(below, 1e-300 + height / _FAR), _FAR)
        curve = [(x, y) for x, y in (self._base + self._rays * lengths[:, None]).tolist()]
        runs: list[list[Pixel]] = []
        for start, end in filter(None, (window.box.cut(*ends) for ends in pairwise(curve))):
            if runs and math.dist(runs[-1][-1], start) < 0.01:
                runs[-1].append(end)
            else:
                runs.append([start, end])
        return runs
