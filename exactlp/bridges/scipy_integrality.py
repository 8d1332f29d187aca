"""SciPy's `integrality`: 0 continuous, 1 integer, 2 semi-continuous, 3 semi-integer."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import Problem


def with_integrality(problem: Problem, integrality: Any) -> Problem:
    if integrality is None:
        return problem
    names = problem.column_names
    try:
        kinds = np.broadcast_to(integrality, len(names)).tolist()
    except ValueError:
        raise InputError(f"integrality must be one number, or {len(names)} of them") from None
    if not all(kind in (0, 1, 2, 3) for kind in kinds):
        raise InputError("each entry of integrality must be 0, 1, 2 or 3")
    if not any(kinds):
        return problem
    whole = frozenset(name for name, kind in zip(names, kinds, strict=True) if kind % 2)
    switched = [j for j, kind in enumerate(kinds) if kind >= 2]
    return _with_switches(replace(problem, integer_columns=whole), switched)


def _with_switches(problem: Problem, columns: list[int]) -> Problem:
    """x is 0 or within [l, u] exactly if l·z ≤ x ≤ u·z for some binary z."""
    if not columns:
        return problem
    lower, upper = list(problem.column_lower), list(problem.column_upper)
    entries, rows, switches = list(problem.matrix), list(problem.row_names), list[str]()
    for j in columns:
        name, low, high = problem.column_names[j], lower[j], upper[j]
        if low is None or high is None:
            raise InputError(
                f"{name} is semi-continuous or semi-integer, so it needs finite bounds"
            )
        for side, bound in ("lower", low), ("upper", high):
            entries.append((len(rows), j, ONE))
            entries += [(len(rows), len(lower) + len(switches), -bound)] * bool(bound)
            rows.append(f"{name}_{side}")
        switches.append(f"{name}_on")
        lower[j], upper[j] = min(low, ZERO), max(high, ZERO)
    count = len(switches)
    return replace(
        problem,
        column_names=(*problem.column_names, *switches),
        row_names=tuple(rows),
        cost=problem.cost + (ZERO,) * count,
        matrix=Matrix.from_entries(entries),
        row_lower=problem.row_lower + (ZERO, None) * count,
        row_upper=problem.row_upper + (None, ZERO) * count,
        column_lower=(*lower, *[ZERO] * count),
        column_upper=(*upper, *[ONE] * count),
        integer_columns=problem.integer_columns.union(switches),
    )
