"""Affine scaling from a strictly feasible point, until the discard rule gives the exact optimum."""

from __future__ import annotations

import contextlib
import math

from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.lp.cones import ray_near
from exactlp.engine.lp.face import optimum_near, roundings
from exactlp.linalg.numbers import CommonDenominator, Mask, doubles
from exactlp.methods.arithmetic import Array, Breakdown, double
from exactlp.methods.interior.attempts import Attempts
from exactlp.methods.interior.wei import steps
from exactlp.methods.interior.wei.context import Context
from exactlp.methods.interior.wei.feasibility import guesses
from exactlp.methods.interior.wei.records import Outcome
from exactlp.methods.interior.wei.workspace import Workspace

# Gaps, relative to the objective.
_FIRST_ATTEMPT = 1e-3
_SECOND_RULE = 1e-6
_SETTLED = 1e-9
_SMALLEST_GAP = 1e-17
# A ray is tried once the fastest rise in z is this many times the fastest fall.
_RAY_RATIO = 100
_PATIENCE = 10
_LARGEST_GROWTH = 1e30
_ROUNDING_ERROR = 1e-14
_LARGEST_CORRECTION = 0.1


class Descent:
    """After `run`, `optimum` or `ray` is set unless the descent stalled. z and y are the latest."""

    def __init__(self, space: Workspace, z: Array, context: Context) -> None:
        self._space, self._context = space, context
        self._optima, self._rays = Attempts(), Attempts()
        self._first, self._least, self._idle = z, math.inf, 0
        self._kept: Mask = z > 0
        self.z, self.gap = z, math.inf
        self.y: Array | None = None
        self.optimum: OptimalCandidate | None = None
        self.ray: CommonDenominator | None = None

    @property
    def has_converged(self) -> bool:
        return self.gap < _FIRST_ATTEMPT

    @property
    def is_settled(self) -> bool:
        """Whether z and y are optimal as far as floats show, so that no other start does better."""
        if self.y is None or not self.gap < _SETTLED:
            return False
        system, units = self._space.system, self._space.units
        prices = (system.cost - system.matrix.T @ self.y) * units
        return bool(prices.min(initial=0) >= -_SETTLED * abs(system.cost * units).max(initial=0))

    def run(self) -> None:
        with contextlib.suppress(Breakdown):
            while self._step():
                pass

    def _step(self) -> bool:
        space, context = self._space, self._context
        context.budget.report(f"affine scaling, iteration {context.iterations}")
        at = steps.Position(space.system, self.z)
        self.y, v, projected = found = steps.estimates(at, self.y)
        length = steps.descent_length(projected, context.fraction)
        self.gap = double(abs(projected).sum() / (1 + abs(space.objective(at.z))))
        self._kept = space.kept(at.z, v)
        outcome = self._outcome(
            at, found, length is None or context.is_spent or self._has_stalled()
        )
        length = length if outcome == "step" else None
        context.record(
            "descent", outcome, space, at, self.y, -projected, length, prices=v, kept=self._kept
        )
        if length is not None:
            self.z = self._without_drift(at, steps.moved(at.z, -projected, length))
        return length is not None

    def _has_stalled(self) -> bool:
        """Whether a float run has stopped making progress, or is about to overflow."""
        if self._context.is_exact:
            return False
        value = self._space.objective(self.z)
        self._idle = 0 if value < self._least else self._idle + 1
        self._least = min(value, self._least)
        height, width = self._space.system.matrix.shape
        is_near = (self.z < _LARGEST_GROWTH * self._first).all()
        return not (
            is_near and height < width and self._idle < _PATIENCE and self.gap > _SMALLEST_GAP
        )

    def _without_drift(self, at: steps.Position, z: Array) -> Array:
        """Rounding moves z off Az = b, and a full step of Algorithm A moves it back."""
        if self._context.is_exact:
            short = self._context.shortened(z)
            return z if short is z else self._space.restored(short)
        if at.is_within(_ROUNDING_ERROR):
            return z
        # The factors at the previous point serve as well, and are already there.
        change = steps.correction(at).p * at.z / z
        return steps.moved(z, change, 1) if (abs(change) < _LARGEST_CORRECTION).all() else z

    def _outcome(self, at: steps.Position, found: steps.Estimates, is_last: bool) -> Outcome:
        space, projected = self._space, found.projected
        rise, fall = -projected.min(initial=0), projected.max(initial=0)
        if rise > _RAY_RATIO * fall and self._rays.allow(double(fall / rise), is_last):
            direction = space.standard.ray(-projected * at.z)
            if direction.any():
                direction = doubles(direction / abs(direction).max())
                self.ray = ray_near(space.form, direction, self._context.budget)
            if self.ray is not None:
                return "unbounded"
        # If the cost is constant on the feasible set, both the rise and the fall are only rounding.
        is_near = self.has_converged and (10 * rise <= fall or self.gap < _ROUNDING_ERROR)
        if (is_near or is_last) and self._optima.allow(self.gap, is_last):
            self.optimum = self._finish(at, found.y, self._kept)
            # The discard rule depends on the units. This one does not, but needs a smaller gap.
            is_slow = 4 * projected <= fall
            is_due = self.optimum is None and (is_last or self.gap < _SECOND_RULE)
            if is_due and (is_slow != self._kept).any():
                self.optimum = self._finish(at, found.y, is_slow)
                self._kept = self._kept if self.optimum is None else is_slow
        return "optimal" if self.optimum is not None else "stalled" if is_last else "step"

    def _finish(self, at: steps.Position, y: Array, kept: Mask) -> OptimalCandidate | None:
        space = self._space
        x, y = space.standard.point(at.z), space.multipliers(y)
        bound_status = space.standard.bound_status(at.z, ~kept)
        short = [
            (guess, doubles(y)) for guess in roundings(space.form, doubles(x), bound_status)[:2]
        ]
        for pair in [*short, *zip(guesses(x), guesses(y), strict=True)]:
            if optimum := optimum_near(space.form, *pair, self._context.budget, bound_status):
                return optimum
        return None
