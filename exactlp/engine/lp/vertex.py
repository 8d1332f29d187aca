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


class Vertex(PrimalDual):
    """A row whose activity is basic determines nothing and has price 0, so it is dropped.

    What is left, the tight rows by the basic columns, is a square system. It is solved only when
    a value is asked for, and that raises `Singular` if the basis is singular in exact arithmetic.
    """

    def __init__(self, form: ArrayProblem, basis: Basis, budget: Budget) -> None:
        self.form, self.basis, self._budget = form, basis, budget
        self._columns = np.flatnonzero(basis[: form.width] == BASIC)
        self._rows = np.flatnonzero(basis[form.width :] != BASIC)
        self._system = SquareSystem(form.matrix.submatrix(self._rows, self._columns), budget)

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
        form = self.form
        known = nonbasic[: form.width]
        rhs = nonbasic[form.width :][self._rows] - form.matrix.rational_times(known)[self._rows]
        return self._system.solve(rhs).written_into(known, self._columns)
