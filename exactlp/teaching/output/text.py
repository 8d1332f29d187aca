"""Plain text, for a terminal."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator, Sequence

from exactlp.report.width import display_width
from exactlp.teaching.document import (
    Array,
    Atom,
    Block,
    Document,
    Math,
    Name,
    Outline,
    Paragraph,
    Symbol,
    System,
    Table,
    Tableau,
    Text,
)
from exactlp.teaching.numerals import typeset
from exactlp.teaching.output.tex_text import GREEK

_WIDTH = 88
# No line is broken within a formula this short.
_UNBROKEN = 40
_GLUE = "\0"
_PLAIN_NAME = re.compile(r"[^\W\d][\w.]*(\[[\w,.]*\]|\([\w,.]*\))*")
# For a terminal that has no other letters.
ASCII = str.maketrans(
    {
        "≥": ">=",
        "≤": "<=",
        "≈": "~",
        "×": "*",
        "·": "*",
        "⋯": "...",
        "ε": "eps",
        "∞": "inf",
        "–": "-",
    }
    | {"ᵀ": "^T", "²": "^2", "ᵏ": "^k", "′": "'", "″": "''"}
    | GREEK
)


def name(given: str) -> str:
    """One that could be mistaken for algebra is quoted, and none can act on a terminal."""
    if _PLAIN_NAME.fullmatch(given):
        return given
    return printable(json.dumps(given, ensure_ascii=False))


def printable(given: str) -> str:
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in given).replace(
        "\x7f", r"\u007f"
    )


def math(formula: Math) -> str:
    pieces = []
    for atom, spacing in formula.spaced():
        shown = _atom(atom)
        pieces.append({"binary": f" {shown} ", "gap": f" {shown}", "tight": shown}[spacing])
    return "".join(pieces).strip(" ")


def _atom(atom: Atom) -> str:
    if isinstance(atom, Name):
        return name(atom.text)
    if isinstance(atom, Array):
        return f"[{'; '.join(' '.join(map(typeset, row)) for row in atom.rows)}]"
    return atom.text if isinstance(atom, Symbol) else typeset(atom)


def inline(parts: Text, glue: str = " ") -> str:
    pieces = []
    for part in parts:
        if isinstance(part, str):
            pieces.append(printable(part))
        else:
            shown = name(part.text) if isinstance(part, Name) else math(part)
            pieces.append(shown.replace(" ", glue) if len(shown) <= _UNBROKEN else shown)
    return "".join(pieces)


def render(document: Document) -> str:
    title = inline(document.title)
    lines = [title, "=" * min(display_width(title), _WIDTH), inline(document.subtitle) + "."]
    for section in document.printed_sections:
        lines += ["", section.title, "-" * len(section.title), *_blocks(section.blocks)][:-1]
    return "\n".join(lines) + "\n"


def _blocks(blocks: Sequence[Block], indent: str = "") -> Iterator[str]:
    """Each is followed by an empty line."""
    for block in blocks:
        if isinstance(block, Paragraph):
            said = inline(block.text, _GLUE)
            lines = textwrap.wrap(
                said, _WIDTH - len(indent), break_long_words=False, break_on_hyphens=False
            )
            yield from (indent + line.replace(_GLUE, " ") for line in lines)
        elif isinstance(block, System):
            yield from (f"{indent}  {line}" for line in system(block))
        elif isinstance(block, Outline):
            yield from (f"{indent}  {inline(line)}" for line in block.lines)
        elif isinstance(block, Table):
            yield from (f"{indent}  {line}" for line in _table(block))
        else:
            for step in block.steps:
                yield inline(step.heading)
                yield from _blocks(step.blocks, "  ")
            continue
        yield ""


def cells(block: Table) -> list[list[Text]]:
    """The head and the rows, with a tableau's pivot in brackets."""
    rows = [list(row) for row in [block.head, *block.rows]]
    if isinstance(block, Tableau) and block.pivot_row is not None and block.pivot_column:
        row = rows[block.pivot_row + 1]
        row[block.pivot_column] = ("[", *row[block.pivot_column], "]")
    return rows


def _table(block: Table) -> list[str]:
    rows = [list(map(inline, row)) for row in cells(block)]
    if not isinstance(block, Tableau):
        return _columns(rows, "<" * len(block.head), "   ")
    head, *body, last = _columns(rows, "<" + ">" * (len(block.head) - 1), "   ")
    rule = "-" * display_width(head)
    return [head, rule, *body, *[rule] * bool(body), last]


def system(block: System) -> list[str]:
    rows = [
        [f"{inline(line.label)}: ", *map(math, line.left), math(line.right)]
        for line in block.all_lines
    ]
    alignment = "<" + (">" if len(rows[0]) > 3 else "<") * (len(rows[0]) - 2) + "<"
    lines = _columns(rows, alignment, " ")
    if block.total is not None:
        lines.insert(-1, "-" * min(max(map(display_width, lines)), _WIDTH))
    return lines


def _columns(rows: Sequence[Sequence[str]], alignment: str, gap: str) -> list[str]:
    """A very long cell runs on, and does not widen its column."""
    widths = [
        max((w for w in map(display_width, cells) if w <= 64), default=0)
        for cells in zip(*rows, strict=True)
    ]
    lines = []
    for row in rows:
        cells = []
        for cell, size, side in zip(row, widths, alignment, strict=True):
            padding = " " * (size - display_width(cell))
            cells.append(cell + padding if side == "<" else padding + cell)
        lines.append(gap.join(cells).rstrip())
    return lines
