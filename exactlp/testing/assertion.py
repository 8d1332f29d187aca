"""Compare a solver's answer with the proved one."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import islice
from typing import Any

from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.testing.case import Case, lp_text
from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal, Proof, Unbounded
from exactlp.trusted.digits import brief
from exactlp.trusted.errors import InputError
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal, IntegerUnbounded
from exactlp.trusted.numbers import Number, to_tolerance
from exactlp.trusted.problem import Problem, require_problem

_MOST_ENTRIES = 12
_MOST_LINES = 200
_DESCRIPTIONS: dict[type[Proof], Callable[[Any], str]] = {
    Optimal: lambda c: f"optimal at {brief(c.objective)}, with {_entries(c.x)}",
    Farkas: lambda c: f"infeasible, by the row multipliers {_entries(c.y)}",
    CrossedBounds: lambda c: f"infeasible, since the bounds of {c.kind} {c.name} are crossed",
    Unbounded: lambda c: f"unbounded, from {_entries(c.x)} along {_entries(c.ray)}",
    IntegerInfeasible: lambda _: "infeasible in integers, by branch and bound",
}
_DESCRIPTIONS |= {
    IntegerOptimal: _DESCRIPTIONS[Optimal],
    IntegerUnbounded: _DESCRIPTIONS[Unbounded],
}


def assert_correct(
    case: Case | Problem, answer: Any, *, tolerance: Number = "1e-6", gap: Number = 0
) -> None:
    """Raise `AssertionError`, with the model as LP text, unless the answer is right.

    Args:
        case: A `Case` or a `Problem`.
        answer: A status, such as "infeasible" or "infeasible or unbounded". Or anything that
            `exactlp.certify` takes: a point, a dict with `status`, `objective`, `x`, `y` and `ray`,
            a SciPy result, a `highspy.Highs`, or a solution file. The status must be the true one,
            and any optimal point will do. Giving up, or NaN, counts as wrong.
        tolerance: How far off the numbers may be, as for `exactlp.certify`.
        gap: How much worse than the optimum an integer model's point may be, relatively.
    """
    __tracebackhide__ = True
    from exactlp.analysis.certify import certify

    problem = case.problem if isinstance(case, Case) else case
    require_problem(problem)
    to_tolerance(tolerance)
    to_tolerance(gap, "gap")
    known = None
    if problem.integer_columns:
        case = case if isinstance(case, Case) else Case.of(problem)
        known = Result(certificate=case.certificate, run=FloatRun(method="case"), exact=ExactWork())
    if isinstance(answer, str) and not os.path.exists(answer):
        answer = {"status": answer}
    truth = case.certificate if isinstance(case, Case) else None
    try:
        judgement = certify(problem, answer, tolerance=tolerance, prove=True, gap=gap, truth=known)
    except InputError as error:
        fault = f"no usable answer: {error}"
    else:
        if judgement:
            return
        fault = judgement.reason
        truth = truth or judgement.certificate
    # A problem that is not convex is the caller's mistake, and `Case.of` says so.
    raise AssertionError(_report(fault, problem, truth or Case.of(problem).certificate))


def _report(fault: str, problem: Problem, truth: Proof) -> str:
    lines = lp_text(problem).splitlines()
    if len(lines) > _MOST_LINES:
        lines = [f"{problem!r} is too long to show; exactlp.write saves it"]
    return "\n".join([fault, f"The truth: {_DESCRIPTIONS[type(truth)](truth)}", "", *lines])


def _entries(vector: Mapping[str, Fraction]) -> str:
    shown = [f"{name} = {brief(vector[name])}" for name in islice(vector, _MOST_ENTRIES)]
    return ", ".join(shown + ["..."] * (len(vector) > len(shown))) or "all zeros"
