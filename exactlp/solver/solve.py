"""Method, then exact phase, then checker. No status leaves here unless the checker accepted it."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import crossed_bounds, to_certificate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.stages import Stages
from exactlp.engine.qp.convexity import convexity_witness
from exactlp.engine.qp.stages import QuadraticStages
from exactlp.methods import registry
from exactlp.methods.iterate import Iterate
from exactlp.methods.request import Arithmetic, Request, start_point
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.solver.answer import about
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.numbers import Number
from exactlp.trusted.problem import Problem, require_continuous


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
    options: Mapping[str, object] | None = None,
    start: Mapping[str, Number] | Iterable[Number] | None = None,
    arithmetic: Arithmetic = "float",
    trace: Callable[[Iterate], None] | None = None,
) -> Result:
    """Solve a problem exactly, and prove the answer.

    `method` is "auto", "highs", "simplex", or one of the published methods "wei", "popov",
    "hollatz" and "murty". A quadratic objective must be convex (concave to maximise), and takes
    "auto", "simplex" or "hollatz".

    If `time_limit` seconds pass before a certificate is accepted, the status is "unknown".
    `progress` is called with a short text as the work goes on. `start` is a point to begin from, by
    column name or in column order.

    The published methods take `options`, call `trace` with each iterate, and with `arithmetic`
    "exact" take their steps in rationals, which suits only small models.
    """
    require_continuous(problem)
    point = None if start is None else start_point(problem, start)
    request = Request(problem, method, options or {}, point, arithmetic, trace)
    return solve_within(request, Budget(time_limit, progress))[0]


def solve_within(request: Request, budget: Budget) -> tuple[Result, Stages]:
    """`solve`, as one part of a larger task."""
    name, run_method = registry.load(request.method, request.problem)
    return prove(request.problem, name, lambda form: run_method(form, budget, request), budget)


def proved(problem: Problem, budget: Budget, method: str = "auto") -> tuple[Result, Certificate]:
    """For a task that cannot go on without the proof, and so raises if there is none."""
    result, _ = solve_within(Request(problem, method), budget)
    if result.certificate is None:
        raise OutOfTime if result.reason == TIME_IS_UP else InvalidCertificate(str(result.reason))
    return result, result.certificate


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
    certificate, reason, stage = None, None, None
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
    except OutOfTime:
        reason = TIME_IS_UP
    except InvalidCertificate as error:
        reason = f"the checker rejected the last candidate, which is a bug in exactlp: {error}"
    work = ExactWork(refinements=stages.tally.refinements, pivots=stages.tally.pivots, rung=stage)
    result = Result(certificate=certificate, run=run, exact=work, reason=reason)
    return about(problem, result), stages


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
