"""Iterative refinement of a QP: more float runs, each on the magnified errors of the last.

With the origin moved to a pair (x, y), and the prices there as costs, the program has the same Q
and A, and its solution is the correction to the pair. Magnified by a power of two, errors far below
the tolerances become visible to a float solver.

Distant bounds and large prices are clipped. A correction that the clipping holds back is solved
again with the values, or the prices, magnified less.

T. Weber, S. Sager and A. Gleixner, "Solving quadratic programs to high precision using scaled
iterative refinement", Mathematical Programming Computation 11 (2019).
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.refinement import Tally
from exactlp.engine.point import PrimalDual
from exactlp.engine.qp.residuals import Residuals, dyadic
from exactlp.linalg.numbers import Doubles
from exactlp.runtime.budget import Budget

_MOST_ROUNDS, _MOST_GAINS = 16, 6
_CORRECTION_TOLERANCE = 1e-7
_FAR = 2.0**20
_CLEAR_GAIN = 2.0**-5
_CUT_BITS, _LARGEST_CUT = 14, 56


def corrections(residuals: Residuals, budget: Budget, tally: Tally) -> Iterator[Residuals]:
    """Each pair that is clearly better than the last, until that stops happening."""
    value_cut = price_cut = gains = 0
    for number in range(1, _MOST_ROUNDS + 1):
        if not residuals.error or gains == _MOST_GAINS:
            return
        residuals = residuals.magnified()
        tally.refinements += 1
        correction = _Correction(residuals, value_cut, price_cut)
        run = correction.run(budget, f"refining, round {number}")
        if run.x is None or run.y is None:
            return
        after = correction.applied(run.x, run.y)
        if after.error < _CLEAR_GAIN:
            value_cut, price_cut, gains = 0, 0, gains + 1
            yield (residuals := after)
            continue
        is_boxed_in = run.hint == "infeasible" or bool(np.abs(run.x).max() > 0.99 * _FAR)
        is_underpriced = correction.is_underpriced(run.x)
        if (is_boxed_in or is_underpriced) and max(value_cut, price_cut) < _LARGEST_CUT:
            value_cut += _CUT_BITS * is_boxed_in
            price_cut += _CUT_BITS * is_underpriced
        elif (value_cut or price_cut) and run.violation < _CORRECTION_TOLERANCE:
            # Accept this long but inaccurate step. The next round restores the accuracy.
            residuals, value_cut, price_cut = after, 0, 0
        else:
            return


class _Correction:
    """The program with its origin at the pair. The cuts are taken off the magnification."""

    def __init__(self, residuals: Residuals, value_cut: int, price_cut: int) -> None:
        self._residuals, self._value_cut, self._price_cut = residuals, value_cut, price_cut
        form, width = residuals.point.form, residuals.point.form.width
        lower = -np.minimum(np.ldexp(residuals.above, -value_cut), _FAR)
        upper = np.minimum(np.ldexp(residuals.below, -value_cut), _FAR)
        prices = np.where(form.is_fixed, 0, np.ldexp(residuals.prices, -price_cut))
        cost, inequalities = np.clip(prices, -_FAR, _FAR), np.flatnonzero(~form.is_fixed[width:])
        model = residuals.scaling.model_with(cost[:width], lower, upper, value_cut - price_cut)
        self._model, variables = model.with_slacks(inequalities, cost[width + inequalities])
        self._prices = prices[variables[: len(self._model.cost)]]

    def run(self, budget: Budget, activity: str) -> Estimate:
        from exactlp.engine.backends.piqp import run_piqp

        return run_piqp(self._model, budget, activity, _CORRECTION_TOLERANCE)

    def is_underpriced(self, moves: Doubles) -> bool:
        """Whether a variable whose price was clipped has left its bound."""
        prices, model, count = self._prices, self._model, len(moves)
        gaps = np.where(prices > 0, moves - model.lower[:count], model.upper[:count] - moves)
        return bool((np.ldexp(gaps, self._value_cut)[np.abs(prices) > _FAR] > _CLEAR_GAIN).any())

    def applied(self, moves: Doubles, multipliers: Doubles) -> Residuals:
        scaling, point, bits = self._residuals.scaling, self._residuals.point, self._residuals.bits
        width = point.form.width
        x = dyadic(moves[:width], self._value_cut - bits - scaling.value_shift[:width])
        y = dyadic(multipliers, self._price_cut - bits - scaling.price_shift[width:])
        return Residuals(scaling, PrimalDual(point.form, point.x.plus(x), point.y.plus(y)), bits)
