"""Line a file's entries up with the rows and columns of the model."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Container
from dataclasses import replace
from fractions import Fraction

from exactlp.files.solutions.added import added_columns, fill_in, is_added, on_its_side, split_rows
from exactlp.files.solutions.listing import Entry, Listing
from exactlp.files.solutions.renaming import respelt, spellings
from exactlp.files.solutions.size import require_within_limits
from exactlp.model.basis import BASIC
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt, listing
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.escapes import UPPER_SIDE

# What solvers call a row or column that has no name.
_INVENTED = re.compile(r"(HiGHS_|NoName_|_)?(r|c|x|row|col|cons)[._]?[0-9]+", re.IGNORECASE)
_LIKE_AN_OBJECTIVE = re.compile(r"[zf]\*?$|total|sum|profit|cost|max|min", re.IGNORECASE)
_INTEGRALITY = Fraction(1, 10**5)  # the widest that solvers allow by default
_GLPK_ORDER = (
    "GLPK's -w file has no names, and its LP writer does not keep the order of the columns; "
    "certify its -o report, or against its MPS file"
)


def matched(given: Listing, problem: Problem) -> Listing:
    """The listing with one entry for each column and row, in the model's order."""
    require_within_limits(given, len(problem.column_names) + len(problem.row_names))
    answer = replace(given, notes=list(given.notes))
    answer.columns, added = _columns(answer, problem)
    if answer.has_point:
        for entry in answer.columns:
            entry.value = entry.value or ZERO
        _limit_integers_errors(answer, problem)
        if added:
            fill_in(answer, problem, added)
    if answer.source == "lp_solve report":
        _drop_mirrored_prices(answer, problem)
    rows = _rows(answer, problem)
    if rows is None:
        answer.has_duals = False
        for j in added_columns(problem):  # a row may hold it in one file, and a bound in another
            answer.columns[j].price = None
        answer.notes.append("The file names the rows otherwise, so its row duals are not judged.")
    answer.rows = rows or [Entry(name) for name in problem.row_names]
    return answer


def _limit_integers_errors(answer: Listing, problem: Problem) -> None:
    """However few its digits, a whole value of an integer column was nearly whole."""
    for name, entry in zip(problem.column_names, answer.columns, strict=True):
        if name in problem.integer_columns and entry.value and entry.value.denominator == 1:
            error = answer.value_precision.error(entry.value)
            entry.error = _INTEGRALITY if _INTEGRALITY < error < Fraction(1, 2) else None


def _drop_mirrored_prices(answer: Listing, problem: Problem) -> None:
    """lp_solve solves for -x where x has only an upper bound, and its report shows that."""
    bounds = zip(answer.columns, problem.column_lower, problem.column_upper, strict=True)
    mirrored = [e for e, lower, upper in bounds if e.price and lower is None and upper is not None]
    for entry in mirrored:
        entry.price = None
    if mirrored:
        answer.notes.append(
            "lp_solve misstates the reduced cost of a column with only an upper bound, so that of "
            f"{listing([str(entry.name) for entry in mirrored], 3)} is not judged."
        )


def _another_model(cause: str, line: int | None = None) -> InputError:
    return InputError(f"the answer belongs to another model: {cause}", line=line)


def _columns(answer: Listing, problem: Problem) -> tuple[list[Entry], dict[int, int | None]]:
    """Also those that a writer added to the model, and that the answer leaves out."""
    names, added = problem.column_names, added_columns(problem)
    if answer.columns and answer.columns[0].name is None:
        placed = _by_position(answer, problem, added)
    else:
        placed = _by_name(answer, problem, added)
    missing = [name for j, name in enumerate(names) if j not in placed and j not in added]
    if missing and (placed or answer.has_point) and not answer.omits_zeros:
        raise _another_model(f"it has no value for column {listing(missing, 3)}")
    entries = [placed.get(j) or Entry(name) for j, name in enumerate(names)]
    return entries, {j: row for j, row in added.items() if entries[j].value is None}


def _by_position(answer: Listing, problem: Problem, added: Container[int]) -> dict[int, Entry]:
    entries, width = answer.columns, len(problem.column_names)
    positions = [j for j in range(width) if j not in added or len(entries) == width]
    if len(entries) != len(positions):
        raise _another_model(f"it has {len(entries)} columns, and this one has {width}")
    if answer.source == "GLPK solution" and problem._origin[:2] == ("GLPK", "LP"):
        # From an LP file, GLPK's problem has no name.
        is_other = answer.model_name or len(entries) != width
        answer.doubt = _GLPK_ORDER if is_other else ""
    return dict(zip(positions, entries, strict=True))


def _by_name(answer: Listing, problem: Problem, added: Container[int]) -> dict[int, Entry]:
    names = problem.column_names
    positions, rows = spellings(names), spellings(problem.row_names)
    entries = respelt(answer, answer.columns, names, problem)
    placed = _placed([entry for entry in entries if entry.name in positions], positions, "column")
    strangers = [e for e in entries if e.name not in positions and not is_added(e, rows)]
    if not strangers:
        return placed
    shown = listing([str(entry.name) for entry in strangers], 3)
    looks_like_objective = _LIKE_AN_OBJECTIVE.match(str(strangers[0].name))
    is_whole = all(j in placed or j in added for j in range(len(names)))
    writer = problem._origin.writer
    if is_whole and _may_be_unused(strangers, problem) and not looks_like_objective:
        answer.notes.append(
            f"The model has no column {shown}. {writer} leaves unused columns out of its files, "
            "so that is not judged."
        )
        return placed
    cause = f"this one has no column {shown}"
    if answer.omits_zeros and looks_like_objective:
        cause += "; if that is the objective's value, call it objective"
    elif writer:
        cause += f"; or {writer} changed names, in a way that this answer does not let us undo"
    raise _another_model(cause, strangers[0].line)


def _may_be_unused(strangers: list[Entry], problem: Problem) -> bool:
    """Some writers leave out every unused column, and some only one with the default bounds."""
    origin = problem._origin
    if origin.writer == "Pyomo" or origin[:2] == ("OR-Tools", "LP"):
        return True
    return origin.writer in ("OR-Tools", "lp_solve") and not any(e.value for e in strangers)


def _placed(entries: list[Entry], positions: dict[str, int], kind: str) -> dict[int, Entry]:
    placed: dict[int, Entry] = {}
    for entry in entries:
        if placed.setdefault(positions[str(entry.name)], entry) is not entry:
            raise InputError(f"{kind} {excerpt(str(entry.name))} appears twice", line=entry.line)
    return placed


def _rows(answer: Listing, problem: Problem) -> list[Entry] | None:
    """None if the rows cannot be lined up, though the answer may be to this model."""
    names = problem.row_names
    if not answer.rows:
        return [Entry(name) for name in names]
    for entry in answer.rows:
        if entry.name == problem.objective_name and entry.name not in names:
            answer.objective_row = entry.value
    if split := split_rows(problem):
        with contextlib.suppress(InputError):
            if rows := _sides_of_ranges(answer, problem, split):
                return rows
    try:
        return _rows_named(answer, problem, names)
    except InputError:
        if problem._origin.writer and answer.rows[0].name is not None:
            return None
        raise


def _sides_of_ranges(answer: Listing, problem: Problem, split: dict[int, str]) -> list[Entry]:
    """For an answer that has one row where the model's writer made two."""
    kept = [i for i in range(len(problem.row_names)) if i - 1 not in split]
    names = tuple(split.get(i, problem.row_names[i]) for i in kept)
    if answer.rows[0].name is None or len(answer.rows) != len(names):
        return []
    rows = []
    for i, entry in zip(kept, _rows_named(answer, problem, names) or [], strict=False):
        rows += [on_its_side(entry, problem, k) for k in (i, i + 1)] if i in split else [entry]
    if rows:
        answer.notes.append(
            "The model's writer made two rows of a ranged one. Its dual goes to the side that "
            "its sign names."
        )
    return rows


def _rows_named(answer: Listing, problem: Problem, names: tuple[str, ...]) -> list[Entry] | None:
    entries, positions = respelt(answer, answer.rows, names, problem), spellings(names)
    if entries[0].name is None:
        if len(entries) == len(names) + 1 and answer.source == "GLPK solution":
            return _without_objective_row(answer, problem)
        if len(entries) != len(names):
            raise _another_model(f"it has {len(entries)} rows, and this one has {len(names)}")
        return entries
    strangers = [entry for entry in entries if entry.name not in positions]
    if any(str(entry.name).endswith(UPPER_SIDE) for entry in strangers):
        return None
    if strangers and problem._origin[:2] == ("PuLP", "LP"):  # it sorts the rows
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
    answer.objective_row = rows[position].value
    return rows[:position] + rows[position + 1 :]
