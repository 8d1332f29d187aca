"""A primal active-set method in rationals, for any positive semidefinite Q.

The variables z = (x, s) and their prices p = (d, y) always satisfy

    Ax - s = 0,    Qx - Aᵀy - d = -c,

and z stays within its bounds. Each variable is either free or held. The free variables and the
prices of the held ones form a basis of these equations, which says that Q is definite on the face
where the held variables stay. While a free variable has a price, a Newton step heads for the
minimum on that face. Otherwise a held variable with the wrong price is released. A variable that
meets a bound on the way becomes held, and each such change keeps the basis nonsingular. With Q = 0
this is the simplex method.

Why it ends: a variable is released only at the minimum of a face, and a step of positive length
lowers the objective, so no face recurs after one. Steps of length zero never enlarge the free set,
so a cycle could only exchange one variable for another at one point. Those are simplex pivots for
the gradient there, and after a long run of them the least-index rule, which cannot cycle, is used.

P. Gill, W. Murray, M. Saunders and M. Wright, "Inertia-controlling methods for general quadratic
programming", SIAM Review 33 (1991).
"""

from __future__ import annotations

from collections.abc import Iterable

from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.basis_inverse import BasisInverse
from exactlp.engine.candidates import OptimalCandidate, RayCandidate
from exactlp.engine.degeneracy import TieBreaker, stall_allowance
from exactlp.linalg.elimination import Sparse, subtract
from exactlp.linalg.numbers import CommonDenominator, Exact, Exacts, exacts
from exactlp.runtime.budget import Budget


class ActiveSet:
    """Starts from a feasible x, and a free set that gives a basis, such as that of a vertex.

    A held variable may start between its bounds. `patience` is how many steps of length zero in a
    row are allowed before the least-index rule.
    """

    def __init__(
        self,
        form: ArrayProblem,
        x: Exacts,
        free: Iterable[int],
        budget: Budget,
        patience: int | None = None,
    ) -> None:
        self._form, self._budget = form, budget
        self._patience = stall_allowance(form.height) if patience is None else patience
        self.pivots = 0
        # Unknown k is variable k, and unknown count + k is its price.
        self._count = form.width + form.height
        self._columns = _equations_by_column(form)
        reduced = form.cost.exact + form.hessian.rational_times(x)
        values = [*x, *form.matrix.rational_times(x), *reduced, *[0] * form.height]
        self._values: list[Exact] = [mpq(value) for value in values]
        self._lower, self._upper = form.bound_lists()
        self._free = set(free)
        self._ties = TieBreaker(self._values, self._lower, self._upper)
        self._stalls = 0
        self._factor()

    def _factor(self) -> None:
        basic = (k if k in self._free else self._count + k for k in range(self._count))
        self._inverse = BasisInverse(
            {k: self._columns[k] for k in basic}, self._count, self._budget
        )

    def run(self) -> OptimalCandidate | RayCandidate:
        width, count, values = self._form.width, self._count, self._values
        while True:
            self._budget.report(f"taking exact active-set steps: {self.pivots:,}")
            if self._inverse.is_stale:
                self._factor()
            if unwanted := {count + k: -values[count + k] for k in self._free if values[count + k]}:
                self._newton_step(unwanted)
            elif (variable := self._mispriced()) is None:
                return OptimalCandidate(_joined(values[:width]), _joined(values[count + width :]))
            elif (ray := self._release(variable)) is not None:
                return RayCandidate(_joined(values[:width]), ray)

    def _newton_step(self, changes: Sparse) -> None:
        rhs: Sparse = {}
        for unknown, change in changes.items():
            subtract(rhs, change, self._columns[unknown])
        rates = self._inverse.solve(rhs) | changes
        length, blocking = self._first_stop(rates, mpq(1))
        self._move(rates, length)
        if blocking is not None:
            self._exchange(blocking, self._count + blocking)
            self._free.remove(blocking)
            self.pivots += 1

    def _mispriced(self) -> int | None:
        values, count = self._values, self._count
        candidates = [
            k
            for k, price in enumerate(values[count:])
            if price and values[k] != (self._lower if price > 0 else self._upper)[k]
        ]
        if self._stalls >= self._patience:
            return min(candidates, default=None)
        return max(candidates, key=lambda k: abs(values[count + k]), default=None)

    def _release(self, variable: int) -> CommonDenominator | None:
        """Move a held variable until its price is 0 or a bound is met; if never, return the ray."""
        price = self._count + variable
        direction = -1 if self._values[price] > 0 else 1
        column = self._inverse.solve(self._columns[variable])
        rates = {k: -direction * value for k, value in column.items()} | {variable: mpq(direction)}
        # The price changes at the rate of the curvature along this direction.
        longest = -self._values[price] / rates[price] if price in rates else None
        length, blocking = self._first_stop(rates, longest)
        if length is None:
            return _joined([rates.get(j, 0) for j in range(self._form.width)])
        self._stalls = 0 if length else self._stalls + 1
        self._move(rates, length)
        self.pivots += 1
        if blocking is None:
            self._inverse.replace(price, variable, column)
            self._free.add(variable)
        elif blocking != variable:
            self._inverse.replace(blocking, variable, column)
            self._exchange(price, self._count + blocking)
            self._free ^= {variable, blocking}
        return None

    def _first_stop(self, rates: Sparse, longest: Exact) -> tuple[Exact, int | None]:
        """The step length (None for no end), and the variable that cuts it short of `longest`."""
        shortest, ties = longest, []
        for k, rate in rates.items():
            self._budget.tick()
            if (
                k < self._count
                and (bound := (self._upper if rate > 0 else self._lower)[k]) is not None
            ):
                length = (bound - self._values[k]) / rate
                if shortest is None or length < shortest:
                    shortest, ties = length, [k]
                elif ties and length == shortest:
                    ties.append(k)
        if not ties or self._stalls >= self._patience:
            return shortest, min(ties, default=None)
        return shortest, min(ties) if shortest else self._ties.first_to_stop(ties, rates)

    def _move(self, rates: Sparse, length: Exact) -> None:
        if length:
            self._ties.clear()
            for k, rate in rates.items():
                self._budget.tick()
                self._values[k] += length * rate

    def _exchange(self, leaving: int, entering: int) -> None:
        self._inverse.replace(leaving, entering, self._inverse.solve(self._columns[entering]))


def _equations_by_column(form: ArrayProblem) -> list[Sparse]:
    """The columns of x, s, d and y. The first `height` equations are those of Ax - s = 0."""
    height = form.height
    entries = zip(form.matrix.transposed.by_row(), form.hessian.by_row(), strict=True)
    return [
        *(linear | {height + i: q for i, q in column.items()} for linear, column in entries),
        *({i: mpq(-1)} for i in range(height)),
        *({height + j: mpq(-1)} for j in range(form.width)),
        *({height + j: -value for j, value in row.items()} for row in form.matrix.by_row()),
    ]


def _joined(values: list[Exact]) -> CommonDenominator:
    return CommonDenominator.of(exacts(values))
