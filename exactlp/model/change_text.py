"""What each change of a model did, in words. Reports, pages and exported files all use these."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction

from exactlp.trusted.changes import Change, size_text
from exactlp.trusted.messages import counted

# By a change's name, what it did, given its size.
_WORDINGS: dict[str, Callable[[Fraction], str]] = {
    "relax": lambda size: (
        f"made {counted(int(size), 'integer column')} continuous, so this is about the relaxation"
    ),
    "loosen": lambda size: f"moved each row bound b outward by {size_text(size)} * max(1, |b|)",
    "convexify": lambda size: f"made Q semidefinite by moving its diagonal by {size_text(size)}",
    "simplest": lambda size: (
        f"replaced {counted(int(size), 'number')} by a much shorter fraction within rounding"
    ),
}


def change_text(change: Change) -> str:
    """A sentence that begins with the flag. A later release's change has only the flag."""
    wording = _WORDINGS.get(change.name, lambda _: "changed the model")
    return f"{change.flag} {wording(change.size)}"


def change_notes(changes: Iterable[Change]) -> list[str]:
    """Whole sentences, for a page or a comment in a file."""
    return [f"The model was changed: {change_text(change)}." for change in changes]
