"""One search under a time limit, and the certificate that can be made of where it got to."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_FLOOR, Context
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from exactlp.engine.backends.highs_process import call_isolated
from exactlp.linalg.numbers import Exact, to_public
from exactlp.runtime.budget import Budget, OutOfTime
from exactlp.solver.integer.effort import Effort
from exactlp.solver.integer.search import Search
from exactlp.trusted.checker import accepted
from exactlp.trusted.digits import rounded_text
from exactlp.trusted.integer_certificates import (
    IntegerBound,
    IntegerCertificate,
    IntegerInfeasible,
    IntegerOptimal,
    Tree,
)
from exactlp.trusted.messages import counted
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.steps import Steps
from exactlp.trusted.vector import Vector

# Of a time limit, at most this share is kept back to check a bound.
_RESERVED_SHARE = 0.2
_LEAST_RESERVED_SHARE = 0.02
_BOUND_DIGITS = 10


class Attempt:
    """One search, which stops early enough for a bound to be checked within the time limit."""

    def __init__(
        self, problem: Problem, budget: Budget, work_limit: float, plain: bool, uses_floats: bool
    ) -> None:
        self._problem, self._budget = problem, budget
        self._plain, self._uses_floats = plain, uses_floats
        self._seconds = budget.remaining
        self.effort = Effort(budget, self._reserve, work_limit)
        self.search: Search | None = None
        self._has_ended = False

    def run(self, start: Sequence[Fraction] | None) -> IntegerCertificate:
        """The certificate, not yet checked."""
        self._budget.report("searching")
        search = Search(self._problem, self.effort, self._plain, self._uses_floats)
        self.search = search

        @np.errstate(all="ignore")  # floats only guide, so an overflow is nothing to warn of
        def work() -> None:
            try:
                search.run(start)
            finally:
                self._has_ended = True

        call_isolated(work, self._budget, self.effort.cancel, lambda: _news(search, self._problem))
        tree = self._tree(search, None)
        if search.incumbent.proof is None or (best := search.incumbent.proof.best) is None:
            return IntegerInfeasible(tree)
        return IntegerOptimal(best.objective, best.x, tree)

    def _seconds_for(self, work: float) -> float:
        """From the pace of the search so far, with room to spare."""
        elapsed = self._seconds - self._budget.remaining
        return 2 * work * (elapsed + 0.05) / (self.effort.work + 50)

    def _reserve(self) -> float:
        if self.search is None or math.isinf(self._seconds):
            return 0.0
        needed = self._seconds_for(self.search.check_work) + _LEAST_RESERVED_SHARE * self._seconds
        return min(needed, _RESERVED_SHARE * self._seconds)

    def tick_while_checking(self) -> None:
        """Leave a moment in which to fall back on the root's bound."""
        if self._budget.remaining < _LEAST_RESERVED_SHARE * self._seconds:
            raise OutOfTime

    def partial(self) -> IntegerBound | None:
        """The root's bound is checked first, and then the best one that the time allows."""
        if (search := self.search) is None:
            return None
        self._budget.keep()
        found, proved = search.incumbent.proof, -math.inf
        if not self._has_ended:
            return found
        with contextlib.suppress(OutOfTime):
            for is_first in (True, False) if math.isfinite(self._seconds) else (False,):
                work = 0.0 if is_first else self._affordable_work(search)
                if (bound := search.provable_bound(work)) > proved and bound < math.inf:
                    found, proved = self._checked_bound(search, bound), bound
        return found

    def _affordable_work(self, search: Search) -> float:
        if math.isinf(self._seconds):
            return math.inf
        return self._budget.remaining / self._seconds_for(1) - search.relaxation.check_work

    def _checked_bound(self, search: Search, bound: float | Exact) -> IntegerBound:
        incumbent = search.incumbent
        value = mpq(bound)
        if incumbent.step is not None:
            value = incumbent.step.at_or_above(value)
        if incumbent.value is not None:
            value = min(value, incumbent.value)
        stated, sense = incumbent.objective(value), sense_sign(self._problem)
        if incumbent.step is None and isinstance(bound, float):  # its last digits mean nothing
            context = Context(_BOUND_DIGITS, ROUND_FLOOR)
            stated = sense * Fraction(context.divide(sense * stated.numerator, stated.denominator))
        best = None if incumbent.proof is None else incumbent.proof.best
        claim = IntegerBound(best, stated, self._tree(search, bound))
        return accepted(self._problem, claim, self._budget.tick)

    def _tree(self, search: Search, bound: float | Exact) -> Tree:
        problem, step = self._problem, search.incumbent.step
        steps = Steps(search.lines(bound))
        tree = Tree(rows=problem.row_names, columns=problem.column_names, steps=steps)
        if step is None or (bound is None and search.incumbent.proof is None):
            return tree
        sense = sense_sign(problem)
        multipliers = {
            problem.row_names[number - 1]: to_public(sense * weight)
            for number, weight in step.multipliers.items()
        }
        return replace(
            tree,
            objective_step=to_public(step.size),
            step_multipliers=Vector.of(multipliers),
        )


def _news(search: Search, problem: Problem) -> str:
    """The nodes, both bounds and the gap."""
    incumbent, least = search.incumbent, search.least_bound
    best = None if incumbent.value is None else incumbent.objective(incumbent.value)
    bound = None
    if -math.inf < least < math.inf:
        value = mpq(least) if incumbent.step is None else incumbent.step.at_or_above(mpq(least))
        bound = incumbent.objective(value if best is None else min(value, incumbent.value))
    gap = None if not best or bound is None else abs(100 * (best - bound) / best)
    return (
        f"{counted(search.nodes, 'node')}, best {_text(best, 8)}, bound {_text(bound, 8)}, "
        f"gap {_text(gap, 3)}{'%' * (gap is not None)}"
    )


def _text(value: Fraction | None, digits: int) -> str:
    return "none" if value is None else rounded_text(*value.as_integer_ratio(), digits)[0]
