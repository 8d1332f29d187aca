"""Write the CPLEX LP format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from exactlp.files import portable
from exactlp.files.number_text import number_text
from exactlp.model.change_text import change_notes
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.conventions import Notes
from exactlp.trusted.read.escapes import MARKER

_KEYWORDS = (
    r"(?:min|max)(?:imi[sz]e|imum)?|subject|such|st\.?|s\.t\.?|bounds?|gen|generals?|integers?"
    r"|bin|binary|binaries|semis?|sos[12]?|pwlobj|lazy|user|end|free|inf|infinity|nan"
)
# Only what every common solver takes as a name, and nothing that our reader would warn about.
_ILLEGAL = re.compile(
    rf"[^A-Za-z0-9_.(),#$%&@!?~{{}}]|^[0-9.,(]|[.,]\Z|^(?=(?:{_KEYWORDS})\Z).",
    re.IGNORECASE | re.ASCII,
)
_WIDTH = 100


def lp_lines(problem: Problem, notes: Notes) -> Iterator[str]:
    fitted = portable.encode(problem, _ILLEGAL, lambda lower, upper: lower != upper)
    if fitted is not problem:
        yield f"\\ {MARKER}\n"
    yield from (f"\\ {note}\n" for note in change_notes(problem.changes))
    names = fitted.column_names

    def term(value: Fraction, name: str = "") -> str:
        size = "" if name and abs(value) == 1 else number_text(abs(value), notes)
        return " ".join(filter(None, ("-" if value < 0 else "+", size, name)))

    def limit(value: Bound, infinite: str = "") -> str:
        return infinite if value is None else number_text(value, notes, is_limit=True)

    yield "Minimize\n" if fitted.sense == "min" else "Maximize\n"
    # Zero costs are written too: readers order the columns by first appearance.
    objective = [term(cost, name) for cost, name in zip(fitted.cost, names, strict=True)]
    squares = [
        term(value, f"{names[i]} ^ 2") if i == j else term(2 * value, f"{names[i]} * {names[j]}")
        for i, j, value in sorted(fitted.quadratic)
        if i <= j
    ]
    if squares:
        objective += ["+ [ " + squares[0].removeprefix("+ "), *squares[1:], "] / 2"]
    if fitted.constant:
        objective.append(term(fitted.constant))
    yield from _wrapped([portable.objective_label(fitted, _ILLEGAL) + ":", *objective])

    yield "Subject To\n"
    for i, entries in enumerate(fitted.matrix.by_row(len(fitted.row_names))):
        lower, upper = fitted.row_lower[i], fitted.row_upper[i]
        terms = [term(value, names[j]) for j, value in sorted(entries.items())]
        if lower is None:
            relation = f"<= {limit(upper, '1e30')}"
        else:
            relation = f"{'>=' if upper is None else '='} {limit(lower)}"
        nothing = f"0 {names[0]}" if names else "0"
        yield from _wrapped([fitted.row_names[i] + ":", *(terms or [nothing]), relation])

    yield "Bounds\n"
    for name, lower, upper in zip(names, fitted.column_lower, fitted.column_upper, strict=True):
        if lower == upper:
            yield f" {name} free\n" if lower is None else f" {name} = {limit(lower)}\n"
        elif upper is not None:
            yield f" {limit(lower, '-inf')} <= {name} <= {limit(upper)}\n"
        elif lower != 0:
            yield f" {name} >= {limit(lower)}\n"
    if fitted.integer_columns:
        yield "Generals\n"
        yield from _wrapped(name for name in names if name in fitted.integer_columns)
    yield "End\n"


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= _WIDTH:
            yield line + "\n"
            line = "  "
        line += " " + (piece.removeprefix("+ ") if line.endswith(":") else piece)
    yield line + "\n"
