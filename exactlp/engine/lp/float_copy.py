"""The scaling of an LP for HiGHS, and the float run on it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.engine.scaling import Scaling
from exactlp.linalg.numbers import Indices, WideFloats
from exactlp.model.basis import Basis
from exactlp.runtime.budget import Budget

# All in powers of two. HiGHS drops entries below 1e-12, refuses those from 1e15, and takes costs
# and bounds from 1e20 as infinite. It is unreliable well before that.
_MODERATE_ENTRIES = range(-29, 31)
_MODERATE_BOUNDS = range(-12, 45)
_MODERATE_COSTS = range(-12, 32)


class FloatCopy(Scaling):
    """Equilibrates the matrix, unless its entries are all of moderate size and not `rescale`."""

    entry_bits, limit_bits = 45, 60

    def __init__(self, form: ArrayProblem, rescale: bool = False) -> None:
        matrix = form.matrix
        row_shift = np.zeros(form.height, dtype=np.int64)
        column_shift = np.zeros(form.width, dtype=np.int64)
        sizes = matrix.values.wide.exponent
        if rescale or not all(int(size) in _MODERATE_ENTRIES for size in _extremes(sizes)):
            row_shift, column_shift = matrix.equilibration
        value_shift = np.concatenate([-column_shift, row_shift])
        bounds = [side.wide.shifted(value_shift) for side in (form.lower, form.upper)]
        value_scale = _value_scale(*bounds)
        cost_scale = _cost_scale(form.cost.wide.shifted(column_shift))
        super().__init__(form, value_shift + value_scale, cost_scale + value_scale)

    def run(
        self,
        budget: Budget,
        activity: str,
        start: Basis | None = None,
        tight: bool = False,
        race: bool = False,
        most_pivots: int | None = None,
    ) -> Estimate:
        """Run HiGHS on the copy. The estimate's objective is that of the form."""
        from exactlp.engine.backends.highs import run_highs

        estimate = run_highs(self.model(), budget, activity, start, tight, race, most_pivots)
        return replace(
            estimate,
            basis=None if estimate.basis is None else self.form.settled(estimate.basis),
            objective=self.unscaled_objective(estimate.objective),
        )


def _extremes(values: Indices) -> list[int]:
    return [values.min(), values.max()] if len(values) else []


def _value_scale(*bounds: WideFloats) -> int:
    """A few huge bounds usually stand in for infinity, so only the typical one counts as large."""
    sizes = np.sort(np.concatenate([side.exponent[side.mantissa != 0] for side in bounds]))
    if not len(sizes):
        return 0
    if sizes[-1] < _MODERATE_BOUNDS.start:
        return -int(sizes[-1])
    typical = int(sizes[(len(sizes) - 1) // 2])
    return -typical if typical >= _MODERATE_BOUNDS.stop else 0


def _cost_scale(cost: WideFloats) -> int:
    """Scale for the largest costs. Refinement magnifies the small ones later."""
    largest = cost.largest_exponent()
    if largest is None or largest in _MODERATE_COSTS:
        return 0
    return -largest if largest < 0 else _MODERATE_COSTS.stop // 2 - largest
