"""Predict the outcome from the tangent, and try to prove it exactly.

The exponents say which bounds are attained, and whether the residual u vanishes with ε (the model
is feasible), stays (it is not), or x diverges along a ray. An exact solve costs many Newton steps,
so a guess is first tried when the duality gap is small, or for a shift when the exponents have
settled at whole numbers. It is tried again as ε falls, and whenever a new guess has settled.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from exactlp.engine.candidates import FarkasCandidate, OptimalCandidate
from exactlp.engine.lp.cones import farkas_near, ray_near
from exactlp.engine.lp.face import optimum_near
from exactlp.linalg.numbers import CommonDenominator, RationalArray, doubles
from exactlp.methods.arithmetic import double
from exactlp.methods.interior.attempts import Attempts
from exactlp.methods.interior.popov.follow import PathIterate
from exactlp.methods.interior.popov.least_shift import least_shift_near
from exactlp.methods.interior.popov.setup import PathSetup

_SETTLED = 0.2
# The gaps below which an optimum, a Farkas vector and the least shift are tried.
_COST_GAP = 1e-9
_FARKAS_GAP = 1e-6
_SHIFT_GAP = 1e-18
# A guess is also tried once it has stayed the same while ε fell by this ratio.
_STEADY_RATIO = 1e-9
_RETRY_RATIO = 0.03
_MOST_ATTEMPTS = 10


class Ray(NamedTuple):
    """The model is unbounded if it is feasible."""

    direction: CommonDenominator


Finding: TypeAlias = OptimalCandidate | FarkasCandidate | Ray


class Indicators:
    """One iterate's estimates of the active set and of the outcome, in floats, for the form."""

    def __init__(self, setup: PathSetup, iterate: PathIterate) -> None:
        path, point, eps, standard = setup.path, iterate.point, iterate.eps, setup.standard
        self.eps = double(eps / setup.unit)
        self.exponents = doubles(iterate.exponents)
        self.is_settled = not (np.abs(self.exponents - np.rint(self.exponents)) > _SETTLED).any()
        self.x = doubles(standard.point(point.x))
        self.u = doubles(standard.multipliers(point.u))
        self.y = doubles(standard.multipliers(point.u / (eps * (setup.cost_scale or 1))))
        self.ray = doubles(standard.ray(-eps * iterate.tangent.x))
        self.bound_status = standard.bound_status(path.gaps(point), self.exponents > 0.5)

        proximal_term = path.proximal_weight * point.x**2
        self.proximal_term = doubles(proximal_term)
        shift = path.inverse_row_weight * point.u
        norm = (point.u * shift).sum()
        barrier = eps * eps * (len(self.exponents) + 1 + proximal_term.sum())
        cost = eps * np.abs(path.cost * point.x).sum()
        self.shift_exponent = double(eps * (iterate.tangent.u * shift).sum() / norm) if norm else 1
        self.shift_gap = double((barrier + cost) / norm) if norm else np.inf
        self.cost_gap = double((barrier + norm) / cost) if cost else self.eps
        value = (path.cost * point.x).sum()
        slope = eps * (path.cost * iterate.tangent.x).sum()
        self.follows_ray = bool(value < 0 and abs(slope / value + 1) * 100 < 1)

    @property
    def is_delayed_by_cost(self) -> bool:
        """u has converged, but the cost and barrier terms are too large for a Farkas vector."""
        return bool(0.01 <= self.shift_gap < 0.5 and abs(self.shift_exponent) < 0.02)

    @property
    def looks_infeasible(self) -> bool:
        return bool(self.shift_gap < 0.01 and abs(self.shift_exponent) < 0.05)


class Finish:
    """For one path. With `inverse_row_weight` the goal is the least shift itself."""

    def __init__(self, setup: PathSetup, inverse_row_weight: RationalArray | None = None) -> None:
        self._setup, self._inverse_row_weight = setup, inverse_row_weight
        self._attempts = Attempts(_RETRY_RATIO, memory=1)

    @property
    def is_exhausted(self) -> bool:
        return self._attempts.count >= _MOST_ATTEMPTS

    def attempt(self, indicators: Indicators, is_last: bool = False) -> Finding | None:
        """None if no attempt is due, or if it fails."""
        self._attempts.observe(indicators.bound_status, indicators.eps)
        if not (is_last or self._is_due(indicators)):
            return None
        if not self._attempts.allow(indicators.eps, is_settled=is_last or indicators.is_settled):
            return None
        form, budget = self._setup.form, self._setup.path.budget
        if self._inverse_row_weight is not None:
            return self._least_shift(indicators, self._inverse_row_weight)
        if indicators.follows_ray:
            ray = ray_near(form, indicators.ray, budget)
            return None if ray is None else Ray(ray)
        if indicators.looks_infeasible:
            return self._farkas(indicators)
        return optimum_near(form, indicators.x, indicators.y, budget, indicators.bound_status)

    def _is_due(self, indicators: Indicators) -> bool:
        is_steady = indicators.eps < _STEADY_RATIO * min(self._attempts.first_error, 1)
        if indicators.follows_ray or is_steady:
            return True
        if indicators.looks_infeasible:
            wanted = _FARKAS_GAP if self._inverse_row_weight is None else _SHIFT_GAP
            return indicators.is_settled or indicators.shift_gap < wanted
        return self._inverse_row_weight is None and indicators.cost_gap < _COST_GAP

    def _least_shift(
        self, indicators: Indicators, inverse_row_weight: RationalArray
    ) -> OptimalCandidate | None:
        form, budget = self._setup.form, self._setup.path.budget
        return least_shift_near(
            form, inverse_row_weight, indicators.x, indicators.u, indicators.bound_status, budget
        )

    def _farkas(self, indicators: Indicators) -> FarkasCandidate | None:
        """The least shift is the natural Farkas vector, but any other near u will do."""
        setup = self._setup
        if indicators.is_settled:
            by_row = np.ones(setup.form.height, dtype=object) * setup.path.inverse_row_weight
            least = self._least_shift(indicators, RationalArray.of(by_row.tolist()))
            if least is not None and least.y.numerators.any():
                return FarkasCandidate(least.y)
        return farkas_near(setup.form, indicators.u, setup.path.budget)
