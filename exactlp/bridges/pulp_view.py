"""Read a model of PuLP 3 or 4.

PuLP 4 makes a new object for a variable each time it is asked, and keeps no status in the model.
"""

from __future__ import annotations

import math
from typing import Any

import pulp

from exactlp.bridges import answers
from exactlp.bridges.view import View, unsupported
from exactlp.files.solutions.listing import Listing, stated
from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.polynomial import Polynomial
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.solver.solve import solve_plainly
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Floats

IS_PULP_4 = hasattr(pulp, "LpSolveStats")
# PuLP's interfaces disagree on the sign of a dual when they maximise. These are the known ones.
# CBC's in PuLP 4 depends on the format of the file that it was sent.
_DUAL_SIGNS = (
    {"ExactLP": 1, "HiGHS": 1}
    if IS_PULP_4
    else {"ExactLP": 1, "HiGHS": -1, "PULP_CBC_CMD": 1, "COIN_CMD": 1}
)
# PuLP puts this variable, fixed at zero, into a constant objective.
_DUMMY = "__dummy"
_PASS_THE_STATUS = "pass what solve returned, as in certify(model, stats)"


class PulpView(View):
    def __init__(self, model: Any, floats: Floats) -> None:
        if model.has_sos() if IS_PULP_4 else model.sos1 or model.sos2:
            raise unsupported("SOS constraints")
        self._model, self._assembler = model, ProblemAssembler(floats)
        self.variables = [variable for variable in model.variables() if variable.name != _DUMMY]
        kinds = (pulp.LpContinuous, pulp.LpInteger)
        if odd := [variable for variable in self.variables if variable.cat not in kinds]:
            raise unsupported(f"variables whose cat was set to {odd[0].cat!r}", [odd[0].name])
        self._columns = {
            _key(v): self._assembler.column(v.name, v.lowBound, v.upBound, v.cat == pulp.LpInteger)
            for v in self.variables
        }
        named = _named_constraints(model)
        self.constraints = [constraint for _, constraint in named]
        for name, constraint in named:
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
                    terms[(self._columns[_key(variable)],)] = self._assembler.number(value)
        return terms

    def answer(self, given: Any, budget: Budget) -> Any:
        is_stats = IS_PULP_4 and isinstance(given, pulp.LpSolveStats)
        if given is not None and not is_stats:
            return given
        solver = given.solver if is_stats else getattr(self._model.solver, "name", "")
        listing = stated("PuLP model", given.status_str) if is_stats else self._status(budget)
        if listing.status in ("optimal", None):
            x = [variable.varValue for variable in self.variables]
            if listing.status == "optimal" or self._has_solution(given):
                floats, from_file = self._assembler.floats, solver.endswith("_CMD")
                answers.add_point(listing, self.problem, x, floats, from_file)
        if listing.status == "optimal":
            self._add_duals(listing, solver)
        return listing

    def _has_solution(self, stats: Any) -> bool:
        """Whether a solver that stopped early left a feasible point."""
        if stats is not None:
            return bool(stats.has_solution)
        if not IS_PULP_4:
            return bool(self._model.sol_status == pulp.LpSolutionIntegerFeasible)
        native = self._model.solverModel
        return not hasattr(native, "getSolution") or bool(native.getSolution().value_valid)

    def _status(self, budget: Budget) -> Listing:
        model = self._model
        if not IS_PULP_4:
            # PuLP 3 also calls a run Optimal that stopped at a limit with a feasible point.
            is_stopped = model.sol_status == pulp.LpSolutionIntegerFeasible
            return stated("PuLP model", "stopped" if is_stopped else pulp.LpStatus[model.status])
        native, solver = model.solverModel, getattr(model.solver, "name", "")
        if solver == "ExactLP" and isinstance(native, Result):
            return stated("PuLP model", native.status if native.certificate else "Not Solved")
        if solver == "HiGHS" and hasattr(native, "getModelStatus"):
            return stated("PuLP model", native.modelStatusToString(native.getModelStatus()))
        # A solver leaves values even where it found no optimum, and those claim nothing.
        truth = solve_plainly(self.problem.relaxed(), budget).status
        if truth in ("infeasible", "unbounded"):
            raise InputError(
                "PuLP 4 keeps no status in the model, and this model has no optimum; "
                + _PASS_THE_STATUS
            )
        listing = stated("PuLP model", "optimal")
        listing.notes.append(
            f"The values were taken as optimal; for the status, {_PASS_THE_STATUS}."
        )
        return listing

    def _add_duals(self, listing: Listing, solver: str) -> None:
        y = [constraint.pi for constraint in self.constraints]
        if self.problem.integer_columns or any(value is None or math.isnan(value) for value in y):
            return
        if self.problem.sense == "max":
            if solver not in _DUAL_SIGNS:
                listing.notes.append(answers.UNKNOWN_SIGN)
                return
            y = [_DUAL_SIGNS[solver] * price for price in y]
        answers.add_duals(listing, self.problem, y, self._assembler.floats, solver.endswith("_CMD"))


def _key(variable: Any) -> int:
    return int(variable.id) if IS_PULP_4 else id(variable)


def _named_constraints(model: Any) -> list[tuple[str, Any]]:
    if IS_PULP_4:
        return [(constraint.name, constraint) for constraint in model.constraints()]
    # Only this dict knows the names, such as _C1, that PuLP 3 gives to unnamed constraints.
    return list((model._constraints if callable(model.constraints) else model.constraints).items())
