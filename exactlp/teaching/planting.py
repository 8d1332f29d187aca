"""Small problems for exercises, each built around an answer in small whole numbers.

Rows are drawn as a·x ≤ b with x ≥ 0, and the objective is maximised. Some are then written the
other way round, so that the look of a problem does not give its outcome away.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exactlp.linalg.echelon import independent_positions
from exactlp.solver.solve import solve
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.problem import Problem, constraints_only

Whole: TypeAlias = list[int]

_COEFFICIENTS = (-2, -1, -1, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5)
_LARGEST_COEFFICIENT = 9
_LARGEST_COST = 30


class Draws:
    """Only `random()` is used, since Python keeps its sequence the same in every version."""

    def __init__(self, seed: str) -> None:
        self._source = random.Random(seed.encode("utf-8", "backslashreplace"))

    def pick(self, choices: Sequence[int]) -> int:
        return choices[int(self._source.random() * len(choices))]

    def vector(self, size: int, choices: Sequence[int]) -> Whole:
        return [self.pick(choices) for _ in range(size)]

    def row(self, size: int) -> Whole:
        sign = self.pick((1, 1, 1, -1))
        while not any(row := self.vector(size, _COEFFICIENTS)):
            pass
        return [sign * a // math.gcd(*row) for a in row]

    def order(self, size: int) -> Whole:
        return sorted(range(size), key=lambda _: self._source.random())


class _Plan(NamedTuple):
    """Each row has this much slack at the `point`, and this multiplier in the proof."""

    rows: list[Whole]
    slacks: Whole
    weights: Whole
    cost: Whole
    point: Whole
    ray: Sequence[int] = ()


def planted(
    draws: Draws, outcome: str, width: int, height: int
) -> tuple[Problem, Optimal | Farkas | Unbounded]:
    """A problem, and the certificate that it was built around."""
    while True:
        plan = _PLANS[outcome](draws, width, height)
        if plan is not None and _is_tidy(plan):
            problem, y = _written(draws, plan)
            if outcome != "infeasible" or _needs_each(problem, y):
                break
    x = dict(zip(problem.column_names, map(Fraction, plan.point), strict=True))
    if outcome == "infeasible":
        return problem, Farkas({name: -weight for name, weight in y.items()})
    if outcome == "unbounded":
        return problem, Unbounded(x, dict(zip(x, map(Fraction, plan.ray), strict=True)))
    sign = 1 if problem.sense == "max" else -1
    value = Fraction(sign * _dot(plan.cost, plan.point))
    return problem, Optimal(value, x, {name: sign * weight for name, weight in y.items()})


def _dot(first: Sequence[int], second: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(first, second, strict=True))


def _combined(weights: Whole, rows: list[Whole]) -> Whole:
    return [_dot(weights, column) for column in zip(*rows, strict=True)]


def _rank(rows: list[Whole]) -> int:
    return len(list(independent_positions(tuple(map(Fraction, row)) for row in rows)))


def _optimal(draws: Draws, width: int, height: int) -> _Plan | None:
    """A vertex with no ties, so the point and the multipliers are the only right answer."""
    rows, spare = [draws.row(width) for _ in range(height)], height - width
    if _rank(rows[:width]) < width:
        return None
    weights = draws.vector(width, (1, 1, 2, 2, 3, 4)) + [0] * spare
    slacks = [0] * width + draws.vector(spare, range(1, 8))
    return _Plan(rows, slacks, weights, _combined(weights, rows), draws.vector(width, range(1, 8)))


def _infeasible(draws: Draws, width: int, height: int) -> _Plan | None:
    """The last member cancels the others. With few rows, the bounds cancel what is left."""
    members = min(height, width + 1)
    rows, weights = (
        [draws.row(width) for _ in range(members - 1)],
        draws.vector(members - 1, (1, 2, 3)),
    )
    left = draws.vector(width + 1 - members, (1, 2)) + [0] * (members - 1)
    last = [rest - a for rest, a in zip(left, _combined(weights, rows), strict=True)]
    if not any(last):
        return None
    point = draws.vector(width, range(2, 7))
    weights.append(math.gcd(*last))
    rows.append([a // weights[-1] for a in last])
    slacks = draws.vector(members, (0, -1, -1, -2, -3))
    slacks[-1] -= -(-_dot(left, point) // weights[-1])
    if _dot(weights, slacks) + _dot(left, point) >= 0:
        return None
    spare = height - members
    rows += [draws.row(width) for _ in range(spare)]
    slacks += draws.vector(spare, range(4, 16))
    return _Plan(rows, slacks, weights + [0] * spare, draws.vector(width, range(1, 10)), point)


def _unbounded(draws: Draws, width: int, height: int) -> _Plan | None:
    """The ray runs along the first row, and away from the others."""
    ray, rows = draws.vector(width, (1, 1, 2, 3)), list[Whole]()
    while len(rows) < height:
        row = draws.row(width)
        if _dot(row, ray) < 0 if rows else _dot(row, ray) == 0:
            rows.append(row)
    cost = draws.vector(width, (-3, -2, -1, *range(1, 10)))
    if _dot(cost, ray) <= 0:
        return None
    slacks = [0, 0, *draws.vector(height - 2, range(1, 8))]
    return _Plan(rows, slacks, [0] * height, cost, draws.vector(width, range(1, 6)), ray)


_PLANS: dict[str, Callable[[Draws, int, int], _Plan | None]] = {
    "optimal": _optimal,
    "infeasible": _infeasible,
    "unbounded": _unbounded,
}
OUTCOMES = tuple(_PLANS)


def _is_tidy(plan: _Plan) -> bool:
    """Small numbers, no parallel rows, and each variable in the objective and in some row."""
    lines = {max(tuple(row), tuple(-a for a in row)) for row in plan.rows}
    return (
        len(lines) == len(plan.rows)
        and all(abs(a) <= _LARGEST_COEFFICIENT for row in plan.rows for a in row)
        and all(0 < abs(c) <= _LARGEST_COST for c in plan.cost)
        and all(map(any, zip(*plan.rows, strict=True)))
    )


def _written(draws: Draws, plan: _Plan) -> tuple[Problem, dict[str, Fraction]]:
    """With each row's weight, which changes sign where the row does."""
    rows, lower, upper, weights = [], [], [], []
    for i in draws.order(len(plan.rows)):
        sign = -1 if sum(plan.rows[i]) < 0 else 1
        bound = sign * (_dot(plan.rows[i], plan.point) + plan.slacks[i])
        rows.append([sign * a for a in plan.rows[i]])
        lower.append(bound if sign < 0 else None)
        upper.append(None if sign < 0 else bound)
        weights.append(Fraction(sign * plan.weights[i]))
    is_max = sum(plan.cost) >= 0 and draws.pick(range(5)) > 0
    problem = Problem.from_arrays(
        plan.cost if is_max else [-c for c in plan.cost],
        rows,
        row_lower=lower,
        row_upper=upper,
        sense="max" if is_max else "min",
    )
    return replace(problem, objective_name="z"), dict(zip(problem.row_names, weights, strict=True))


def _needs_each(problem: Problem, y: dict[str, Fraction]) -> bool:
    """Whether no shorter conflict exists, without one of the rows that have weight."""
    for i, weight in enumerate(y.values()):
        lower, upper = list(problem.row_lower), list(problem.row_upper)
        lower[i] = upper[i] = None
        rest = replace(constraints_only(problem), row_lower=tuple(lower), row_upper=tuple(upper))
        if weight and solve(rest, "simplex").status != "optimal":
            return False
    return True
