"""A method's iterates, as a table."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.methods.iterate import Iterate, Scalar
from exactlp.report.lines import SHOWN_ENTRIES
from exactlp.report.numbers import decimal_text
from exactlp.report.text import table


def trace_lines(iterates: Sequence[Iterate], show_all: bool) -> list[str]:
    rows = [
        (
            str(step.number),
            step.phase,
            _text(step.objective, 10),
            _text(step.residual, 3),
            _text(step.gap, 3),
            getattr(step, "action", None) or getattr(step, "outcome", ""),
        )
        for step in iterates
    ]
    if not show_all and len(rows) > 2 * SHOWN_ENTRIES:
        rows[SHOWN_ENTRIES:-SHOWN_ENTRIES] = [("...", "--all shows all", "", "", "", "")]
    head = ("step", "phase", "objective", "residual", "gap", "event")
    return ["", "The method's iterates, which are no part of the proof", *table([head, *rows])]


def _text(value: Scalar | None, digits: int) -> str:
    return "" if value is None else decimal_text(value, digits)
