"""The float run, and rung 3: more float runs, each on the magnified errors of the last.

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
from exactlp.engine.qp.pair import Pair, dyadic
from exactlp.engine.qp.scaling import Scaling
from exactlp.engine.qp.view import View
from exactlp.linalg.numbers import Doubles
from exactlp.runtime.budget import Budget

_MOST_ROUNDS, _MOST_GAINS = 16, 6
_FIRST_TOLERANCE, _CORRECTION_TOLERANCE = 1e-10, 1e-7
# PIQP takes a bound from 1e30 as infinite.
_LARGEST_BITS = 90
_FAR = 2.0**20
_CLEAR_GAIN = 2.0**-5
_CUT_BITS, _LARGEST_CUT = 14, 56


def float_run(scaling: Scaling, budget: Budget, activity: str) -> Estimate:
    """Run PIQP on the scaled program. The estimate's x, y and objective are scaled too."""
    from exactlp.engine.backends.piqp import FloatProgram, run_piqp

    form, width = scaling.form, scaling.form.width
    lower, upper = (
        side.wide.shifted(scaling.value_shift).doubles(_LARGEST_BITS)
        for side in (form.lower, form.upper)
    )
    upper = np.where(form.has_upper, upper, np.inf)
    lower = np.where(form.has_lower, np.minimum(lower, upper), -np.inf)
    cost = form.cost.wide.shifted(scaling.price_shift[:width]).doubles(_LARGEST_BITS)
    program = FloatProgram(scaling.quadratic, cost, scaling.matrix, lower, upper)
    return run_piqp(program, budget, activity, _FIRST_TOLERANCE)


def corrections(view: View, budget: Budget, tally: Tally) -> Iterator[View]:
    """Each pair that is clearly better than the last, until that stops happening."""
    value_cut = price_cut = gains = 0
    for number in range(1, _MOST_ROUNDS + 1):
        if not view.error or gains == _MOST_GAINS:
            return
        view = view.magnified()
        tally.refinements += 1
        correction = _Correction(view, value_cut, price_cut)
        run = correction.run(budget, f"refining, round {number}")
        if run.x is None or run.y is None:
            return
        after = correction.applied(run.x, run.y)
        if after.error < _CLEAR_GAIN:
            value_cut, price_cut, gains = 0, 0, gains + 1
            yield (view := after)
            continue
        is_boxed_in = run.hint == "infeasible" or bool(np.abs(run.x).max() > 0.99 * _FAR)
        is_underpriced = correction.is_underpriced(run.x)
        if (is_boxed_in or is_underpriced) and max(value_cut, price_cut) < _LARGEST_CUT:
            value_cut += _CUT_BITS * is_boxed_in
            price_cut += _CUT_BITS * is_underpriced
        elif (value_cut or price_cut) and run.violation < _CORRECTION_TOLERANCE:
            # The long move is made, if coarsely. The next round restores the accuracy.
            view, value_cut, price_cut = after, 0, 0
        else:
            return


class _Correction:
    """The program with its origin at the view's pair, magnified like the view but for the cuts."""

    def __init__(self, view: View, value_cut: int, price_cut: int) -> None:
        self._view, self._value_cut, self._price_cut = view, value_cut, price_cut
        form = view.pair.form
        self._lower = -np.minimum(np.ldexp(view.above, -value_cut), _FAR)
        self._upper = np.minimum(np.ldexp(view.below, -value_cut), _FAR)
        self._prices = np.where(form.is_fixed, 0, np.ldexp(view.prices, -price_cut))
        # Only a column can have a cost, so each inequality hands its bounds to a new slack column.
        self._rows = np.flatnonzero(~form.is_fixed[form.width :])
        self._variables = np.concatenate([np.arange(form.width), form.width + self._rows])

    def run(self, budget: Budget, activity: str) -> Estimate:
        from scipy.sparse import block_diag, csr_array, eye_array, hstack

        from exactlp.engine.backends.piqp import FloatProgram, run_piqp

        scaling, variables = self._view.scaling, self._variables
        form, count = scaling.form, len(self._rows)
        rhs = np.where(form.is_fixed, self._lower, 0)[form.width :]
        bend = scaling.quadratic * 2.0 ** (self._value_cut - self._price_cut)
        slacks = -eye_array(form.height, format="csr")[:, self._rows]
        program = FloatProgram(
            block_diag([bend, csr_array((count, count))], format="csr"),
            np.clip(self._prices[variables], -_FAR, _FAR),
            hstack([scaling.matrix, slacks], format="csr"),
            np.concatenate([self._lower[variables], rhs]),
            np.concatenate([self._upper[variables], rhs]),
        )
        return run_piqp(program, budget, activity, _CORRECTION_TOLERANCE)

    def is_underpriced(self, moves: Doubles) -> bool:
        """Whether a variable whose price was clipped has left its bound."""
        prices, variables = self._prices[self._variables], self._variables
        gaps = np.where(prices > 0, moves - self._lower[variables], self._upper[variables] - moves)
        return bool((np.ldexp(gaps, self._value_cut)[np.abs(prices) > _FAR] > _CLEAR_GAIN).any())

    def applied(self, moves: Doubles, multipliers: Doubles) -> View:
        view = self._view
        scaling, pair, width = view.scaling, view.pair, view.pair.form.width
        x = dyadic(moves[:width], self._value_cut - view.bits - scaling.value_shift[:width])
        y = dyadic(multipliers, self._price_cut - view.bits - scaling.price_shift[width:])
        return View(scaling, Pair(pair.form, pair.x.plus(x), pair.y.plus(y)), view.bits)
