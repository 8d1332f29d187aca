"""Labelled lines and tables. Control characters in a user's names are shown as escapes."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.report.width import display_width

_LABEL_WIDTH = 11


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def field(label: str, text: str) -> str:
    return f"{label:<{_LABEL_WIDTH}}{text}"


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
