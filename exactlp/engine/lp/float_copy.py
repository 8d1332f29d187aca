"""The model in doubles, brought into the range that a float solver accepts."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.linalg.numbers import Doubles, Indices, WideFloats
from exactlp.model.basis import Basis
from exactlp.runtime.budget import Budget

# All in powers of two. HiGHS drops entries below 1e-12, refuses those from 1e15, and takes costs
# and bounds from 1e20 as infinite. It is unreliable well before that.
_TAME_ENTRIES = range(-29, 31)
_TAME_BOUNDS = range(-12, 45)
_TAME_COSTS = range(-12, 32)
_LARGEST_ENTRY = 45
_LARGEST_LIMIT = 60
_INTERIOR_FROM_ROWS = 1000
_INTERIOR_FROM_ENTRIES = 25_000


class FloatCopy:
    """Scales each variable, and the cost, by a power of two.

    Such scaling is exact and keeps every basis what it is. With `rescale` false, a model whose
    numbers are all tame stays as it is. What doubles still cannot hold is clipped or lost, which
    can only make the guess worse.
    """

    def __init__(self, form: ArrayProblem, rescale: bool = False) -> None:
        self.form = form
        matrix = form.matrix
        row_shift = np.zeros(form.height, dtype=np.int64)
        column_shift = np.zeros(form.width, dtype=np.int64)
        sizes = matrix.values.wide.exponent
        if rescale or not all(int(size) in _TAME_ENTRIES for size in _extremes(sizes)):
            row_shift, column_shift = matrix.equilibration
        self.entries: Doubles = matrix.scaled_entries(row_shift, column_shift, _LARGEST_ENTRY)

        # A variable's value is multiplied by 2**value_shift, its price by 2**price_shift.
        value_shift = np.concatenate([-column_shift, row_shift])
        bounds = [side.wide.shifted(value_shift) for side in (form.lower, form.upper)]
        self._value_scale = _value_scale(*bounds)
        self._cost_scale = _cost_scale(form.cost.wide.shifted(column_shift))
        self.value_shift: Indices = value_shift + self._value_scale
        self.price_shift: Indices = self._cost_scale - value_shift

    @property
    def suits_interior_points(self) -> bool:
        """Whether simplex pivots are likely to be many, and each of them dear.

        They are few with few rows. They are cheap where the matrix is close to a network's, or so
        wide that most of a basis stays slack.
        """
        height, width, entries = self.form.height, self.form.width, len(self.entries)
        is_large = height >= _INTERIOR_FROM_ROWS and entries >= _INTERIOR_FROM_ENTRIES
        return is_large and entries >= 2.5 * width and width <= 6 * height

    def run(
        self,
        budget: Budget,
        activity: str,
        start: Basis | None = None,
        tight: bool = False,
        interior: bool = False,
        most_pivots: int | None = None,
    ) -> Estimate:
        """Run HiGHS on the copy. The estimate's objective is that of the form."""
        from exactlp.engine.backends.highs import FloatModel, run_highs

        form = self.form
        lower, upper = (
            side.wide.shifted(self.value_shift).doubles(_LARGEST_LIMIT)
            for side in (form.lower, form.upper)
        )
        model = FloatModel(
            form.cost.wide.shifted(self.price_shift[: form.width]).doubles(_LARGEST_LIMIT),
            np.where(
                form.has_lower, np.minimum(lower, np.where(form.has_upper, upper, np.inf)), -np.inf
            ),
            np.where(form.has_upper, upper, np.inf),
            form.matrix.rows,
            form.matrix.columns,
            self.entries,
        )
        estimate = run_highs(model, budget, activity, start, tight, interior, most_pivots)
        return replace(
            estimate,
            basis=None if estimate.basis is None else form.settled(estimate.basis),
            objective=self._unscaled(estimate.objective),
        )

    def _unscaled(self, objective: float | None) -> float | None:
        if objective is None:
            return None
        try:
            return math.ldexp(objective, -self._value_scale - self._cost_scale)
        except OverflowError:
            return None


def _extremes(values: Indices) -> list[int]:
    return [values.min(), values.max()] if len(values) else []


def _value_scale(*bounds: WideFloats) -> int:
    """A few huge bounds usually stand in for infinity, so only the typical one counts as large."""
    sizes = np.sort(np.concatenate([side.exponent[side.mantissa != 0] for side in bounds]))
    if not len(sizes):
        return 0
    if sizes[-1] < _TAME_BOUNDS.start:
        return -int(sizes[-1])
    typical = int(sizes[(len(sizes) - 1) // 2])
    return -typical if typical >= _TAME_BOUNDS.stop else 0


def _cost_scale(cost: WideFloats) -> int:
    """The largest costs decide first; refinement brings the small ones into view later."""
    largest = cost.largest_exponent()
    if largest is None or largest in _TAME_COSTS:
        return 0
    return -largest if largest < 0 else _TAME_COSTS.stop // 2 - largest
