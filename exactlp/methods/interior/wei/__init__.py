"""Wei's two methods in a row: Algorithm A finds a strictly feasible point, affine scaling descends.

Both scale the problem by D = diag(z), so that z is at distance 1 from every bound, and solve a
least-squares problem there. Algorithm A takes the shortest change that removes the residual, damped
to stay positive. Affine scaling follows the projected cost. Its dual estimate has an error of
second order, so it soon shows which variables vanish, and the rest are solved for exactly.

Wei Zi-luan, "A method of finding a strictly feasible solution for linear constraints", Computing
Center, Academia Sinica (received 1986); and "An exact solution to linear programming using an
interior point method", Journal of Computational Mathematics 5 (1987).
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import Candidate, OptimalCandidate, RayCandidate
from exactlp.engine.estimate import Estimate
from exactlp.linalg.numbers import CommonDenominator, RationalArray, doubles
from exactlp.linalg.sparse import SparseMatrix
from exactlp.methods.arithmetic import double
from exactlp.methods.interior.wei.context import Context
from exactlp.methods.interior.wei.descent import Descent
from exactlp.methods.interior.wei.feasibility import FeasibilitySearch
from exactlp.methods.interior.wei.records import Distance, WeiIterate
from exactlp.methods.request import Request
from exactlp.runtime.budget import Budget
from exactlp.trusted.problem import require_linear

__all__ = ["Distance", "WeiIterate", "run"]


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    require_linear(request.problem, "method wei")
    context = Context(request, budget)
    with np.errstate(all="ignore"):
        search = FeasibilitySearch(form, context)
        best, has_no_ray = Estimate(), False
        for z in search.points(context.start):
            descent = Descent(search.space, z, context)
            descent.run()
            ray = descent.ray
            if (
                descent.optimum is None
                and ray is None
                and not (descent.has_converged or has_no_ray)
            ):
                ray, has_no_ray = _ray(search.space.form, context), True
            latest = _estimate(search, descent, ray)
            if latest.candidate is not None or best.x is None or latest.violation < best.violation:
                best = latest
            if latest.candidate is not None or (search.is_feasible and descent.is_settled):
                break
        if search.farkas is not None:
            best = Estimate(candidate=search.farkas)
        elif best.x is None:
            best = Estimate(x=np.nan_to_num(doubles(search.space.standard.point(search.z))))
    return replace(best, iterations=context.iterations, allows_floats=False)


def _estimate(
    search: FeasibilitySearch, descent: Descent, ray: CommonDenominator | None
) -> Estimate:
    space = search.space
    candidate: Candidate | None = None
    if descent.optimum is not None:
        candidate = OptimalCandidate(
            descent.optimum.x, search.lifted(descent.optimum.y, has_cost=True)
        )
    elif ray is not None and (point := search.exact_point()) is not None:
        candidate = RayCandidate(point, ray)
    return Estimate(
        candidate=candidate,
        objective=double(space.objective(descent.z)),
        violation=descent.gap,
        x=np.nan_to_num(doubles(space.standard.point(descent.z))),
        y=None if descent.y is None else np.nan_to_num(doubles(space.multipliers(descent.y))),
    )


def _ray(form: ArrayProblem, context: Context) -> CommonDenominator | None:
    """Algorithm A on the improving directions, for a descent that diverged with no exact ray."""
    improving = form.cone().with_equations(SparseMatrix.row(form.cost), RationalArray.filled(1, -1))
    search = FeasibilitySearch(improving, context, phase="ray")
    return next(filter(None, (search.exact_point() for _ in search.points())), None)
