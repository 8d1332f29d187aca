"""Read a `qpsolvers.Problem`, or the one that a `qpsolvers.Solution` holds."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse

from exactlp.bridges.view import View
from exactlp.runtime.budget import Budget
from exactlp.trusted.numbers import Floats
from exactlp.trusted.problem import Problem


class QpsolversView(View):
    """The rows of Gx ≤ h are G[0], G[1], ..., and those of Ax = b follow as A[0], A[1], ..."""

    def __init__(self, model: Any, floats: Floats) -> None:
        self._solution = model if hasattr(model, "found") else None
        P, q, G, h, A, b, lower, upper = getattr(model, "problem", model).unpack()
        at_most, equal = ([] if side is None else list(np.ravel(side)) for side in (h, b))
        blocks = [scipy.sparse.coo_array(block) for block in (G, A) if block is not None]
        row_names = [f"G[{i}]" for i in range(len(at_most))]
        row_names += [f"A[{i}]" for i in range(len(equal))]
        problem = Problem.from_arrays(
            q,
            scipy.sparse.vstack(blocks) if blocks else None,
            Q=P,
            row_lower=[None] * len(at_most) + equal,
            row_upper=at_most + equal,
            column_lower=lower,
            column_upper=upper,
            row_names=row_names,
            column_names=[f"x[{j}]" for j in range(len(q))],
            floats=floats,
        )
        super().__init__(problem)

    def answer(self, given: Any, budget: Budget) -> Any:
        return self._solution if given is None else given
