"""Search, then checker, for a linear program with integer columns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.answer import about
from exactlp.solver.integer.effort import OutOfWork
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.integer_certificates import (
    IntegerOptimal,
    IntegerUnbounded,
)
from exactlp.trusted.problem import Problem, constraints_only
from exactlp.trusted.vector import Vector


def solve_integer(
    problem: Problem,
    budget: Budget,
    *,
    start: Sequence[Fraction] | None = None,
    work_limit: float = math.inf,
    plain: bool = False,
    uses_floats: bool = True,
) -> Result:
    """The checked result. One that ends "unknown" may still have a `best` point and a `bound`.

    The integer values of `start`, rounded, are tried first. `work_limit` stops the search at the
    same place on any machine; a unit is roughly a millisecond. A `plain` tree has only branches
    and leaves, which makes it easy to read.
    """
    if problem.quadratic:
        raise InputError(
            "the model has both integer variables and a quadratic objective, which exactlp does "
            "not solve; to treat the variables as continuous, give --relax, or use "
            "problem.relaxed() in Python"
        )
    from exactlp.solver.integer.attempt import Attempt  # these load scipy and HiGHS
    from exactlp.solver.integer.exact_lp import UnboundedRelaxation

    attempts = [Attempt(problem, budget, work_limit, plain, uses_floats)]
    certificate, partial, reason = None, None, None
    try:
        try:
            found = attempts[0].run(start)
        except UnboundedRelaxation as unbounded:
            work_left = work_limit - attempts[0].effort.work
            feasibility = constraints_only(problem)
            attempts.append(Attempt(feasibility, budget, work_left, plain, uses_floats))
            if isinstance(found := attempts[1].run(start), IntegerOptimal):
                ray = dict(zip(problem.column_names, unbounded.ray, strict=True))
                found = IntegerUnbounded(found.x, Vector(ray))
        budget.report("checking the certificate")
        certificate = accepted(problem, found, attempts[-1].tick_while_checking)
    except STOPS as stop:
        reason = reason_for(stop)
    except OutOfWork as limit:
        reason = str(limit)
    except InvalidCertificate as error:
        reason = f"the checker rejected the proof, which is a bug in exactlp: {error}"
    if certificate is None and len(attempts) == 1:
        partial = attempts[0].partial()
    searches = [attempt.search for attempt in attempts if attempt.search is not None]
    iterations = sum(search.relaxation.iterations for search in searches)
    result = Result(
        certificate=certificate,
        partial=partial,
        run=FloatRun(method="highs" if uses_floats else "simplex", iterations=iterations),
        exact=ExactWork(rung=None if certificate is None else "branch and bound"),
        nodes=sum(search.nodes for search in searches),
        reason=reason,
    )
    return about(problem, result)
