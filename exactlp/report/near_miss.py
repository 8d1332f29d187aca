"""The lines that say how nearly an infeasible or unbounded model has an optimum."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from textwrap import TextWrapper

from exactlp.report.numbers import number_text
from exactlp.report.text import field

# A flag must not be broken at its hyphens.
_PARAGRAPH = TextWrapper(100, break_on_hyphens=False, break_long_words=False)


def loosening_lines(least: Fraction | None) -> list[str]:
    if least is None:
        return []
    return [field("loosening", f"the least that makes it feasible is {number_text(least)}")]


def note_lines(notes: Iterable[str]) -> list[str]:
    """A note is a paragraph, and each of its sentences starts a line."""
    lines = []
    for note in notes:
        lines.append("")
        for sentence in note.replace(". ", ".\n").splitlines():
            lines += _PARAGRAPH.wrap(sentence)
    return lines
