"""Find a step of which the objective is always a multiple, give or take a constant.

A better point is then better by a whole step, which closes many nodes early.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.linalg.numbers import Exact, to_exact
from exactlp.solver.integer.exact_sums import common_step
from exactlp.solver.integer.rows import Row
from exactlp.trusted.problem import Problem

_LONGEST_BITS = 200


class ObjectiveStep(NamedTuple):
    """Row 0 is `offset` plus a multiple of `size`. `multipliers`, by row number, show that."""

    size: Exact
    offset: Exact
    multipliers: dict[int, Exact]

    def at_or_above(self, value: Exact) -> Exact:
        return self.offset + self.size * math.ceil((value - self.offset) / self.size)


def objective_step(problem: Problem, rows: Sequence[Row]) -> ObjectiveStep | None:
    """A continuous column with a cost is replaced by way of an equation that defines it."""
    bounds = enumerate(zip(problem.column_lower, problem.column_upper, strict=True))
    fixed = {j: to_exact(low) for j, (low, high) in bounds if low is not None and low == high}
    names = enumerate(problem.column_names)
    continuous = {j for j, name in names if name not in problem.integer_columns} - fixed.keys()
    cost, multipliers, offset = dict(rows[0].terms), {}, mpq(0)
    if not continuous.isdisjoint(cost):
        for j, row in reversed(_definitions(rows, continuous)):
            if weight := cost.get(j, 0) / row.terms[j]:
                if weight.denominator.bit_length() > _LONGEST_BITS:
                    return None
                multipliers[row.number] = weight
                offset += weight * row.lower
                for k, value in row.terms.items():
                    cost[k] = cost.get(k, 0) - weight * value
    if any(cost.get(j) for j in continuous):
        return None
    offset += sum(cost.pop(j) * fixed[j] for j in fixed.keys() & cost.keys())
    return ObjectiveStep(common_step(cost.values()) or mpq(1), offset, multipliers)


def _definitions(rows: Sequence[Row], continuous: set[int]) -> list[tuple[int, Row]]:
    """Columns with an equation each, whose other continuous columns come earlier in the list."""
    equations = [row for row in rows if row.lower is not None and row.lower == row.upper]
    undefined = [continuous.intersection(row.terms) for row in equations]
    places: dict[int, list[int]] = {}
    for position, columns in enumerate(undefined):
        for j in columns:
            places.setdefault(j, []).append(position)
    found = []
    ready = [position for position, columns in enumerate(undefined) if len(columns) == 1]
    for position in ready:  # the list grows meanwhile
        if undefined[position]:
            (j,) = undefined[position]
            found.append((j, equations[position]))
            for other in places[j]:
                undefined[other].discard(j)
                if len(undefined[other]) == 1:
                    ready.append(other)
    return found
