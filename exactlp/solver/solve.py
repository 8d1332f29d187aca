"""Method, then exact phase, then checker. No status leaves here unless the checker accepted it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping

from exactlp.engine.lp.stages import Stages
from exactlp.methods import registry
from exactlp.methods.iterate import Iterate
from exactlp.methods.request import Arithmetic, Request, start_point
from exactlp.runtime.budget import OUT_OF_MEMORY, Budget, raise_if_stopped
from exactlp.runtime.installed import is_installed
from exactlp.solver.answer import about
from exactlp.solver.continuous import prove
from exactlp.solver.integer.solve import solve_integer
from exactlp.solver.near_misses import with_near_miss
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.numbers import Number
from exactlp.trusted.problem import Problem, require_problem

# A search for the least loosening of an integer model need not end, so its work is limited.
_LOOSENING_WORK = 2000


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

    If time or memory runs out before a certificate is accepted, the status is "unknown". An integer
    model may then still have a proved `best` point and a proved `bound`.

    Args:
        problem: A quadratic objective must be convex, or concave to maximise. A model with integer
            columns must be linear.
        method: "auto", "highs", "simplex" (which uses no floats), or one of the published methods
            "wei", "popov", "hollatz" and "murty". A QP takes only "auto", "simplex" or "hollatz".
            An integer model takes only "auto", "highs" or "simplex".
        time_limit: In seconds.
        progress: Called with a short text as the work goes on.
        options: The options of a published method, by name.
        start: A point to begin from, by column name or in column order.
        arithmetic: "exact" makes a published method take its steps in rationals, which suits only
            small models.
        trace: Called with each `Iterate` of a published method.
    """
    require_problem(problem)
    point = None if start is None else start_point(problem, start)
    request = Request(problem, method, options or {}, point, arithmetic, trace)
    budget = Budget(time_limit, progress)
    if not problem.integer_columns:
        return near_miss_of(problem, _solve_continuous(request, budget), budget)
    registry.require_method(method)
    if method not in ("auto", "highs", "simplex"):
        raise InputError(
            f"method {method} is for continuous models, and this one has integer variables; "
            "to treat them as continuous, give --relax, or use problem.relaxed() in Python"
        )
    request.require_plain()
    result = solve_integer(problem, budget, start=point, uses_floats=method != "simplex")
    return near_miss_of(problem, result, budget)


def _solve_continuous(request: Request, budget: Budget) -> Result:
    try:
        return solve_within(request, budget)[0]
    except MemoryError:  # while the problem was being put into arrays
        run = FloatRun(method=registry.METHODS[request.method])
        result = Result(certificate=None, run=run, exact=ExactWork(), reason=OUT_OF_MEMORY)
        return about(request.problem, result)


def solve_plainly(problem: Problem, budget: Budget, work_limit: float = math.inf) -> Result:
    """`solve` as a step of some other task, which has no use for a `least_loosening`."""
    if problem.integer_columns:
        return solve_integer(problem, budget, work_limit=work_limit)
    return _solve_continuous(Request(problem), budget)


def near_miss_of(problem: Problem, result: Result, budget: Budget) -> Result:
    """The result with its `least_loosening` and `notes`, which only a user's own model needs."""

    def solve_other(other: Problem) -> Result:
        method = result.run.method
        if other.integer_columns or (method != "simplex" and is_installed("highspy")):
            return solve_plainly(other, budget, _LOOSENING_WORK)
        # A method that needs no HiGHS must not lose its answer for want of it.
        own = method if method in registry.METHODS else "simplex"
        return _solve_continuous(Request(other, own), budget)

    return with_near_miss(problem, result, solve_other, budget)


def solve_within(request: Request, budget: Budget) -> tuple[Result, Stages]:
    """`solve`, as one part of a larger task."""
    name, run_method = registry.load(request.method, request.problem)
    return prove(request.problem, name, lambda form: run_method(form, budget, request), budget)


def proved(problem: Problem, budget: Budget, method: str = "auto") -> tuple[Result, Certificate]:
    """For a task that cannot go on without the proof, and so raises if there is none."""
    result, _ = solve_within(Request(problem, method), budget)
    if result.certificate is None:
        raise_if_stopped(result.reason)
        raise InvalidCertificate(str(result.reason))
    assert isinstance(result.certificate, Certificate)
    return result, result.certificate
