"""The last guard on a free text: no line that mentions a column is skipped in silence.

An omitted column is zero, so a value that was taken for a title would refute a right answer.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from exactlp.files.solutions.cells import Row, is_number
from exactlp.files.solutions.headings import VALUE_HEADS
from exactlp.files.solutions.listing import numbered_lines
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt

# The line, the name if there is one, and the number.
Pair: TypeAlias = tuple[int, str | None, str]

_NAME_HEADS = ("name", "variable", "var", "column", "")
_BOUNDARY = re.compile(r"\w+|\W")
_ASSIGNED = re.compile(r"[\s\"'*`]*[=:][\s\"']*[-+−]?\.?[0-9]")
_NUMBER_FOLLOWS = re.compile(r"\W+[0-9]")
_LONGEST = 40  # in words and signs


def require_no_dropped_column(
    text: str, rows: list[Row], pairs: list[Pair], known: dict[str, int]
) -> None:
    if not pairs or pairs[0][1] is None:
        given = set(known.values()) if pairs else set()
    else:
        given = {known[name] for _, name, _ in pairs if name in known}
    omitted = {name.lower(): at for name, at in known.items() if at not in given}
    read = {(line, name) for line, name, _ in pairs}
    read_lines = {line for line, _ in read}
    for line, cells in rows:
        if any((line, cell) in read for cell in cells) or (line, None) in read:
            others = [cell for cell in cells if not is_number(cell)]
            dropped = [cell for cell in others if cell in known and known[cell] not in given]
        elif _is_header(cells, known):
            continue
        else:
            mentions = _mentions(" ".join(cells), known)
            dropped = [n for n, rest in mentions if known[n] not in given or _ASSIGNED.match(rest)]
            dropped += _with_numbers(" ".join(cells), omitted)
            dropped = [] if line in read_lines and all(map(is_number, cells)) else dropped
        if dropped:
            raise _unread(dropped[0], " ".join(cells), line)
    row_lines = {line for line, _ in rows}
    for line, content in numbered_lines(text):
        if line not in row_lines and (dropped := _with_numbers(content, omitted)):  # a comment
            raise _unread(dropped[0], content.strip(), line)


def _with_numbers(text: str, names: dict[str, int]) -> list[str]:
    """The names, which are in lower case, that the text gives a number in any case."""
    return [name for name, rest in _mentions(text.lower(), names) if _NUMBER_FOLLOWS.match(rest)]


def _is_header(cells: list[str], known: dict[str, int]) -> bool:
    """A column may be named as a table's heading is, such as x or value."""
    if any(re.match(r"\W*[0-9]", word) for cell in cells for word in cell.split()):
        return False
    is_named = cells[0].lower() in _NAME_HEADS
    return any(c.lower() in VALUE_HEADS and (is_named or c not in known) for c in cells[1:])


def _mentions(text: str, known: dict[str, int]) -> Iterator[tuple[str, str]]:
    """Each name that stands in the text as whole words, and a little of what follows it."""
    ends = [0, *(match.end() for match in _BOUNDARY.finditer(text))]
    for at, start in enumerate(ends):
        for end in ends[at + 1 : at + _LONGEST]:
            if text[start:end] in known:
                yield text[start:end], text[end : end + 20]


def _unread(name: str, content: str, line: int) -> InputError:
    return InputError(
        f"'{excerpt(content)}' mentions column {excerpt(name)}, but is not read as its value; "
        "write a name and a plain number, with no unit, or remove the line",
        line=line,
    )
