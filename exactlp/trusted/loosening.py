"""The problem whose optimum is the least t for which `--loosen t` leaves a feasible model."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem

# A model that needs more than this is plainly infeasible, and its least loosening is not sought.
LARGEST_LOOSENING = Fraction(1, 10**6)


def loosening_problem(problem: Problem) -> Problem:
    """Minimise t in [0, `LARGEST_LOOSENING`], with the column bounds, and for each finite bound

        aᵀx + t·max(1, |L|) ≥ L      or      aᵀx - t·max(1, |U|) ≤ U.

    t is the last column. Rows and columns are named by position, so that no name can clash.
    """
    width = len(problem.cost)
    lines = problem.matrix.by_row(len(problem.row_names))
    entries: list[Entry] = []
    sides: list[tuple[Bound, Bound]] = []
    for line, lower, upper in zip(lines, problem.row_lower, problem.row_upper, strict=True):
        for bound, sign in (lower, 1), (upper, -1):
            if bound is not None:
                entries += [(len(sides), j, value) for j, value in line.items()]
                entries.append((len(sides), width, sign * max(ONE, abs(bound))))
                sides.append((bound, None) if sign > 0 else (None, bound))
    names = tuple(f"x{j}" for j in range(width))
    pairs = zip(names, problem.column_names, strict=True)
    return Problem(
        sense="min",
        column_names=(*names, "t"),
        row_names=tuple(f"r{i}" for i in range(len(sides))),
        cost=(ZERO,) * width + (ONE,),
        matrix=Matrix(*zip(*entries, strict=True)),
        row_lower=tuple(lower for lower, _ in sides),
        row_upper=tuple(upper for _, upper in sides),
        column_lower=(*problem.column_lower, ZERO),
        column_upper=(*problem.column_upper, LARGEST_LOOSENING),
        integer_columns=frozenset(new for new, old in pairs if old in problem.integer_columns),
    )


def before_loosening(problem: Problem) -> Problem:
    """The model with each recorded loosening undone. Each must be below 1."""
    for change in reversed(problem.changes):
        if change.name == "loosen":
            t = change.size
            lower = tuple(b if b is None else -_moved_from(-b, t) for b in problem.row_lower)
            upper = tuple(b if b is None else _moved_from(b, t) for b in problem.row_upper)
            problem = replace(problem, row_lower=lower, row_upper=upper)
    return replace(problem, changes=tuple(c for c in problem.changes if c.name != "loosen"))


def _moved_from(upper: Fraction, t: Fraction) -> Fraction:
    """The b for which b + t·max(1, |b|) is this upper bound."""
    if abs(upper - t) <= 1:
        return upper - t
    return upper / (1 + t if upper > 0 else 1 - t)
