"""Guess the active set from a near-optimal pair, and solve its system exactly.

At an optimum each variable is held at a bound, or has no price, or both. Once it is known which,
the optimality conditions of Karush, Kuhn and Tucker are linear equations in x and y. On degenerate
models these are singular or not square, so they are solved anchored at the given pair.
"""

from __future__ import annotations

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.point import PrimalDual, Violations
from exactlp.engine.qp.residuals import ActiveGuess, Residuals
from exactlp.engine.working_set import solve_and_hold
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.modular import modular_block
from exactlp.linalg.numbers import CommonDenominator, Doubles, Exacts
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import SquareSystem
from exactlp.model.basis import BASIC, Basis
from exactlp.runtime.budget import Budget

_MOST_REPAIRS = 8
# With this many correct bits, a system that seems to have no solution has had its rank misjudged.
_TRUSTED_BITS = 45
_READABLE, _TIDY_DECIMALS = 100, (0, 1, 3, 6)


def optimum_from_floats(
    form: ArrayProblem, x: Doubles, y: Doubles | None, budget: Budget
) -> OptimalCandidate | None:
    """An exactly optimal pair near the float one, if its active set shows."""
    return optimum_near(Residuals.of_floats(form, x, y), budget)


def optimum_near(residuals: Residuals, budget: Budget) -> OptimalCandidate | None:
    guesses = [residuals.by_weis_rule()]
    if residuals.correct_bits >= _TRUSTED_BITS:
        guesses.insert(0, residuals.by_threshold())
        if all(map(np.array_equal, *guesses)):
            guesses.pop()
    for guess in guesses:
        if (found := _repaired(residuals, guess, budget)) is not None:
            return found
    return None


def _repaired(residuals: Residuals, guess: ActiveGuess, budget: Budget) -> OptimalCandidate | None:
    """A variable that leaves its bounds is held, and a price of the wrong sign is made 0.

    No equation is dropped in exchange, which is right where a variable at its bound has price 0.
    """
    anchor, is_unpriced = residuals.rounded(), guess.is_unpriced.copy()

    def solve(bound_status: Basis) -> OptimalCandidate | Violations | None:
        system = _System(residuals, ActiveGuess(bound_status, is_unpriced), budget)
        found = system.solve(anchor)
        if found is None and residuals.correct_bits >= _TRUSTED_BITS:
            found = system.solve_with_hidden_equations(anchor) or system.solve_with_true_rank(
                anchor
            )
        if found is None:
            return None
        if found.is_optimal:
            found = system.tidiest() or found
            return OptimalCandidate(found.x, found.y)
        violations, is_mispriced = found.violations, found.is_mispriced
        if (violations.either & (bound_status != BASIC) | is_mispriced & is_unpriced).any():
            return None
        is_unpriced[is_mispriced] = True
        return violations

    return solve_and_hold(residuals.point.form, guess.bound_status, solve, _MOST_REPAIRS, budget)


class _System:
    """The equations of a guess. The unknowns are the x not held and the y that may have a price."""

    def __init__(self, residuals: Residuals, guess: ActiveGuess, budget: Budget) -> None:
        self._residuals, self._budget = residuals, budget
        form, is_held = residuals.point.form, guess.bound_status != BASIC
        is_column = np.arange(len(is_held)) < form.width
        # Equation k says of a column that it has no price, and of a row that it is held.
        equations = np.flatnonzero(np.where(is_column, guess.is_unpriced, is_held))
        self._unknowns = np.flatnonzero(~np.where(is_column, is_held, guess.is_unpriced))
        held, whole = form.nonbasic_values(guess.bound_status), kkt_matrix(form)
        self._known = np.where(is_column, held, 0)
        rhs = np.concatenate([-form.cost.exact, held[form.width :]])
        self._rhs = (rhs - whole.rational_times(self._known))[equations]
        self._matrix = whole.submatrix(equations, self._unknowns)
        self._leeway = residuals.leeway()[self._unknowns]
        self._anchored = AnchoredSystem(self._matrix, budget, self._leeway)

    def solve(self, anchor: Exacts) -> PrimalDual | None:
        solved = self._anchored.solve(self._rhs, anchor[self._unknowns])
        return None if solved is None else self._point(solved)

    def solve_with_hidden_equations(self, anchor: Exacts) -> PrimalDual | None:
        from exactlp.linalg.near_dependence import solve_with_hidden_equations

        solved = solve_with_hidden_equations(
            self._anchored, self._rhs, anchor[self._unknowns], self._leeway, self._budget
        )
        return None if solved is None else self._point(solved)

    def solve_with_true_rank(self, anchor: Exacts) -> PrimalDual | None:
        """Solve another block, if floats chose one of the wrong rank. The rest is not verified."""
        matrix, chosen, budget = self._matrix, self._anchored, self._budget
        rows, columns = modular_block(matrix, budget)
        i, j = modular_block(matrix.submatrix(chosen.rows, chosen.columns), budget)
        if len(i) == len(rows):
            if len(i) == len(chosen.rows):
                return None
            rows, columns = chosen.rows[i], chosen.columns[j]
        surplus = anchor[self._unknowns]
        surplus[columns] = 0
        rhs = self._rhs - matrix.rational_times(surplus)
        solved = SquareSystem(matrix.submatrix(rows, columns), budget).solve(rhs[rows])
        return self._point(solved.written_into(surplus, columns))

    def tidiest(self) -> PrimalDual | None:
        """Where a small model has many optima, one that a person can read."""
        if len(self._anchored.columns) < len(self._unknowns) <= _READABLE:
            for decimals in _TIDY_DECIMALS:
                found = self.solve(self._residuals.rounded(decimals))
                if found is not None and found.is_optimal:
                    return found
        return None

    def _point(self, solved: CommonDenominator) -> PrimalDual:
        form, both = self._residuals.point.form, solved.written_into(self._known, self._unknowns)
        return PrimalDual(form, both.take(slice(form.width)), both.take(slice(form.width, None)))


def kkt_matrix(form: ArrayProblem) -> SparseMatrix:
    """The matrix that takes (x, y) to (Qx - Aᵀy, Ax)."""
    return form.hessian.beside(form.matrix.transposed.negated()).above(form.matrix)
