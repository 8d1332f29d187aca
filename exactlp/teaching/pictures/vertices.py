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
        normals = (subject.at(side.terms) for side in _tight(subject, point))
        if len(list(independent_positions(normals))) == len(point):
            canvas.dot(point, "ink", 3.5, note=describe(subject, point))


def describe(subject: Subject, point: Point) -> str:
    x = dict(zip(subject.variables, point, strict=True))
    tight = _tight(subject, point)
    said = [labels.coordinates(point) + ".", f"Tight: {_names(tight) or 'none'}."]
    violated = [
        side
        for side in subject.constraints
        if side.slack(x) < 0 or (side.relation == "=" and side.slack(x))
    ]
    if violated:
        said.append(f"Violated: {_names(violated)}.")
    elif subject.point is not None and subject.has_objective:
        said.append(labels.equation(subject.model.objective_name, subject.model.value(x)) + ".")
    return " ".join(said)


def _tight(subject: Subject, point: Point) -> list[Constraint]:
    x = dict(zip(subject.variables, point, strict=True))
    return [side for side in subject.constraints if side.terms and not side.slack(x)]


def _names(sides: Sequence[Constraint]) -> str:
    return ", ".join(map(labels.name_of, sides))
