"""The bounded-variable primal simplex method, in rationals.

It starts from any basis. While some basic variables are out of bounds it minimises their total
violation; if that stays positive, the prices are a Farkas vector. Then it minimises the cost.

Why it ends: a step of positive length lowers the violation or the cost, so no basis recurs after
one. A long run of zero-length steps switches to the least-index rule, which cannot cycle.

R. Bland, "New finite pivoting rules for the simplex method", Mathematics of Operations Research 2
(1977).
"""

from __future__ import annotations

import math

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.basis_inverse import BasisInverse
from exactlp.engine.candidates import Candidate, FarkasCandidate, OptimalCandidate, RayCandidate
from exactlp.engine.degeneracy import TieBreaker, stall_allowance
from exactlp.linalg.elimination import Sparse, subtract
from exactlp.linalg.numbers import CommonDenominator, Exact, exacts
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.runtime.budget import Budget


class Simplex:
    """`patience` is how many zero-length steps in a row are allowed before Bland's rule."""

    def __init__(
        self,
        form: ArrayProblem,
        basis: Basis,
        budget: Budget,
        patience: int | None = None,
    ) -> None:
        self._form, self._budget = form, budget
        self._patience = stall_allowance(form.height) if patience is None else patience
        self.pivots = 0
        self._rows = form.matrix.by_row()
        self._columns = form.matrix.transposed.by_row()
        for i, row in enumerate(self._rows):
            row[form.width + i] = mpq(-1)
            self._columns.append({i: mpq(-1)})
        self._cost: Sparse = {j: value for j, value in enumerate(form.cost.exact) if value}
        self._lower, self._upper = form.bound_lists()
        self._is_fixed = form.is_fixed.tolist()
        # Prices are compared per unit of column size, so that scaling does not steer the choice.
        self._column_bits = [
            max((_size(value) for value in column.values()), default=0) for column in self._columns
        ]

        self._stalls = 0
        self._start(basis)
        self._ties = TieBreaker(self._values, self._lower, self._upper)

    @property
    def basis(self) -> Basis:
        return np.array(self._bound_status, dtype=np.int8)

    def _start(self, basis: Basis) -> None:
        """Keep an independent part of the given basic set, and fill it up with row activities."""
        form = self._form
        self._bound_status: list[int] = basis.tolist()
        self._factor()
        lu = self._inverse.lu
        if not len(lu.pivot_rows) == form.height == self._bound_status.count(BASIC):
            basis = np.where(basis == BASIC, AT_LOWER, basis).astype(np.int8)
            basis[lu.pivot_columns] = BASIC
            uncovered = np.setdiff1d(np.arange(form.height), lu.pivot_rows).astype(int)
            basis[form.width + uncovered] = BASIC
            self._bound_status = basis.tolist()
            self._factor()
        basis = form.settled(basis)
        self._bound_status = basis.tolist()
        self._values: list[Exact] = [mpq(value) for value in form.nonbasic_values(basis)]
        rhs: Sparse = {}
        for variable, value in enumerate(self._values):
            if value:
                subtract(rhs, value, self._columns[variable])
        for variable, value in self._inverse.solve(rhs).items():
            self._values[variable] = value
        self._violations: Sparse = {}
        for variable in range(len(self._values)):
            self._note_violation(variable)

    def _factor(self) -> None:
        basic = {
            k: self._columns[k] for k, status in enumerate(self._bound_status) if status == BASIC
        }
        self._inverse = BasisInverse(basic, self._form.height, self._budget)

    def _note_violation(self, variable: int) -> None:
        value, lower, upper = self._values[variable], self._lower[variable], self._upper[variable]
        if lower is not None and value < lower:
            self._violations[variable] = mpq(-1)
        elif upper is not None and value > upper:
            self._violations[variable] = mpq(1)
        else:
            self._violations.pop(variable, None)

    def run(self, most_pivots: float = math.inf) -> Candidate | None:
        """None if `pivots` passes the limit first. Another call goes on from there."""
        width, height = self._form.width, self._form.height
        while self.pivots <= most_pivots:
            goal = f"{len(self._violations):,} bounds violated" if self._violations else "feasible"
            self._budget.report(f"pivoting exactly: {self.pivots:,} pivots, {goal}")
            cost = self._violations or self._cost
            basic_cost = {k: value for k, value in cost.items() if self._bound_status[k] == BASIC}
            y = self._inverse.solve_transposed(basic_cost)
            choice = self._entering(cost, y)
            if choice is None:
                if self._violations:
                    return FarkasCandidate(_dense(y, height))
                return OptimalCandidate(self._x(), _dense(y, height))
            entering, price = choice
            direction = 1 if price < 0 else -1
            column = self._inverse.solve(self._columns[entering])
            rates = {k: -value for k, value in column.items()} if direction > 0 else dict(column)
            rates[entering] = mpq(direction)
            stop = self._leaving(rates, abs(price))
            if stop is None:
                return RayCandidate(self._x(), _dense(rates, width))
            self._step(entering, column, rates, *stop)
        return None

    def _x(self) -> CommonDenominator:
        return CommonDenominator.of(exacts(self._values[: self._form.width]))

    def _entering(self, cost: Sparse, y: Sparse) -> tuple[int, Exact] | None:
        """A variable whose move lowers the cost, and its price."""
        # Over one denominator the sums below need no gcd of long numbers.
        common = CommonDenominator.of(exacts(list(y.values())))
        bound_status, is_fixed = self._bound_status, self._is_fixed
        prices = {
            k: value * common.denominator for k, value in cost.items() if bound_status[k] != BASIC
        }
        for row, multiplier in zip(y, common.numerators, strict=True):
            self._budget.tick()
            for k, value in self._rows[row].items():
                if bound_status[k] != BASIC:
                    prices[k] = prices.get(k, 0) - multiplier * value
        candidates = [
            k
            for k, price in prices.items()
            if price
            and not is_fixed[k]
            and bound_status[k] != (AT_LOWER if price > 0 else AT_UPPER)
        ]
        if not candidates:
            return None
        if self._stalls >= self._patience:
            best = min(candidates)
        else:
            best = max(candidates, key=lambda k: _size(prices[k]) - self._column_bits[k])
        return best, prices[best] / common.denominator

    def _leaving(self, rates: Sparse, slope: Exact) -> tuple[Exact, int, int] | None:
        """The step length, the variable that stops it, and the bound at which that one rests."""
        blocking, breakpoints = [], []
        for k, rate in rates.items():
            self._budget.tick()
            violation = self._violations.get(k, 0)
            if violation * rate > 0:
                continue
            sides = [(self._lower[k], AT_LOWER), (self._upper[k], AT_UPPER)]
            behind, ahead = sides if rate > 0 else reversed(sides)
            if violation:
                breakpoints.append(((behind[0] - self._values[k]) / rate, k, behind[1]))
            if ahead[0] is not None:
                blocking.append(((ahead[0] - self._values[k]) / rate, k, ahead[1]))
        first = min(blocking, default=None)
        # Pass the points where a variable becomes feasible, while the total violation falls.
        for stop in sorted(breakpoints):
            if first is not None and first[0] < stop[0]:
                break
            slope -= abs(rates[stop[1]])
            if slope <= 0:
                return stop
        if first is None or first[0] or self._stalls >= self._patience:
            return first
        ties = {stop[1]: stop for stop in blocking if not stop[0]}
        return ties[self._ties.first_to_stop(list(ties), rates)]

    def _step(
        self, entering: int, column: Sparse, rates: Sparse, length: Exact, leaving: int, status: int
    ) -> None:
        self._stalls = 0 if length else self._stalls + 1
        if length:
            self._ties.clear()
            for k, rate in rates.items():
                self._budget.tick()
                self._values[k] += length * rate
                if k in self._violations:
                    self._note_violation(k)
        self._bound_status[entering] = BASIC
        self._bound_status[leaving] = status
        self.pivots += 1
        if leaving != entering:
            self._inverse.replace(leaving, entering, column)
            if self._inverse.is_stale:
                self._factor()


def _size(value: Exact) -> int:
    """About log2 of a nonzero rational."""
    return int(value.numerator.bit_length() - value.denominator.bit_length())


def _dense(entries: Sparse, size: int) -> CommonDenominator:
    return CommonDenominator.of(exacts([entries.get(index, 0) for index in range(size)]))
