"""Symmetric elimination, which tells whether a matrix is positive semidefinite.

Elimination on the diagonal factors the matrix as LDLᵀ. The matrix is semidefinite exactly when no
pivot is negative and every zero pivot has a zero row. Otherwise back substitution with Lᵀ gives a
direction of negative curvature.

The checker has an elimination of its own. The two share no code, so no one bug can fool both.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any, TypeAlias

from exactlp.linalg.elimination import Sparse, subtract
from exactlp.linalg.numbers import Exact
from exactlp.runtime.budget import Budget

# A symmetric matrix as its rows of nonzeros, by index.
Symmetric: TypeAlias = dict[int, Sparse]


@dataclass
class Pivots:
    """The indices whose pivot was zero, or else a direction d with dᵀQd < 0."""

    dependent: list[int] = field(default_factory=list)
    direction: dict[int, Any] = field(default_factory=dict)
    operations: int = 0


def doubtful_blocks(rows: list[Sparse]) -> Iterator[Symmetric]:
    """The connected blocks that are not diagonally dominant. The others are semidefinite."""
    seen: set[int] = set()
    for start, row in enumerate(rows):
        if start not in seen and 2 * row.get(start, 0) < sum(map(abs, row.values())):
            members, frontier = {start}, {start}
            while frontier := {j for i in frontier for j in rows[i]} - members:
                members |= frontier
            seen |= members
            yield {i: rows[i] for i in sorted(members)}


def eliminate(
    block: Symmetric, number: Callable[[Exact], Any], noise: Any, budget: Budget
) -> Pivots:
    """Work in the given kind of number. A pivot below `noise` times its diagonal entry is 0."""
    position = {k: count for count, k in enumerate(_minimum_degree_order(block, budget))}
    upper = {
        i: {j: number(value) for j, value in row.items() if position[j] >= position[i]}
        for i, row in block.items()
    }
    found, factor = Pivots(), {}
    for k in position:
        row = upper.pop(k)
        pivot, floor = row.pop(k, 0), noise * block[k].get(k, 0)
        if pivot > floor:
            found.operations += len(row) ** 2
            factor[k] = {i: row[i] / pivot for i in sorted(row, key=position.__getitem__)}
            for i, multiplier in factor[k].items():
                budget.tick()
                subtract(upper[i], multiplier, row)
                del row[i]
            continue
        other = next((i for i in row if row[i] ** 2 > floor * block[i].get(i, 0)), None)
        if pivot < -floor:
            found.direction = {k: number(1)}
        elif other is not None:
            # With a zero pivot, the curvature along (t, 1) is linear in t.
            found.direction = {k: -(abs(upper[other].get(other, 0)) + abs(row[other])) / row[other]}
            found.direction[other] = number(1)
        else:
            found.dependent.append(k)
            continue
        for i, multipliers in reversed(factor.items()):
            terms = (value * found.direction.get(j, 0) for j, value in multipliers.items())
            found.direction[i] = -sum(terms)
        break
    return found


def _minimum_degree_order(block: Symmetric, budget: Budget) -> list[int]:
    """An order of elimination that causes little fill (Tinney and Walker 1967)."""
    neighbours = {i: {i, *row} for i, row in block.items()}
    queue = sorted((len(found), i) for i, found in neighbours.items())
    order: list[int] = []
    while True:
        degree, k = heappop(queue)
        if degree != len(neighbours.get(k, ())):
            continue
        if degree == len(neighbours):  # what is left is dense, so any order will do
            return order + list(neighbours)
        budget.tick()
        order.append(k)
        clique = neighbours.pop(k) - {k}
        for i in clique:
            neighbours[i] |= clique
            neighbours[i].remove(k)
            heappush(queue, (len(neighbours[i]), i))
