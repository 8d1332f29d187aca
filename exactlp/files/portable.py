"""Fit a problem into a format that other solvers read, and get the same problem back.

Neither format can hold every name, the LP format has no ranged rows, and MPS has no crossed ones.
So `encode` escapes such names (`a b` becomes `a#20#b`) and splits such a row in two. The writer
then starts the file with MARKER, which tells the reader to undo both.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction

from exactlp.trusted.problem import Problem
from exactlp.trusted.read.escapes import UPPER_SIDE, renamed, with_rows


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
    problem = renamed(problem, lambda name: pattern.sub(lambda m: f"#{ord(m[0]):X}#", name))
    rows = []
    for i, name in enumerate(problem.row_names):
        lower, upper = problem.row_lower[i], problem.row_upper[i]
        if i in split:
            rows += [(i, name, lower, None), (i, name + UPPER_SIDE, None, upper)]
        else:
            rows.append((i, name, lower, upper))
    return with_rows(problem, rows)


def objective_label(problem: Problem, illegal: re.Pattern[str]) -> str:
    """A legal name for the objective that no row has."""
    taken, label, count = set(problem.row_names), problem.objective_name, 0
    while not label or label in taken or illegal.search(label):
        label, count = f"obj{count or ''}", count + 1
    return label
