"""PuLP: `model.solve(ExactLP())`."""

from __future__ import annotations

from typing import Any

import pulp

from exactlp.bridges import answers
from exactlp.bridges.values import activities, doubles, nearest_double, reduced_costs
from exactlp.bridges.view import View
from exactlp.files.solutions.listing import stated
from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.change_text import change_notes
from exactlp.model.polynomial import Polynomial
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.solver.solve import solve
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Floats
from exactlp.trusted.problem import Problem, require_continuous

__all__ = ["ExactLP"]

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
    "unknown": pulp.LpStatusNotSolved,
}
# PuLP's interfaces disagree on the sign of a dual when they maximise. These are the known ones.
_DUAL_SIGNS = {"ExactLP": 1, "PULP_CBC_CMD": 1, "COIN_CMD": 1, "HiGHS": -1}
# PuLP puts this variable, fixed at zero, into a constant objective.
_DUMMY = "__dummy"


class ExactLP(pulp.LpSolver):  # type: ignore[misc]
    """A PuLP solver that proves its answer.

    The model gets the nearest doubles, with the signs that PuLP's default solver uses. After a
    solve, `result` is the exact answer and `problem` what its certificate speaks of. Integer
    variables are refused unless `mip` is False. `msg` prints only a note of that relaxation.
    """

    name = "ExactLP"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        options: Any = None,
        timeLimit: float | None = None,
        *,
        method: str = "auto",
        floats: Floats = "decimal",
        **others: Any,
    ) -> None:
        super().__init__(mip, msg, options, timeLimit, method=method, floats=floats, **others)
        self.problem: Problem | None = None
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> ExactLP:
        return ExactLP(self.mip, self.msg, self.options, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **_: Any) -> int:
        self.problem = self.result = None
        view = PulpView(lp, self.optionsDict["floats"])
        problem = view.problem if self.mip else view.problem.relaxed()
        require_continuous(problem, "use ExactLP(mip=False)")
        result = solve(problem, self.optionsDict["method"], time_limit=self.timeLimit)
        self.problem, self.result = problem, result
        view.fill(result)
        if self.msg:
            for note in change_notes(problem.changes):
                print(f"ExactLP: {note}")
        return int(lp.status)


class PulpView(View):
    def __init__(self, model: Any, floats: Floats) -> None:
        if model.sos1 or model.sos2:
            raise InputError("the model has SOS constraints, which exactlp does not handle")
        self._model, self._assembler = model, ProblemAssembler(floats)
        self._variables = [variable for variable in model.variables() if variable.name != _DUMMY]
        # Only this dict knows the names, such as _C1, that PuLP gives to unnamed constraints.
        self._constraints = model._constraints if callable(model.constraints) else model.constraints
        self._columns = {
            id(v): self._assembler.column(v.name, v.lowBound, v.upBound, v.cat == pulp.LpInteger)
            for v in self._variables
        }
        for name, constraint in self._constraints.items():
            lower = None if constraint.sense == pulp.LpConstraintLE else 0
            upper = None if constraint.sense == pulp.LpConstraintGE else 0
            self._assembler.row(name, self._terms(constraint, f"constraint {name}"), lower, upper)
        objective = {} if model.objective is None else self._terms(model.objective, "the objective")
        is_max = model.sense == pulp.LpMaximize
        super().__init__(self._assembler.problem(model.name, "max" if is_max else "min", objective))

    def _terms(self, expression: Any, place: str) -> Polynomial:
        with naming(place):
            terms: Polynomial = {(): self._assembler.number(expression.constant)}
            for variable, value in expression.items():
                if variable.name != _DUMMY:
                    terms[(self._columns[id(variable)],)] = self._assembler.number(value)
        return terms

    def fill(self, result: Result) -> None:
        """Without an optimum every value becomes None, so that no earlier answer remains."""
        problem, constraints = self.problem, self._constraints.values()
        for variable in self._variables:
            variable.varValue = variable.dj = None
        for constraint in constraints:
            constraint.pi = constraint.slack = None
        if self._model.dummyVar is not None:
            self._model.dummyVar.varValue = 0.0
        self._model.assignStatus(_STATUSES[result.status])
        if result.status != "optimal":
            return
        x, y = doubles(result.x, problem.column_names), doubles(result.y, problem.row_names)
        for variable, value, reduced in zip(
            self._variables, x, reduced_costs(problem, result), strict=True
        ):
            variable.varValue, variable.dj = value, nearest_double(reduced)
        for constraint, price, activity in zip(
            constraints, y, activities(problem, result), strict=True
        ):
            slack = -self._assembler.number(constraint.constant) - activity
            constraint.pi, constraint.slack = price, nearest_double(slack)

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model, floats = self._model, self._assembler.floats
        listing = stated("PuLP model", pulp.LpStatus[model.status])
        if listing.status != "optimal":
            return listing
        solver = getattr(model.solver, "name", "")
        from_file = solver.endswith("_CMD")
        x = [variable.varValue for variable in self._variables]
        answers.add_point(listing, self.problem, x, floats, from_file)
        y = [constraint.pi for constraint in self._constraints.values()]
        if self.problem.sense == "max" and None not in y:
            if solver not in _DUAL_SIGNS:
                listing.notes.append("The solver's sign for duals is not known; none is judged.")
                return listing
            y = [_DUAL_SIGNS[solver] * price for price in y]
        answers.add_duals(listing, self.problem, y, floats, from_file)
        return listing
