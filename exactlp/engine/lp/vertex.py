"""The exact solution of a basis: its point, its prices, and its rays."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.point import PrimalDual
from exactlp.linalg.numbers import CommonDenominator, Exacts, zeros
from exactlp.linalg.system import SquareSystem
from exactlp.model.basis import BASIC, Basis
from exactlp.runtime.budget import Budget

# An error shows in a solution of so many binary places, if it is within the first half of them.
_PRECISION = 600
# With fewer entries in the basis, no exact solution is slow enough to be worth avoiding.
_SCREENED_FROM_NONZEROS = 10_000


class Vertex(PrimalDual):
    """A row whose activity is basic determines nothing and has price 0, so it is dropped.

    What is left, the tight rows by the basic columns, is a square system. It is solved only when
    a value is asked for, and that raises `Singular` if the basis is singular in exact arithmetic.

    A basis `is_doubtful` if floats have already failed on this problem.
    """

    def __init__(
        self, form: ArrayProblem, basis: Basis, budget: Budget, is_doubtful: bool = False
    ) -> None:
        self.form, self.basis, self._budget = form, basis, budget
        self._columns = np.flatnonzero(basis[: form.width] == BASIC)
        self._rows = np.flatnonzero(basis[form.width :] != BASIC)
        matrix = form.matrix.submatrix(self._rows, self._columns)
        self._system = SquareSystem(matrix, budget)
        self._is_screened = is_doubtful and len(matrix.rows) >= _SCREENED_FROM_NONZEROS

    @cached_property
    def visibly_wrong(self) -> PrimalDual | None:
        """A rounded solution that shows a doubtful basis not to be optimal, if there is one.

        It serves refinement as well as the exact one, which may have a hundred times the digits.
        """
        if not self._is_screened:
            return None
        form, system = self.form, self._system
        known, rhs = self._equations(form.nonbasic_values(self.basis))
        x = system.approximate(rhs, False, _PRECISION).written_into(known, self._columns)
        y = system.approximate(form.cost.exact[self._columns], True, _PRECISION)
        rounded = PrimalDual(form, x, y.scattered(self._rows, form.height))
        noise = max(0, int(form.matrix.values.wide.exponent.max())) - _PRECISION // 2
        for measure in rounded.above_lower, rounded.below_upper, rounded.prices:
            measure.mantissa[measure.exponent < noise] = 0
        return None if rounded.is_optimal else rounded

    @cached_property
    def x(self) -> CommonDenominator:  # type: ignore[override]
        self._budget.report("solving the basis system exactly")
        return self._completed(self.form.nonbasic_values(self.basis))

    @cached_property
    def y(self) -> CommonDenominator:  # type: ignore[override]
        self._budget.report("solving the dual system exactly")
        solution = self._system.solve(self.form.cost.exact[self._columns], transposed=True)
        return solution.scattered(self._rows, self.form.height)

    def ray(self, variable: int, direction: int) -> CommonDenominator:
        """How x changes as one nonbasic variable moves and the others stay."""
        moves = zeros(len(self.basis))
        moves[variable] = mpz(direction)
        return self._completed(moves)

    def farkas(self, variable: int, direction: int) -> CommonDenominator:
        """The row of the basis inverse that gives one basic variable in terms of the nonbasic.

        If none of those can bring it back within its bound, this proves infeasibility.
        """
        form = self.form
        weights = zeros(len(self.basis))
        weights[variable] = mpz(direction)
        known = -weights[form.width :]
        rhs = weights[: form.width] - form.matrix.transposed.rational_times(known)
        solution = self._system.solve(rhs[self._columns], transposed=True)
        return solution.written_into(known, self._rows)

    def _completed(self, nonbasic: Exacts) -> CommonDenominator:
        """The x with Ax = s, given the nonbasic variables."""
        known, rhs = self._equations(nonbasic)
        return self._system.solve(rhs).written_into(known, self._columns)

    def _equations(self, nonbasic: Exacts) -> tuple[Exacts, Exacts]:
        """The nonbasic columns' values, and the right side that they leave in the tight rows."""
        known, activities = nonbasic[: self.form.width], nonbasic[self.form.width :]
        return known, activities[self._rows] - self.form.matrix.rational_times(known)[self._rows]
