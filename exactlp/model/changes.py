"""The changes that were made to a model, in words."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from exactlp.trusted.changes import Change
from exactlp.trusted.messages import counted

_WORDING: dict[str, Callable[[Change], str]] = {
    "relax": lambda change: (
        f"This is about the relaxation, with {counted(int(change.size), 'integer variable')} "
        "made continuous."
    ),
}


def change_notes(changes: Iterable[Change]) -> list[str]:
    """A sentence for each change."""
    return [_WORDING[change.name](change) for change in changes]
