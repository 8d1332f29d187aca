"""The vertices of a picture, each with what the page says when the reader points at it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from exactlp.linalg.echelon import independent_positions
from exactlp.model.constraints import Constraint
from exactlp.teaching.pictures import labels
from exactlp.teaching.pictures.canvas import Canvas
from exactlp.teaching.pictures.clipping import Point
from exactlp.teaching.pictures.subject import Subject


def draw_vertices(canvas: Canvas, subject: Subject, candidates: Iterable[Point]) -> None:
    """A corner that is only where the picture cuts the region off is no vertex."""
    for point in dict.fromkeys(candidates):
        normals = (subject.half(side).normal for side in _tight(subject, point))
        if len(list(independent_positions(normals))) == len(point):
            canvas.dot(point, "ink", 3.5, note=describe(subject, point))


def describe(subject: Subject, point: Point) -> str:
    said = [labels.coordinates(point) + ".", f"Tight: {_names(_tight(subject, point)) or 'none'}."]
    excesses = {side: subject.half(side).excess(point) for side in subject.constraints}
    if violated := [s for s, e in excesses.items() if e < 0 or (e and s.relation == "=")]:
        said.append(f"Violated: {_names(violated)}.")
    elif subject.point is not None and subject.has_objective:
        value = subject.model.value(dict(zip(subject.variables, point, strict=True)))
        said.append(labels.equation(subject.model.objective_name, value) + ".")
    return " ".join(said)


def _tight(subject: Subject, point: Point) -> list[Constraint]:
    return [s for s in subject.constraints if s.terms and not subject.half(s).excess(point)]


def _names(sides: Sequence[Constraint]) -> str:
    return ", ".join(map(labels.name_of, sides))
