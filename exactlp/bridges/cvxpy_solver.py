"""The solver that CVXPY calls.

CVXPY hands a solver arrays that it computed in floats. This one finds the problem that they came
from, solves that as it was written, and puts the answer in the arrays' order.
"""

from __future__ import annotations

import time
import weakref
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse
from cvxpy import settings
from cvxpy.reductions.dgp2dcp.dgp2dcp import Dgp2Dcp
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from exactlp.bridges.cvxpy_lowering import column_positions, row_positions, squared_norm_advice
from exactlp.bridges.cvxpy_view import CvxpyView
from exactlp.bridges.solving import Settings, remarks, solve_view
from exactlp.bridges.values import best_point, doubles, nearest_double
from exactlp.bridges.view import View
from exactlp.engine.qp.convexity import NotConvex
from exactlp.solver.result import Result
from exactlp.trusted.arrays import exact_matrix, symmetric_part
from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import ONE, ZERO, Floats, Number
from exactlp.trusted.problem import Problem

_ROUNDED_MATRIX = (
    "Rounding can leave a singular matrix slightly indefinite, which CVXPY tolerates. "
    "For quad_form(x, F.T @ F) write sum_squares(F @ x), or use ExactLP(convexify=True)."
)
_ONLY_ARRAYS = "The proof is about the arrays that CVXPY compiled in floats, which may be rounded."
# CVXPY shows a solver the problem only once, when it asks whether the solver can take it.
_OFFERED: weakref.WeakSet[Any] = weakref.WeakSet()


@dataclass(frozen=True)
class Proved:
    """What the solver leaves in `solver_stats.extra_stats`.

    `x`, `duals` and `minimum` are doubles, as CVXPY's arrays have them. `parameters` are the values
    that the problem's parameters had.
    """

    view: View
    problem: Problem
    result: Result
    x: Any
    duals: Any
    minimum: float | None
    parameters: list[Any]
    seconds: float

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.result.changes


class ExactLP(QpSolver):  # type: ignore[misc]
    """A CVXPY solver for LPs, QPs and integer LPs that proves its answer.

    The model gets the nearest doubles, and `exact(model)` gives the exact answer. If the time limit
    passes with no point found, it raises `cvxpy.SolverError`.

    The proof is about the expressions that you wrote, so `mean(v)` of three entries has the weights
    1/3. There are two exceptions, and a note reports each. A constant such as `exp(p)` is taken as
    CVXPY's double. For a complex or geometric program, the proof is about CVXPY's compiled arrays.

    A row is named by its constraint's label, or else like `constraints[2]`, with an index for each
    entry. The rows and columns that CVXPY adds for atoms such as `abs` are named `auxiliary[k]`.

    `relax`, `loosen`, `convexify` and `floats="simplest"` change the model. That is reported in
    CVXPY's log and in `solver_stats.extra_stats.changes`.
    """

    MIP_CAPABLE = True

    def __init__(
        self,
        *,
        method: str = "auto",
        time_limit: float | None = None,
        floats: Floats = "decimal",
        relax: bool = False,
        loosen: Number = 0,
        convexify: bool = False,
    ) -> None:
        super().__init__()
        self._options = {
            "method": method,
            "time_limit": time_limit,
            "floats": floats,
            "relax": relax,
            "loosen": loosen,
            "convexify": convexify,
        }

    def name(self) -> str:
        return "EXACTLP"

    def import_solver(self) -> None:
        pass

    def cite(self, data: Any) -> str:
        return ""

    def can_solve(self, problem_form: Any) -> bool:
        model = problem_form._problem
        _OFFERED.add(model)
        is_solvable = bool(super().can_solve(problem_form))
        if not is_solvable and (advice := squared_norm_advice(model)):
            raise cp.SolverError(f"The solver {self.name()} cannot solve this problem: {advice}.")
        return is_solvable

    def apply(self, problem: Any) -> Any:
        data, inverse_data = super().apply(problem)
        return data | {settings.OFFSET: inverse_data[settings.OFFSET]}, inverse_data

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, Any] | None,
        solver_cache: Any = None,
    ) -> Proved:
        started = time.monotonic()
        options = Settings.among({**self._options, **(solver_opts or {})})
        model = next((each for each in _OFFERED if each._solver_cache is solver_cache), None)
        view = _exact_view(model, options.floats) or _array_view(data, options.floats)
        try:
            problem, result = solve_view(view, options)
        except NotConvex as error:
            error.add_note(_ROUNDED_MATRIX)
            raise
        for remark in remarks(result):
            settings.LOGGER.info(remark)
        best, sign = best_point(result), 1 if problem.sense == "min" else -1
        x = np.array(doubles(best[1] if best else {}, problem.column_names))
        duals = 0.0 - np.array(doubles(result.y, problem.row_names))
        if isinstance(view, CvxpyView):
            x, duals = _in_array_order(model, view, data, x, sign * duals if best else duals)
        return Proved(
            view=view,
            problem=problem,
            result=result,
            x=x,
            duals=duals if result.y and not problem.integer_columns else None,
            minimum=None if best is None else nearest_double(sign * best[0]),
            parameters=[] if model is None else parameter_values(model),
            seconds=time.monotonic() - started,
        )

    def invert(self, solution: Proved, inverse_data: Any) -> Any:
        result = solution.result
        stats = {
            settings.SOLVE_TIME: solution.seconds,
            settings.NUM_ITERS: result.run.iterations + result.exact.pivots,
            settings.EXTRA_STATS: solution,
        }
        duals = {}
        if solution.duals is not None:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(
                solution.duals, utilities.extract_dual_value, constraints
            )
        if solution.minimum is None:
            status = settings.SOLVER_ERROR if result.certificate is None else result.status
            return failure_solution(status, stats, duals)
        status = settings.OPTIMAL if result.status == "optimal" else settings.USER_LIMIT
        x = {inverse_data[self.VAR_ID]: solution.x}
        return Solution(status, solution.minimum, x, duals, stats)


def parameter_values(model: Any) -> list[Any]:
    values = (p.value_sparse if p.attributes["sparsity"] else p.value for p in model.parameters())
    return [np.array(v.toarray() if scipy.sparse.issparse(v) else v).tolist() for v in values]


def _exact_view(model: Any, floats: Floats) -> CvxpyView | None:
    """None where CVXPY solves another problem in its place, as for a geometric program."""
    chain = None if model is None else model._cache.solving_chain
    if chain is None or any(isinstance(step, Dgp2Dcp) for step in chain.reductions):
        return None
    try:
        return CvxpyView(model, floats)
    except InputError:  # such as complex numbers, which CVXPY's own reductions take apart
        return None


def _in_array_order(
    model: Any, view: CvxpyView, data: Mapping[str, Any], x: Any, duals: Any
) -> tuple[Any, Any]:
    """CVXPY shows only the user's variables and constraints, so the others are left at zero."""

    def moved(values: Any, sources: dict[int, Any], targets: dict[int, Any], size: int) -> Any:
        placed = np.zeros(size)
        for key in sources.keys() & targets.keys():
            is_used = (sources[key] >= 0) & (targets[key] >= 0)
            placed[targets[key][is_used]] = values[sources[key][is_used]]
        return placed

    layout = data[settings.PARAM_PROB]
    columns = column_positions(model, layout.var_id_to_col, model._cache.solving_chain)
    rows = row_positions(model, layout.constraints)
    return (
        moved(x, view.columns, columns, layout.x.size),
        moved(duals, view.rows, rows, layout.constr_size),
    )


def _array_view(data: Mapping[str, Any], floats: Floats) -> View:
    """Minimise ½xᵀPx + qᵀx + offset with Ax = b and Fx ≤ g."""
    equal, at_most = data[settings.B].tolist(), data[settings.G].tolist()
    width = len(data[settings.Q])
    booleans = set(data[settings.BOOL_IDX])
    problem = Problem.from_arrays(
        data[settings.Q],
        scipy.sparse.vstack([data[settings.A], data[settings.F]]),
        constant=float(data[settings.OFFSET]),
        row_lower=equal + [None] * len(at_most),
        row_upper=equal + at_most,
        column_lower=[ZERO if j in booleans else None for j in range(width)],
        column_upper=[ONE if j in booleans else None for j in range(width)],
        floats=floats,
    )
    integers = frozenset(problem.column_names[j] for j in [*booleans, *data[settings.INT_IDX]])
    quadratic = symmetric_part(exact_matrix(data[settings.P], "P", width, floats)[0])
    view = View(replace(problem, quadratic=quadratic, integer_columns=integers))
    view.notes = (_ONLY_ARRAYS,)
    return view
