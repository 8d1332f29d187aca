"""What the stories of all the methods have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol, TypeVar

from exactlp.methods.iterate import Iterate, Scalar
from exactlp.model.constraints import Constraint, Kind
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import (
    Block,
    Filler,
    Name,
    Step,
    Text,
    note,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.numerals import brief, is_finite, size
from exactlp.teaching.pictures.iterates import Frame

T = TypeVar("T")

SHORTENED = note("To keep the fractions short, this point was rounded from the one reached.")
CHECKED = "The checker has tested this."
MOST_NAMED = 6
_MOST_ROWS = 12
_MOST_ROWS_IF_LARGE = 4


@dataclass(frozen=True)
class StepText:
    title: str | Text
    blocks: list[Block]
    frame: Frame = field(default_factory=Frame)


class Story(Protocol):
    """A module that describes one method's steps."""

    TITLE: str

    def caption(self, frames: Sequence[Frame], is_flat: bool) -> Text: ...

    def introduction(self, model: Model) -> list[Block]: ...

    def describe(self, model: Model, step: Iterate) -> StepText: ...


class Side(Protocol):
    """A record's reference to one side of a row or of a column's bounds."""

    @property
    def kind(self) -> Kind: ...
    @property
    def name(self) -> str: ...
    @property
    def side(self) -> str: ...


def numbered(texts: Sequence[StepText], numbers: Iterable[int]) -> list[Step]:
    pairs = zip(numbers, texts, strict=False)
    return [Step(text("Step {}. {}", k, each.title), each.blocks) for k, each in pairs]


def constraint(model: Model, reference: Side) -> Constraint:
    return model.side(reference.kind, reference.name, reference.side == "lower")


def named(model: Model, references: Sequence[Side]) -> Text:
    return series((algebra.label(constraint(model, side)) for side in references), MOST_NAMED)


def exactly(values: Mapping[str, Scalar]) -> dict[str, Fraction] | None:
    if not all(map(is_finite, values.values())):
        return None
    return {name: Fraction(value) for name, value in values.items()}


def multipliers(step: Iterate) -> dict[str, Fraction]:
    """What a method offers as Farkas multipliers. Popov's are its shifts, with the sign turned."""
    if (shift := getattr(step, "shift", None)) is not None:
        return {name: -u for name, u in (exactly(shift) or {}).items()}
    return exactly(step.y) or {}


def drawable(model: Model, values: Mapping[str, Scalar]) -> dict[str, Fraction] | None:
    return exactly(values) if values and len(model.variables) <= 3 else None


def entries(values: Mapping[str, Scalar]) -> Text:
    """All of a short vector, and the largest entries of a long one."""
    if len(values) <= MOST_NAMED + 1:
        return algebra.assignments(values) or ("none",)
    chosen = sorted(values, key=lambda name: -size(values[name]))[:3]
    shown = algebra.assignments({name: values[name] for name in chosen})
    return text("{} (the largest of {})", shown, len(values))


def by_row(values: Mapping[str, Scalar]) -> Text:
    """Numbers that belong to rows, the largest of them if they are many."""
    is_short = len(values) <= MOST_NAMED + 1
    chosen = list(values) if is_short else sorted(values, key=lambda n: -size(values[n]))[:3]
    shown = series(text("{} for {}", brief(values[name]), Name(name)) for name in chosen)
    return (shown or ("none",)) if is_short else text("{} (the largest of {})", shown, len(values))


def position(model: Model, step: Iterate, subject: str = "The point") -> Block:
    value: Text = ()
    if step.objective is not None and (model.cost or model.problem.quadratic):
        value = text(", where ${} = {}$", Name(model.objective_name), brief(step.objective))
    return paragraph("{} is at {}{}.", subject, entries(step.x), value)


def standing(sides: Iterable[Constraint], point: Mapping[str, Scalar]) -> Text:
    """Whether the sides of one row hold at a point."""
    if (exact := exactly(point)) is None:
        return ()
    slacks = [-abs(s.slack(exact)) if s.relation == "=" else s.slack(exact) for s in sides]
    if not slacks:
        return text("has no bound")
    if (least := min(slacks)) < 0:
        return text("violated by {}", brief(-least, 3))
    return text("holds, with slack {}", brief(least, 3)) if least else text("holds exactly")


def foremost(model: Model, items: Iterable[T], weight: Callable[[T], Scalar]) -> list[T]:
    """The items for a table in a step: all in their order, or the heaviest if they are too many."""
    shown, room = list(items), _MOST_ROWS if model.is_small else _MOST_ROWS_IF_LARGE
    return shown if len(shown) <= room else sorted(shown, key=weight, reverse=True)[:room]


def listed(head: Sequence[str], rows: Iterable[Sequence[Filler]], count: int) -> list[Block]:
    """A table of the first of `count` rows."""
    shown = list(rows)
    blocks: list[Block] = [table(head, shown)] if shown else []
    return blocks + [note("And {} more.", count - len(shown))] * (count > len(shown))
