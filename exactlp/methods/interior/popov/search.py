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
from exactlp.methods.arithmetic import Array, Breakdown
from exactlp.methods.interior.popov.finish import Finding, Finish, Indicators
from exactlp.methods.interior.popov.follow import PathIterate, follow
from exactlp.methods.interior.popov.setup import PathSetup, Settings
from exactlp.runtime.budget import Budget

# An inverse row weight of 0 would leave no path, so it becomes this share of the least other one.
_HELD_ROW_SHARE = 1e-10
_MOST_DELAYS = 5
_LARGE_PROXIMAL_TERM = 1e4
_LARGEST_RADIUS_FACTOR = 1e12


class PathSearch:
    """`iterations` counts the steps on all paths. `best` has the least duality gap so far."""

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
        self._proximal_term: Doubles = np.zeros(0)

    def outcome(
        self,
        form: ArrayProblem,
        start: Array | None = None,
        inverse_row_weight: RationalArray | None = None,
    ) -> Finding | None:
        """With inverse row weights and no cost, this is the least shift of `least_shift_near`."""
        positive = None
        if inverse_row_weight is not None:
            positive = inverse_row_weight.wide.doubles()
            positive[positive == 0] = _HELD_ROW_SHARE * positive[positive > 0].min(initial=1)
        self.best, self._proximal_term = None, np.zeros(0)
        with np.errstate(all="ignore"):
            for settings, radius_factors in self._variants():
                setup = PathSetup(
                    form, settings, self._budget, self._exact, positive, radius_factors
                )
                found = self._follow(setup, Finish(setup, inverse_row_weight), start)
                if found is not None:
                    return found
        return None

    def _variants(self) -> Iterator[tuple[Settings, Doubles | None]]:
        """Floats fail at different points of different paths, so other scales often succeed."""
        settings = self._settings
        yield settings, None
        if self._exact or not settings.restarts:
            return
        radius_factors = None
        # Weaken the proximal term only for the columns where it was large.
        if self._proximal_term.max(initial=0) > _LARGE_PROXIMAL_TERM:
            radius_factors = np.clip(np.nan_to_num(self._proximal_term), 1, _LARGEST_RADIUS_FACTOR)
            yield settings, radius_factors
        scaled = replace(settings, norm="scaled")
        yield replace(scaled, pull=settings.pull * 100, reach=settings.reach / 100), radius_factors
        yield replace(scaled, pull=settings.pull / 100, reach=settings.reach * 100), radius_factors

    def _follow(self, setup: PathSetup, finish: Finish, start: Array | None) -> Finding | None:
        settings, indicators, delays = setup.settings, None, 0
        with contextlib.suppress(Breakdown):
            iterates = follow(setup.path, *setup.first_point(start), settings.order)
            for iterate in islice(iterates, settings.max_iterations + 1):
                self.iterations += iterate.move != "start"
                self._budget.iterations = self.iterations
                self._budget.report(f"following Popov's path: {self.iterations:,} steps")
                self.last_x = doubles(setup.standard.point(iterate.point.x))
                if self._watch is not None:
                    self._watch(setup, iterate, self.iterations)
                if not iterate.is_central:
                    continue
                indicators = Indicators(setup, iterate)
                self._proximal_term = indicators.proximal_term
                if self.best is None or indicators.cost_gap < self.best.cost_gap:
                    self.best = indicators
                if (found := finish.attempt(indicators)) is not None:
                    self.best = indicators
                    return found
                delays += indicators.is_delayed_by_cost
                is_due = indicators.is_delayed_by_cost and delays == _MOST_DELAYS
                if is_due and setup.cost_scale and (found := self._without_cost(setup)):
                    return found
                if finish.is_exhausted:
                    return None
        return None if indicators is None else finish.attempt(indicators, is_last=True)

    def _without_cost(self, setup: PathSetup) -> FarkasCandidate | None:
        """A Farkas vector needs no cost, and the path without one has fewer sharp turns."""
        plain = PathSetup(setup.form.without_objective(), setup.settings, self._budget, self._exact)
        best, proximal_term = self.best, self._proximal_term
        found = self._follow(plain, Finish(plain), None)
        self.best, self._proximal_term = best, proximal_term
        return found if isinstance(found, FarkasCandidate) else None
