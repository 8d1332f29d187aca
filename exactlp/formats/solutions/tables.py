"""Plain `name value` text, and tables as spreadsheets save them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable
from fractions import Fraction

from exactlp.errors import InputError
from exactlp.formats.solutions.listing import Entry, Listing, Precision, numbered_lines
from exactlp.formats.solutions.matching import spellings
from exactlp.problem import Problem
from exactlp.wording import excerpt

_NUMBER = re.compile(r"[+−-]?(\.?[0-9][0-9.,/]*([eEdD][+−-]?[0-9]+)?|nan|inf(inity)?)", re.I)
_DECIMAL = re.compile(r"[+−-]?([0-9]*)(?:\.([0-9]*))?([eEdD].*)?")
_OBJECTIVE = re.compile(r"(obj|objective|optimal)([ _]?val(ue)?)?|fun", re.IGNORECASE)
_VALUE_HEADS = ("value", "x", "primal", "level", "solution", "activity", "final value")
_SEPARATORS = ("\t", ";", ",", "|", " ")

Row = tuple[int, list[str]]


def parse(text: str, problem: Problem) -> Listing:
    listing = Listing(source="table of values", status="optimal", omits_zeros=True)
    known = spellings(problem.column_names)
    lines = [
        (number, line)
        for number, line in numbered_lines(text)
        if not line.lstrip().startswith(("#", "//", "sep=")) or line.split()[0] in known
    ]
    tables = [_split(lines, separator, known) for separator in _SEPARATORS]
    rows = _names_first(max(tables, key=lambda table: _score(table, known)), known)
    pairs = _pairs(listing, rows, known, len(problem.column_names))
    tokens = _with_decimal_points([(line, token) for line, _, token in pairs])
    for (line, name, _), token in zip(pairs, tokens, strict=True):
        is_objective = (
            name is not None
            and name not in known
            and (name == problem.objective_name or bool(_OBJECTIVE.fullmatch(name)))
        )
        if is_objective:
            listing.objective = listing.number(token, line)
        else:
            listing.columns.append(Entry(name, line, listing.number(token, line)))
    listing.has_point = bool(listing.columns)
    listing.print_all_with(apparent_precision(tokens))
    return listing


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


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def _score(rows: list[Row], known: dict[str, int]) -> tuple[int, int]:
    """How well a separator fits: first by the model's names that it lays bare."""
    named = sum(sum(cell in known for cell in cells) for _, cells in rows if len(cells) > 1)
    return named, sum(len(cells) > 1 and _is_number(cells[-1]) for _, cells in rows)


def _names_first(rows: list[Row], known: dict[str, int]) -> list[Row]:
    """Drop the columns that are empty throughout, and bring names that come last to the front."""
    filled = {k for _, cells in rows for k, cell in enumerate(cells) if cell}
    rows = [(line, [c for k, c in enumerate(cells) if k in filled]) for line, cells in rows]
    last, before = (
        sum(len(cells) > 1 and not known.keys().isdisjoint(cells[part]) for _, cells in rows)
        for part in (slice(-1, None), slice(-1))
    )
    return [(line, cells[-1:] + cells[:-1]) for line, cells in rows] if last > before else rows


def _pairs(
    listing: Listing, rows: list[Row], known: dict[str, int], width: int
) -> list[tuple[int, str | None, str]]:
    """(line, name, number) for each value. Titles and a header may stand above them."""
    cells_of = [cells for _, cells in rows]
    if rows and all(_is_number(cell) for cells in cells_of for cell in cells):
        bare = [(line, None, cell) for line, cells in rows for cell in cells]
        is_one_pair = len(rows) == 1 and len(bare) == 2 != width and bare[0][2] in known
        if len(rows) in (1, len(bare)) and not is_one_pair:
            return list(bare)
    if len(rows) >= 2 and sum(cell in known for cell in cells_of[-2]) > 1:  # names across the top
        names, values = cells_of[-2:]
        if len(names) == len(values) and all(map(_is_number, values)):
            return [(rows[-1][0], n, v) for n, v in zip(names, values, strict=True) if n]
    pairs: list[tuple[int, str | None, str]] = []
    name_at = max(range(3), key=lambda k: sum(c[k] in known for c in cells_of if len(c) > k + 1))
    value_at, header = None, list[str]()
    for line, cells in rows:
        if cells[0].lower().rstrip(":") == "status" and cells[0] not in known and len(cells) == 2:
            listing.state(cells[1])
            continue
        is_data = len(cells) > name_at + 1 and any(map(_is_number, cells[name_at + 1 :]))
        if not pairs and not is_data:
            if len(cells) > name_at and cells[name_at] in known and (header or len(rows) == 1):
                raise InputError(f"{excerpt(cells[name_at])} has no number beside it", line=line)
            header = [cell.lower() for cell in cells]
            if len(cells) == 1 and cells[0].lower() in ("infeasible", "unbounded"):
                listing.state(cells[0])
            continue
        if value_at is None:
            value_at = _value_column(header, cells, name_at, line)
        if len(cells) <= value_at or len(cells) > max(len(header), name_at + 2):
            raise InputError(f"expected a name and a value: {excerpt(' '.join(cells))}", line=line)
        pairs.append((line, cells[name_at], cells[value_at]))
    return pairs


def _value_column(header: list[str], cells: list[str], name_at: int, line: int) -> int:
    for head in _VALUE_HEADS:
        if head in header[name_at + 1 :] and len(cells) > name_at + 2:
            return header.index(head, name_at + 1)
    if len(cells) > name_at + 2:
        raise InputError(
            "this line has several numbers; head the right column 'value', and with decimal "
            "commas separate the cells by semicolons",
            line=line,
        )
    return name_at + 1


def _with_decimal_points(tokens: list[tuple[int, str]]) -> list[str]:
    """Commas are decimal commas, unless they might all be separators of thousands."""
    commas = [(line, token) for line, token in tokens if "," in token]
    if commas and (
        any("." in token or token.count(",") > 1 for _, token in tokens)
        or all(re.fullmatch(r"[+−-]?[1-9][0-9]{0,2},[0-9]{3}", token) for _, token in commas)
    ):
        line, token = commas[0]
        cause = "write it with a decimal point, and no separators of thousands"
        raise InputError(f"{excerpt(token)} is ambiguous: {cause}", line=line)
    return [token.replace(",", ".") for _, token in tokens]


def apparent_precision(tokens: Iterable[str]) -> Precision:
    """The precision of numbers from an unknown writer, going by the longest of them.

    Short numbers such as 3 and 2.25 show no sign of rounding, so a file of those is exact.
    """
    digits, places, is_padded = 0, 0, False
    for match in filter(None, map(_DECIMAL.fullmatch, set(tokens))):
        whole, decimals, power = match.groups("")
        if power or decimals.strip("0") or len(decimals) > 1:
            digits = max(digits, len((whole + decimals).lstrip("0")))
            places = max(places, 400 if power else len(decimals))
            is_padded |= len(decimals) > 1 and decimals.endswith("0")
    if digits < 5 and not 3 <= places < 400:
        return Precision()
    return Precision(max(digits, 1), Fraction(5, 10 ** (places + 1)), whole_is_exact=not is_padded)
