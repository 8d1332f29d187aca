"""The continuous model that is left once the integer columns have values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from exactlp.trusted.problem import Problem


def with_integers_fixed(problem: Problem, x: Mapping[str, Fraction]) -> Problem:
    """Each integer column is held at the integer nearest to x, and keeps its own bounds too."""
    lower, upper = list(problem.column_lower), list(problem.column_upper)
    for j, name in enumerate(problem.column_names):
        if name in problem.integer_columns:
            whole = Fraction(round(x.get(name, 0)))
            lower[j] = max(bound for bound in (whole, lower[j]) if bound is not None)
            upper[j] = min(bound for bound in (whole, upper[j]) if bound is not None)
    return replace(
        problem, column_lower=tuple(lower), column_upper=tuple(upper), integer_columns=frozenset()
    )
