"""A certificate for a changed model says nothing of the model without that change."""

from __future__ import annotations

from collections.abc import Iterable

from exactlp.trusted.changes import Change, size_text
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.implication import Implication
from exactlp.trusted.messages import counted, excerpt
from exactlp.trusted.problem import Problem, numbers_of
from exactlp.trusted.simplest import simplest


def require_changes(problem: Problem | Implication, recorded: Iterable[Change]) -> None:
    """Reject a certificate that records a change which this model lacks, and name the flags."""
    if missing := [change for change in recorded if _lacks(problem, change)]:
        flags = " and ".join(excerpt(change.flag, 200) + _size(change) for change in missing)
        calls = " and ".join(excerpt(change.in_python, 200) for change in missing)
        raise InvalidCertificate(
            f"the certificate is for a changed model: give {flags}, or use {calls} in Python"
        )


def count_simplifiable(problem: Problem) -> int:
    """How many of the model's numbers are near a much shorter fraction."""
    return sum(simplest(number) is not number for number in numbers_of(problem))


def _lacks(problem: Problem | Implication, change: Change) -> bool:
    """A model that the flag would leave as it is does not lack the change.

    Integer columns are the checker's own concern, since they decide which claims it takes.
    """
    if isinstance(problem, Implication):
        return change not in problem.changes
    if change in problem.changes or change.flag in problem._earlier_flags or change.name == "relax":
        return False
    if change.name == "simplest":
        is_made = any(made.name == "simplest" for made in problem.changes)
        return not is_made and count_simplifiable(problem) > 0
    if change.name == "convexify":
        try:
            return problem.convexified() is not problem
        except InputError:
            return True
    return True


def _size(change: Change) -> str:
    if change.name == "simplest":
        return f" (which changed {counted(int(change.size), 'number')})"
    if change.name == "convexify":
        return f" (which moved the diagonal of Q by {excerpt(size_text(change.size))})"
    return ""
