"""Solve an LP, and report its shadow prices, reduced costs and ranges."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice

from exactlp.analysis.basis import basis_proof
from exactlp.analysis.ranging import Ranging
from exactlp.analysis.sensitivity_answer import Sensitivity
from exactlp.engine.lp.vertex import Vertex
from exactlp.methods.request import Request
from exactlp.model.fixing import with_integers_fixed
from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.integer.solve import solve_integer
from exactlp.solver.solve import near_miss_of, solve_within
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.ranges import ColumnSensitivity, RangesProof, RowSensitivity
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.problem import Problem, require_known, require_linear

# By default the checker gets a few seconds: so many entries of the model, times ranges.
_DEFAULT_CHECKING = 3_000_000
_BITS_THAT_DOUBLE_THE_WORK = 500
_FIXED = (
    "The integer variables are fixed at their optimal values, and every price and range is that of "
    "the LP that is left. Even within a range, other integer values may become better."
)


def sensitivity(
    problem: Problem,
    *,
    rows: Iterable[str] | None = None,
    columns: Iterable[str] | None = None,
    check_all: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Sensitivity:
    """Solve an LP, and find its shadow prices, its reduced costs and their ranges.

    Each range takes one exact solve. So on a large model name the `rows` or `columns` that matter,
    and only those are reported. The checker verifies as many ranges as it can in a few seconds, or
    all of them with `check_all`. An integer model is solved first, and its integer columns are then
    fixed.
    """
    require_linear(problem, "sensitivity")
    if rows is None and columns is None:
        rows, columns = problem.row_names, problem.column_names
    wanted_rows = _positions(problem.row_names, rows, "row")
    wanted_columns = _positions(problem.column_names, columns, "column")
    budget = Budget(time_limit, progress)
    if not problem.integer_columns:
        return _of_lp(problem, wanted_rows, wanted_columns, check_all, budget)
    result = solve_integer(problem, budget)
    if result.status != "optimal":
        reason = result.reason or f"the model is {result.status}, so it has no optimal point"
        return Sensitivity(result=result, changes=problem.changes, reason=reason)
    budget.keep()
    fixed = with_integers_fixed(problem, result.x)
    found = _of_lp(fixed, wanted_rows, wanted_columns, check_all, budget)
    names = tuple(name for name in problem.column_names if name in problem.integer_columns)
    return replace(found, result=result, fixed_columns=names, notes=(_FIXED, *found.notes))


def _of_lp(
    problem: Problem,
    wanted_rows: dict[str, int],
    wanted_columns: dict[str, int],
    check_all: bool,
    budget: Budget,
) -> Sensitivity:
    result, stages = solve_within(Request(problem), budget)
    if result.status != "optimal":
        reason = result.reason or f"the model is {result.status}, so it has no optimal basis"
        result = near_miss_of(problem, result, budget)
        return Sensitivity(
            result=result, changes=problem.changes, reason=reason, notes=result.notes
        )
    try:
        vertex = Vertex(stages.form, stages.basis, Budget(budget.remaining))
        ranging = Ranging(problem, vertex)
        found_rows: dict[str, RowSensitivity] = {}
        found_columns: dict[str, ColumnSensitivity] = {}
        for label, i in wanted_rows.items():
            budget.report(f"ranging row {len(found_rows) + 1:,} of {len(wanted_rows):,}")
            found_rows[label] = ranging.row(i)
        for label, j in wanted_columns.items():
            budget.report(f"ranging column {len(found_columns) + 1:,} of {len(wanted_columns):,}")
            found_columns[label] = ranging.column(j)
        row_count, column_count = len(found_rows), len(found_columns)
        if not check_all:
            row_count, column_count = _quick_to_check(vertex, row_count, column_count)
        proof = RangesProof(
            basis=basis_proof(problem, vertex),
            rows=dict(islice(found_rows.items(), row_count)),
            columns=dict(islice(found_columns.items(), column_count)),
            dx=ranging.dx,
            dy=ranging.dy,
        )
        budget.report("checking the ranges")
        accepted(problem, proof, budget.tick)
    except STOPS as stop:
        return Sensitivity(result=result, changes=problem.changes, reason=reason_for(stop))
    except InvalidCertificate as error:
        reason = f"the checker rejected the ranges, which is a bug in exactlp: {error}"
        return Sensitivity(result=result, changes=problem.changes, reason=reason)
    return Sensitivity(
        result=result,
        changes=problem.changes,
        rows=found_rows,
        columns=found_columns,
        notes=ranging.notes(),
        unchecked_rows=tuple(found_rows)[row_count:],
        unchecked_columns=tuple(found_columns)[column_count:],
    )


def _quick_to_check(vertex: Vertex, rows: int, columns: int) -> tuple[int, int]:
    """How many of the rows and of the columns. It goes by work, so every run gives the same."""
    form, bits = vertex.form, vertex.x.denominator.bit_length()
    entries = 1 + len(form.matrix.rows) + 2 * (form.width + form.height)
    most = max(2, _DEFAULT_CHECKING // (entries * (1 + bits // _BITS_THAT_DOUBLE_THE_WORK)))
    rows = min(rows, max(most // 2, most - columns))
    return rows, min(columns, most - rows)


def _positions(names: tuple[str, ...], wanted: Iterable[str] | None, kind: str) -> dict[str, int]:
    chosen = [wanted] if isinstance(wanted, str) else list(wanted or ())
    positions = {name: position for position, name in enumerate(names)}
    require_known(chosen, names, kind)
    return {name: positions[name] for name in chosen}
