"""Plain `name value` text, and tables as spreadsheets save them."""

from __future__ import annotations

import re
from collections.abc import Callable

from exactlp.files.solutions import headings
from exactlp.files.solutions.cells import Row, is_number, table_rows
from exactlp.files.solutions.listing import Entry, Listing
from exactlp.files.solutions.mentions import Pair, require_no_dropped_column
from exactlp.files.solutions.precision import set_apparent_precisions
from exactlp.files.solutions.renaming import changed_spellings
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.problem import Problem

OBJECTIVE = re.compile(
    r"((optimal )?obj(ective)?( function)?|optimal|optimum)([ _]?val(ue)?)?|fun", re.IGNORECASE
)
_PRICE_HEADS = ("dual", "duals", "dual value", "marginal", "reduced cost", "shadow price")
_THOUSANDS = re.compile(r"[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def parse(text: str, problem: Problem) -> Listing:
    listing = Listing(source="table of values", status="optimal", omits_zeros=True)
    known = changed_spellings(problem.column_names, text)
    width = len(problem.column_names)
    rows, separator = table_rows(text, known, width)

    def is_objective(name: str) -> bool:
        is_label = name == problem.objective_name or bool(OBJECTIVE.fullmatch(name))
        return is_label and bool(name) and name not in known

    statuses = [headings.stated_status(cells, known) for _, cells in rows]
    every_row = rows
    rows = [row for row, status in zip(rows, statuses, strict=True) if status is None]
    pairs = _unnamed(rows, known, width) or _across(rows, known)
    pairs = pairs or _down(listing, rows, known, is_objective, separator == " ")
    require_no_dropped_column(text, every_row, pairs, known)
    headings.state(listing, [status for status in statuses if status])
    if not any(statuses):
        titles = [row for row in rows if not pairs or row[0] <= pairs[0][0]]
        titles = [row for row in titles if not pairs or pairs[0][1] not in row[1]]
        headings.require_no_hidden_status(titles, known)
    tokens = _with_decimal_points([(line, token) for line, _, token in pairs])
    values, objective = [], []
    for (line, name, _), token in zip(pairs, tokens, strict=True):
        if name is not None and is_objective(name):
            objective.append(token)
            listing.objective = listing.number(token, line)
        else:
            values.append(token)
            listing.columns.append(Entry(name, line, listing.number(token, line)))
    dotted = [token for _, _, token in pairs if "." in token]
    if separator == ";" and dotted and all(map(_THOUSANDS.fullmatch, dotted)):
        listing.notes.append(f"In {dotted[0]} the point is read as a decimal point.")
    listing.has_point = bool(listing.columns)
    set_apparent_precisions(listing, values, objective, [])
    return listing


def _unnamed(rows: list[Row], known: dict[str, int], width: int) -> list[Pair]:
    """Numbers alone, along one line or down one column."""
    bare: list[Pair] = [(line, None, cell) for line, cells in rows for cell in cells]
    if not all(is_number(cell) for _, _, cell in bare) or len(rows) not in (1, len(bare)):
        return []
    is_one_pair = len(rows) == 1 and len(bare) == 2 != width and bare[0][2] in known
    return [] if is_one_pair else bare


def _across(rows: list[Row], known: dict[str, int]) -> list[Pair]:
    """Names along one line, and the values under them."""
    if len(rows) < 2:
        return []
    (_, names), (line, values) = rows[-2:]
    fits = len(names) == len(values) and all(map(is_number, values))
    if not fits or sum(name in known for name in names) < 2:
        return []
    return [(line, name, value) for name, value in zip(names, values, strict=True) if name]


def _down(
    listing: Listing,
    rows: list[Row],
    known: dict[str, int],
    is_objective: Callable[[str], bool],
    is_prose: bool,
) -> list[Pair]:
    """A name and a value on each line. Titles and a header may stand above them.

    Where blanks separate the cells, `is_prose` says that several words and a number may be a title.
    """
    name_at = max(range(3), key=lambda k: sum(c[k] in known for _, c in rows if len(c) > k + 1))
    body: list[Row] = []
    titles: list[Row] = []
    has_begun, is_prose = False, is_prose and not any(" " in name for name in known)
    for line, cells in rows:
        name = cells[name_at] if len(cells) > name_at else ""
        is_data = any(map(is_number, cells[name_at + 1 :]))
        if has_begun or (is_data and (name in known or is_objective(name))):
            has_begun = True
            body.append((line, cells))
        elif is_data and name and not (is_prose and " " in name):
            body.append((line, cells))
        else:  # what looked like values above a header was a title with a number in it
            if body or (is_data and name):
                headings.note_heading(listing, line)
            titles.append((line, cells))
            body.clear()
    headings.require_no_lost_value(listing, titles, body, known, name_at)
    if not body:
        return []
    header = [cell.lower() for cell in titles[-1][1]] if titles else []
    value_at = _value_column(header, body[0][1], name_at, body[0][0])
    for line, cells in body:
        if len(cells) <= value_at or len(cells) > max(len(header), name_at + 2):
            raise InputError(f"expected a name and a value: {excerpt(' '.join(cells))}", line=line)
    return [(line, cells[name_at], cells[value_at]) for line, cells in body]


def _value_column(header: list[str], cells: list[str], name_at: int, line: int) -> int:
    for head in headings.VALUE_HEADS:
        if head in header[name_at + 1 :] and len(cells) > name_at + 2:
            return header.index(head, name_at + 1)
    if len(cells) > name_at + 2:
        raise InputError(
            "this line has several numbers; head the right column 'value', and with decimal "
            "commas separate the cells by semicolons",
            line=line,
        )
    if len(header) == len(cells) and header[-1] in _PRICE_HEADS:
        raise InputError(f"the numbers are headed '{header[-1]}', so they are no point", line=line)
    return name_at + 1


def _with_decimal_points(tokens: list[tuple[int, str]]) -> list[str]:
    """Commas are decimal commas, unless they might all be separators of thousands."""
    commas = [(line, token) for line, token in tokens if "," in token]
    if commas and (
        any("." in token or token.count(",") > 1 for _, token in tokens)
        or all(_THOUSANDS.fullmatch(token) for _, token in commas)
    ):
        line, token = commas[0]
        cause = "write it with a decimal point, and no separators of thousands"
        raise InputError(f"{excerpt(token)} is ambiguous: {cause}", line=line)
    return [token.replace(",", ".") for _, token in tokens]
