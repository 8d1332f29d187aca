"""Scaling by powers of two, which brings a program into the range that a float solver accepts.

Such scaling is exact and keeps every basis what it is. What doubles still cannot hold is clipped or
lost, which can only make the float solver's estimate worse.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.float_model import FloatModel
from exactlp.engine.point import PrimalDual
from exactlp.linalg.numbers import Doubles, Indices


class Scaling:
    """Each variable is multiplied by 2**value_shift, and the objective by 2**cost_shift.

    Each float solver has a subclass that chooses the shifts, and sets the exponents at which the
    matrix entries, and the costs and bounds, are clipped.
    """

    entry_bits: int
    limit_bits: int

    def __init__(self, form: ArrayProblem, value_shift: Indices, cost_shift: int) -> None:
        self.form, self.value_shift, self.cost_shift = form, value_shift, cost_shift
        self.price_shift: Indices = cost_shift - value_shift

    @cached_property
    def xy_shift(self) -> Indices:
        """The shifts of x, and then of y."""
        width = self.form.width
        return np.concatenate([self.value_shift[:width], self.price_shift[width:]])

    def model(self) -> FloatModel:
        form = self.form
        lower, upper = (
            side.wide.shifted(self.value_shift).doubles(self.limit_bits)
            for side in (form.lower, form.upper)
        )
        upper = np.where(form.has_upper, upper, np.inf)
        lower = np.where(form.has_lower, np.minimum(lower, upper), -np.inf)
        cost = form.cost.wide.shifted(self.price_shift[: form.width]).doubles(self.limit_bits)
        return self.model_with(cost, lower, upper)

    def model_with(
        self, cost: Doubles, lower: Doubles, upper: Doubles, quadratic_bits: int = 0
    ) -> FloatModel:
        """The scaled A and Q with other costs and bounds. Q is multiplied by 2**quadratic_bits."""
        a, q, column_shift = self.form.matrix, self.form.quadratic, -self.value_shift
        values = a.scaled_entries(self.value_shift[a.width :], column_shift, self.entry_bits)
        model = FloatModel(cost, lower, upper, a.rows, a.columns, values)
        if q is None:
            return model
        values = q.scaled_entries(self.price_shift, column_shift, self.entry_bits)
        return model._replace(quadratic=(q.rows, q.columns, np.ldexp(values, quadratic_bits)))

    def residuals(
        self, point: PrimalDual, value_bits: int, price_bits: int, largest_bits: int
    ) -> tuple[Doubles, Doubles, Doubles]:
        """Each variable's distance above its lower bound and below its upper, and its price.

        They are scaled, and then magnified by so many bits. A missing bound is infinitely far.
        """
        above, below = (
            np.where(
                exists, gap.shifted(self.value_shift + value_bits).doubles(largest_bits), np.inf
            )
            for exists, gap in (
                (self.form.has_lower, point.above_lower),
                (self.form.has_upper, point.below_upper),
            )
        )
        return (
            above,
            below,
            point.prices.shifted(self.price_shift + price_bits).doubles(largest_bits),
        )

    def unscaled_objective(self, objective: float | None) -> float | None:
        try:
            return objective and math.ldexp(objective, -self.cost_shift)
        except OverflowError:
            return None
