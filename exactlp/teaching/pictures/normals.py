"""The weighted normals, head to tail. They close up, or they reach the objective."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate

from exactlp.teaching.numerals import brief
from exactlp.teaching.pictures import clipping, labels
from exactlp.teaching.pictures.clipping import Point, added
from exactlp.teaching.pictures.labels import LabelRequest
from exactlp.teaching.pictures.scene import Box, Dot, Scene, colour_of, moved, shortened, unit
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.pictures.window import Window
from exactlp.trusted.numbers import ZERO

_ORIGIN: Point = (ZERO, ZERO)
_PLOT = Box(72, 10, 530, 288)
_APART = 5


def normals(subject: Subject) -> Scene | None:
    parts = [(weight, side) for weight, side in subject.parts if side.terms]
    if not parts:
        return None
    vectors = [added(_ORIGIN, subject.at(side.terms), weight) for weight, side in parts]
    stops: list[Point] = list(accumulate(vectors, added, initial=_ORIGIN))
    window = Window.around(*clipping.extent(stops), Fraction(1, 4), _PLOT, ratio=None)
    scene = Scene("The weighted normals of the constraints, head to tail", height=340)
    window.draw_axes(scene, [f"coefficient of {shortened(name, 11)}" for name in subject.variables])
    arrows = []
    for k, part in enumerate(parts):
        weight, side = subject.model.shown(*part)
        name = labels.name_of(side)
        said = f"{labels.number(brief(weight))} × {name if side.kind == 'row' else f'({name})'}"
        arrows.append((stops[k], stops[k + 1], colour_of(side), said))
    if any(stops[-1]):
        name = shortened(subject.model.objective_name, 16)
        is_curved = bool(subject.model.problem.quadratic)
        arrows.append((_ORIGIN, stops[-1], "red", f"slope of {name}" if is_curved else name))
    middle, requests = window.pixel(clipping.centre(stops)), []
    is_flat = all(a * vectors[0][1] == b * vectors[0][0] for a, b in vectors)
    u, v = unit(window.pixel(stops[0]), window.pixel(stops[1]))
    for k, (tail, head, colour, said) in enumerate(arrows):
        # Arrows on one line are drawn side by side.
        aside = _APART * (2 * k + 1 - len(arrows)) * is_flat
        start, end = (moved(window.pixel(point), (v, -u), aside) for point in (tail, head))
        scene.arrow(start, end, colour, 3.2 if colour == "red" else 2.4)
        requests.append(LabelRequest(said, colour, labels.beside(start, end, unit(middle, start))))
    scene.add(Dot(window.pixel(_ORIGIN), "ink", 3.5))
    labels.place(scene, requests, window.box)
    return scene
