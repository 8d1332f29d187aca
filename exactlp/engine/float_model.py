"""A program in doubles, as the float solvers take it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Doubles, Indices


class FloatModel(NamedTuple):
    """Minimise costᵀx + ½xᵀQx, with bounds on the columns and then on the rows' activities.

    `rows`, `columns` and `values` are the entries of A, and `quadratic` has the same three for Q.
    No bounds cross.
    """

    cost: Doubles
    lower: Doubles
    upper: Doubles
    rows: Indices
    columns: Indices
    values: Doubles
    quadratic: tuple[Indices, Indices, Doubles] | None = None

    def with_slacks(self, rows: Indices, cost: Doubles) -> tuple[FloatModel, Indices]:
        """Give these rows' activities a cost, which only a column can have.

        Each row hands its bounds to a new slack column and becomes an equation. The indices say
        which variable of this model each variable of the new one stands for.
        """
        width, count = len(self.cost), len(rows)
        variables = np.insert(np.arange(len(self.lower)), width, width + rows)
        lower, upper = self.lower[variables], self.upper[variables]
        lower[width + count + rows] = upper[width + count + rows] = 0.0
        model = FloatModel(
            np.concatenate([self.cost, cost]),
            lower,
            upper,
            np.concatenate([self.rows, rows]),
            np.concatenate([self.columns, width + np.arange(count)]),
            np.concatenate([self.values, -np.ones(count)]),
            self.quadratic,
        )
        return model, variables
