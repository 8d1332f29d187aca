"""The rows and the column bounds that a proof may use, exactly and in floats.

Row 0 is the objective to minimise, and its upper side is the cutoff.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq
from scipy import sparse

from exactlp.linalg.numbers import Doubles, Exact, Indices, to_exact
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.steps import NewBound

# Stands for infinity, since 0 times this is 0. A sum that holds it exceeds `HUGE`.
INFINITE = 1e200
HUGE = 1e120
# Floats serve only for entries between the inverse of this and this.
LARGEST = 1e30
# Twice the relative error of one float operation.
EPSILON = 2.0**-52
# Below this, floats hold every integer, and sums of two of them.
WHOLE_BELOW = 2.0**52


class Row(NamedTuple):
    """lower ≤ termsᵀx ≤ upper, in mpq, with None for infinity. `number` is that in the proof."""

    number: int
    terms: dict[int, Exact]
    lower: Exact
    upper: Exact


def rows_of(problem: Problem) -> list[Row]:
    sense = sense_sign(problem)
    cost = {j: sense * to_exact(value) for j, value in enumerate(problem.cost) if value}
    sides = zip(_exacts(problem.row_lower), _exacts(problem.row_upper), strict=True)
    rows = [Row(0, cost, None, None), *(Row(i, {}, *pair) for i, pair in enumerate(sides, 1))]
    for i, j, value in problem.matrix:
        if exact := to_exact(value):
            rows[i + 1].terms[j] = exact
    return rows


def _exacts(bounds: Iterable[Any]) -> list[Exact]:
    return [None if bound is None else to_exact(bound) for bound in bounds]


def fit_floats(rows: Iterable[Row]) -> bool:
    least, most = mpq(1 / LARGEST), mpq(LARGEST)
    sizes = list(map(abs, chain.from_iterable(row.terms.values() for row in rows)))
    return bool(min(sizes, default=1) > least and max(sizes, default=1) < most)


def outer_float(bound: Exact, side: int) -> float:
    """For a lower (-1) or an upper (1) bound: the nearest float, or a weaker one if it is huge."""
    if bound is None or side * bound >= LARGEST:
        return side * INFINITE
    return float(bound) if abs(bound) < LARGEST else -side * LARGEST


def outer_floats(bounds: Iterable[Exact], side: int) -> Doubles:
    return np.array([outer_float(bound, side) for bound in bounds], dtype=np.float64)


class Box:
    """Column bounds at the root, in mpq. Those of integer columns are whole, as in the checker."""

    def __init__(self, problem: Problem) -> None:
        names = problem.column_names
        self.is_integer = np.array([name in problem.integer_columns for name in names], dtype=bool)
        self.lower, self.upper = _exacts(problem.column_lower), _exacts(problem.column_upper)
        for j in np.flatnonzero(self.is_integer).tolist():
            low, high = self.lower[j], self.upper[j]
            self.lower[j] = None if low is None else mpq(math.ceil(low))
            self.upper[j] = None if high is None else mpq(math.floor(high))
        self.float_lower = outer_floats(self.lower, -1)
        self.float_upper = outer_floats(self.upper, 1)

    def impose(self, bound: NewBound) -> None:
        j, value = bound.column, mpq(bound.value)
        if bound.side == "lower":
            self.lower[j], self.float_lower[j] = value, outer_float(value, -1)
        else:
            self.upper[j], self.float_upper[j] = value, outer_float(value, 1)

    def is_crossed(self, j: int) -> bool:
        low, high = self.lower[j], self.upper[j]
        return bool(low is not None and high is not None and low > high)


class FloatRows:
    """Rows as a compressed matrix. Row 0 has no side here, since the cutoff keeps changing."""

    def __init__(self, matrix: Any, lower: Doubles, upper: Doubles, numbers: Indices) -> None:
        self.matrix, self.lower, self.upper, self.numbers = matrix, lower, upper, numbers
        self.counts: Indices = np.diff(matrix.indptr)

    @classmethod
    def of(cls, rows: Sequence[Row], width: int) -> FloatRows:
        starts = np.cumsum([0, *(len(row.terms) for row in rows)])
        columns = np.fromiter(chain.from_iterable(row.terms for row in rows), np.int32)
        values = chain.from_iterable(row.terms.values() for row in rows)
        entries = np.fromiter(map(float, values), np.float64), columns, starts.astype(np.int32)
        return cls(
            sparse.csr_array(entries, shape=(len(rows), width)),
            outer_floats((row.lower for row in rows), -1),
            outer_floats((row.upper for row in rows), 1),
            np.array([row.number for row in rows], dtype=np.int64),
        )

    def take(self, rows: Indices) -> FloatRows:
        return FloatRows(self.matrix[rows], self.lower[rows], self.upper[rows], self.numbers[rows])

    def above(self, other: FloatRows) -> FloatRows:
        return FloatRows(
            sparse.vstack([self.matrix, other.matrix], format="csr"),
            np.concatenate([self.lower, other.lower]),
            np.concatenate([self.upper, other.upper]),
            np.concatenate([self.numbers, other.numbers]),
        )

    @cached_property
    def row_of_entry(self) -> Indices:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @cached_property
    def largest(self) -> Doubles:
        """The size of each row's largest entry, or 1 for an empty row."""
        sizes = np.zeros(len(self.counts))
        np.maximum.at(sizes, self.row_of_entry, np.abs(self.matrix.data))
        return np.where(sizes > 0, sizes, 1.0)

    @cached_property
    def transposed(self) -> Any:
        return self.matrix.T.tocsr()

    @cached_property
    def errors(self) -> Any:
        """Times |y|, this bounds the error of `transposed @ y`, that of the entries included."""
        errors, counts = abs(self.transposed), np.diff(self.transposed.indptr)
        errors.data *= np.repeat(EPSILON * (counts + 4), counts)
        return errors

    @cached_property
    def multiplier_range(self) -> tuple[Doubles, Doubles]:
        """A multiplier may be positive only on a lower side, and negative only on an upper."""
        least = np.where(self.upper < HUGE, -np.inf, 0.0)
        least[0] = -np.inf
        return least, np.where(self.lower > -HUGE, np.inf, 0.0)
