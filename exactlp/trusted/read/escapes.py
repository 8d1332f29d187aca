"""Undo what our own writers do to fit a problem into a format that other solvers read.

They escape a name that the format cannot hold (`a b` becomes `a#20#b`), and split in two a row that
it cannot state. Such a file starts with MARKER, and only then does the reader call `decode`. That
leaves the feasible set and the objective as they are, whatever a file holds.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from exactlp.trusted.matrix import Matrix
from exactlp.trusted.problem import Problem

MARKER = "exactlp: #hex# in a name is one character, and NAME#up is the upper side of row NAME"
UPPER_SIDE = "#up"
_ESCAPE = re.compile(r"#([0-9A-F]{1,5}|10[0-9A-F]{4})#")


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
    return renamed(with_rows(problem, rows), unescaped)


def unescaped(name: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), name)


def renamed(problem: Problem, rename: Callable[[str], str]) -> Problem:
    return replace(
        problem,
        row_names=tuple(map(rename, problem.row_names)),
        column_names=tuple(map(rename, problem.column_names)),
        integer_columns=frozenset(map(rename, problem.integer_columns)),
        _range_types={rename(name): kind for name, kind in problem._range_types.items()},
    )


def with_rows(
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
