"""The simplex method on a dense integer tableau, for problems of a few rows and columns.

There it is done before a float solver would even be set up. The tableau T holds integers over the
determinant D of the basis: basic variable i equals Σ T[i][j] · (nonbasic variable j) / D. A pivot
divides exactly, so no gcd is ever taken. There is no rule against cycling; it gives up instead.

J. Edmonds, "Systems of distinct representatives and linear algebra", Journal of Research of the
National Bureau of Standards 71B (1967).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm

from gmpy2 import divexact, mpz

from exactlp.linalg.numbers import Exact
from exactlp.trusted.certificates import Certificate, Farkas, Optimal, Unbounded
from exactlp.trusted.numbers import fraction
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector

_MOST_CELLS = 300
_MOST_BITS = 256
_PIVOTS_PER_VARIABLE = 4


def _whole(values: Iterable[Fraction]) -> tuple[list[Exact], int]:
    ratios = [value.as_integer_ratio() for value in values]
    scale = lcm(*[q for _, q in ratios])
    return [mpz(p * (scale // q)) for p, q in ratios], scale


class Tableau:
    """Variable j < width is column j, and width + i the activity of row i scaled to integers."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.pivots = problem, 0
        self._width, self._height = len(problem.cost), len(problem.row_names)

    def solve(self) -> Certificate | None:
        """A candidate for the checker, or None for a problem that is not for this method."""
        size = self._width + self._height
        is_small = (self._width + 1) * (self._height + 1) <= _MOST_CELLS
        if not is_small or self._problem.quadratic or not self._start():
            return None
        while self.pivots <= _PIVOTS_PER_VARIABLE * size:
            if (certificate := self._step()) is not None:
                return certificate
            self.pivots += 1
        return None

    def _start(self) -> bool:
        problem, width = self._problem, self._width
        self._rows, self._scales = [], [1] * width
        for entries in problem.matrix.by_row(self._height):
            values, scale = _whole(entries.values())
            row = [mpz(0)] * width
            for j, value in zip(entries, values, strict=True):
                row[j] = value
            self._rows.append(row)
            self._scales.append(scale)
        cost, self._cost_scale = _whole(problem.cost)
        self._rows.append(cost if problem.sense == "min" else [-value for value in cost])
        # All variables are counted in one unit that makes every bound an integer.
        given = problem.column_lower + problem.row_lower + problem.column_upper + problem.row_upper
        finite, self._unit = _whole(bound for bound in given if bound is not None)
        values_of = iter(finite)
        bounds = [
            None if bound is None else next(values_of) * scale
            for bound, scale in zip(given, self._scales * 2, strict=True)
        ]
        self._lower, self._upper = bounds[: len(self._scales)], bounds[len(self._scales) :]
        self._determinant = mpz(1)
        self._basic, self._nonbasic = list(range(width, len(self._scales))), list(range(width))
        self._at = [
            next((bound for bound in (self._lower[j], self._upper[j]) if bound is not None), 0)
            for j in range(width)
        ]
        if max(self._unit, self._cost_scale, *self._scales).bit_length() > _MOST_BITS:
            return False
        pairs = zip(self._lower, self._upper, strict=True)
        return all(low is None or high is None or low <= high for low, high in pairs)

    def _step(self) -> Certificate | None:
        """Lower the total violation of the basic variables, or else the cost."""
        rows, lower, upper, at, scale = (
            self._rows,
            self._lower,
            self._upper,
            self._at,
            self._determinant,
        )
        resting = [(j, value) for j, value in enumerate(at) if value]
        values = [sum([row[j] * value for j, value in resting]) for row in rows]
        violations = {}
        for i, k in enumerate(self._basic):
            if (bound := lower[k]) is not None and values[i] < bound * scale:
                violations[i] = -1
            elif (bound := upper[k]) is not None and values[i] > bound * scale:
                violations[i] = 1
        prices = rows[-1]
        if violations:
            prices = [sum([s * rows[i][j] for i, s in violations.items()]) for j in range(len(at))]
        steepness, entering = 0, -1
        for j, k in enumerate(self._nonbasic):
            can_move = (price := prices[j]) and at[j] != (lower if price > 0 else upper)[k]
            if can_move and (slope := abs(price) * self._scales[k]) > steepness:
                steepness, entering = slope, j
        if entering < 0:
            return self._infeasible(prices, violations) if violations else self._optimal(values)
        direction = 1 if prices[entering] < 0 else -1
        # The shortest step so far is room / rate.
        target = (upper if direction > 0 else lower)[self._nonbasic[entering]]
        room, rate, leaving = (1, 0, -1) if target is None else (abs(target - at[entering]), 1, -1)
        for i, k in enumerate(self._basic):
            speed, side = rows[i][entering] * direction, violations.get(i, 0)
            if speed and side * speed <= 0:
                bound = (upper if (side > 0 if side else speed > 0) else lower)[k]
                if bound is not None:
                    gap = abs(bound * scale - values[i])
                    if gap * rate < room * abs(speed):
                        room, rate, leaving, target = gap, abs(speed), i, bound
        if target is None:
            return self._unbounded(values, entering, direction)
        at[entering] = target
        if leaving >= 0:
            self._pivot(leaving, entering)
        return None

    def _pivot(self, i: int, j: int) -> None:
        top, old = self._rows[i], self._determinant
        if top[j] < 0:  # keep the determinant positive
            top, own = [-value for value in top], -old
        else:
            own = old
        pivot = top[j]
        for r, row in enumerate(self._rows):
            if r != i:
                factor = row[j]
                new = [divexact(a * pivot - factor * b, old) for a, b in zip(row, top, strict=True)]
                new[j] = factor if own > 0 else -factor
                self._rows[r] = new
        self._rows[i] = [-value for value in top]
        self._rows[i][j], self._determinant = own, pivot
        self._basic[i], self._nonbasic[j] = self._nonbasic[j], self._basic[i]

    def _columns(self, basic: Sequence[Exact], nonbasic: Sequence[Exact]) -> dict[str, int]:
        found = dict(zip(self._basic, basic, strict=False))
        found.update(zip(self._nonbasic, (v * self._determinant for v in nonbasic), strict=True))
        return {name: int(found[j]) for j, name in enumerate(self._problem.column_names)}

    def _multipliers(self, prices: dict[int, Exact]) -> dict[str, int]:
        named = enumerate(self._problem.row_names, self._width)
        return {name: int(prices.get(k, 0) * self._scales[k]) for k, name in named}

    def _point(self, values: Sequence[Exact]) -> Vector:
        return Vector(self._columns(values, self._at), int(self._determinant) * self._unit)

    def _optimal(self, values: Sequence[Exact]) -> Optimal:
        sense = sense_sign(self._problem)
        prices = {k: sense * p for k, p in zip(self._nonbasic, self._rows[-1], strict=True)}
        below = int(self._determinant) * self._cost_scale
        p, q = self._problem.constant.as_integer_ratio()
        objective = fraction(
            sense * int(values[-1]) * q + p * below * self._unit, q * below * self._unit
        )
        return Optimal(objective, self._point(values), Vector(self._multipliers(prices), below))

    def _infeasible(self, prices: Sequence[Exact], violations: dict[int, int]) -> Farkas:
        weights = dict(zip(self._nonbasic, prices, strict=True))
        weights |= {self._basic[i]: -side * self._determinant for i, side in violations.items()}
        return Farkas(_smallest(self._multipliers(weights)))

    def _unbounded(self, values: Sequence[Exact], entering: int, direction: int) -> Unbounded:
        moves = [direction * (j == entering) for j in range(self._width)]
        ray = self._columns([row[entering] * direction for row in self._rows], moves)
        return Unbounded(self._point(values), _smallest(ray))


def _smallest(direction: dict[str, int]) -> Vector:
    common = gcd(*direction.values()) or 1
    return Vector({name: value // common for name, value in direction.items()})
