"""Split a table's lines into cells, by whichever separator fits the model's names."""

from __future__ import annotations

import csv
import re

from exactlp.files.solutions.listing import numbered_lines

_NUMBER = re.compile(r"[+−-]?(\.?[0-9][0-9.,/]*([eEdD][+−-]?[0-9]+)?|nan|inf(inity)?)", re.I)
_SEPARATORS = ("\t", ";", ",", "|", " ")
_RULE = re.compile(r"[-=|:+ ]+")
_EQUALS_NUMBER = re.compile(
    r"[=:] ?([+−-]?\.?[0-9](?:[0-9/]|[.,][0-9])*(?:[eEdD][+−-]?[0-9]+)?)(?=[\s,;)}]|\.?$)"
)
_BETWEEN_EQUATIONS = re.compile(r"[\s,;]*(?:(?:and|at|with|for|when) )?")
# A title that announces the point, and nothing else such as its bounds or reduced costs.
_LEAD = re.compile(
    r"(?:(?:the|an?|my|our|optimal|optimum|best|final|primal|feasible|solution|point|values?|answer"
    r"|results?|variables|found|is|are|at|with|max(?:imum)?|min(?:imum)?)"
    r"(?: ?[:,-] ?| ))+[({]?|[({]",
    re.IGNORECASE,
)

Row = tuple[int, list[str]]


def table_rows(text: str, known: dict[str, int], width: int) -> tuple[list[Row], str]:
    """The rows, with their names first, and the separator. The model has `width` columns."""
    lines = [
        (number, part)
        for number, line in numbered_lines(text)
        if line.split()[0] in known
        or not (line.lstrip().startswith(("#", "//", "sep=")) or _RULE.fullmatch(line))
        for part in _equations(line, known)
    ]
    if len(lines) == 1 < width and (point := re.fullmatch(r"\((.+)\)", lines[0][1].strip())):
        lines = [(lines[0][0], point[1])] if point[1].strip() else lines
    column = [(number, [line.strip()]) for number, line in lines]
    is_list = len(lines) == width and all(is_number(cell) for _, (cell,) in column)
    # If every line has a comma, it may also separate a position from a value.
    if is_list and not all("," in line for _, line in lines):
        return column, ""
    tables = [(_split(lines, separator, known), separator) for separator in _SEPARATORS]
    rows, separator = max(tables, key=lambda table: _score(table[0], known))
    return _names_first(rows, known), separator


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def _equations(line: str, known: dict[str, int]) -> list[str]:
    """`Solution: x = 4, y = 6` stands for three lines."""
    if "=" not in line and ":" not in line:
        return [line]
    *pieces, tail = _EQUALS_NUMBER.split(" ".join(line.split()))
    if not pieces or tail.strip(" .,;)}"):
        return [line]
    names, title = [piece.strip() for piece in pieces[::2]], []
    if (
        names[0] not in known
        and (lead := _LEAD.match(names[0]))
        and names[0][lead.end() :] in known
    ):
        names[0], title = names[0][lead.end() :], [lead[0].strip(" ({")]
    elif len(names) == 1:
        return [line]
    for k, piece in enumerate(pieces[2::2], 1):
        between = _BETWEEN_EQUATIONS.match(piece)
        names[k] = piece[between.end() if between else 0 :].strip()
    if not all(names):
        return [line]
    equations = [f"{name} = {value}" for name, value in zip(names, pieces[1::2], strict=True)]
    return [*filter(None, title), *equations]


def _split(lines: list[tuple[int, str]], separator: str, known: dict[str, int]) -> list[Row]:
    rows = []
    for number, line in lines:
        if separator == " ":
            cells = _words(line, known)
        else:
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                cells = [line]
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _words(line: str, known: dict[str, int]) -> list[str]:
    """A name may hold blanks or be quoted, and be followed by = or a colon."""
    words = line.split()
    if words[0] in known and not any(word in ("=", ":") for word in words):
        if " ".join(words[:-1]) not in known:
            return words
        return [" ".join(words[:-1]), words[-1]]
    match = re.fullmatch(r"(.*[^\s=:])[\s=:]+([^\s=:]+?)[;,]?", " ".join(words))
    return words if match is None else [match[1].strip("\"'"), match[2]]


def _score(rows: list[Row], known: dict[str, int]) -> tuple[int, int]:
    """How well a separator fits: first by how many of its cells are the model's names."""
    named = sum(sum(cell in known for cell in cells) for _, cells in rows if len(cells) > 1)
    return named, sum(len(cells) > 1 and is_number(cells[-1]) for _, cells in rows)


def _names_first(rows: list[Row], known: dict[str, int]) -> list[Row]:
    """Drop the columns that are empty throughout, and bring names that come last to the front."""
    filled = {k for _, cells in rows for k, cell in enumerate(cells) if cell}
    rows = [(line, [c for k, c in enumerate(cells) if k in filled]) for line, cells in rows]
    last, before = (
        sum(len(cells) > 1 and not known.keys().isdisjoint(cells[part]) for _, cells in rows)
        for part in (slice(-1, None), slice(-1))
    )
    return [(line, cells[-1:] + cells[:-1]) for line, cells in rows] if last > before else rows
