"""What the package's functions need from a model, whichever library built it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import listing
from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from collections.abc import Sequence

    from exactlp.runtime.budget import Budget


class View:
    """A model as an exact `problem`. Its `auxiliary_rows` are the library's, not the user's.

    `notes` say where the problem is not quite what the user wrote.
    """

    auxiliary_rows: frozenset[str] = frozenset()
    notes: tuple[str, ...] = ()

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def answer(self, given: Any, budget: Budget) -> Any:
        """What `certify` should judge: what it was given, or else what the model holds."""
        return given


def unsupported(feature: str, names: Sequence[str] = ()) -> InputError:
    """The refusal of a part of a model that no `Problem` can hold."""
    which = f" ({listing(list(names))})" if names else ""
    return InputError(f"the model has {feature}{which}, which exactlp does not handle")
