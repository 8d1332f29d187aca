"""Read the outcome off the tangent, and try to prove it exactly.

The exponents say which bounds are attained, and whether the residual u vanishes with ε (the model
is feasible), stays (it is not), or x runs off along a ray. An exact solve costs many Newton steps,
so a guess is first tried when the duality gap is small, or for a shift when the exponents have
settled at whole numbers. It is tried again as ε falls, and whenever it has settled anew.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from exactlp.engine.candidates import FarkasCandidate, OptimalCandidate
from exactlp.engine.lp.cones import farkas_near, ray_near
from exactlp.engine.lp.face import optimum_near
from exactlp.linalg.numbers import CommonDenominator, Doubles, Mask, RationalArray, doubles
from exactlp.methods.arithmetic import double
from exactlp.methods.interior.popov.follow import PathIterate
from exactlp.methods.interior.popov.least_shift import least_shift_near
from exactlp.methods.interior.popov.setup import PathSetup

_SETTLED = 0.2
# The gaps below which an optimum, a Farkas vector and the least shift are tried.
_COST_GAP = 1e-9
_FARKAS_GAP = 1e-6
_SHIFT_GAP = 1e-18
# A guess is also tried once it has stood while ε fell by this ratio.
_STEADY_RATIO = 1e-9
_RETRY_RATIO = 0.03
_MOST_ATTEMPTS = 10


class Ray(NamedTuple):
    """The model is unbounded if it is feasible."""

    direction: CommonDenominator


Finding: TypeAlias = OptimalCandidate | FarkasCandidate | Ray


class Indicators:
    """What one station says, in floats and in the form's terms."""

    def __init__(self, layout: PathSetup, station: PathIterate) -> None:
        path, point, eps, standard = layout.path, station.point, station.eps, layout.standard
        self.eps = double(eps / layout.unit)
        self.exponents = doubles(station.exponents)
        self.unsettled = int((np.abs(self.exponents - np.rint(self.exponents)) > _SETTLED).sum())
        self.x = doubles(standard.point(point.x))
        self.u = doubles(standard.multipliers(point.u))
        self.y = doubles(standard.multipliers(point.u / (eps * (layout.cost_scale or 1))))
        self.ray = doubles(standard.ray(-eps * station.tangent.x))
        self.places = layout.places(_closing(layout, station, self.exponents))

        tension = path.tether * point.x**2
        self.tension = doubles(tension)
        shift = path.compliance * point.u
        norm = (point.u * shift).sum()
        barrier = eps * eps * (len(self.exponents) + 1 + tension.sum())
        cost = eps * np.abs(path.cost * point.x).sum()
        self.shift_exponent = double(eps * (station.tangent.u * shift).sum() / norm) if norm else 1
        self.shift_gap = double((barrier + cost) / norm) if norm else np.inf
        self.cost_gap = double((barrier + norm) / cost) if cost else self.eps
        value = (path.cost * point.x).sum()
        slope = eps * (path.cost * station.tangent.x).sum()
        self.runs_off = bool(value < 0 and abs(slope / value + 1) * 100 < 1)

    def agrees_with(self, other: Indicators) -> bool:
        return np.array_equal(self.places, other.places)

    @property
    def is_settled(self) -> bool:
        return not self.unsettled

    @property
    def is_delayed_by_cost(self) -> bool:
        """u stands still and outweighs the rest, but not yet by enough to be a Farkas vector."""
        return bool(0.01 <= self.shift_gap < 0.5 and abs(self.shift_exponent) < 0.02)

    @property
    def looks_infeasible(self) -> bool:
        return bool(self.shift_gap < 0.01 and abs(self.shift_exponent) < 0.05)


class Finish:
    """For one path. With `compliance` the goal is the least shift itself."""

    def __init__(self, layout: PathSetup, compliance: RationalArray | None = None) -> None:
        self._layout, self._compliance = layout, compliance
        self._tried: list[Indicators] = []
        self._steady_since: Indicators | None = None

    @property
    def is_exhausted(self) -> bool:
        return len(self._tried) >= _MOST_ATTEMPTS

    def attempt(self, reading: Indicators, is_last: bool = False) -> Finding | None:
        """None if the time is not ripe, or the guess is wrong."""
        if not ((self._is_ripe(reading) or is_last) and self._is_new(reading, is_last)):
            return None
        self._tried.append(reading)
        form, budget = self._layout.form, self._layout.path.budget
        if self._compliance is not None:
            return self._least_shift(reading, self._compliance)
        if reading.runs_off:
            ray = ray_near(form, reading.ray, budget)
            return None if ray is None else Ray(ray)
        if reading.looks_infeasible:
            return self._contradiction(reading)
        return optimum_near(form, reading.x, reading.y, budget, reading.places)

    def _is_ripe(self, reading: Indicators) -> bool:
        if self._steady_since is None or not reading.agrees_with(self._steady_since):
            self._steady_since = reading
        if reading.runs_off or reading.eps < _STEADY_RATIO * min(self._steady_since.eps, 1):
            return True
        if reading.looks_infeasible:
            wanted = _FARKAS_GAP if self._compliance is None else _SHIFT_GAP
            return reading.is_settled or reading.shift_gap < wanted
        return self._compliance is None and reading.cost_gap < _COST_GAP

    def _is_new(self, reading: Indicators, is_last: bool) -> bool:
        if not self._tried or reading.eps <= _RETRY_RATIO * self._tried[-1].eps:
            return True
        return (is_last or reading.is_settled) and not reading.agrees_with(self._tried[-1])

    def _least_shift(
        self, reading: Indicators, compliance: RationalArray
    ) -> OptimalCandidate | None:
        form, budget = self._layout.form, self._layout.path.budget
        return least_shift_near(form, compliance, reading.x, reading.u, reading.places, budget)

    def _contradiction(self, reading: Indicators) -> FarkasCandidate | None:
        """The least shift is the natural Farkas vector, but any other near u will do."""
        layout = self._layout
        if reading.is_settled:
            compliance = np.ones(layout.form.height, dtype=object) * layout.path.compliance
            least = self._least_shift(reading, RationalArray.of(compliance.tolist()))
            if least is not None and least.y.numerators.any():
                return FarkasCandidate(least.y)
        return farkas_near(layout.form, reading.u, layout.path.budget)


def _closing(layout: PathSetup, station: PathIterate, exponents: Doubles) -> Mask:
    """The gaps that vanish with ε. Of the two in a box, only the narrower can."""
    path, point = layout.path, station.point
    is_closing = exponents > 0.5
    is_nearer_upper = np.asarray(point.t < point.x[path.boxed], dtype=bool)
    is_closing[np.searchsorted(path.signed, path.boxed)] &= ~is_nearer_upper
    is_closing[len(path.signed) :] &= is_nearer_upper
    return is_closing
