"""The solver that CVXPY calls. It sees only arrays, and always minimises."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from exactlp.bridges.values import doubles, nearest_double
from exactlp.engine.qp.convexity import NotConvex
from exactlp.model.assembler import unique
from exactlp.model.change_text import change_notes
from exactlp.solver.result import Result
from exactlp.solver.solve import solve
from exactlp.trusted.arrays import exact_matrix
from exactlp.trusted.changes import Change
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ONE, ZERO, Floats, require_floats
from exactlp.trusted.problem import Problem, require_continuous

_ROUNDED_MATRIX = (
    "Rounding can leave a singular matrix slightly indefinite, which CVXPY tolerates. "
    "For quad_form(x, F.T @ F) write sum_squares(F @ x)."
)


@dataclass(frozen=True)
class Proved:
    """What the solver leaves in `solver_stats.extra_stats`, in the order of CVXPY's arrays."""

    problem: Problem
    result: Result
    floats: Floats
    seconds: float
    changes: tuple[Change, ...]


class ExactLP(QpSolver):  # type: ignore[misc]
    """A CVXPY solver for LPs and QPs that proves its answer.

    The model gets the nearest doubles, and `exact(model)` gives the exact answer. Integer
    variables are refused unless `relax` is set.
    """

    # Otherwise CVXPY would reject integer variables before we could name or relax them.
    MIP_CAPABLE = True

    def __init__(
        self,
        *,
        method: str = "auto",
        time_limit: float | None = None,
        floats: Floats = "decimal",
        relax: bool = False,
    ) -> None:
        super().__init__()
        self._options = {
            "method": method,
            "time_limit": time_limit,
            "floats": floats,
            "relax": relax,
        }

    def name(self) -> str:
        return "EXACTLP"

    def import_solver(self) -> None:
        pass

    def cite(self, data: Any) -> str:
        return ""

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
        options: dict[str, Any] = {**self._options, **(solver_opts or {})}
        problem = array_problem(data, options["floats"])
        problem = problem.relaxed() if options["relax"] else problem
        require_continuous(problem, "use ExactLP(relax=True)")
        if verbose:
            for note in change_notes(problem.changes):
                settings.LOGGER.info(note)
        try:
            result = solve(problem, options["method"], time_limit=options["time_limit"])
        except NotConvex as error:
            error.add_note(_ROUNDED_MATRIX)
            raise
        return Proved(
            problem, result, options["floats"], time.monotonic() - started, problem.changes
        )

    def invert(self, solution: Proved, inverse_data: Any) -> Any:
        problem, result = solution.problem, solution.result
        stats = {
            settings.SOLVE_TIME: solution.seconds,
            settings.NUM_ITERS: result.run.iterations + result.exact.pivots,
            settings.EXTRA_STATS: solution,
        }
        if result.certificate is None:
            return failure_solution(settings.SOLVER_ERROR, stats)
        duals = {}
        if result.y:
            duals = utilities.get_dual_values(
                0.0 - np.array(doubles(result.y, problem.row_names)),
                utilities.extract_dual_value,
                inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR],
            )
        if result.objective is None:
            return failure_solution(result.status, stats, duals)
        x = {inverse_data[self.VAR_ID]: np.array(doubles(result.x, problem.column_names))}
        return Solution(settings.OPTIMAL, nearest_double(result.objective), x, duals, stats)


def array_problem(data: Mapping[str, Any], floats: Floats) -> Problem:
    """Minimise ½xᵀPx + qᵀx + offset with Ax = b and Fx ≤ g."""
    require_floats(floats)
    equal, at_most = data[settings.B].tolist(), data[settings.G].tolist()
    names = {}
    for variable in data[settings.PARAM_PROB].variables:
        start = data[settings.PARAM_PROB].var_id_to_col[variable.id]
        names.update({start + k: f"{variable.name()}[{k}]" for k in range(variable.size)})
    taken: dict[str, None] = {}
    for j in range(len(names)):
        names[j] = unique(names[j], taken)
        taken[names[j]] = None
    problem = Problem.from_arrays(
        data[settings.Q],
        scipy.sparse.vstack([data[settings.A], data[settings.F]]),
        constant=float(data[settings.OFFSET]),
        row_lower=equal + [None] * len(at_most),
        row_upper=equal + at_most,
        column_lower=None,
        column_names=taken,
        floats=floats,
    )
    # Only the symmetric part of P counts, and rounding may have left P unsymmetric.
    halves = [
        (i, j, v / 2) for i, j, v in exact_matrix(data[settings.P], "P", len(names), floats)[0]
    ]
    booleans = set(data[settings.BOOL_IDX])
    return replace(
        problem,
        quadratic=Matrix.from_entries(halves + [(j, i, value) for i, j, value in halves]),
        column_lower=tuple(ZERO if j in booleans else None for j in range(len(names))),
        column_upper=tuple(ONE if j in booleans else None for j in range(len(names))),
        integer_columns=frozenset(names[j] for j in [*booleans, *data[settings.INT_IDX]]),
    )
