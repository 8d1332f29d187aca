"""Release a bound where the face that floats show is empty by less than they can see.

Data such as 0.333333 can force a variable to 1e-11 at every optimum. No float iterate tells that
from 0, so the variable is held, and the face's equations then have no exact solution.
"""

from __future__ import annotations

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.numbers import Doubles, Exacts, doubles
from exactlp.linalg.system import Singular
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis

# Relative to the terms of the row. A larger miss means that the iterate is not close enough yet.
_INVISIBLE = 1e-9


class Release:
    """`y` stays a float dual solution, in which each released variable has the price 0."""

    def __init__(self, form: ArrayProblem, y: Doubles) -> None:
        self._form, self.y, self.count = form, y, 0

    def one(
        self, system: AnchoredSystem, rhs: Exacts, anchor: Doubles | Exacts, bound_status: Basis
    ) -> bool:
        """Release the variable that makes up for one unmet equation at the least cost.

        Multipliers u that eliminate the free variables from that equation are a direction in which
        the dual objective rises. The first price that reaches 0 along u is that of the variable.
        """
        form = self._form
        if (u := _contradiction(system, rhs, anchor)) is None:
            return False
        direction = np.zeros(form.height, dtype=object)
        direction[bound_status[form.width :] != BASIC] = u
        transposed = form.matrix.transposed
        changes = doubles(np.concatenate([-transposed.rational_times(direction), direction]))
        reduced = form.cost.wide.doubles() - transposed.float_times(self.y)
        sign = np.select([bound_status == AT_LOWER, bound_status == AT_UPPER], [1, -1], 0)
        blocking = np.flatnonzero((sign * changes < 0) & ~form.is_fixed)
        if not len(blocking):
            return False
        prices = np.maximum(sign * np.concatenate([reduced, self.y]), 0)
        lengths = prices[blocking] / np.abs(changes[blocking])
        bound_status[blocking[np.argmin(lengths)]] = BASIC
        self.y, self.count = self.y + lengths.min() * changes[form.width :], self.count + 1
        return True


def _contradiction(system: AnchoredSystem, rhs: Exacts, anchor: Doubles | Exacts) -> Exacts | None:
    """u with uᵀM = 0 on the block and uᵀrhs > 0, if no equation is visibly unmet."""
    try:
        solution = system.solve_block(rhs, anchor)
        totals, scales = system.matrix.product(solution)
        scales = scales * solution.scaled()[1]
        unmet = np.flatnonzero(totals != rhs * scales)
        misses = np.zeros(len(rhs))
        misses[unmet] = doubles(rhs[unmet] - totals[unmet] * (mpq(1) / scales[unmet]))
        sizes = 1 + system.matrix.float_times(doubles(anchor), absolute=True)
        if not misses.any() or (np.abs(misses) > _INVISIBLE * sizes).any():
            return None
        row = int(np.argmax(np.abs(misses)))
        u = system.eliminating(row).rationals()
    except Singular:
        return None
    return u if misses[row] > 0 else -u
