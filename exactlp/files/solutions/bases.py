"""The MPS basis file, which lists departures from "all rows basic, all columns at lower"."""

from __future__ import annotations

import re

from exactlp.files.solutions.added import GUROBI_RANGE
from exactlp.files.solutions.listing import Entry, Listing, numbered_lines
from exactlp.files.solutions.renaming import spellings
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.problem import Problem


def parse(text: str, problem: Problem) -> Listing:
    listing = Listing(source="MPS basis", is_basis=True)
    columns = [Entry(name, place=AT_LOWER) for name in problem.column_names]
    rows = [Entry(name, place=BASIC) for name in problem.row_names]
    column_at, row_at = spellings(problem.column_names), spellings(problem.row_names)
    header, range_places = "", {}
    for number, line in numbered_lines(text):
        kind, *names = line.split()
        kind = kind.upper()
        if kind == "ENDATA":
            break
        if kind == "NAME" or line.startswith("*"):
            header = line if kind == "NAME" else header
            _require_size(line, problem, number)
            continue
        if kind not in ("XU", "XL", "UL", "LL", "BS") or len(names) < 1 + (kind[0] == "X"):
            raise listing.unexpected(line, number)
        if line[4:12].strip() in column_at and " " in line[4:22].replace("  ", "\0").strip("\0 "):
            fixed = [line[4:12].strip(), line[14:22].strip()]  # names with blanks
            names = fixed if kind[0] != "X" or fixed[1] in row_at else names
        place = AT_UPPER if kind == "UL" else AT_LOWER if kind == "LL" else BASIC
        if names[0] not in column_at and (match := GUROBI_RANGE.match(names[0])):
            range_places[_find(row_at, match[1], "row", number)] = place
        else:
            columns[_find(column_at, names[0], "column", number)].place = place
        if kind[0] == "X":
            rows[_find(row_at, names[1], "row", number)].place = (
                AT_UPPER if "U" in kind else AT_LOWER
            )
    else:
        raise listing.cut_short("ENDATA", text)
    is_gurobi = bool(range_places) or header.endswith("Constraints")
    for index, row in enumerate(rows):
        stated_as = problem._range_types.get(str(row.name))
        if range_places.get(index) == BASIC:
            row.place = BASIC
        elif row.place == BASIC or stated_as is None:
            continue
        elif is_gurobi:  # its extra column measures the distance from the right-hand side
            is_far = range_places.get(index) == AT_UPPER
            row.place = AT_UPPER if is_far == (stated_as == "G") else AT_LOWER
        elif re.search(r"Cols \d+ Iters", header) and stated_as in ("L", "E-"):  # lp_solve
            row.place = AT_LOWER if row.place == AT_UPPER else AT_UPPER
    listing.columns, listing.rows = columns, rows
    return listing


def _find(positions: dict[str, int], name: str, kind: str, line: int) -> int:
    if name not in positions:
        cause = f"the file belongs to another model: this one has no {kind} {excerpt(name)}"
        raise InputError(cause, line=line)
    return positions[name]


def _require_size(header: str, problem: Problem, line: int) -> None:
    match = re.search(r"\bCols +([0-9]{1,12})\b", header)
    if match and int(match[1]) != len(problem.column_names):
        cause = f"it has {match[1]} columns, and this one has {len(problem.column_names)}"
        raise InputError(f"the file belongs to another model: {cause}", line=line)
