"""The search for the truth about an integer model, and how a value is held against it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exactlp.analysis.certify.measures import Tolerances
from exactlp.analysis.relaxation_proof import as_tree
from exactlp.methods.request import Request
from exactlp.runtime.budget import STOPS, TIME_IS_UP, reason_for
from exactlp.solver.answer import about
from exactlp.solver.integer.solve import solve_integer
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.solver.solve import solve_within
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.checker import accepted
from exactlp.trusted.digits import brief
from exactlp.trusted.integer_certificates import BestPoint, IntegerBound

# In the search's own units, so that the verdict is the same on a slow or a busy machine.
SHORT_SEARCH = 1500


class Demands(NamedTuple):
    """With `prove` the search has no limit of work. A value may be worse by the relative `gap`.

    A checked `truth` takes the place of the search.
    """

    prove: bool
    gap: Fraction
    truth: Result | None = None

    def allows(self, claimed: Fraction, best: Fraction) -> bool:
        """Solvers differ on which value the gap is relative to, so the larger one counts."""
        return abs(claimed - best) <= self.gap * max(abs(claimed), abs(best))


def searched(
    tolerances: Tolerances,
    demands: Demands,
    start: Mapping[str, Fraction] | None = None,
    known: BestPoint | None = None,
) -> Result:
    """The checked result. However early it stops, its best point is no worse than `known`."""
    problem = tolerances.problem
    if demands.truth is not None:
        return demands.truth
    try:
        result = solve_integer(
            problem,
            tolerances.budget,
            start=None if start is None else [start[name] for name in problem.column_names],
            work_limit=math.inf if demands.prove else SHORT_SEARCH,
        )
    except STOPS as stop:
        run = FloatRun(method="claim")
        result = Result(certificate=None, run=run, exact=ExactWork(), reason=reason_for(stop))
    if result.certificate is None and known is not None:
        best = result.best
        if best is None or tolerances.sense * (best.objective - known.objective) > 0:
            checked = accepted(problem, IntegerBound(known))
            result = replace(result, partial=replace(result.partial or checked, best=known))
    if result.status == "unknown" and result.best is None and result.reason != TIME_IS_UP:
        # A model that is infeasible by a hair may need more exact work than the search was allowed.
        proof = solve_within(Request(problem.relaxed()), tolerances.budget)[0].certificate
        if isinstance(proof, Farkas | CrossedBounds):
            tree = accepted(problem, as_tree(proof))
            result = replace(result, certificate=tree, partial=None, reason=None)
    return about(problem, result)


def truth_text(truth: Result) -> str:
    """For a result that has a status."""
    if truth.objective is None:
        return f"the model is {truth.status}"
    return f"the optimum is {brief(truth.objective)}"


def stop_text(truth: Result, demands: Demands) -> str:
    """For a result that has none: why not, and the bound if one was proved."""
    text = str(truth.reason)
    if not demands.prove and truth.reason != TIME_IS_UP:
        text = "the short search did not settle it, so give --prove to search further"
    if truth.bound is not None:
        text += f"; no point is better than {brief(truth.bound)}"
    return text
