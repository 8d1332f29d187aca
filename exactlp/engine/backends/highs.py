"""HiGHS, as a source of bases."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

import numpy as np

from exactlp.engine.backends.highs_process import (
    calling_back,
    highspy,
    run_in_own_thread,
    run_isolated,
)
from exactlp.engine.estimate import Estimate, Hint
from exactlp.engine.float_model import FloatModel
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from exactlp.runtime.budget import Budget
from exactlp.runtime.race import Race, has_spare_core

_HINTS: dict[str, Hint] = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
}
_TIGHTEST_TOLERANCE = 1e-10
_DROPPED_BY_DEFAULT = 1e-9
_DEPENDENT_EQUATIONS_RULE = 1 << 10
_MOST_INTERIOR_STEPS = 300
# Below this a run is over before it could be interrupted.
_INTERRUPTIBLE_FROM_SIZE = 3000


def run_highs(
    model: FloatModel,
    budget: Budget,
    activity: str,
    start: Basis | None = None,
    tight: bool = False,
    race: bool = False,
    most_pivots: int | None = None,
) -> Estimate:
    """Solve by the simplex method. With `race`, the interior point method races a long run.

    Entries must be below 1e15 in size, and costs and finite bounds below 1e20. The estimate's
    objective is this model's own.
    """
    budget.report(activity)
    session = _Session(model, budget, activity, tight)
    if start is not None:
        session.start_from(start)
    if most_pivots is not None:
        session.set("simplex_iteration_limit", most_pivots)
    # Dependent equations do the simplex method no harm, and finding them can take longer.
    session.set("presolve_rule_off", _DEPENDENT_EQUATIONS_RULE)
    first = _raced(session, model, budget, activity) if race and session.is_large else session.run()
    if first.basis is not None or start is not None:
        return first
    # Presolve and interior points decide a status without leaving a basis to prove it from.
    # Infeasibility does not depend on the cost, and without one the dual simplex finds it sooner.
    is_costless = first.hint == "infeasible"
    if is_costless:
        model = model._replace(cost=np.zeros(len(model.cost)))
    session = _Session(model, budget, activity, tight)
    session.set("presolve", "off")
    second = session.run()
    if is_costless and second.hint == "optimal":
        second = replace(second, hint="none", objective=None)
    return replace(second, iterations=first.iterations + second.iterations)


def _raced(simplex: _Session, model: FloatModel, budget: Budget, activity: str) -> Estimate:
    """Either method can be ten times as quick as the other, and the shape does not tell which."""
    sessions = [simplex]

    def run_simplex() -> bool:
        return simplex.run_here(lambda: race.must_stop(0))

    def run_interior() -> bool:
        interior = _Session(model, budget, activity, tight=False)
        interior.set("solver", "ipm")
        interior.set("ipm_iteration_limit", _MOST_INTERIOR_STEPS)
        sessions.append(interior)
        return interior.run_here(lambda: race.must_stop(1))

    race = Race(run_simplex, run_interior, has_spare_core())
    try:
        winner = budget.run(race.run, race.cancel, simplex.activity)
    finally:
        budget.iterations = simplex.iterations
    return sessions[winner or 0].estimate()


class _Session:
    def __init__(self, model: FloatModel, budget: Budget, activity: str, tight: bool) -> None:
        self._model, self._budget, self._activity = model, budget, activity
        self._width = len(model.cost)
        self._height = len(model.lower) - self._width
        self.is_large = len(model.values) + len(model.lower) >= _INTERRUPTIBLE_FROM_SIZE
        self.iterations = 0
        # The bare class: highspy's modelling layer on top of it is slow to set up.
        self._highs = highspy._core._Highs()
        self.set("output_flag", False)
        # Presolve takes this as its zero too, and is less steady with a small one.
        if len(model.values) and np.abs(model.values).min() <= _DROPPED_BY_DEFAULT:
            self.set("small_matrix_value", 1e-12)
        if tight:
            self.set("primal_feasibility_tolerance", _TIGHTEST_TOLERANCE)
            self.set("dual_feasibility_tolerance", _TIGHTEST_TOLERANCE)
        # A run that cycles must hand over to the exact phase.
        self.set("simplex_iteration_limit", min(2**31 - 1, 10_000 + 100 * len(model.lower)))
        self._is_loaded = self._load()

    def set(self, option: str, value: object) -> None:
        if self._highs.setOptionValue(option, value) != highspy.HighsStatus.kOk:
            raise RuntimeError(f"HiGHS refused its option {option} = {value}")

    def _load(self) -> bool:
        model, width = self._model, self._width
        order = np.argsort(model.columns, kind="stable")
        starts = np.searchsorted(model.columns[order], np.arange(width + 1))
        status = self._highs.passModel(
            width,
            self._height,
            len(order),
            int(highspy.MatrixFormat.kColwise),
            int(highspy.ObjSense.kMinimize),
            0.0,
            model.cost,
            model.lower[:width],
            model.upper[:width],
            model.lower[width:],
            model.upper[width:],
            starts.astype(np.int32),
            model.rows[order].astype(np.int32),
            model.values[order],
            np.zeros(width, dtype=np.int32),
        )
        return bool(status != highspy.HighsStatus.kError)

    def start_from(self, basis: Basis) -> None:
        kinds = highspy.HighsBasisStatus
        names = {
            AT_LOWER: kinds.kLower,
            BASIC: kinds.kBasic,
            AT_UPPER: kinds.kUpper,
            AT_ZERO: kinds.kZero,
        }
        statuses = [names[status] for status in basis.tolist()]
        start = highspy.HighsBasis()
        start.col_status, start.row_status = statuses[: self._width], statuses[self._width :]
        start.valid, start.alien = True, False
        self._highs.setBasis(start)  # if it is refused, the run starts cold

    def run(self) -> Estimate:
        if self._is_loaded and self.is_large:
            stop = threading.Event()
            try:
                self._budget.run(lambda: self.run_here(stop.is_set), stop.set, self.activity)
            finally:
                self._budget.iterations = self.iterations
        elif self._is_loaded:
            self._limit_time()
            run_isolated(self._highs, self._budget)
        return self.estimate()

    def run_here(self, must_stop: Callable[[], bool]) -> bool:
        """Run in this thread, which must be one of ours. Returns whether a status was reached."""

        def on_poll(_kind: int, _message: str, news: Any, reply: Any, _data: None) -> None:
            self.iterations = max(self.iterations, news.simplex_iteration_count)
            if must_stop():
                reply.user_interrupt = True

        if not self._is_loaded:
            return False
        self._limit_time()
        kinds = highspy.cb.HighsCallbackType
        polls = kinds.kCallbackSimplexInterrupt, kinds.kCallbackIpmInterrupt
        with calling_back(self._highs, on_poll, *polls):
            run_in_own_thread(self._highs)
        return self._highs.getModelStatus().name in _HINTS

    def _limit_time(self) -> None:
        if math.isfinite(self._budget.remaining):
            self.set("time_limit", self._highs.getRunTime() + self._budget.remaining + 0.01)

    def activity(self) -> str:
        return self._activity + f": {self.iterations:,} iterations" * (self.iterations > 0)

    def estimate(self) -> Estimate:
        """The outcome of the run."""
        if not self._is_loaded:
            return Estimate()
        if self._highs.getModelStatus().name == "kMemoryLimit":
            raise MemoryError
        info = self._highs.getInfo()
        counts = (
            info.simplex_iteration_count,
            info.ipm_iteration_count,
            info.crossover_iteration_count,
        )
        self.iterations = max(self.iterations, sum(max(0, count) for count in counts))
        self._budget.iterations = self.iterations
        self._budget.tick()
        hint = _HINTS.get(self._highs.getModelStatus().name, "none")
        basis = self._basis()
        return Estimate(
            hint=hint,
            basis=basis,
            pivot=None if basis is None else self._pivot(hint, basis),
            iterations=self.iterations,
            objective=info.objective_function_value if hint == "optimal" else None,
            violation=max(info.max_primal_infeasibility, info.max_dual_infeasibility),
        )

    def _basis(self) -> Basis | None:
        found = self._highs.getBasis()
        if not found.valid:
            return None
        # HiGHS numbers the statuses as we do. Its fifth, nonbasic with no side, is settled later.
        statuses = found.col_status + found.row_status
        codes = np.fromiter(map(attrgetter("value"), statuses), np.int8, len(statuses))
        if len(codes) != len(self._model.lower) or (codes == BASIC).sum() != self._height:
            return None
        return np.minimum(codes, AT_ZERO)

    def _pivot(self, hint: Hint, basis: Basis) -> tuple[int, int] | None:
        """Read off HiGHS's ray the variable at which the simplex method stopped."""
        model = self._model
        # Asking for a ray that does not exist yet would solve again, and change the basis.
        if hint == "infeasible" and self._highs.getDualRayExist()[1]:
            y = np.asarray(self._highs.getDualRay()[2])
            combined = np.bincount(model.columns, model.values * y[model.rows], self._width)
            scores = np.where(basis == BASIC, np.concatenate([combined, -y]), 0.0)
        elif hint == "unbounded" and self._highs.getPrimalRayExist()[1]:
            ray = np.asarray(self._highs.getPrimalRay()[2])
            changes = np.bincount(model.rows, model.values * ray[model.columns], self._height)
            scores = np.where(basis == BASIC, 0.0, np.concatenate([ray, changes]))
        else:
            return None
        if not scores.any():
            return None
        variable = int(np.argmax(np.abs(scores)))
        return variable, 1 if scores[variable] > 0 else -1
