"""Rungs 1 and 2: guess the active set from a near-optimal pair, and solve its system exactly.

At an optimum each variable is held at a bound, or has no price, or both. Once it is known which,
the optimality conditions of Karush, Kuhn and Tucker are linear equations in x and y. On degenerate
models these are singular or not square, so they are solved anchored at the given pair.
"""

from __future__ import annotations

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.qp.pair import Pair, hessian
from exactlp.engine.qp.view import Guess, View
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.modular import modular_block
from exactlp.linalg.numbers import CommonDenominator, Doubles, Exacts, Indices
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import SquareSystem
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.runtime.budget import Budget

_MOST_REPAIRS = 8
# With this many correct bits, a system that seems to have no solution has had its rank misjudged.
_TRUSTED_BITS = 45
_READABLE, _TIDY_DECIMALS = 100, (0, 1, 3, 6)


def optimum_from_floats(
    form: ArrayProblem, x: Doubles, y: Doubles | None, budget: Budget
) -> OptimalCandidate | None:
    """An exactly optimal pair near the float one, if its active set shows."""
    return optimum_near(View.of_floats(form, x, y), budget)


def optimum_near(view: View, budget: Budget) -> OptimalCandidate | None:
    guesses = [view.by_comparison()]
    if view.correct_bits >= _TRUSTED_BITS:
        guesses.insert(0, view.by_threshold())
        if all(map(np.array_equal, *guesses)):
            guesses.pop()
    for guess in guesses:
        if (found := _repaired(view, guess, budget)) is not None:
            return found
    return None


def _repaired(view: View, guess: Guess, budget: Budget) -> OptimalCandidate | None:
    """What the solution puts out of bounds is held too, and a price of the wrong sign made 0.

    No equation is dropped for it, which suits a variable with neither room nor price.
    """
    places, is_unpriced = guess
    anchor = view.rounded()
    for _ in range(_MOST_REPAIRS):
        budget.report("solving the active set exactly")
        system = _System(view, guess, budget)
        found = system.solve(anchor)
        if found is None and view.correct_bits >= _TRUSTED_BITS:
            found = system.solve_with_true_rank(anchor)
        if found is None:
            return None
        if found.is_optimal:
            found = system.tidiest() or found
            return OptimalCandidate(found.x, found.y)
        too_low, too_high = found.above_lower.mantissa < 0, found.below_upper.mantissa < 0
        broken = (too_low | too_high) & (places != BASIC) | found.is_mispriced & is_unpriced
        if broken.any():
            return None
        places[too_low], places[too_high] = AT_LOWER, AT_UPPER
        is_unpriced |= found.is_mispriced
    return None


class _System:
    """The equations of a guess. The unknowns are the x not held and the y that may have a price."""

    def __init__(self, view: View, guess: Guess, budget: Budget) -> None:
        self._view, self._budget = view, budget
        form, is_held = view.pair.form, guess.places != BASIC
        is_column = np.arange(len(is_held)) < form.width
        # Equation k says of a column that it has no price, and of a row that it is held.
        equations = np.flatnonzero(np.where(is_column, guess.is_unpriced, is_held))
        self._unknowns = np.flatnonzero(~np.where(is_column, is_held, guess.is_unpriced))
        held, whole = form.nonbasic_values(guess.places), kkt_matrix(form)
        self._known = np.where(is_column, held, 0)
        rhs = np.concatenate([-form.cost.exact, held[form.width :]])
        self._rhs = (rhs - whole.rational_times(self._known))[equations]
        self._matrix = whole.submatrix(equations, self._unknowns)
        self._anchored = AnchoredSystem(self._matrix, budget, view.leeway()[self._unknowns])

    def solve(self, anchor: Exacts) -> Pair | None:
        surplus, rhs = self._split(anchor, self._anchored.columns)
        solved = self._anchored.solve(rhs, np.zeros(len(surplus)))
        return None if solved is None else self._pair(solved, surplus)

    def solve_with_true_rank(self, anchor: Exacts) -> Pair | None:
        """Solve another block, if floats chose one of the wrong rank. The rest is not verified."""
        matrix, chosen, budget = self._matrix, self._anchored, self._budget
        rows, columns = modular_block(matrix, budget)
        i, j = modular_block(matrix.submatrix(chosen.rows, chosen.columns), budget)
        if len(i) == len(rows):
            if len(i) == len(chosen.rows):
                return None
            rows, columns = chosen.rows[i], chosen.columns[j]
        surplus, rhs = self._split(anchor, columns)
        solved = SquareSystem(matrix.submatrix(rows, columns), budget).solve(rhs[rows])
        return self._pair(solved.scattered(columns, matrix.width), surplus)

    def tidiest(self) -> Pair | None:
        """Where a small model has many optima, one that a person can read."""
        if len(self._anchored.columns) < len(self._unknowns) <= _READABLE:
            for decimals in _TIDY_DECIMALS:
                found = self.solve(self._view.rounded(decimals))
                if found is not None and found.is_optimal:
                    return found
        return None

    def _split(self, anchor: Exacts, block_columns: Indices) -> tuple[Exacts, Exacts]:
        """The unknowns outside the block, at the anchor, and the right-hand side that is left."""
        surplus = anchor[self._unknowns]
        surplus[block_columns] = 0
        return surplus, self._rhs - self._matrix.rational_times(surplus)

    def _pair(self, solved: CommonDenominator, surplus: Exacts) -> Pair:
        form, known = self._view.pair.form, self._known.copy()
        known[self._unknowns] = surplus
        both, denominator = solved.scattered(self._unknowns, len(known)).plus(
            CommonDenominator.of(known)
        )
        x, y = (CommonDenominator(part, denominator) for part in np.split(both, [form.width]))
        return Pair(form, x, y)


def kkt_matrix(form: ArrayProblem) -> SparseMatrix:
    """The matrix that takes (x, y) to (Qx - Aᵀy, Ax)."""
    return hessian(form).beside(form.matrix.transposed.negated()).above(form.matrix)
