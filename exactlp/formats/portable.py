"""Fit a problem into a format that other solvers read, and get the same problem back.

Neither format can hold every name, the LP format has no ranged rows, and MPS has no crossed ones.
So `encode` escapes such names (`a b` becomes `a#20#b`) and splits such a row in two. The writer
then starts the file with MARKER, and only for such a file does the reader call `decode`.

Both steps leave the feasible set and the objective as they are, whatever a file holds.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from exactlp.matrix import Matrix
from exactlp.problem import Problem

MARKER = "exactlp: #hex# in a name is one character, and NAME#up is the upper side of row NAME"

UPPER_SIDE = "#up"
_ESCAPE = re.compile(r"#([0-9A-F]{1,5}|10[0-9A-F]{4})#")


def encode(
    problem: Problem, illegal: re.Pattern[str], must_split: Callable[[Fraction, Fraction], bool]
) -> Problem:
    """The problem itself if it fits. `illegal` matches each character that must be escaped."""
    split = {
        i
        for i, (lower, upper) in enumerate(zip(problem.row_lower, problem.row_upper, strict=True))
        if lower is not None and upper is not None and must_split(lower, upper)
    }
    if not split and not any(map(illegal.search, problem.row_names + problem.column_names)):
        return problem
    pattern = re.compile(f"{illegal.pattern}|#", illegal.flags)
    problem = _renamed(problem, lambda name: pattern.sub(lambda m: f"#{ord(m[0]):X}#", name))
    rows = []
    for i, name in enumerate(problem.row_names):
        lower, upper = problem.row_lower[i], problem.row_upper[i]
        if i in split:
            rows += [(i, name, lower, None), (i, name + UPPER_SIDE, None, upper)]
        else:
            rows.append((i, name, lower, upper))
    return _with_rows(problem, rows)


def decode(problem: Problem) -> Problem:
    lines = problem.matrix.by_row(len(problem.row_names))
    rows: list[tuple[int, str, Fraction | None, Fraction | None]] = []
    for i, name in enumerate(problem.row_names):
        lower, upper = problem.row_lower[i], problem.row_upper[i]
        if rows and lower is None:
            first, first_name, first_lower, first_upper = rows[-1]
            if name == first_name + UPPER_SIDE and first_upper is None and lines[i] == lines[first]:
                rows[-1] = first, first_name, first_lower, upper
                continue
        rows.append((i, name, lower, upper))
    return _renamed(_with_rows(problem, rows), unescaped)


def unescaped(name: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), name)


def _renamed(problem: Problem, rename: Callable[[str], str]) -> Problem:
    return replace(
        problem,
        row_names=tuple(map(rename, problem.row_names)),
        column_names=tuple(map(rename, problem.column_names)),
        integer_columns=frozenset(map(rename, problem.integer_columns)),
        _range_types={rename(name): kind for name, kind in problem._range_types.items()},
    )


def _with_rows(
    problem: Problem, rows: list[tuple[int, str, Fraction | None, Fraction | None]]
) -> Problem:
    """Each new row is the index of the row whose entries it takes, a name, and its bounds."""
    lines = problem.matrix.by_row(len(problem.row_names))
    return replace(
        problem,
        row_names=tuple(row[1] for row in rows),
        row_lower=tuple(row[2] for row in rows),
        row_upper=tuple(row[3] for row in rows),
        matrix=Matrix.from_entries(
            (i, j, value) for i, row in enumerate(rows) for j, value in lines[row[0]].items()
        ),
    )


def objective_label(problem: Problem, illegal: re.Pattern[str]) -> str:
    """A legal name for the objective that no row has."""
    taken, label, count = set(problem.row_names), problem.objective_name, 0
    while not label or label in taken or illegal.search(label):
        label, count = f"obj{count or ''}", count + 1
    return label
