"""The columns and rows that writers add where a format has no constant or no ranged row.

A solver that never read the file says nothing of them. Their values follow from the others'.
"""

from __future__ import annotations

import re
from collections.abc import Container
from fractions import Fraction

from exactlp.files.solutions.listing import Entry, Listing
from exactlp.trusted.messages import listing
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import Problem

# Gurobi and CPLEX name the column for a range after its row, and GLPK numbers it.
GUROBI_RANGE = re.compile(r"(?:MPS_)?Rg(.+)")
_GLPK_RANGE = re.compile(r"~r_[0-9]+")
_CONSTANTS = ("Constant", "ONE_VAR_CONSTANT")
# SCIP's and OR-Tools', and HiGHS's.
_SIDE = re.compile(r"_[lr]hs$|_?(lo|up)$")


def is_added(entry: Entry, rows: Container[str]) -> bool:
    """Whether an answer's column, which the model lacks, is one that a writer adds."""
    name = str(entry.name)
    if name in _CONSTANTS:
        return entry.value == 1
    match = GUROBI_RANGE.match(name)
    return match[1] in rows if match else bool(_GLPK_RANGE.fullmatch(name))


def added_columns(problem: Problem) -> dict[int, int | None]:
    """The row whose range each added column holds, or None if it holds the constant.

    The name is not enough: the column must also do nothing else in the model.
    """
    names = problem.column_names
    rows: dict[int, list[int]] = {
        j: []
        for j, name in enumerate(names)
        if name in _CONSTANTS or name.startswith(("Rg", "MPS_Rg", "~r_"))
    }
    if not rows:
        return {}
    for i, j, _ in problem.matrix:
        if j in rows:
            rows[j].append(i)
    squared = {i for i, _, _ in problem.quadratic}
    added: dict[int, int | None] = {}
    for j, found in rows.items():
        row = problem.row_names[found[0]] if len(found) == 1 else None
        if names[j] in _CONSTANTS:
            is_fixed = problem.column_lower[j] == problem.column_upper[j] == 1
            if (is_fixed and not found) or row == "c_e_ONE_VAR_CONSTANT":
                added[j] = None
        elif row is not None and is_added(Entry(names[j]), [row]):
            lower, upper = problem.row_lower[found[0]], problem.row_upper[found[0]]
            is_idle = not (problem.cost[j] or j in squared or names[j] in problem.integer_columns)
            is_equation = lower == upper or bool(problem.changes)  # which may have loosened it
            if is_idle and is_equation and None not in (lower, upper):
                added[j] = found[0]
    return added


def fill_in(answer: Listing, problem: Problem, added: dict[int, int | None]) -> None:
    """Give the added columns their values. One for a range takes up what it can of its row."""
    lines = problem.matrix.by_row(len(problem.row_names))
    for j, row in added.items():
        entry = answer.columns[j]
        if row is None:
            entry.value, entry.error = ONE, ZERO
            continue
        rest, error = (
            ((problem.row_lower[row] or ZERO) + (problem.row_upper[row] or ZERO)) / 2,
            ZERO,
        )
        for other, coefficient in lines[row].items():
            if other != j:
                value = answer.columns[other].value or ZERO
                rest -= coefficient * value
                error += abs(coefficient) * answer.value_precision.error(value)
        entry.value = _clipped(rest / lines[row][j], problem, j)
        entry.error = error / abs(lines[row][j])
    names = listing([problem.column_names[j] for j in added], 3)
    answer.notes.append(
        f"The model's writer added {names} for a constant or a range. The answer leaves that "
        "out, so it is worked out."
    )


def _clipped(value: Fraction, problem: Problem, column: int) -> Fraction:
    lower, upper = problem.column_lower[column], problem.column_upper[column]
    value = value if lower is None else max(value, lower)
    return value if upper is None else min(value, upper)


def split_rows(problem: Problem) -> dict[int, str]:
    """For the first of two rows that are the sides of one ranged row, the name of that row."""
    names, split = problem.row_names, {}
    for i in range(len(names) - 1):
        if i - 1 in split:
            continue
        if _SIDE.search(names[i]) and _SIDE.sub("", names[i]) == _SIDE.sub("", names[i + 1]):
            split[i] = _SIDE.sub("", names[i])
        elif problem._origin.writer == "Xpress" and names[i + 1] == f"r{i + 2}":  # it has none
            split[i] = names[i]
    lines = problem.matrix.by_row(len(names)) if split else []
    sides = [
        (low is None, up is None)
        for low, up in zip(problem.row_lower, problem.row_upper, strict=True)
    ]
    return {
        i: name
        for i, name in split.items()
        if lines[i] == lines[i + 1] and {sides[i], sides[i + 1]} == {(True, False), (False, True)}
    }


def on_its_side(entry: Entry, problem: Problem, row: int) -> Entry:
    """What a ranged row's multiplier gives the side that `row` is."""
    way = 1 if problem.row_upper[row] is None else -1

    def share(value: Fraction | None, sign: int) -> Fraction | None:
        return value if value is None or value * sign > 0 else ZERO

    price = share(entry.price, way if problem.sense == "min" else -way)
    return Entry(problem.row_names[row], entry.line, price=price, ray=share(entry.ray, way))
