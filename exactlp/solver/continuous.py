"""For an LP or a QP: the float estimate, then the exact phase, then the checker."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import crossed_bounds, to_certificate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.stages import Stages
from exactlp.engine.qp.convexity import NotConvex, convexity_witness
from exactlp.engine.qp.stages import QuadraticStages
from exactlp.methods import registry
from exactlp.methods.request import Request
from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.answer import about
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.problem import Problem, constraints_only


@np.errstate(all="ignore")  # floats only guide, so an overflow is nothing to warn of
def prove(
    problem: Problem,
    name: str,
    guess: Callable[[ArrayProblem], Estimate],
    budget: Budget,
    form: ArrayProblem | None = None,
) -> tuple[Result, Stages]:
    """The checked result from any source of an estimate, and the stages that were tried."""
    form = form or ArrayProblem.of(problem)
    stages = (QuadraticStages if problem.quadratic else Stages)(form, budget)
    run = FloatRun(method=name)
    certificate, reason, stage, estimate = None, None, None, None
    budget.iterations = 0
    try:
        budget.tick()
        witness = convexity_witness(problem, budget) if problem.quadratic else {}
        if (crossed := form.first_crossed()) is not None:
            certificate = first_accepted(problem, [crossed_bounds(problem, crossed)], budget)
            stage = "bounds"
        else:
            estimate = guess(form)
            objective = _own_objective(problem, estimate.objective)
            run = FloatRun(method=name, iterations=estimate.iterations, objective=objective)
            candidates = (
                to_certificate(problem, form, found, witness)
                for found in stages.candidates(estimate)
            )
            certificate, stage = first_accepted(problem, candidates, budget), stages.stage
    except NotConvex:
        if (infeasible := _if_infeasible(problem, name, budget)) is None:
            raise
        return infeasible
    except STOPS as stop:
        reason = reason_for(stop)
        if estimate is None:
            run = FloatRun(method=name, iterations=budget.iterations)
    except InvalidCertificate as error:
        reason = f"the checker rejected the last candidate, which is a bug in exactlp: {error}"
    work = ExactWork(refinements=stages.tally.refinements, pivots=stages.tally.pivots, rung=stage)
    result = Result(certificate=certificate, run=run, exact=work, reason=reason)
    return about(problem, result), stages


def _if_infeasible(problem: Problem, name: str, budget: Budget) -> tuple[Result, Stages] | None:
    """A model that has no feasible point is infeasible whatever its objective."""
    request = Request(constraints_only(problem), "simplex" if name == "simplex" else "auto")
    name, run = registry.load(request.method, request.problem)
    result, stages = prove(request.problem, name, lambda form: run(form, budget, request), budget)
    if result.certificate is None or result.status != "infeasible":
        return None
    checked = replace(result, certificate=accepted(problem, result.certificate))
    return about(problem, checked), stages


def first_accepted(
    problem: Problem, candidates: Iterable[Certificate], budget: Budget
) -> Certificate:
    """The first candidate that passes the checker. If none does, its last rejection is raised."""
    rejection = InvalidCertificate("there was no candidate")
    for candidate in candidates:
        budget.report("checking the certificate")
        try:
            return accepted(problem, candidate, budget.tick)
        except InvalidCertificate as error:
            rejection = error.with_traceback(None)
    raise rejection


def _own_objective(problem: Problem, minimum: float | None) -> float | None:
    """The float run's objective in the model's sense, where a double can hold it."""
    if minimum is not None:
        with contextlib.suppress(OverflowError):
            value = (minimum if problem.sense == "min" else -minimum) + float(problem.constant)
            return value if math.isfinite(value) else None
    return None
