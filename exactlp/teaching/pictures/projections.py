"""The pictures of an elimination: each system, and the shadow that it casts along a variable."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactlp.model.constraints import Constraint, Terms
from exactlp.teaching.by_hand.elimination import Inequality
from exactlp.teaching.constraints import over
from exactlp.teaching.numerals import brief
from exactlp.teaching.pictures import clipping, labels
from exactlp.teaching.pictures.plane import plane
from exactlp.teaching.pictures.scene import Box, Dot, Label, Scene, Shape, colour_of, shortened
from exactlp.teaching.pictures.space import space
from exactlp.teaching.pictures.subject import Shadow, Subject
from exactlp.trusted.numbers import ONE

_MOST_DRAWN = 24
_MOST_ON_A_LINE = 8
_LEFT, _RIGHT, _AXIS = 50.0, 490.0, 300.0
_ROW = 30


def as_constraint(each: Inequality) -> Constraint:
    relation = "≥" if each.relation == ">" else each.relation
    return Constraint("row", f"({each.number})", each.number - 1, each.terms, relation, each.bound)


def picture(
    system: Sequence[Inequality],
    variables: Sequence[str],
    point: Terms | None,
    conflict: Sequence[Inequality] = (),
    shadow: tuple[str, Sequence[Inequality]] | None = None,
    is_chosen: bool = False,
) -> Scene | None:
    """Without a `point` that meets the system, `conflict` names the members that none can meet."""
    sides = {each: as_constraint(each) for each in system if each.terms}
    if not 0 < len(variables) <= 3 or not 0 < len(sides) <= _MOST_DRAWN:
        return None
    if len(variables) == 1:
        value = point[variables[0]] if point is not None and is_chosen else None
        return _line(list(sides)[:_MOST_ON_A_LINE], variables[0], value, point is not None)
    subject = Subject(
        over(variables),
        variables,
        list(sides.values()),
        [(ONE, sides[each]) for each in conflict if each in sides],
        point,
        is_answer=is_chosen,
        shadow=shadow and Shadow(shadow[0], [as_constraint(e) for e in shadow[1] if e.terms]),
        strict=[side for each, side in sides.items() if each.relation == ">"],
    )
    subject = subject.flattened()
    return plane(subject) if len(subject.variables) == 2 else space(subject)


def blank(count: int) -> Scene:
    said = f"{count} variables are too many to draw" if count > 3 else "nothing to draw here"
    scene = Scene("No picture")
    scene.add(Label((scene.width / 2, scene.height / 3), said, "muted"))
    return scene


def _line(system: list[Inequality], name: str, value: Fraction | None, is_met: bool) -> Scene:
    """Each inequality is a half-line above the axis, and what they share is marked on it."""
    ends = {each: each.bound / each.terms[name] for each in system}
    marked = list(dict.fromkeys([*([] if value is None else [value]), *ends.values()]))
    (low,), (high,) = clipping.extent([(v,) for v in marked])

    def across(v: Fraction) -> float:
        return _LEFT + (_RIGHT - _LEFT) * (0.2 + 0.6 * float((v - low) / (high - low)))

    scene, first, last = Scene("The inequalities on a line"), _LEFT, _RIGHT
    requests = []
    for k, (each, end) in enumerate(ends.items(), 1):
        x, y, colour = across(end), _AXIS - _ROW * k, colour_of(as_constraint(each))
        is_lower, is_equation = each.terms[name] > 0, each.relation == "="
        first = max(first, x) if is_lower or is_equation else first
        last = min(last, x) if not is_lower or is_equation else last
        scene.add(Shape([(x, y), (x, _AXIS)], colour, width=0.8, is_dashed=True))
        if not is_equation:
            scene.arrow((x, y), (_RIGHT if is_lower else _LEFT, y), colour)
        scene.add(Dot((x, y), colour, 5.5), *[Dot((x, y), "paper", 3.5)] * (each.relation == ">"))
        spots = labels.around((x, y), (-1 if is_lower else 1, 0))
        requests.append(labels.LabelRequest(f"({each.number})", colour, spots))
    if is_met:
        scene.add(Shape([(first, _AXIS), (last, _AXIS)], "region", width=9))
    scene.arrow((_LEFT - 20, _AXIS), (_RIGHT + 24, _AXIS), "ink", 1.2)
    scene.add(Label((_RIGHT + 24, _AXIS + 44), shortened(name, 16), anchor="end"))
    for v in marked:
        at, colour = (across(v), _AXIS), "red" if v == value else "ink"
        scene.add(Dot(at, colour, 6 if v == value else 3))
        spots = labels.around(at, (0, 1))
        requests.append(labels.LabelRequest(labels.number(brief(v)), colour, spots))
    labels.place(scene, requests, Box(0, 0, scene.width, scene.height))
    return scene
