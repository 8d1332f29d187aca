"""Exact shadow prices, reduced costs and ranges for an optimal basis.

A right-hand side can move for as long as the basic variables, which follow it along one column of
the basis inverse, stay within their bounds. A cost can move for as long as the prices, which follow
it along one row of the tableau, keep their signs.
"""

from __future__ import annotations

import numpy as np

from exactlp.engine.candidates import named
from exactlp.engine.lp.vertex import Vertex
from exactlp.linalg.numbers import (
    Exact,
    Exacts,
    Indices,
    Mask,
    bit_lengths,
    denominators_of,
    numerators_of,
    to_public,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.trusted.claims.ranges import ColumnSensitivity, Place, RowSensitivity
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector

_PRIMAL_DEGENERATE = (
    "The optimum is degenerate: {} on a bound. Other shadow prices may be optimal too. A price "
    "holds only within its range. If that ends at the present value, it holds in one direction."
)
_DUAL_DEGENERATE = (
    "{} price 0, so other points may be optimal too, and this point may stay optimal beyond a "
    "cost range."
)


class Ranging:
    def __init__(self, problem: Problem, vertex: Vertex) -> None:
        form = self._form = vertex.form
        self._problem, self._vertex = problem, vertex
        self._sense = sense_sign(problem)
        self._values = form.variables(vertex.x.numerators).rationals(vertex.x.denominator)
        self._prices = form.combined(vertex.y.numerators).rationals(vertex.y.denominator)
        self._prices[: form.width] += form.cost.exact
        basic = self._is_basic = vertex.basis == BASIC
        self._above = _Room(self._values - form.lower.exact, basic & form.has_lower)
        self._below = _Room(form.upper.exact - self._values, basic & form.has_upper)
        movable = ~basic & ~form.is_fixed
        self._positive = _Room(self._prices, movable & (vertex.basis != AT_UPPER))
        self._negative = _Room(-self._prices, movable & (vertex.basis != AT_LOWER))

    def _place(self, k: int) -> Place:
        if self._is_basic[k] or self._form.is_fixed[k]:
            return "basic" if self._is_basic[k] else "fixed"
        code = self._vertex.basis[k]
        return "lower" if code == AT_LOWER else "upper" if code == AT_UPPER else "free"

    def row(self, i: int) -> RowSensitivity:
        form, k = self._form, self._form.width + i
        place, activity = self._place(k), to_public(self._values[k])
        lower, upper = self._problem.row_lower[i], self._problem.row_upper[i]
        price = to_public(self._sense * self._prices[k])
        if lower is None and upper is None:
            return RowSensitivity(place, activity, price, None, (None, None))
        if place == "basic":
            if lower == upper:
                return RowSensitivity(place, activity, price, lower, (lower, upper))
            if lower is None or (upper is not None and upper - activity <= activity - lower):
                return RowSensitivity(place, activity, price, upper, (activity, None))
            return RowSensitivity(place, activity, price, lower, (None, activity))
        ray = self._vertex.ray(k, 1)
        rates = form.variables(ray.numerators)
        steps = _interval(self._above, self._below, *rates, ray.denominator)
        low, high = (None if step is None else to_public(self._values[k] + step) for step in steps)
        # One side of a ranged row cannot pass the other.
        if place == "lower" and upper is not None:
            high = upper if high is None else min(high, upper)
        if place == "upper" and lower is not None:
            low = lower if low is None else max(low, lower)
        return RowSensitivity(place, activity, price, activity, (low, high))

    def column(self, j: int) -> ColumnSensitivity:
        place, price = self._place(j), self._prices[j]
        if place == "basic":
            change = self._vertex.farkas(j, 1)
            rates = self._form.combined(change.numerators)
            steps = _interval(self._positive, self._negative, *rates, change.denominator)
        else:
            steps = (
                -price if place in ("lower", "free") else None,
                -price if place in ("upper", "free") else None,
            )
        cost = self._form.cost.exact[j]
        low, high = (
            None if step is None else to_public(self._sense * (cost + step))
            for step in steps[:: self._sense]
        )
        value, reduced = to_public(self._values[j]), to_public(self._sense * price)
        return ColumnSensitivity(place, value, reduced, self._problem.cost[j], (low, high))

    def dx(self, i: int) -> Vector:
        """For the checker: how x follows the right-hand side of a nonbasic row."""
        return named(self._problem.column_names, self._vertex.ray(self._form.width + i, 1))

    def dy(self, j: int) -> Vector:
        """For the checker: how y follows the cost of a column."""
        if not self._is_basic[j]:
            return Vector()
        return named(self._problem.row_names, self._vertex.farkas(j, 1))

    def notes(self) -> tuple[str, ...]:
        form, on_bound = self._form, np.logical_or(*self._vertex.attained)
        notes = []
        if count := int((on_bound & self._is_basic).sum()):
            subject = "1 basic variable lies" if count == 1 else f"{count:,} basic variables lie"
            notes.append(_PRIMAL_DEGENERATE.format(subject))
        if count := int((~self._is_basic & ~form.is_fixed & (self._prices == 0)).sum()):
            subject = (
                "1 nonbasic variable has" if count == 1 else f"{count:,} nonbasic variables have"
            )
            notes.append(_DUAL_DEGENERATE.format(subject))
        return tuple(notes)


class _Room:
    """Nonnegative distances, each of which a step may use up at its own rate."""

    def __init__(self, distances: Exacts, limits: Mask) -> None:
        self._distances, self._limits = distances, limits
        self._sizes = bit_lengths(numerators_of(distances)) - bit_lengths(
            denominators_of(distances)
        )
        self._sizes[distances == 0] = -(2**40)

    def longest_step(self, moving: Indices, rates: Exacts, scales: Exacts) -> Exact | None:
        """The rates are quotients, positive toward the limit."""
        used = np.flatnonzero(self._limits[moving] & (rates > 0))
        if not len(used):
            return None
        # Bit lengths rule out most quotients, which spares their gcds.
        sizes = self._sizes[moving[used]] - bit_lengths(rates[used]) + bit_lengths(scales[used])
        near = used[sizes <= sizes.min() + 4].tolist()
        return min(self._distances[moving[k]] * scales[k] / rates[k] for k in near)


def _interval(
    falling: _Room, rising: _Room, rates: Exacts, scales: Exacts, denominator: Exact
) -> tuple[Exact | None, Exact | None]:
    """How far back and forth a step can go."""
    moving = np.flatnonzero(rates)
    ends = []
    for sign in (-1, 1):
        toward = sign * rates[moving]
        steps = [
            step
            for room, speeds in ((rising, toward), (falling, -toward))
            if (step := room.longest_step(moving, speeds, scales[moving])) is not None
        ]
        ends.append(sign * min(steps) * denominator if steps else None)
    return ends[0], ends[1]
