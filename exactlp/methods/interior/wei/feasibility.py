"""Algorithm A: a strictly feasible point, or a Farkas vector.

Where the feasible set has no interior, p tends to -1 on the variables that are always zero and to 0
on the others, and y tends to the multipliers that prove it. Once that proof is exact, those
variables are fixed and the search goes on without them.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import FarkasCandidate
from exactlp.engine.lp.cones import combination_near, farkas_near
from exactlp.engine.lp.face import point_near, roundings
from exactlp.engine.tightness import fixed, is_strictly_inside, lifted, margin, tight_sides
from exactlp.linalg.numbers import CommonDenominator, doubles
from exactlp.methods.arithmetic import Array, Breakdown, double, number
from exactlp.methods.interior.attempts import Attempts
from exactlp.methods.interior.wei import steps
from exactlp.methods.interior.wei.context import Context

# Without an interior p tends to -1 from either side, so rounding would pass the paper's limit of 1.
_FULL_STEP_LIMIT = Fraction(9, 10)
# A start that is too small jams against the bounds, and one that is too large loses digits.
_START_SIZES = (Fraction(1), Fraction(1000), Fraction(1, 1000), Fraction(10**6))
# The search has stalled if the last _PATIENCE step lengths sum to less than _SLOW of a full one,
# or if the steps should have shrunk the residual below _SMALLEST_SHARE of what it was.
_PATIENCE = 40
_SLOW = 0.1
_SMALLEST_SHARE = 1e-25
# Tight bounds are tried once the rest of p is below this share of its most negative entry.
_CLEAR_SPLIT = 0.05
_NEARLY_FEASIBLE = 1e-9


class FeasibilitySearch:
    """`space` has the variables that are not yet fixed, and `z` is the latest point in it."""

    def __init__(self, form: ArrayProblem, context: Context, phase: str = "feasibility") -> None:
        self.context, self._phase = context, phase
        self.space = context.workspace(form)
        self.z = self.space.start()
        self.is_feasible = False
        self.farkas: FarkasCandidate | None = None
        self._reductions: list[tuple[ArrayProblem, CommonDenominator]] = []

    def points(self, x: Array | None = None) -> Iterator[Array]:
        """A point from each start in turn: first x if given, and then starts of several sizes.

        Unless `is_feasible`, the search stalled there with a tiny residual. The points end early
        with a `farkas` vector, or when the iterations are spent.
        """
        self._test_rows()
        for size in _START_SIZES if x is None else (Fraction(1), *_START_SIZES):
            if self.farkas is not None or self.context.is_spent:
                return
            self.z = self.space.start_at(x) if x is not None else self.space.start(size)
            x, self.is_feasible = None, False
            with contextlib.suppress(Breakdown):
                while self.farkas is None and self._round():
                    self._test_rows()
            if self.is_feasible or (self.farkas is None and self._is_nearly_feasible()):
                yield self.z

    def lifted(self, y: CommonDenominator, has_cost: bool) -> CommonDenominator:
        """Multipliers for the form that the search began with."""
        for form, proof in reversed(self._reductions):
            y = lifted(form, y, proof, has_cost)
        return y

    def exact_point(self, strictly: bool = False) -> CommonDenominator | None:
        """An exactly feasible point near z. Short roundings of z are tried first."""
        form, x = self.space.form, self.space.standard.point(self.z)
        bound_status = self.space.standard.bound_status(self.z, np.zeros(len(self.z), dtype=bool))
        for guess in [*roundings(form, doubles(x), bound_status), *guesses(x)]:
            found = point_near(form, guess, bound_status, self.context.budget)
            if found is not None and (not strictly or is_strictly_inside(form, found)):
                return found
        return None

    def _test_rows(self) -> None:
        if (y := self.space.inconsistency()) is not None:
            self.farkas = FarkasCandidate(self.lifted(y, has_cost=False))

    def _is_nearly_feasible(self) -> bool:
        if self.context.is_exact:
            return False
        return steps.Position(self.space.system, self.z).is_within(_NEARLY_FEASIBLE, floor=1)

    def _round(self) -> bool:
        """Iterate in one workspace. True if it ends by fixing variables."""
        space, context = self.space, self.context
        limit = number(_FULL_STEP_LIMIT, context.is_exact)
        attempts, lengths = (Attempts(), Attempts()), []
        while True:
            context.budget.report(f"Algorithm A, iteration {context.iterations}")
            at = steps.Position(space.system, self.z)
            y, p = step = steps.correction(at)
            if steps.reaches_interior(p, limit):
                context.record(self._phase, "interior", space, at, y, p, limit / limit)
                self.z, self.is_feasible = steps.moved(at.z, p, 1), True
                return False
            length = steps.damping(p, context.fraction)
            lengths.append(double(length))
            is_last = context.is_spent or self._has_stalled(lengths)
            if (proof := self._proof(at, step, attempts, is_last)) is not None:
                return self._accept(proof, at, step)
            if is_last:
                context.record(self._phase, "stalled", space, at, y, p)
                return False
            context.record(self._phase, "step", space, at, y, p, length)
            self.z = context.shortened(steps.moved(at.z, p, length))

    def _has_stalled(self, lengths: list[float]) -> bool:
        fraction = float(self.context.fraction)
        is_slow = len(lengths) >= _PATIENCE and sum(lengths[-_PATIENCE:]) < _SLOW * fraction
        is_noise = math.prod(1 - length for length in lengths) < _SMALLEST_SHARE
        return is_slow or (is_noise and not self.context.is_exact)

    def _proof(
        self,
        at: steps.Position,
        step: steps.Correction,
        attempts: tuple[Attempts, Attempts],
        is_last: bool,
    ) -> CommonDenominator | None:
        """Exact multipliers near y that prove infeasibility or tight bounds, if a try is due."""
        space, form, budget = self.space, self.space.form, self.context.budget
        farkas_attempts, tight_attempts = attempts
        y, steepest = space.multipliers(step.y), step.p.min()
        if not y.any():
            return None
        y, shares = y / abs(y).max(), doubles(step.p / steepest)
        is_separating = at.system.rhs @ step.y > 0 and shares.min() >= -0.01
        is_due = is_separating and farkas_attempts.allow(double(-1 / steepest), is_last)
        if is_due and (found := farkas_near(form, doubles(y), budget)) is not None:
            return found.y
        if self.context.is_exact and steps.proves_infeasible(at.system, step):
            return CommonDenominator.of(y)
        is_vanishing = shares > 0.5
        ambiguity = np.abs(shares[~is_vanishing]).max(
            initial=1e-17 if (~is_vanishing).any() else _CLEAR_SPLIT / 2
        )
        if not (ambiguity < _CLEAR_SPLIT or is_last):
            return None
        tight_attempts.observe(is_vanishing, ambiguity)
        if tight_attempts.allow(ambiguity, is_last, is_settled=tight_attempts.is_repeated):
            bound_status = space.standard.bound_status(at.z, is_vanishing)
            for guess in guesses(y):
                proof = combination_near(form, guess, bound_status, budget)
                if proof is not None and _proves_infeasible_or_tight(form, proof):
                    return proof
        return None

    def _accept(self, proof: CommonDenominator, at: steps.Position, step: steps.Correction) -> bool:
        space, context = self.space, self.context
        if margin(space.form, proof) > 0:
            context.record(self._phase, "infeasible", space, at, *step)
            self.farkas = FarkasCandidate(self.lifted(proof, has_cost=False))
            return False
        at_lower, at_upper = tight_sides(space.form, proof)
        variable = space.standard.variable
        tight = np.where(space.standard.sign > 0, at_lower[variable], at_upper[variable])
        context.record(self._phase, "tight", space, at, *step, tight=tight)
        self._reductions.append((space.form, proof))
        self.space = context.workspace(fixed(space.form, at_lower, at_upper))
        self.z = self.space.carried(space, at.z)
        return True


def guesses(values: Array) -> list[Array]:
    """The values as floats, which give shorter answers, and then any exact values as they are."""
    return [doubles(values), values] if values.dtype == object else [values]


def _proves_infeasible_or_tight(form: ArrayProblem, y: CommonDenominator) -> bool:
    excess = margin(form, y)
    return bool(excess > 0 or (excess == 0 and np.any(tight_sides(form, y))))
