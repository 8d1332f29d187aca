"""HiGHS's dual simplex method, with its presolve and its default tolerances.

Where the model's shape favours it, `auto` runs HiGHS's interior point method and crossover instead.

Q. Huangfu and J. Hall, "Parallelizing the dual revised simplex method", Mathematical Programming
Computation 10 (2018).
"""

from __future__ import annotations

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.methods.request import Request
from exactlp.methods.simplex import start_basis
from exactlp.runtime.budget import Budget


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    request.require_plain()
    start = start_basis(form, budget, request)
    copy = FloatCopy(form)
    interior = request.method == "auto" and start is None and copy.suits_interior_points
    return copy.run(budget, "running HiGHS", start, interior=interior)
