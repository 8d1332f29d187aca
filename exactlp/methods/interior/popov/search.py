"""Follow paths until an exact finish succeeds. No other solver is called."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import FarkasCandidate
from exactlp.linalg.numbers import Doubles, RationalArray, doubles
from exactlp.methods.arithmetic import Array
from exactlp.methods.interior.normal_equations import Breakdown
from exactlp.methods.interior.popov.finish import Finding, Finish, Indicators
from exactlp.methods.interior.popov.follow import PathIterate, follow
from exactlp.methods.interior.popov.setup import PathSetup, Settings
from exactlp.runtime.budget import Budget

# A row that may not give at all would leave no path. This share of the least compliance stands in.
_RIGID = 1e-10
_MOST_DELAYS = 5
_TAUT = 1e4
_MOST_SLACK = 1e12


class Search:
    """`iterations` counts the steps on all paths. `best` is the reading nearest to an optimum."""

    def __init__(
        self,
        settings: Settings,
        budget: Budget,
        exact: bool = False,
        watch: Callable[[PathSetup, PathIterate, int], None] | None = None,
    ) -> None:
        self._settings, self._budget, self._exact, self._watch = settings, budget, exact, watch
        self.iterations = 0
        self.best: Indicators | None = None
        self.last_x: Doubles | None = None
        self._tension: Doubles = np.zeros(0)

    def outcome(
        self,
        form: ArrayProblem,
        start: Array | None = None,
        compliance: RationalArray | None = None,
    ) -> Finding | None:
        """With `compliance`, the least shift of a form without cost, as in `least_shift_near`."""
        stand_in = None
        if compliance is not None:
            stand_in = compliance.wide.doubles()
            stand_in[stand_in == 0] = _RIGID * stand_in[stand_in > 0].min(initial=1)
        self.best, self._tension = None, np.zeros(0)
        with np.errstate(all="ignore"):
            for settings, slack in self._variants():
                layout = PathSetup(form, settings, self._budget, self._exact, stand_in, slack)
                if (found := self._along(layout, Finish(layout, compliance), start)) is not None:
                    return found
        return None

    def _variants(self) -> Iterator[tuple[Settings, Doubles | None]]:
        """Each path has its own places where floats fail, so another often gets through."""
        settings = self._settings
        yield settings, None
        if self._exact or not settings.restarts:
            return
        slack = None
        # Columns that pulled hard on the tether were held back, so they alone get more of it.
        if self._tension.max(initial=0) > _TAUT:
            slack = np.clip(np.nan_to_num(self._tension), 1, _MOST_SLACK)
            yield settings, slack
        scaled = replace(settings, norm="scaled")
        yield replace(scaled, pull=settings.pull * 100, reach=settings.reach / 100), slack
        yield replace(scaled, pull=settings.pull / 100, reach=settings.reach * 100), slack

    def _along(self, layout: PathSetup, finish: Finish, start: Array | None) -> Finding | None:
        settings, reading, delays = layout.settings, None, 0
        with contextlib.suppress(Breakdown):
            stations = follow(layout.path, *layout.first_point(start), settings.order)
            for station in islice(stations, settings.max_iterations + 1):
                self.iterations += station.move != "start"
                self._budget.report(f"following Popov's path: {self.iterations:,} steps")
                self.last_x = doubles(layout.standard.point(station.point.x))
                if self._watch is not None:
                    self._watch(layout, station, self.iterations)
                if not station.is_central:
                    continue
                reading = Indicators(layout, station)
                self._tension = reading.tension
                if self.best is None or reading.cost_gap < self.best.cost_gap:
                    self.best = reading
                if (found := finish.attempt(reading)) is not None:
                    self.best = reading
                    return found
                delays += reading.is_delayed_by_cost
                is_due = reading.is_delayed_by_cost and delays == _MOST_DELAYS
                if is_due and layout.cost_scale and (found := self._without_cost(layout)):
                    return found
                if finish.is_exhausted:
                    return None
        return None if reading is None else finish.attempt(reading, is_last=True)

    def _without_cost(self, layout: PathSetup) -> FarkasCandidate | None:
        """A Farkas vector needs no cost, and the path without one has fewer bends."""
        plain = PathSetup(
            layout.form.without_objective(), layout.settings, self._budget, self._exact
        )
        best, tension = self.best, self._tension
        found = self._along(plain, Finish(plain), None)
        self.best, self._tension = best, tension
        return found if isinstance(found, FarkasCandidate) else None
