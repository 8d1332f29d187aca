"""PIQP's proximal interior-point method, which `auto` runs on a quadratic program.

R. Schwan, Y. Jiang, D. Kuhn and C. Jones, "PIQP: a proximal interior-point quadratic programming
solver", IEEE Conference on Decision and Control (2023).
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.engine.qp.float_copy import QuadraticFloatCopy
from exactlp.methods.request import Request
from exactlp.runtime.budget import Budget

_DOUBLE_RANGE_BITS = 900


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    """An interior-point method has no use for a start point."""
    request.require_plain()
    scaling = QuadraticFloatCopy(form)
    scaled = scaling.run(budget, "running PIQP")
    if scaled.x is None or scaled.y is None:
        return scaled
    with np.errstate(all="ignore"):
        both = np.ldexp(np.concatenate([scaled.x, scaled.y]), -scaling.xy_shift)
    objective = scaling.unscaled_objective(scaled.objective)
    if np.abs(scaling.xy_shift).max() > _DOUBLE_RANGE_BITS or not np.isfinite(both).all():
        return replace(scaled, x=None, y=None, objective=objective)
    return replace(scaled, x=both[: form.width], y=both[form.width :], objective=objective)
