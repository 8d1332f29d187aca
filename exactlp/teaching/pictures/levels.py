"""The curves in the plane on which the objective is constant."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from exactlp.teaching.pictures.clipping import HalfSpace, inner
from exactlp.teaching.pictures.scene import Pixel, moved
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import Window, direction
from exactlp.trusted.problem import sense_sign

_SPACING = 64
_RAYS = 180
_FAR = 4000.0


def level_curves(subject: Subject, window: Window) -> list[list[Pixel]]:
    """The first goes through the subject's point."""
    assert subject.point is not None
    point, slope = subject.at(subject.point), subject.at(subject.model.gradient(subject.point))
    if subject.model.problem.quadratic:
        return _curved(subject, window)
    if not any(slope):
        return []
    at, way = window.pixel(point), direction(window.normal(slope))
    sign = 1 if (subject.model.problem.sense == "min") == (subject.ray is None) else -1
    stops = [point, *(window.point(moved(at, way, sign * k * _SPACING)) for k in range(1, 5))]
    return [window.boundary(HalfSpace(slope, inner(slope, stop))) for stop in stops]


def _curved(subject: Subject, window: Window) -> list[list[Pixel]]:
    """A convex function's level curve is met once by each ray from a point below it."""
    assert subject.point is not None
    problem, scales = subject.model.problem, window.scales
    slope = window.normal(subject.at(subject.model.gradient(subject.point)))
    bends = {(i, j): q / (scales[i] * scales[j]) for i, j, q in problem.quadratic}
    size = max(map(abs, [*slope, *bends.values()])) * (sense_sign(problem))
    g = np.array([float(a / size) for a in slope])
    h = np.array([[float(bends.get((i, j), Fraction(0)) / size) for j in (0, 1)] for i in (0, 1)])
    at, box = np.array(window.pixel(subject.at(subject.point))), window.box
    grid = np.mgrid[box.left : box.right : 60j, box.top : box.bottom : 60j].reshape(2, -1).T - at
    values = grid @ g + ((grid @ h) * grid).sum(axis=1) / 2
    base, least = (grid[values.argmin()], values.min()) if values.min() < 0 else (0 * at, 0.0)
    angles = np.linspace(0, 2 * math.pi, _RAYS + 1)
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    a, b = ((rays @ h) * rays).sum(axis=1) / 2, rays @ (g + h @ base)
    first = math.sqrt(-least) or math.sqrt(values.max()) / 6
    heights = [-least, *((first * share) ** 2 for share in (0.5, 1.5, 2, 2.5))]
    curves = []
    for height in heights:
        below = b + np.sqrt(np.maximum(b * b + 4 * a * height, 0))
        lengths = np.minimum(2 * height / np.maximum(below, 1e-300 + height / _FAR), _FAR)
        curves.append([(x, y) for x, y in (at + base + rays * lengths[:, None]).tolist()])
    return curves
