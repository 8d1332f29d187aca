"""How far a claimed point and its duals are from feasible and from optimal."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exactlp.analysis.certify.measures import RoundedVector, Tolerances, product, spread
from exactlp.analysis.judgement import Violation
from exactlp.linalg.numbers import Exact, Exacts, to_exact, to_public, zeros
from exactlp.trusted.checker import check
from exactlp.trusted.claims.point import PointProof
from exactlp.trusted.digits import rough
from exactlp.trusted.numbers import ZERO


class ClaimedPoint:
    """The checker verifies its `objective` and `violations` as it is made."""

    def __init__(self, tolerances: Tolerances, x: RoundedVector) -> None:
        self._tolerances, self._form, self.x = tolerances, tolerances.form, x
        self.values = np.concatenate([x.values, product(tolerances.form.matrix, x.values)])
        problem = tolerances.problem
        misses: dict[tuple[str, str, str], Fraction] = {
            (v.kind, v.name, v.side): v.amount for v in self.violations
        }
        self.by_name = x.named(problem.column_names)
        check(problem, PointProof(x=self.by_name, objective=self.objective, violations=misses))

    def as_printed(self, tolerances: Tolerances) -> ClaimedPoint:
        """The same checked point, with nothing allowed for the digits that were not printed."""
        printed = copy.copy(self)
        printed._tolerances, printed.x = tolerances, self.x.as_printed()
        printed.errors, printed.gradient_errors = zeros(len(self.values)), printed.x.errors
        del printed.violations
        return printed

    @cached_property
    def errors(self) -> Exacts:
        return np.concatenate([self.x.errors, spread(self._form.matrix, self.x.errors)])

    @cached_property
    def gradient(self) -> Exacts:
        cost, quadratic = self._form.cost.exact, self._form.quadratic
        return cost if quadratic is None else np.add(cost, product(quadratic, self.x.values))

    @cached_property
    def gradient_errors(self) -> Exacts:
        quadratic = self._form.quadratic
        return zeros(self._form.width) if quadratic is None else spread(quadratic, self.x.errors)

    @cached_property
    def objective(self) -> Fraction:
        used = np.flatnonzero(self.x.values)
        twice = ((self._form.cost.exact[used] + self.gradient[used]) * self.x.values[used]).sum()
        return (
            self._tolerances.sense * to_public(mpq(twice) / 2) + self._tolerances.problem.constant
        )

    def _excess(self, value: Fraction) -> Exact:
        """By how much more than the tolerance the objective, as printed, misses `value`."""
        return to_exact(abs(self.objective - value)) - self._tolerances.allowed_in_objective(
            to_exact(value)
        )

    def is_near(self, value: Fraction) -> bool:
        """Whether the solver's own point may have had an objective within tolerance of `value`."""
        if (excess := self._excess(value)) <= 0:
            return True
        return bool(
            excess <= ((np.abs(self.gradient) + self.gradient_errors) * self.x.errors).sum()
        )

    def needs_digits(self, best: Fraction | None) -> bool:
        """Whether the tolerance alone leaves a violation, or a gap to the optimum `best`."""
        if self._tolerances.is_strict:
            return False
        if best is not None and self._excess(best) > 0:
            return True
        return any(amount > self._tolerances.allowed(bound) for _, _, bound, amount in self._misses)

    @cached_property
    def _misses(self) -> list[tuple[int, str, Exact, Exact]]:
        """The variable, the side, the bound and the amount."""
        form, problem = self._form, self._tolerances.problem
        misses = []
        for k in np.flatnonzero(form.has_lower & (self.values < form.lower.exact)).tolist():
            misses.append((k, "lower", form.lower.exact[k], form.lower.exact[k] - self.values[k]))
        for k in np.flatnonzero(form.has_upper & (self.values > form.upper.exact)).tolist():
            misses.append((k, "upper", form.upper.exact[k], self.values[k] - form.upper.exact[k]))
        for k, name in enumerate(problem.column_names if problem.integer_columns else ()):
            if name in problem.integer_columns and self.values[k].denominator != 1:
                misses.append((k, "integer", 0, abs(self.values[k] - round(self.values[k]))))
        return misses

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """Those beyond the tolerance first, then by size relative to the bound."""
        form, tolerances, problem = self._form, self._tolerances, self._tolerances.problem
        names = problem.column_names + problem.row_names
        ranked = []
        for k, side, bound, amount in self._misses:
            excess = amount - tolerances.allowed(bound)
            is_tolerated = bool(excess <= 0 or excess <= self.errors[k])
            kind = "column" if k < form.width else "row"
            found = Violation(kind, names[k], side, to_public(amount), is_tolerated)  # type: ignore[arg-type]
            ranked.append(((is_tolerated, -amount / max(1, abs(bound))), found))
        return tuple(found for _, found in sorted(ranked, key=lambda pair: pair[0]))

    def dual_fault(
        self, y: RoundedVector | None, reduced: RoundedVector, is_given: Sequence[bool]
    ) -> str | None:
        """Why the claimed prices do not show this point to be optimal, if they do not."""
        form, tolerances = self._form, self._tolerances
        stated = tolerances.sense * reduced.values
        margins = np.maximum(np.abs(self.gradient), 1) * tolerances.tolerance
        if y is None:
            prices = np.concatenate([stated, zeros(form.height)])
            margins = np.concatenate([margins + reduced.errors, zeros(form.height)])
            return self._price_fault(tolerances.shrunk(prices, margins))
        multipliers = tolerances.sense * y.values
        derived = self.gradient - product(form.matrix.transposed, multipliers)
        prices = np.concatenate([derived, multipliers])
        margins = np.concatenate(
            [margins, np.full(form.height, tolerances.tolerance, dtype=object)]
        )
        given = np.flatnonzero(is_given)
        is_consistent = (np.abs(derived - stated)[given] <= margins[given]).all()
        if is_consistent and self._price_fault(tolerances.shrunk(prices, margins)) is None:
            return None
        # The terms of a reduced cost can be far larger than the cost, and each has its tolerance.
        errors = spread(form.matrix.transposed, y.errors + tolerances.tolerance * np.abs(y.values))
        errors += self.gradient_errors
        margins += np.concatenate([errors, y.errors])
        for j in given.tolist():
            room = margins[j] + reduced.errors[j] + tolerances.tolerance * abs(stated[j])
            if abs(derived[j] - stated[j]) > room:
                return (
                    f"{tolerances.label(j)} has reduced cost {rough(reduced.values[j], 8)}, "
                    f"but the row duals make it {rough(tolerances.sense * derived[j], 8)}"
                )
        return self._price_fault(tolerances.shrunk(prices, margins))

    def _price_fault(self, prices: Exacts) -> str | None:
        """A price needs a bound on its side, and slacks times prices are the duality gap."""
        form, tolerances = self._form, self._tolerances
        slacks = {}
        for k in np.flatnonzero(prices).tolist():
            side, exists, bounds = ("lower", form.has_lower, form.lower)
            if prices[k] < 0:
                side, exists, bounds = ("upper", form.has_upper, form.upper)
            if not exists[k]:
                price = rough(tolerances.sense * prices[k])
                return f"{tolerances.label(k)} has a price of {price} or more, but no {side} bound"
            if slack := abs(self.values[k] - bounds.exact[k]):
                slacks[k] = slack
        # The primal and the dual value may each be off by the tolerance.
        limit = 2 * tolerances.allowed(to_exact(self.objective))
        if sum(abs(prices[k]) * slack for k, slack in slacks.items()) <= limit:
            return None
        gaps = {k: abs(prices[k]) * max(slack - self.errors[k], 0) for k, slack in slacks.items()}
        if sum(gaps.values()) <= limit:
            return None
        worst = max(gaps, key=gaps.__getitem__)
        return (
            f"they leave a duality gap of {rough(sum(gaps.values(), ZERO))}; "
            f"{tolerances.label(worst)} has a price but is not at that bound"
        )
