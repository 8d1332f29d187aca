"""Which pictures a proof gets, and their captions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactlp.solver.result import Result
from exactlp.teaching.algebra import label
from exactlp.teaching.constraints import MOST_LINES, Model
from exactlp.teaching.derivations.derivation import Derivation
from exactlp.teaching.document import Figure, Name, Text, series, text
from exactlp.teaching.pictures.clipping import Point, coordinates
from exactlp.teaching.pictures.cone import cone
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.pictures.normals import normals
from exactlp.teaching.pictures.plane import plane
from exactlp.teaching.pictures.scene import Scene, shortened
from exactlp.teaching.pictures.space import space, standing_apart
from exactlp.teaching.pictures.subject import Subject
from exactlp.trusted.numbers import ZERO

_MOST_FACES = 24
_MOST_COLUMNS = 10
_MOST_NAMED = 6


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


def drawn(subject: Subject, frames: Sequence[Frame] = ()) -> Scene | None:
    return plane(subject, frames) if len(subject.variables) == 2 else space(subject, frames)


def region_figure(subject: Subject) -> list[Figure]:
    subject = subject.flattened()
    if (scene := drawn(subject)) is None:
        return []
    caption = _conflict_caption if subject.point is None else _region_caption
    return [Figure("region", scene, caption(subject, scene))]


def _conflict_caption(subject: Subject, scene: Scene) -> Text:
    relations = {side.relation for side in subject.members}
    if len(subject.variables) == 2:
        kinds = ["inequality allows its shaded side"] * (relations != {"="})
        kinds += ["equation allows only its line"] * ("=" in relations)
        said = text("Each {}. No point is allowed by all.", ", and each ".join(kinds))
        if subject.within is not None:
            equation, name = subject.within
            return text("The plane of {}, which fixes {}. {}", label(equation), Name(name), said)
        is_part = any(side.kind == "row" for side in set(subject.constraints) - {*subject.members})
        return said + text(" A thin line is not part of the conflict.") * is_part
    apart = standing_apart(subject)
    assert apart is not None
    others = series((label(side) for side in subject.members if side is not apart), _MOST_NAMED)
    shape = "only the yellow point" if "point" in scene.features else "the shaded set"
    if not others:
        return text("The plane of {}.", label(apart))
    said = text("Together, {} allow {}. ", others, shape)
    if "arrow" not in scene.features:
        return said + text("The plane of {} misses it.", label(apart))
    wrong = "It lies on the wrong side of the plane of {}, whose arrow points to the allowed side."
    return said + text(wrong, label(apart))


def _region_caption(subject: Subject, scene: Scene) -> Text:
    name = Name(subject.model.objective_name)
    if subject.ray is not None:
        return text("The feasible region is unbounded, and {} improves all along the ray.", name)
    if "region" not in scene.features:
        said = text("The red point is the only feasible one.")
    else:
        which = "optimal" if subject.has_objective else "in it"
        colour = "yellow" if len(subject.variables) == 2 else "shaded"
        said = text("The feasible region is {}, and the red point is {}.", colour, which)
    if "levels" in scene.features:
        curve = "curve" if subject.model.problem.quadratic else "line"
        said += text(" On each red {}, {} is constant.", curve, name)
    if "normals" in scene.features:
        said += text(
            " The weighted normals of the tight constraints add up to its gradient, the red arrow."
        )
    return said


def normals_figure(subject: Subject) -> list[Figure]:
    scene = normals(subject) if len(subject.variables) == 2 else None
    if scene is None:
        return []
    end = "come back to 0: every variable cancels"
    if subject.point is not None:
        is_curved = bool(subject.model.problem.quadratic)
        end = "reach the objective's " + ("gradient" if is_curved else "own coefficients")
    caption = text("Each arrow is a left side times its multiplier. Head to tail, they {}.", end)
    return [Figure("normals", scene, caption)]


def path_figure(subject: Subject, frames: Sequence[Frame], caption: Text) -> list[Figure]:
    if len(subject.variables) == 3 and not _shows_something(subject, frames):
        return []
    scene = drawn(subject, frames)
    return [] if scene is None else [Figure("path", scene, caption)]


def _shows_something(subject: Subject, frames: Sequence[Frame]) -> bool:
    """In space, a point that never moves does not, and nor does one adrift among several planes."""
    places = {subject.at(frame.point) for frame in frames if frame.point is not None}
    planes = sum(side.relation == "=" for side in subject.members) * (subject.point is None)
    return len(places) > 1 and (planes < 2 or frames[0].is_vertex)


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
    scene = cone(
        columns, b, names, None if is_apart else x, y, (model.letter("b"), model.letter("y"))
    )
    return [Figure("cone", scene, cone_caption(scene, is_apart, len(names)))]


def cone_caption(scene: Scene, is_apart: bool, height: int) -> Text:
    shadow = f" This is a flat shadow of {height} dimensions." * (height > 2)
    if is_apart:
        return text(
            "The cone of the columns is yellow. It lies on one side of the hyperplane{}, and the "
            "right-hand side $b$ on the other.{}",
            text(" whose normal is $y$") if "normals" in scene.features else (),
            shadow,
        )
    return text(
        "The cone of the columns is yellow, and the right-hand side $b$ lies in it: the green "
        "steps along the columns reach it.{}",
        shadow,
    )
