"""A point strictly inside every inequality that allows one, and the proof that the others don't."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from exactlp.analysis.interior_answer import Interior
from exactlp.analysis.interior_search import by_algorithm_a, by_auxiliary_problem
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import crossed_bounds
from exactlp.methods.interior.wei.context import Context
from exactlp.methods.iterate import Iterate
from exactlp.methods.request import Arithmetic, Request, start_point
from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.answer import about
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.numbers import Number
from exactlp.trusted.problem import Problem, constraints_only, require_continuous


def interior(
    problem: Problem,
    *,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
    options: Mapping[str, object] | None = None,
    start: Mapping[str, Number] | Iterable[Number] | None = None,
    arithmetic: Arithmetic = "float",
    trace: Callable[[Iterate], None] | None = None,
) -> Interior:
    """Find a point in the relative interior of the feasible set, and prove that it is one.

    The status is "interior" if the point is strictly inside every inequality and bound, and
    "boundary" if some are tight at every feasible point. Equalities and fixed columns do not count
    as inequalities, and the objective is ignored. The arguments are as for `solve` with method
    "wei".
    """
    require_continuous(problem, what="interior")
    bare = constraints_only(problem)
    point = None if start is None else start_point(problem, start)
    budget = Budget(time_limit, progress)
    context = Context(Request(bare, "wei", options or {}, point, arithmetic, trace), budget)
    try:
        budget.tick()
        found = _search(bare, context)
        if found.certificate is not None:
            budget.report("checking the certificate")
            found = replace(found, certificate=accepted(problem, found.certificate))
    except STOPS as stop:
        found = Interior(certificate=None, reason=reason_for(stop))
    except InvalidCertificate as error:
        reason = f"the checker rejected the answer, which is a bug in exactlp: {error}"
        found = Interior(certificate=None, reason=reason)
    return about(problem, replace(found, iterations=context.iterations, _problem=problem))


def _search(problem: Problem, context: Context) -> Interior:
    form = ArrayProblem.of(problem)
    if (crossed := form.first_crossed()) is not None:
        return Interior(certificate=crossed_bounds(problem, crossed), found_by="bounds")
    if (proof := by_algorithm_a(problem, form, context)) is not None:
        return Interior(certificate=proof, found_by="wei")
    proof = by_auxiliary_problem(problem, form, context.budget)
    return Interior(certificate=proof, found_by="auxiliary")
