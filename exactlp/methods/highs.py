"""HiGHS's dual simplex method, with its presolve and its default tolerances.

If that takes long, `auto` races it against HiGHS's interior point method with crossover.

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
    race = request.method == "auto" and start is None
    return FloatCopy(form).run(budget, "running HiGHS", start, race=race)
