"""One HiGHS LP that is changed a little and solved again, many times over."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from exactlp.engine.backends.highs_process import calling_back, highspy
from exactlp.linalg.numbers import Doubles, Indices
from exactlp.model.basis import AT_LOWER, AT_ZERO, BASIC, Basis
from exactlp.runtime.budget import Budget

Status: TypeAlias = Literal["optimal", "infeasible", "cut off", "stopped", "unbounded", "failed"]

_STATUSES: dict[Any, Status] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kObjectiveBound: "cut off",
    highspy.HighsModelStatus.kIterationLimit: "stopped",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
}
_ERROR = highspy.HighsStatus.kError
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "small_matrix_value": 1e-12,
    "large_matrix_value": 1e40,
    "dual_feasibility_tolerance": 1e-9,
    "simplex_dual_edge_weight_strategy": 1,  # Devex: exact weights cost more than a short run
}
_ITERATIONS_BETWEEN_POLLS = 500


class Run(NamedTuple):
    """`objective` is infinite for an infeasible LP. It proves nothing."""

    status: Status
    objective: float
    iterations: int


class WarmLP:
    """Minimise costᵀx within bounds on the columns and the rows. A size of 1e20 is infinite.

    A thread for each run would cost more than the run. So all calls must come from one thread of
    `highs_process.call_isolated`.
    """

    def __init__(self, cost: Doubles, lower: Doubles, upper: Doubles, budget: Budget) -> None:
        self._budget, self._highs = budget, highspy._core._Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._lower, self._upper = lower.copy(), upper.copy()
        self._width, self._height = len(cost), 0
        self._settings: dict[str, float] = {}
        self._accepts = True
        self._call(self._highs.addVars(self._width, lower, upper))
        self.set_cost(cost)

    def _call(self, status: Any) -> None:
        """Once HiGHS has refused a change, it holds some other LP, and every run fails."""
        self._accepts &= status != _ERROR

    def set_cost(self, cost: Doubles) -> None:
        every = np.arange(self._width, dtype=np.int32)
        self._call(self._highs.changeColsCost(self._width, every, cost))

    def set_tolerance(self, is_tight: bool) -> None:
        self._set("primal_feasibility_tolerance", 1e-10 if is_tight else 1e-8)

    def add_rows(self, matrix: Any, lower: Doubles, upper: Doubles) -> None:
        """`matrix` is in compressed rows."""
        count, starts = len(lower), matrix.indptr[:-1]
        self._height += count
        self._call(
            self._highs.addRows(
                count, lower, upper, matrix.nnz, starts, matrix.indices, matrix.data
            )
        )

    def delete_rows(self, rows: Indices) -> None:
        self._height -= len(rows)
        self._call(self._highs.deleteRows(len(rows), rows.astype(np.int32)))

    def solve(
        self, lower: Doubles, upper: Doubles, cutoff: float, most_iterations: int | None = None
    ) -> Run:
        """Within these column bounds. The run may stop once its objective passes `cutoff`."""
        changed = ((lower != self._lower) | (upper != self._upper)).nonzero()[0].astype(np.int32)
        if len(changed):
            low, high = lower[changed], upper[changed]
            if self._highs.changeColsBounds(len(changed), changed, low, high) == _ERROR:
                return Run("failed", -np.inf, 0)
            self._lower[changed], self._upper[changed] = low, high
        if not self._accepts:
            return Run("failed", -np.inf, 0)
        self._set("objective_bound", cutoff)
        if most_iterations is not None:
            return self._run(most_iterations)
        run = self._run(_ITERATIONS_BETWEEN_POLLS)
        if run.status == "failed":
            self._highs.clearSolver()
        if run.status in ("stopped", "failed"):
            rest = self._run_long()
            run = rest._replace(iterations=run.iterations + rest.iterations)
        return run._replace(status="failed") if run.status == "stopped" else run

    def _set(self, option: str, value: float) -> None:
        if self._settings.get(option) != value:
            self._settings[option] = value
            self._highs.setOptionValue(option, value)

    def _run(self, most_iterations: int) -> Run:
        self._set("simplex_iteration_limit", most_iterations)
        self._highs.run()
        status = _STATUSES.get(self._highs.getModelStatus(), "failed")
        known, count = self._highs.getInfoValue("simplex_iteration_count")
        iterations = max(0, count) if known == highspy.HighsStatus.kOk else 0
        if status in ("failed", "unbounded"):
            return Run(status, -np.inf, iterations)
        objective = np.inf if status == "infeasible" else self._highs.getObjectiveValue()
        return Run(status, objective, iterations)

    def _run_long(self) -> Run:
        """With a look at the budget in each iteration. A run that cycles must still end."""

        def on_poll(_kind: int, _message: str, _news: Any, reply: Any, _data: None) -> None:
            reply.user_interrupt = self._budget.remaining <= 0

        kind = highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt
        with calling_back(self._highs, on_poll, kind):
            run = self._run(min(2**31 - 1, 10_000 + 100 * (self._width + self._height)))
        self._budget.tick()
        return run

    def point(self) -> Doubles:
        return np.fromiter(self._highs.getSolution().col_value, np.float64, self._width)

    def duals(self) -> Doubles:
        return np.fromiter(self._highs.getSolution().row_dual, np.float64, self._height)

    def dual_ray(self) -> Doubles | None:
        _, exists, ray = self._highs.getDualRay()
        return np.asarray(ray) if exists else None

    def primal_ray(self) -> Doubles | None:
        _, exists, ray = self._highs.getPrimalRay()
        return np.asarray(ray) if exists else None

    def basic_columns(self) -> Indices:
        """The column that is basic in each position, or a negative number for a row."""
        status, variables = self._highs.getBasicVariables()
        return np.asarray(variables if status == highspy.HighsStatus.kOk else [], dtype=np.int64)

    def inverse_row(self, position: int) -> Doubles:
        return np.asarray(self._highs.getBasisInverseRow(position)[1])

    def basis(self) -> Basis | None:
        found = self._highs.getBasis()
        codes = np.array(list(map(int, found.col_status + found.row_status)), dtype=np.int8)
        is_whole = len(codes) == self._width + self._height
        if not (found.valid and is_whole and (codes == BASIC).sum() == self._height):
            return None
        return np.minimum(codes, AT_ZERO)

    def basic_set(self) -> Basis | None:
        """A basis that is quick to get, since it does not say at which bound a variable is."""
        if len(basic := self.basic_columns()) != self._height:
            return None
        codes = np.full(self._width + self._height, AT_LOWER, dtype=np.int8)
        codes[np.where(basic >= 0, basic, self._width - 1 - basic)] = BASIC
        return codes

    def saved_basis(self) -> Any:
        """Opaque, and only for `restore`."""
        return self._highs.getBasis()

    def restore(self, saved: Any) -> None:
        self._highs.setBasis(saved)
