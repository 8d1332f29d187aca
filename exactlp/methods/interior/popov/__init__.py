"""Popov's method: Newton steps along a central path that exists for infeasible models too.

A quadratic penalty takes the place of the equations, and a logarithmic barrier that of the bounds.
As their common parameter ε falls, the residual tends to the least shift that makes the model
feasible, and x to an optimum of the shifted model. If that shift is 0 the model is solved, and if
not, the shift is a Farkas vector. `steps` has the mathematics.

L. D. Popov, "Newton-type methods and generalized solutions to improper linear programs",
Institute of Mathematics and Mechanics, Ural Branch of the Russian Academy of Sciences.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import FarkasCandidate, OptimalCandidate, RayCandidate
from exactlp.engine.estimate import Estimate
from exactlp.methods.arithmetic import Array
from exactlp.methods.interior.popov.finish import Ray
from exactlp.methods.interior.popov.follow import PathIterate
from exactlp.methods.interior.popov.record import record
from exactlp.methods.interior.popov.search import PathSearch
from exactlp.methods.interior.popov.setup import PathSetup, Settings
from exactlp.methods.request import Request
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import require_linear

_HIGHEST_ORDER = 12


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    require_linear(request.problem, "method popov")

    def watch(setup: PathSetup, iterate: PathIterate, number: int) -> None:
        if request.trace is not None:
            request.trace(record(request, setup, iterate, number))

    search = PathSearch(_settings(request), budget, request.is_exact, watch)
    start = request.start_vector()
    found = search.outcome(form, start)
    candidate = (
        _unbounded_or_infeasible(search, form, start, found) if isinstance(found, Ray) else found
    )
    estimate = Estimate(candidate=candidate, iterations=search.iterations, allows_floats=False)
    if search.last_x is not None:
        with np.errstate(all="ignore"):
            estimate = replace(estimate, objective=float(form.cost.wide.doubles() @ search.last_x))
    best = search.best
    if best is not None and np.isfinite(best.x).all() and np.isfinite(best.y).all():
        estimate = replace(estimate, x=best.x, y=best.y)
    return estimate


def _settings(request: Request) -> Settings:
    settings = request.settings(Settings)
    for name in ("pull", "reach"):
        if not Fraction(1, 10**12) <= getattr(settings, name) <= 10**12:
            raise InputError(f"option {name} must be between 1e-12 and 1e12")
    if settings.order > _HIGHEST_ORDER:
        raise InputError(f"option order must be at most {_HIGHEST_ORDER}")
    return settings


def _unbounded_or_infeasible(
    search: PathSearch, form: ArrayProblem, start: Array | None, ray: Ray
) -> RayCandidate | FarkasCandidate | None:
    """A ray needs a feasible point. The path without cost finds one, or a Farkas vector."""
    found = search.outcome(form.without_objective(), start)
    if isinstance(found, OptimalCandidate):
        return RayCandidate(found.x, ray.direction)
    return found if isinstance(found, FarkasCandidate) else None
