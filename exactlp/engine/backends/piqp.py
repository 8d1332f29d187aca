"""PIQP, as a source of float points and multipliers for convex quadratic programs.

PIQP holds the interpreter's lock while it runs and cannot be interrupted. So a run that promises to
be long is made in a child process, which the time limit or Ctrl-C can end.
"""

from __future__ import annotations

import pickle
import subprocess
import sys
import time

import numpy as np
import piqp
from scipy.sparse import csc_matrix, csr_matrix

from exactlp.engine.estimate import Estimate, Hint
from exactlp.engine.float_model import FloatModel
from exactlp.runtime.budget import Budget

_HINTS: dict[str, Hint] = {
    "PIQP_SOLVED": "optimal",
    "PIQP_PRIMAL_INFEASIBLE": "infeasible",
    "PIQP_DUAL_INFEASIBLE": "unbounded",
}
_MOST_ITERATIONS = 150
_CLOSE = 1e-6
# In rows plus columns. Between these sizes, the time of one trial iteration decides.
_SURELY_SHORT, _PERHAPS_LONG = 300, 5000
_SHORT_TRIAL_SECONDS = 0.03
_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve()"
)


def run_piqp(program: FloatModel, budget: Budget, activity: str, tolerance: float) -> Estimate:
    """The last iterate, whatever the outcome. Finite numbers must be below 1e30."""
    budget.report(activity)
    # In a frozen application, sys.executable is no interpreter.
    if not sys.executable or hasattr(sys, "frozen") or _is_short(program):
        estimate = _solve(program, tolerance)
    else:
        estimate = _solve_in_child(program, tolerance, budget)
    budget.iterations = estimate.iterations
    budget.tick()
    return estimate


def _is_short(program: FloatModel) -> bool:
    if not _SURELY_SHORT < len(program.lower) < _PERHAPS_LONG:
        return len(program.lower) <= _SURELY_SHORT
    started = time.thread_time()
    _solve(program, 1.0, most_iterations=1)
    return time.thread_time() - started < _SHORT_TRIAL_SECONDS


def _solve(
    program: FloatModel, tolerance: float, most_iterations: int = _MOST_ITERATIONS
) -> Estimate:
    assert program.quadratic is not None
    width, (q_rows, q_columns, q_values) = len(program.cost), program.quadratic
    lower, upper = program.lower[width:], program.upper[width:]
    matrix = csr_matrix((program.values, (program.rows, program.columns)), (len(lower), width))
    equations = np.flatnonzero(lower == upper)
    # PIQP prints a complaint about a row with no bound.
    others = np.flatnonzero((lower < upper) & (np.isfinite(lower) | np.isfinite(upper)))
    solver = piqp.SparseSolver()
    solver.settings.max_iter = most_iterations
    solver.settings.eps_abs = solver.settings.eps_duality_gap_abs = tolerance
    solver.settings.eps_rel = solver.settings.eps_duality_gap_rel = 1e-13
    solver.setup(
        csc_matrix((q_values, (q_rows, q_columns)), (width, width)),
        program.cost,
        csc_matrix(matrix[equations]),
        lower[equations],
        csc_matrix(matrix[others]),
        lower[others],
        upper[others],
        program.lower[:width],
        program.upper[:width],
    )
    hint = _HINTS.get(solver.solve().name, "none")
    result, y = solver.result, np.zeros(len(lower))
    x = np.array(result.x)
    if not all(np.isfinite(part).all() for part in (x, result.y, result.z_l, result.z_u)):
        return Estimate(iterations=result.info.iter)
    y[equations], y[others] = -result.y, result.z_l - result.z_u
    violation = max(result.info.primal_res_rel, result.info.dual_res_rel)
    # Some models cannot meet our tolerances. A run that comes close is as good a start.
    if hint == "none" and max(violation, result.info.duality_gap_rel) < _CLOSE:
        hint = "optimal"
    return Estimate(
        hint=hint,
        iterations=result.info.iter,
        objective=result.info.primal_obj if hint == "optimal" else None,
        violation=violation,
        x=x,
        y=y,
    )


def _solve_in_child(program: FloatModel, tolerance: float, budget: Budget) -> Estimate:
    request = pickle.dumps(sys.path) + pickle.dumps((program, tolerance))
    try:
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return _solve(program, tolerance)
    reply, _ = budget.run(lambda: child.communicate(request), child.kill)
    if child.returncode < 0:  # killed, as for lack of memory, so it is not tried here
        return Estimate()
    estimate: Estimate = _solve(program, tolerance) if child.returncode else pickle.loads(reply)
    return estimate


def _serve() -> None:
    pickle.dump(_solve(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
