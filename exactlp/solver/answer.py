"""What every answer has: the changes made to its model, and a report as text and as a dict."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from exactlp.trusted.changes import Change
from exactlp.trusted.display import RENDERERS
from exactlp.trusted.problem import Problem, Sense


class ModelSummary(NamedTuple):
    """What a report says of the model. An answer carries this and not the model, to stay small."""

    name: str = ""
    sense: Sense = "min"
    rows: int = 0
    columns: int = 0
    is_quadratic: bool = False


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer:
    """The base of all answers. `changes` lists what was changed in the model on request."""

    changes: tuple[Change, ...] = ()
    _summary: ModelSummary = field(default=ModelSummary(), compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json. Exact numbers are strings."""
        return dict(RENDERERS["dict"](self))

    def __str__(self) -> str:
        """What the command prints."""
        return str(RENDERERS["text"](self))


A = TypeVar("A", bound=Answer)


def about(problem: Problem, answer: A) -> A:
    """The answer, with a record of the model that it is about."""
    size = len(problem.row_names), len(problem.column_names)
    summary = ModelSummary(problem.name, problem.sense, *size, bool(problem.quadratic))
    return replace(answer, changes=problem.changes, _summary=summary)
