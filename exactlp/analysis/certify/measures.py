"""How far a claimed point, dual vector or ray is from right. Everything here is exact.

A number misses only by what is left after the tolerance and after the digits that its file never
printed. Those digits are allowed for row by row, each time in the solver's favour.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exactlp.analysis.certify.verdict import Violation
from exactlp.digits import rounded_text
from exactlp.exact.form import Form
from exactlp.formats.solutions.listing import Precision
from exactlp.linalg.numbers import Exact, Exacts, Quotients, exacts, to_exact, to_public, zeros
from exactlp.linalg.sparse import SparseMatrix
from exactlp.problem import Problem, sense_sign
from exactlp.rationals import ZERO
from exactlp.wording import excerpt


def rough(value: Exact, digits: int = 3) -> str:
    """For a message about a size, where a fraction would only be harder to read."""
    text, is_exact = rounded_text(int(value.numerator), int(value.denominator), digits)
    return text if is_exact else f"about {text}"


def product(matrix: SparseMatrix, vector: Exacts) -> Exacts:
    """In integers over one denominator, which spares a gcd for every entry."""
    common = Quotients.of(vector)
    integers, scales = matrix.integer_rows
    totals = integers.times(common.numerators)
    return exacts(list(map(mpq, totals, scales * common.denominator)))


def spread(matrix: SparseMatrix, errors: Exacts) -> Exacts:
    """The most by which the product can change, if each entry changes by at most its error."""
    sizes = matrix.values._replace(exact=np.abs(matrix.values.exact))
    return product(
        SparseMatrix(matrix.height, matrix.width, matrix.rows, matrix.columns, sizes), errors
    )


class Printed:
    """A claimed vector, and the error that printing may have put into each entry."""

    def __init__(self, values: Sequence[Fraction | None], precision: Precision) -> None:
        self._given, self._precision = values, precision
        self.values = self._converted(lambda value: value)

    @cached_property
    def errors(self) -> Exacts:
        return self._converted(self._precision.error)

    def _converted(self, function: Callable[[Fraction], Fraction]) -> Exacts:
        """Readers share equal numbers, so each object is converted only once."""
        keys = list(map(id, self._given))
        distinct = dict(zip(keys, self._given, strict=True))
        found = {key: to_exact(function(value or ZERO)) for key, value in distinct.items()}
        return exacts(list(map(found.__getitem__, keys)))


class Ruler:
    """Measures vectors against one problem. Variables are numbered as in its `Form`."""

    def __init__(self, problem: Problem, form: Form, tolerance: Fraction) -> None:
        self.problem, self.form, self.tolerance = problem, form, to_exact(tolerance)
        self.sense = sense_sign(problem)

    def allowed(self, size: Exact) -> Exact:
        return self.tolerance * max(1, abs(size))

    def label(self, variable: int) -> str:
        kind, name = self.problem.column_names, "column"
        if variable >= self.form.width:
            kind, name, variable = self.problem.row_names, "row", variable - self.form.width
        return f"{name} {excerpt(kind[variable])}"

    def shrunk(self, values: Exacts, margins: Exacts) -> Exacts:
        """Each value moved toward zero by its margin."""
        shrunk, beyond = zeros(len(values)), np.flatnonzero(np.abs(values) > margins)
        shrunk[beyond] = (
            values[beyond] - np.where(values[beyond] > 0, 1, -1).astype(object) * margins[beyond]
        )
        return shrunk


class ClaimedPoint:
    def __init__(self, ruler: Ruler, x: Printed) -> None:
        self._ruler, self._form, self.x = ruler, ruler.form, x
        self.values = np.concatenate([x.values, product(ruler.form.matrix, x.values)])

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
        return self._ruler.sense * to_public(mpq(twice) / 2) + self._ruler.problem.constant

    def is_near(self, value: Fraction, margin: Fraction = ZERO) -> bool:
        """Whether the solver's own point may have had an objective within tolerance of `value`."""
        excess = to_exact(abs(self.objective - value) - margin) - self._ruler.allowed(
            to_exact(value)
        )
        if excess <= 0:
            return True
        return bool(
            excess <= ((np.abs(self.gradient) + self.gradient_errors) * self.x.errors).sum()
        )

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """Those beyond the tolerance first, then by size relative to the bound."""
        form, ruler, problem = self._form, self._ruler, self._ruler.problem
        names = problem.column_names + problem.row_names
        misses = []
        for k in np.flatnonzero(form.has_lower & (self.values < form.lower.exact)).tolist():
            misses.append((k, "lower", form.lower.exact[k], form.lower.exact[k] - self.values[k]))
        for k in np.flatnonzero(form.has_upper & (self.values > form.upper.exact)).tolist():
            misses.append((k, "upper", form.upper.exact[k], self.values[k] - form.upper.exact[k]))
        for k, name in enumerate(problem.column_names if problem.integer_columns else ()):
            if name in problem.integer_columns and self.values[k].denominator != 1:
                misses.append((k, "integer", 0, abs(self.values[k] - round(self.values[k]))))
        ranked = []
        for k, side, bound, amount in misses:
            excess = amount - ruler.allowed(bound)
            is_tolerated = bool(excess <= 0 or excess <= self.errors[k])
            kind = "column" if k < form.width else "row"
            found = Violation(kind, names[k], side, to_public(amount), is_tolerated)  # type: ignore[arg-type]
            ranked.append(((is_tolerated, -amount / max(1, abs(bound))), found))
        return tuple(found for _, found in sorted(ranked, key=lambda pair: pair[0]))

    def dual_fault(
        self, y: Printed | None, reduced: Printed, is_given: Sequence[bool]
    ) -> str | None:
        """Why the claimed prices do not show this point to be optimal, if they do not."""
        form, ruler = self._form, self._ruler
        stated = ruler.sense * reduced.values
        margins = np.maximum(np.abs(self.gradient), 1) * ruler.tolerance
        if y is None:
            prices = np.concatenate([stated, zeros(form.height)])
            margins = np.concatenate([margins + reduced.errors, zeros(form.height)])
            return self._price_fault(ruler.shrunk(prices, margins))
        multipliers = ruler.sense * y.values
        derived = self.gradient - product(form.matrix.transposed, multipliers)
        prices = np.concatenate([derived, multipliers])
        margins = np.concatenate([margins, np.full(form.height, ruler.tolerance, dtype=object)])
        given = np.flatnonzero(is_given)
        is_consistent = (np.abs(derived - stated)[given] <= margins[given]).all()
        if is_consistent and self._price_fault(ruler.shrunk(prices, margins)) is None:
            return None
        # The terms of a reduced cost can be far larger than the cost, and each has its tolerance.
        errors = spread(form.matrix.transposed, y.errors + ruler.tolerance * np.abs(y.values))
        errors += self.gradient_errors
        margins += np.concatenate([errors, y.errors])
        for j in given.tolist():
            room = margins[j] + reduced.errors[j] + ruler.tolerance * abs(stated[j])
            if abs(derived[j] - stated[j]) > room:
                return (
                    f"{ruler.label(j)} has reduced cost {rough(reduced.values[j], 8)}, "
                    f"but the row duals make it {rough(ruler.sense * derived[j], 8)}"
                )
        return self._price_fault(ruler.shrunk(prices, margins))

    def _price_fault(self, prices: Exacts) -> str | None:
        """A price needs a bound on its side, and slacks times prices are the duality gap."""
        form, ruler = self._form, self._ruler
        slacks = {}
        for k in np.flatnonzero(prices).tolist():
            side, exists, bounds = ("lower", form.has_lower, form.lower)
            if prices[k] < 0:
                side, exists, bounds = ("upper", form.has_upper, form.upper)
            if not exists[k]:
                price = rough(ruler.sense * prices[k])
                return f"{ruler.label(k)} has a price of {price} or more, but no {side} bound"
            if slack := abs(self.values[k] - bounds.exact[k]):
                slacks[k] = slack
        # The primal and the dual value may each be off by the tolerance.
        limit = 2 * ruler.allowed(to_exact(self.objective))
        if sum(abs(prices[k]) * slack for k, slack in slacks.items()) <= limit:
            return None
        gaps = {k: abs(prices[k]) * max(slack - self.errors[k], 0) for k, slack in slacks.items()}
        if sum(gaps.values()) <= limit:
            return None
        worst = max(gaps, key=gaps.__getitem__)
        return (
            f"they leave a duality gap of {rough(sum(gaps.values()))}; "
            f"{ruler.label(worst)} has a price but is not at that bound"
        )


def ray_fault(ruler: Ruler, ray: Printed) -> str | None:
    form = ruler.form
    margin = ruler.tolerance * max(np.abs(ray.values), default=0)
    changes = np.concatenate([ray.values, product(form.matrix, ray.values)])
    errors = np.concatenate([ray.errors, spread(form.matrix, ray.errors)])
    changes = ruler.shrunk(changes, errors + margin)
    blocked = np.flatnonzero(((changes > 0) & form.has_upper) | ((changes < 0) & form.has_lower))
    if len(blocked):
        return f"{ruler.label(int(blocked[0]))} stops it"
    if form.quadratic is not None:
        bends = np.abs(product(form.quadratic, ray.values))
        if (bends > spread(form.quadratic, ray.errors) + margin).any():
            return "the objective curves along it"
    slope = (form.cost.exact * ray.values).sum() - (np.abs(form.cost.exact) * ray.errors).sum()
    return None if slope < 0 else "the objective does not improve along it"


def farkas_fault(ruler: Ruler, y: Printed) -> str | None:
    """Solvers differ on the sign of a Farkas vector, so either sign passes."""
    form = ruler.form
    margin = ruler.tolerance * max(np.abs(y.values), default=0)
    given = np.concatenate([-product(form.matrix.transposed, y.values), y.values])
    errors = np.concatenate([spread(form.matrix.transposed, y.errors), y.errors])
    faults = []
    for prices in (given, -given):
        has_bound = np.where(prices > 0, form.has_lower, form.has_upper)
        bounds = np.where(prices > 0, form.lower.exact, form.upper.exact)
        loose = np.flatnonzero(~has_bound & (np.abs(prices) > errors + margin))
        if len(loose):
            faults.append(f"it needs a bound that {ruler.label(int(loose[0]))} does not have")
        elif not y.values.any() or (prices * bounds + errors * np.abs(bounds)).sum() <= 0:
            faults.append("the rows that it combines do not contradict the bounds")
        else:
            return None
    return faults[0]
