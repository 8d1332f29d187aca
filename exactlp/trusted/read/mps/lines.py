"""Split MPS text into headers and the fields of data lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator
from typing import TypeAlias

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.problem import Sense

Records: TypeAlias = Iterator[list[str]]
SENSES: dict[str, Sense] = {
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE", "MINIMUM"), "min"),
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM"), "max"),
}
_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (36, 39), (47, 49), (61, 72))
_PULP_MAXIMISES = re.compile(r"\*\s*SENSE:\s*Max", re.IGNORECASE)


def split_by_columns(line: str) -> list[str]:
    if "\t" in line or any(line[start:end].strip() for start, end in _GAPS):
        return line.split()
    return [field for start, end in _FIELDS if (field := line[start:end].strip())]


class Lines:
    """`number` is that of the latest line, and `header` the one that ended the latest records.

    `sense_comment` is the number of the line with PuLP's comment that says to maximise, or 0.
    """

    def __init__(self, lines: list[str], split: Callable[[str], list[str]]) -> None:
        self.rest = enumerate(lines, 1)
        self.number = self.sense_comment = 0
        self.header: str | None = None
        self._lines, self._split = lines, split

    def has_blank_name(self) -> bool:
        """Whether the latest line is in fixed columns, with nothing in its first name's field."""
        text = self._lines[self.number - 1]
        return text[3:14] == " " * 11 and bool(text[14:15].strip())

    def records(self) -> Records:
        """The fields of each data line, up to the next header."""
        self.header = None
        split = self._split
        for number, text in self.rest:
            self.number = number
            if not text or text[0].isspace():
                if fields := split(text):
                    yield fields
            elif text[0] == "*":
                if _PULP_MAXIMISES.match(text):
                    self.sense_comment = self.number
            elif text.strip().upper() in SENSES:
                yield text.split()
            else:
                self.header = text
                return


def without_comment(fields: list[str], start: int, names: Container[str]) -> list[str]:
    """Cut the line at a `$` that does not start one of the names."""
    for at in range(start, len(fields)):
        if fields[at].startswith("$") and fields[at] not in names:
            return fields[:at]
    return fields


def unknown_row(section: str, name: str) -> InputError:
    return InputError(f"{section} names row {excerpt(name)}, which ROWS does not declare")


def unknown_column(section: str, name: str) -> InputError:
    return InputError(f"{section} names column {excerpt(name)}, which COLUMNS does not have")
