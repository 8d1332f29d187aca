"""PuLP 3 and 4: `model.solve(ExactLP())`."""

from __future__ import annotations

import math
from typing import Any

import pulp

from exactlp.bridges.pulp_view import IS_PULP_4, PulpView
from exactlp.bridges.solving import Settings, remarks, solve_view
from exactlp.bridges.values import activities, best_point, doubles, nearest_double, reduced_costs
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.solver.result import Result
from exactlp.trusted.numbers import Floats, Number
from exactlp.trusted.problem import Problem

__all__ = ["ExactLP"]

# PuLP 3 and 4 share these codes.
_STATUSES = {"optimal": 1, "infeasible": -1, "unbounded": -2, "unknown": 0}


class ExactLP(pulp.LpSolver):  # type: ignore[misc]
    """A solver for PuLP 3 and 4 that proves its answer.

    It sets `varValue`, `dj`, `pi` and `slack` to the nearest doubles. `pi` is the shadow price in
    the model's own sense, although some of PuLP's solvers give it the other sign when they
    maximise. `slack` is the right side minus the left. Without a solution all four are None, but
    PuLP 4 cannot clear the last three, so there an earlier value becomes nan.

    `model.solve` returns what it does for any solver: a status in PuLP 3, and an `LpSolveStats` in
    PuLP 4. Afterwards the solver's `result` is the exact answer, and its `problem` is the exact
    model.

    `mip=False` relaxes the integer variables. That, `loosen`, `convexify` and `floats="simplest"`
    change the model. PuLP's status cannot say so, so each change is printed, whatever `msg` is.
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
        loosen: Number = 0,
        convexify: bool = False,
        **others: Any,
    ) -> None:
        ours = {"method": method, "floats": floats, "loosen": loosen, "convexify": convexify}
        super().__init__(mip, msg, options, timeLimit, **ours, **others)
        self.problem: Problem | None = None
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> ExactLP:
        return ExactLP(self.mip, self.msg, self.options, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        started = pulp.apis.core.clocks() if IS_PULP_4 else None
        self.problem = self.result = None
        inherited = {"relax": not self.mip, "time_limit": self.timeLimit}
        settings = Settings.among(self.optionsDict | inherited)
        view = PulpView(lp, settings.floats)
        self.problem, self.result = problem, result = solve_view(view, settings)
        _fill(view, problem, result)
        if lp.dummyVar is not None:
            lp.dummyVar.varValue = 0.0
        for remark in remarks(result):
            print(f"ExactLP: {remark}")
        status, has_point = _STATUSES[result.status], best_point(result) is not None
        if not IS_PULP_4:
            is_stopped = has_point and result.status == "unknown"
            lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_stopped else None)
            return status
        lp.solverModel = result
        status = pulp.LpSolveStatus.TimeLimit if result.reason == TIME_IS_UP else status
        bound = result.bound if result.objective is None else result.objective
        best_bound = None if bound is None else nearest_double(bound)
        return self.buildStats(lp, status, has_point, start=started, best_bound=best_bound)


def _fill(view: PulpView, problem: Problem, result: Result) -> None:
    """What this answer lacks is cleared, so that no earlier answer remains."""
    for variable in view.variables:
        variable.varValue = None
        _clear(variable, "dj")
    for constraint in view.constraints:
        _clear(constraint, "pi")
        _clear(constraint, "slack")
    if (best := best_point(result)) is None:
        return
    x, written = best[1], view.problem
    for variable, value in zip(view.variables, doubles(x, problem.column_names), strict=True):
        variable.varValue = value
    for constraint, lower, upper, activity in zip(
        view.constraints,
        written.row_lower,
        written.row_upper,
        activities(problem, result),
        strict=True,
    ):
        side = upper if lower is None else lower
        assert side is not None
        constraint.slack = nearest_double(side - activity)
    if problem.integer_columns:
        return
    for variable, reduced in zip(view.variables, reduced_costs(problem, result), strict=True):
        variable.dj = nearest_double(reduced)
    for constraint, y in zip(view.constraints, doubles(result.y, problem.row_names), strict=True):
        constraint.pi = y


def _clear(member: Any, field: str) -> None:
    setattr(member, field, None)
    if getattr(member, field) is not None:  # PuLP 4 ignores None
        setattr(member, field, math.nan)
