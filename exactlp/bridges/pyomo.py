"""Pyomo: `ExactLP().solve(model)`, or `SolverFactory("exactlp")` once this module is imported."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from exactlp.bridges.pyomo_view import PyomoView
from exactlp.bridges.values import doubles, nearest_double, reduced_costs
from exactlp.model.change_text import change_text
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.runtime.version import __version__
from exactlp.solver.result import Result
from exactlp.solver.solve import solve
from exactlp.trusted.problem import Problem, require_continuous

__all__ = ["ExactLP"]


class ExactLP:
    """A Pyomo solver that proves its answer.

    Its `options` are `time_limit`, `method`, `floats` and `relax`; others have no effect. The
    variables, and the suffixes `dual` and `rc`, get the nearest doubles. After a solve, `result` is
    the exact answer and `problem` what its certificate speaks of.
    """

    name = "exactlp"

    def __init__(self, options: Mapping[str, Any] | None = None, **others: Any) -> None:
        self.options = Bunch(**{**(options or {}), **others})
        self.problem: Problem | None = None
        self.result: Result | None = None

    def __enter__(self) -> ExactLP:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def available(self, exception_flag: bool = False) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return False

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split(".") if part.isdigit())

    def solve(
        self,
        model: Any,
        *,
        options: Mapping[str, Any] | None = None,
        timelimit: float | None = None,
        load_solutions: bool = True,
        **_: Any,
    ) -> Any:
        """Return Pyomo's `SolverResults`. Without an optimum the variables are left as they are."""
        started = time.monotonic()
        self.problem = self.result = None
        settings = {**self.options, **(options or {})}
        view = PyomoView(model, settings.get("floats", "decimal"))
        problem = view.problem.relaxed() if settings.get("relax") else view.problem
        require_continuous(problem, "set the option relax")
        limit = settings.get("time_limit") if timelimit is None else timelimit
        result = solve(problem, settings.get("method", "auto"), time_limit=limit)
        self.problem, self.result = problem, result
        results = _results(view, problem, result)
        results.solver.name, results.solver.wallclock_time = self.name, time.monotonic() - started
        if result.objective is not None:
            _add_solution(results, view, result)
            if load_solutions:
                model.solutions.load_from(results)
                results.solution.clear()
        return results


pyo.SolverFactory.register("exactlp", doc="Exact LP and QP, with a checked certificate")(ExactLP)


def _results(view: PyomoView, solved: Problem, result: Result) -> Any:
    results = SolverResults()
    summary, solver = results.problem, results.solver
    summary.name = view.problem.name
    summary.sense = pyo.minimize if view.problem.sense == "min" else pyo.maximize
    summary.number_of_objectives = int(view.objective is not None)
    summary.number_of_constraints = len(view.constraints)
    summary.number_of_variables = len(view.variables)
    summary.number_of_nonzeros = len(view.problem.matrix)
    if result.objective is not None:
        summary.lower_bound = summary.upper_bound = nearest_double(result.objective)
    if result.certificate is not None:
        condition = TerminationCondition(result.status)
    elif result.reason == TIME_IS_UP:
        condition = TerminationCondition.maxTimeLimit
    else:
        condition = TerminationCondition.error
    solver.termination_condition = condition
    solver.status = TerminationCondition.to_solver_status(condition)
    if condition == TerminationCondition.maxTimeLimit:
        solver.status = SolverStatus.aborted
    outcome = result.reason or f"{result.status}, proved in exact arithmetic"
    solver.termination_message = "; ".join([outcome, *map(change_text, solved.changes)])
    return results


def _add_solution(results: Any, view: PyomoView, result: Result) -> None:
    """In the form that `model.solutions.load_from` takes, now or later."""
    assert result.objective is not None
    problem, solution, symbols = view.problem, Solution(), SymbolMap()
    solution.status, solution.gap = SolutionStatus.optimal, 0.0
    x, y = doubles(result.x, problem.column_names), doubles(result.y, problem.row_names)
    reduced = reduced_costs(problem, result)
    for j, (variable, name) in enumerate(zip(view.variables, problem.column_names, strict=True)):
        symbols.addSymbol(variable, name)
        solution.variable[name] = {"Value": x[j], "Rc": nearest_double(reduced[j])}
    for constraint, name, price in zip(view.constraints, problem.row_names, y, strict=True):
        symbols.addSymbol(constraint, name)
        solution.constraint[name] = {"Dual": price}
    if view.objective is not None:
        symbols.addSymbol(view.objective, view.objective.name)
        solution.objective[view.objective.name] = {"Value": nearest_double(result.objective)}
    results.solution.insert(solution)
    results._smap = symbols
