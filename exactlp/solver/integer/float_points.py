"""Turns of HiGHS's float search, whose integer values are then completed exactly."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from exactlp.engine.backends.highs_mip import FloatMip, find_points
from exactlp.linalg.numbers import Doubles
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import outer_floats

# In polls. HiGHS usually has its best point long before it has ruled out a better one.
_FIRST_PATIENCE = 60
_MOST_POINTS = 4


class FloatPoints:
    """Each turn is more patient than the last. `work` is that of all turns so far.

    HiGHS gets the rows as they are at first: with no cuts, but perhaps with smaller big Ms.
    """

    def __init__(self, relaxation: Relaxation) -> None:
        floats, box = relaxation.floats, relaxation.own_box
        self._model = FloatMip(
            relaxation.cost * relaxation.cost_scale,
            floats.matrix[1:],
            floats.lower[1:],
            floats.upper[1:],
            box.float_lower,
            box.float_upper,
            box.is_integer,
        )
        self._cost, self._incumbent = relaxation.cost, relaxation.incumbent
        self._effort = relaxation.effort
        self._patience, self._is_done = _FIRST_PATIENCE, False
        self.work = 0.0

    def take_turn(self) -> None:
        """If the best point proves false, as with a big M, run again at tight tolerances."""
        if self._is_done:
            return
        before = self._effort.work
        if not self._try(self._run(is_tight=False)):
            self._try(self._run(is_tight=True))
        self._patience *= 4
        self.work += self._effort.work - before

    def _run(self, is_tight: bool) -> list[Doubles]:
        effort, x = self._effort, self._incumbent.x
        effort.spend(5)
        poll_work = 3 + self._model.matrix.nnz / 500
        most_polls = min(20 * self._patience, (effort.work_limit - effort.work) / 2 / poll_work)
        if most_polls < 3:
            return []
        found = find_points(
            self._model,
            effort,
            patience=self._patience,
            most_polls=most_polls,
            seconds=effort.remaining / 2,
            start=None if x is None else outer_floats(x, 1),
            is_tight=is_tight,
        )
        effort.work += found.polls * poll_work
        self._is_done = found.is_complete
        return found.points

    def _try(self, points: Sequence[Doubles]) -> bool:
        """Say whether the incumbent is now about as good as each of the points seemed."""
        values = [float(self._cost @ x) for x in points]
        for k in np.argsort(values, kind="stable")[:_MOST_POINTS].tolist():
            if not self._is_matched(values[k]):
                self._incumbent.try_floats(points[k])
        return all(map(self._is_matched, values))

    def _is_matched(self, value: float) -> bool:
        best = self._incumbent.value
        return best is not None and bool(best <= value + 1e-7 * abs(value))
