"""A method's iterates, as a table and as JSON."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from fractions import Fraction

from exactlp.cli.terminal import SHOWN_ENTRIES, decimal_text, table
from exactlp.digits import exact_text
from exactlp.iterate import Iterate, Scalar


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
    return ["", "The method's iterates, which guide and prove nothing", *table([head, *rows])]


def _text(value: Scalar | None, digits: int) -> str:
    if value is None:
        return ""
    return decimal_text(value, digits) if isinstance(value, Fraction) else f"{value:.{digits}g}"


def plain(value: object) -> object:
    """A record with its fractions as strings, and its floats as numbers."""
    if is_dataclass(value):
        return {member.name: plain(getattr(value, member.name)) for member in fields(value)}
    if isinstance(value, Mapping):
        return {name: plain(entry) for name, entry in value.items()}
    if isinstance(value, tuple | list):
        return [plain(entry) for entry in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return exact_text(value) if isinstance(value, Fraction) else value
