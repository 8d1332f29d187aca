"""Which pictures a proof gets, and their captions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactlp.solver.result import Result
from exactlp.teaching.constraints import MOST_LINES, Model
from exactlp.teaching.derivations.derivation import Derivation
from exactlp.teaching.document import Figure, Name, Text, text
from exactlp.teaching.pictures.clipping import Point, coordinates
from exactlp.teaching.pictures.cone import cone
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.pictures.normals import normals
from exactlp.teaching.pictures.plane import plane
from exactlp.teaching.pictures.scene import shortened
from exactlp.teaching.pictures.space import space
from exactlp.teaching.pictures.subject import Subject
from exactlp.trusted.numbers import ZERO

_MOST_FACES = 24
_MOST_COLUMNS = 10


def subject_of(model: Model, proof: Derivation, result: Result) -> Subject | None:
    """A conflict among two or three variables can be drawn, however large the model."""
    variables: Sequence[str] = model.variables
    if proof.point is not None:
        sides = model.constraints if len(variables) in (2, 3) else []
    else:
        sides = [side for _, side in proof.parts]
        if len(variables) == 2 and model.is_small:
            sides = model.constraints
        elif len(used := model.used(side.terms for side in sides)) > 1 or len(variables) > 3:
            variables = used
        else:
            variables = model.used([list(dict.fromkeys([*used, *variables]))[:2]])
        if not any(side.terms for _, side in proof.parts):
            return None
    most = {2: 2 * MOST_LINES, 3: _MOST_FACES}.get(len(variables), -1)
    if len(sides) > most:
        return None
    return Subject(model, variables, sides, proof.parts, proof.point, proof.ray, result.objective)


def region_figure(subject: Subject) -> list[Figure]:
    scene = plane(subject) if len(subject.variables) == 2 else space(subject)
    return [] if scene is None else [Figure("region", scene, _region_caption(subject))]


def _region_caption(subject: Subject) -> Text:
    is_flat, name = len(subject.variables) == 2, Name(subject.model.objective_name)
    if subject.point is None:
        if is_flat:
            return text("Each constraint allows its shaded side. No point is allowed by all.")
        return text(
            "The conflict: what the other members allow lies wholly on the wrong side of the "
            "last one's plane, whose arrow points to the side that it allows."
        )
    if subject.ray is not None:
        return text("The region is open, and {} improves all along the ray.", name)
    if not is_flat:
        return text("The feasible region. The red point is optimal.")
    if not subject.parts:
        return text("The feasible region is yellow, and the red point is optimal.")
    return text(
        "The feasible region is yellow, and {} is constant on each red line. At the optimum, the "
        "weighted normals of the tight constraints add up to the red arrow, along which it grows.",
        name,
    )


def normals_figure(subject: Subject) -> list[Figure]:
    scene = normals(subject) if len(subject.variables) == 2 else None
    if scene is None:
        return []
    end = "come back to 0: every variable cancels"
    if subject.point is not None:
        end = "reach the objective's own coefficients"
    caption = text("Each arrow is a left side times its multiplier. Head to tail, they {}.", end)
    return [Figure("normals", scene, caption)]


def path_figure(subject: Subject, frames: Sequence[Frame], caption: Text) -> list[Figure]:
    scene = plane(subject, frames) if len(subject.variables) == 2 else space(subject, frames)
    return [] if scene is None else [Figure("path", scene, caption)]


def cone_figure(model: Model, result: Result) -> list[Figure]:
    """For a model that is Ax = b with x ≥ 0, or two rows that become so with their slacks."""
    problem, names = model.problem, model.problem.row_names
    if not model.is_small or len(names) < 2 or not 0 < len(model.variables) <= _MOST_COLUMNS:
        return []
    rows = [model.sides("row", name) for name in names]
    is_standard = set(problem.column_lower) == {0} and set(problem.column_upper) == {None}
    if not is_standard or any(len(sides) != 1 for sides in rows):
        return []
    sides = [side for (side,) in rows]
    if len(names) > 2 and any(side.relation != "=" for side in sides):
        return []
    columns: dict[str, Point] = {}
    x: dict[str, Fraction] = {}

    def add(name: str, column: Point, weight: Fraction) -> None:
        while name in columns:
            name += "′"
        columns[name], x[name] = column, weight

    for name in model.variables:
        column = tuple(side.terms.get(name, ZERO) for side in sides)
        add(shortened(name, 16), column, result.x.get(name, ZERO))
    for side in sides:
        if side.relation != "=":
            sign = Fraction(1 if side.relation == "≤" else -1)
            slack = side.slack(result.x) if result.x else ZERO
            add(f"{shortened(side.name, 12)} slack", coordinates({side.name: sign}, names), slack)
    b, is_apart = tuple(side.bound for side in sides), result.status == "infeasible"
    y = coordinates(result.y, names) if is_apart else None
    scene = cone(columns, b, names, None if is_apart else x, y)
    return [Figure("cone", scene, cone_caption(is_apart, len(names)))]


def cone_caption(is_apart: bool, height: int) -> Text:
    shadow = f" This is a flat shadow of {height} dimensions." * (height > 2)
    if is_apart:
        return text(
            "The cone of the columns is yellow. It lies on one side of the hyperplane whose normal "
            "is $y$, and the right-hand side $b$ on the other.{}",
            shadow,
        )
    return text(
        "The cone of the columns is yellow, and the right-hand side $b$ lies in it: the green "
        "steps along the columns reach it.{}",
        shadow,
    )
