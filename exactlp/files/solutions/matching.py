"""Line a file's entries up with the rows and columns of the model."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import replace
from fractions import Fraction

from exactlp.files.solutions.listing import Entry, Listing
from exactlp.model.basis import BASIC
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt, listing
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.escapes import UPPER_SIDE, unescaped

# Gurobi and CPLEX add a column for each ranged row.
GUROBI_RANGE = re.compile(r"(?:MPS_)?Rg(.+)")
# What solvers call a row or column that has no name.
_INVENTED = re.compile(r"(HiGHS_|NoName_|_)?(r|c|x|row|col|cons)[._]?[0-9]+", re.IGNORECASE)
_LIKE_AN_OBJECTIVE = re.compile(r"[zf]\*?$|total|sum|profit|cost|max|min", re.IGNORECASE)


def spellings(names: tuple[str, ...]) -> dict[str, int]:
    """The position of each name, also as spelt by solvers that replace or drop its blanks."""
    positions = {name: position for position, name in enumerate(names)}
    for position, name in enumerate(names):
        if not name.isascii():  # an accent can be a character of its own
            positions.setdefault(unicodedata.normalize("NFC", name), position)
            positions.setdefault(unicodedata.normalize("NFD", name), position)
        if " " in name:
            positions.setdefault(name.replace(" ", "_"), position)
            positions.setdefault(name.replace(" ", ""), position)
    return positions


def matched(given: Listing, problem: Problem) -> Listing:
    """The listing with one entry for each column and row, in the model's order."""
    answer = replace(given, notes=list(given.notes))
    answer.columns = _unescaped(answer.columns, problem.column_names)
    answer.rows = _unescaped(answer.rows, problem.row_names)
    answer.columns = _columns(answer, problem)
    if answer.has_point:
        for entry in answer.columns:
            entry.value = entry.value or ZERO
    rows = _rows(answer, problem)
    if rows is None:
        answer.has_duals = False
        answer.notes.append("The file names the rows otherwise, so its row duals are not judged.")
    answer.rows = rows or [Entry(name) for name in problem.row_names]
    return answer


def _unescaped(entries: list[Entry], names: tuple[str, ...]) -> list[Entry]:
    """A solver that read a file of ours repeats the names as we had to write them."""
    given = {entry.name for entry in entries if entry.name and "#" in entry.name}
    if not given or given.issubset(names):
        return entries
    return [replace(entry, name=entry.name and unescaped(entry.name)) for entry in entries]


def _another_model(cause: str, line: int | None = None) -> InputError:
    return InputError(f"the answer belongs to another model: {cause}", line=line)


def _columns(answer: Listing, problem: Problem) -> list[Entry]:
    names, entries = problem.column_names, answer.columns
    positions, row_positions = spellings(names), spellings(problem.row_names)
    if entries and entries[0].name is None:
        if len(entries) != len(names):
            raise _another_model(f"it has {len(entries)} columns, and this one has {len(names)}")
        return entries

    def is_added(entry: Entry) -> bool:
        match = GUROBI_RANGE.match(str(entry.name))
        is_constant = entry.name == "Constant" and entry.value == 1
        return is_constant or (match is not None and match[1] in row_positions)

    entries = [entry for entry in entries if entry.name in positions or not is_added(entry)]
    if strangers := [entry for entry in entries if entry.name not in positions]:
        cause = f"this one has no column {listing([str(entry.name) for entry in strangers], 3)}"
        if answer.omits_zeros and _LIKE_AN_OBJECTIVE.match(str(strangers[0].name)):
            cause += "; if that is the objective's value, call it objective"
        raise _another_model(cause, strangers[0].line)
    placed = _placed(entries, positions, "column")
    missing = [name for position, name in enumerate(names) if position not in placed]
    if missing and (entries or answer.has_point) and not answer.omits_zeros:
        raise _another_model(f"it has no value for column {listing(missing, 3)}")
    return [placed.get(position) or Entry(name) for position, name in enumerate(names)]


def _placed(entries: list[Entry], positions: dict[str, int], kind: str) -> dict[int, Entry]:
    placed: dict[int, Entry] = {}
    for entry in entries:
        if placed.setdefault(positions[str(entry.name)], entry) is not entry:
            raise InputError(f"{kind} {excerpt(str(entry.name))} appears twice", line=entry.line)
    return placed


def _rows(answer: Listing, problem: Problem) -> list[Entry] | None:
    names, entries = problem.row_names, answer.rows
    positions = spellings(names)
    if not entries:
        return [Entry(name) for name in names]
    if entries[0].name is None:
        if len(entries) == len(names) + 1 and answer.source == "GLPK solution":
            return _without_objective_row(answer, problem)
        if len(entries) != len(names):
            raise _another_model(f"it has {len(entries)} rows, and this one has {len(names)}")
        return entries
    strangers = [entry for entry in entries if entry.name not in positions]
    if any(str(entry.name).endswith(UPPER_SIDE) for entry in strangers):
        return None
    if any(_INVENTED.fullmatch(str(entry.name)) for entry in strangers):
        entries = [
            entry
            for entry in entries
            if entry.name in positions or _INVENTED.fullmatch(str(entry.name))
        ]
        return entries if len(entries) == len(names) else None
    placed = _placed([entry for entry in entries if entry.name in positions], positions, "row")
    missing = [name for position, name in enumerate(names) if position not in placed]
    # Some solvers list the objective and other free rows, which have no price.
    if strangers and (missing or any(entry.price or entry.ray for entry in strangers)):
        cause = f"this one has no row {listing([str(entry.name) for entry in strangers], 3)}"
        raise _another_model(cause, strangers[0].line)
    if missing and not answer.omits_zeros:
        raise _another_model(f"it lacks row {listing(missing, 3)}")
    return [placed.get(position) or Entry(name) for position, name in enumerate(names)]


def _without_objective_row(answer: Listing, problem: Problem) -> list[Entry]:
    """HiGHS counts the objective as a row. Drop the row that leaves activities closest to Ax."""
    activities = [ZERO] * len(problem.row_names)
    for i, j, coefficient in problem.matrix:
        if value := answer.columns[j].value:
            activities[i] += coefficient * value

    def misses(entry: Entry, activity: Fraction) -> int:
        return int(abs((entry.value or ZERO) - activity) * 10**6 > 1 + abs(activity))

    rows = answer.rows
    count = sum(map(misses, rows[1:], activities))
    choices = []
    for position, entry in enumerate(rows):
        choices.append((bool(entry.price) or entry.place not in (BASIC, None), count, position))
        if position < len(activities):
            count += misses(entry, activities[position])
            count -= misses(rows[position + 1], activities[position])
    position = min(choices)[2]
    return rows[:position] + rows[position + 1 :]
