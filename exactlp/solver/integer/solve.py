"""Search, then checker, for a linear program with integer columns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from exactlp.methods import highs
from exactlp.methods.request import Request
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.solver.answer import about
from exactlp.solver.continuous import prove
from exactlp.solver.integer import step_text
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.certificates import Certificate, CrossedBounds, Optimal, Unbounded
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InputError
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerCertificate,
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.problem import Problem, constraints_only, sense_sign
from exactlp.trusted.steps import Branch, NewBound, Steps
from exactlp.trusted.vector import Vector

WORK_IS_DONE = "the search reached its limit of work"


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
    search = _Search(problem, budget, work_limit)
    certificate, partial, reason = None, None, None
    try:
        if start is not None:
            search.try_point(start)
        if (found := search.run()) is not None:
            certificate = accepted(problem, found, budget.tick)
        else:
            reason = WORK_IS_DONE
    except OutOfTime:
        reason = TIME_IS_UP
    if certificate is None and search.best is not None:
        partial = accepted(problem, IntegerBound(search.best))
    result = Result(
        certificate=certificate,
        partial=partial,
        run=FloatRun(method="highs"),
        exact=ExactWork(rung=None if certificate is None else "branch and bound"),
        nodes=search.nodes,
        reason=reason,
    )
    return about(problem, result)


class _Search:
    """Depth first, with an exact LP at each node."""

    def __init__(self, problem: Problem, budget: Budget, work_limit: float) -> None:
        self.problem, self.budget, self.work_limit = problem, budget, work_limit
        self.integers = [
            j for j, name in enumerate(problem.column_names) if name in problem.integer_columns
        ]
        self.best: BestPoint | None = None
        self.nodes = 0

    def within(self, bounds: Sequence[NewBound]) -> Problem:
        lower, upper = list(self.problem.column_lower), list(self.problem.column_upper)
        for j, side, value in bounds:
            target, tighter = (lower, max) if side == "lower" else (upper, min)
            old = target[j]
            target[j] = Fraction(value if old is None else tighter(old, value))
        return replace(self.problem.relaxed(), column_lower=tuple(lower), column_upper=tuple(upper))

    def solved(self, lp: Problem) -> Certificate:
        budget = self.budget
        result, _ = prove(lp, "highs", lambda form: highs.run(form, budget, Request(lp)), budget)
        if not isinstance(result.certificate, Certificate):
            raise OutOfTime
        return result.certificate

    def try_point(self, x: Sequence[Fraction]) -> None:
        fixed = [NewBound(j, "lower", round(x[j])) for j in self.integers]
        fixed += [bound._replace(side="upper") for bound in fixed]
        if isinstance(found := self.solved(self.within(fixed)), Optimal):
            self.best = BestPoint(found.objective, found.x)

    def run(self) -> IntegerCertificate | None:
        problem, sense = self.problem, sense_sign(self.problem)
        numbers = {name: i for i, name in enumerate(problem.row_names, 1)}
        lines: list[str] = []
        stack: list[list[NewBound]] = [[]]
        while stack:
            if self.nodes >= self.work_limit:
                return None
            self.nodes += 1
            bounds = stack.pop()
            found = self.solved(self.within(bounds))
            if isinstance(found, Unbounded):
                any_point = _Search(constraints_only(problem), self.budget, self.work_limit).run()
                if not isinstance(any_point, IntegerOptimal):
                    return any_point
                ray = Vector(Vector.of(found.ray).nonzero_numerators())
                return IntegerUnbounded(any_point.x, ray)
            if isinstance(found, CrossedBounds):
                if found.kind == "row":
                    i = numbers[found.name]
                    lines.append(step_text.leaf([(i, 1), (i, -1)]))
                else:
                    lines.append(step_text.empty(problem.column_names.index(found.name)))
                continue
            vector = Vector.of(found.y)
            y = [(numbers[name], value) for name, value in vector.nonzero_numerators().items()]
            if isinstance(found, Optimal):
                if self.best is None or sense * (found.objective - self.best.objective) < 0:
                    x = [found.x[name] for name in problem.column_names]
                    if split := [j for j in self.integers if x[j].denominator > 1]:
                        step = Branch(NewBound(split[0], "upper", math.floor(x[split[0]])))
                        lines.append(step_text.branch(step.first))
                        stack += [[*bounds, step.second], [*bounds, step.first]]
                        continue
                    self.best = BestPoint(found.objective, found.x)
                y = [(0, -vector.denominator), *((i, sense * value) for i, value in y)]
            lines.append(step_text.leaf(y))
        tree = Tree(rows=problem.row_names, columns=problem.column_names, steps=Steps(lines))
        if self.best is None:
            return IntegerInfeasible(tree)
        return IntegerOptimal(self.best.objective, self.best.x, tree)
