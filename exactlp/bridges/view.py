"""What `certify` and `conflict` need from a model, whichever library built it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from exactlp.runtime.budget import Budget


class View:
    """A model as an exact `problem`. Its `auxiliary_rows` are the library's, not the user's."""

    auxiliary_rows: frozenset[str] = frozenset()

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def answer(self, given: Any, budget: Budget) -> Any:
        """What `certify` should judge: what it was given, or else what the model holds."""
        return given
