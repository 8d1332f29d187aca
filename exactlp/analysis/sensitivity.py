"""Solve an LP, and report its shadow prices, reduced costs and ranges."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exactlp.analysis.ranging import ColumnSensitivity, Ranging, RowSensitivity
from exactlp.engine.lp.vertex import Vertex
from exactlp.methods.request import Request
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.solver.result import Result, Status
from exactlp.solver.solve import solve_within
from exactlp.trusted.problem import Problem, require_continuous, require_known, require_linear


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    """Without an optimum, `rows` and `columns` are empty, and `reason` says why."""

    result: Result
    rows: Mapping[str, RowSensitivity] = field(default_factory=dict)
    columns: Mapping[str, ColumnSensitivity] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    reason: str | None = None

    @property
    def status(self) -> Status:
        return self.result.status

    @property
    def objective(self) -> Fraction | None:
        return self.result.objective


def sensitivity(
    problem: Problem,
    *,
    rows: Iterable[str] | None = None,
    columns: Iterable[str] | None = None,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Sensitivity:
    """Solve an LP, and find how its optimum answers to each right-hand side and cost.

    Each range takes one exact solve, so on a large model name the `rows` or `columns` that matter;
    then only those are reported.
    """
    require_continuous(problem)
    require_linear(problem, "sensitivity")
    if rows is None and columns is None:
        rows, columns = problem.row_names, problem.column_names
    wanted_rows = _positions(problem.row_names, rows, "row")
    wanted_columns = _positions(problem.column_names, columns, "column")
    budget = Budget(time_limit, progress)
    result, stages = solve_within(Request(problem), budget)
    if result.status != "optimal":
        reason = result.reason or f"the model is {result.status}, so it has no optimal basis"
        return Sensitivity(result=result, reason=reason)
    try:
        ranging = Ranging(problem, Vertex(stages.form, stages.basis, Budget(budget.remaining)))
        found_rows: dict[str, RowSensitivity] = {}
        found_columns: dict[str, ColumnSensitivity] = {}
        for label, i in wanted_rows.items():
            budget.report(f"ranging row {len(found_rows) + 1:,} of {len(wanted_rows):,}")
            found_rows[label] = ranging.row(i)
        for label, j in wanted_columns.items():
            budget.report(f"ranging column {len(found_columns) + 1:,} of {len(wanted_columns):,}")
            found_columns[label] = ranging.column(j)
    except OutOfTime:
        return Sensitivity(result=result, reason=TIME_IS_UP)
    return Sensitivity(result=result, rows=found_rows, columns=found_columns, notes=ranging.notes())


def _positions(names: tuple[str, ...], wanted: Iterable[str] | None, kind: str) -> dict[str, int]:
    chosen = [wanted] if isinstance(wanted, str) else list(wanted or ())
    positions = {name: position for position, name in enumerate(names)}
    require_known(chosen, names, kind)
    return {name: positions[name] for name in chosen}
