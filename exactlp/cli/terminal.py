"""Text for people, and JSON for programs. A name from a file never acts on the terminal."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from exactlp.report.width import display_width
from exactlp.trusted.digits import integer_text, rounded_text
from exactlp.trusted.errors import InputError

_LABEL_WIDTH = 11


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(lines: Iterable[str]) -> None:
    _write("".join(printable(line) + "\n" for line in lines))


def say_json(document: Mapping[str, object]) -> None:
    _write(json.dumps(document) + "\n")


def _write(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python would fail on the same buffer again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # `| head` has simply seen enough
            raise InputError(f"cannot be written: {error.strerror}", "standard output") from None


def complain(line: str) -> None:
    with contextlib.suppress(OSError):
        print(printable(line), file=sys.stderr, flush=True)


def field(label: str, text: str) -> str:
    return f"{label:<{_LABEL_WIDTH}}{text}"


def decimal_text(value: Fraction, digits: int = 12) -> str:
    """A decimal, led by ~ if it is rounded."""
    text, is_exact = rounded_text(value.numerator, value.denominator, digits)
    return text if is_exact else "~" + text


def fraction_text(value: Fraction, longest: int = 50) -> str:
    """`p/q`, with the middle of very long numbers cut out."""
    parts = [integer_text(abs(value.numerator))]
    if value.denominator != 1:
        parts.append(integer_text(value.denominator))
    sign = "-" * (value < 0)
    if sum(map(len, parts)) <= longest:
        return sign + "/".join(parts)
    shown = "/".join(f"{part[:8]}...{part[-8:]}" if len(part) > 20 else part for part in parts)
    return f"{sign}{shown} ({'/'.join(str(len(part)) for part in parts)} digits)"


def number_text(value: Fraction) -> str:
    """The fraction, and beside it the decimal unless the two read the same."""
    exact, decimal = fraction_text(value, longest=160), decimal_text(value, 15)
    if exact == decimal:
        return exact
    return f"{decimal}  (exactly {exact})" if decimal[0] == "~" else f"{decimal}  ({exact})"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Left-aligned columns, indented."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join(
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        for row in cells
    )
    return [f"  {line}".rstrip() for line in lines]
