"""Pyomo: `ExactLP().solve(model)`, or `SolverFactory("exactlp")` once this module is imported."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from exactlp.bridges.pyomo_results import import_suffix
from exactlp.bridges.pyomo_view import PyomoView
from exactlp.bridges.solving import Settings, log_remarks, solve_view
from exactlp.bridges.values import best_point, doubles, nearest_double, reduced_costs
from exactlp.model.change_text import change_text
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.runtime.version import __version__
from exactlp.solver.result import Result
from exactlp.trusted.problem import Problem

__all__ = ["ExactLP"]


class ExactLP:
    """A Pyomo solver that proves its answer, registered as `SolverFactory("exactlp")`.

    It takes linear constraints, and a linear or convex quadratic objective. The variables, and the
    import suffixes `dual` and `rc`, get the nearest doubles. Afterwards the solver's `result` is
    the exact answer, and its `problem` is the exact model.

    The `options` are `time_limit`, `method`, `floats`, `relax`, `loosen` and `convexify`. Others
    have no effect. A change to the model is reported in Pyomo's log and in
    `results.solver.termination_message`.

    - A fixed variable that enters a constraint linearly becomes a column with equal bounds, so a
      conflict can name it.
    - An irrational number, such as `sqrt(m.p)` for p = 2, is refused. To use the nearest double,
      write `pyo.value(sqrt(m.p))`.
    - Models of `pyomo.kernel` are not supported.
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
        """Solve a model or a block, and return Pyomo's `SolverResults`.

        Without a solution the variables are left as they are, and the termination condition is
        `infeasible`, `unbounded` or `maxTimeLimit`.
        """
        started = time.monotonic()
        self.problem = self.result = None
        limit = {} if timelimit is None else {"time_limit": timelimit}
        settings = Settings.among({**self.options, **(options or {}), **limit})
        view = PyomoView(model, settings.floats)
        self.problem, self.result = problem, result = solve_view(view, settings)
        log_remarks(result, "pyomo.solvers")
        results = _results(view, result)
        results.solver.name, results.solver.wallclock_time = self.name, time.monotonic() - started
        if best_point(result) is not None:
            _add_solution(results, view, problem, result)
            if load_solutions:
                _load(results, model)
        return results


pyo.SolverFactory.register("exactlp", doc="Exact LP, QP and MILP, with a checked proof")(ExactLP)


def _results(view: PyomoView, result: Result) -> Any:
    results = SolverResults()
    summary, solver = results.problem, results.solver
    summary.name = view.problem.name
    summary.sense = pyo.minimize if view.problem.sense == "min" else pyo.maximize
    summary.number_of_objectives = int(view.objective is not None)
    summary.number_of_constraints = len(view.constraints)
    summary.number_of_variables = len(view.variables)
    summary.number_of_nonzeros = len(view.problem.matrix)
    best, is_min = best_point(result), view.problem.sense == "min"
    if best is not None:
        setattr(summary, "upper_bound" if is_min else "lower_bound", nearest_double(best[0]))
    if (bound := result.bound if result.objective is None else result.objective) is not None:
        setattr(summary, "lower_bound" if is_min else "upper_bound", nearest_double(bound))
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
    solver.termination_message = "; ".join(
        [outcome, *map(change_text, result.changes), *result.notes]
    )
    return results


def _add_solution(results: Any, view: PyomoView, problem: Problem, result: Result) -> None:
    """In the form that `model.solutions.load_from` takes, now or later."""
    best = best_point(result)
    assert best is not None
    objective, x = best
    solution, symbols = Solution(), SymbolMap()
    solution.status = SolutionStatus.stoppedByLimit
    if result.status == "optimal":
        solution.status, solution.gap = SolutionStatus.optimal, 0.0
    entries = [{"Value": value} for value in doubles(x, problem.column_names)]
    if not problem.integer_columns:
        for entry, reduced in zip(entries, reduced_costs(problem, result), strict=True):
            entry["Rc"] = nearest_double(reduced)
        y = doubles(result.y, problem.row_names)
        for constraint, name, price in zip(view.constraints, problem.row_names, y, strict=True):
            symbols.addSymbol(constraint, name)
            solution.constraint[name] = {"Dual": price}
    for variable, name, entry in zip(view.variables, problem.column_names, entries, strict=True):
        if not variable.fixed:
            symbols.addSymbol(variable, name)
            solution.variable[name] = entry
    if view.objective is not None:
        symbols.addSymbol(view.objective, view.objective.name)
        solution.objective[view.objective.name] = {"Value": nearest_double(objective)}
    results.solution.insert(solution)
    results._smap = symbols


def _load(results: Any, model: Any) -> None:
    if hasattr(model, "solutions"):
        model.solutions.load_from(results)
    else:  # a block within a model keeps no solutions
        solution, members = results.solution(0), results._smap.bySymbol
        for name, entry in solution.variable.items():
            members[name].set_value(entry["Value"], skip_validation=True)
        for key, entries in (("Rc", solution.variable), ("Dual", solution.constraint)):
            if (suffix := import_suffix(model, key.lower())) is not None:
                suffix.clear()
                suffix.update((members[name], e[key]) for name, e in entries.items() if key in e)
    results.solution.clear()
