"""No float run at all: the exact simplex method does everything."""

from __future__ import annotations

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.bound_status import nearest_basis
from exactlp.engine.estimate import Estimate
from exactlp.linalg.numbers import RationalArray
from exactlp.methods.request import Request
from exactlp.model.basis import Basis
from exactlp.runtime.budget import Budget


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    request.require_plain()
    if form.quadratic is not None and request.start is not None:
        return Estimate(x=RationalArray.of(request.start).wide.doubles(), allows_floats=False)
    return Estimate(basis=start_basis(form, budget, request), allows_floats=False)


def start_basis(form: ArrayProblem, budget: Budget, request: Request) -> Basis | None:
    if request.start is None:
        return None
    return nearest_basis(form, RationalArray.of(request.start).wide.doubles(), None, budget)
