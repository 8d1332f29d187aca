"""Solves with a basis matrix that changes one column at a time."""

from __future__ import annotations

from exactlp.linalg.elimination import RationalLU, Sparse, subtract
from exactlp.runtime.budget import Budget

_MOST_UPDATES = 50


class BasisInverse:
    """A rational LU, followed by one elementary matrix for each pivot since (the product form).

    Vectors over the basis are keyed by variable, and the others by row.
    """

    def __init__(self, columns: dict[int, Sparse], height: int, budget: Budget) -> None:
        rows: list[Sparse] = [{} for _ in range(height)]
        for variable, column in columns.items():
            for row, value in column.items():
                rows[row][variable] = value
        self.lu = RationalLU(rows, budget)
        self._budget = budget
        self._updates: list[tuple[int, int, Sparse]] = []
        self._update_nonzeros = 0

    @property
    def is_stale(self) -> bool:
        """Whether new factors would be cheaper to use."""
        return len(self._updates) >= _MOST_UPDATES or self._update_nonzeros > 2 * self.lu.nonzeros

    def replace(self, leaving: int, entering: int, solved_column: Sparse) -> None:
        """`solved_column` is `solve` of the entering variable's column."""
        pivot = solved_column[leaving]
        update = {k: value / pivot for k, value in solved_column.items() if k != leaving}
        update[entering] = -1 / pivot
        self._updates.append((leaving, entering, update))
        self._update_nonzeros += len(update)

    def solve(self, rhs: Sparse) -> Sparse:
        solution = self.lu.solve(rhs)
        for leaving, _, update in self._updates:
            if value := solution.pop(leaving, None):
                self._budget.tick()
                subtract(solution, value, update)
        return solution

    def solve_transposed(self, rhs: Sparse) -> Sparse:
        work = dict(rhs)
        for leaving, entering, update in reversed(self._updates):
            self._budget.tick()
            value = -sum(update[k] * work[k] for k in update.keys() & work.keys())
            work.pop(entering, None)
            if value:
                work[leaving] = value
        return self.lu.solve_transposed(work)
