"""The numbers that libraries report beside an optimal point, worked out exactly."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction

from gmpy2 import mpq

from exactlp.linalg.numbers import to_exact, to_public
from exactlp.linalg.sparse import matrix_times
from exactlp.solver.result import Result
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


def in_order(values: Mapping[str, Fraction], names: tuple[str, ...]) -> list[Fraction]:
    return [values.get(name, ZERO) for name in names]


def nearest_double(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def doubles(values: Mapping[str, Fraction], names: tuple[str, ...]) -> list[float]:
    return list(map(nearest_double, in_order(values, names)))


def best_point(result: Result) -> tuple[Fraction, Mapping[str, Fraction]] | None:
    """The objective and the point of the optimum, or of the best that a search found in time."""
    if result.objective is not None:
        return result.objective, result.x
    if result.status == "unknown" and result.best is not None:
        return result.best.objective, result.best.x
    return None


def activities(problem: Problem, result: Result) -> list[Fraction]:
    """Ax, at the best point."""
    _, x = best_point(result) or (None, result.x)
    sums = _times(problem.matrix, len(problem.row_names), x, problem.column_names)
    return list(map(to_public, sums))


def reduced_costs(problem: Problem, result: Result) -> list[Fraction]:
    """c + Qx − Aᵀy: the objective's rate of change as a column's tight bound rises."""
    width = len(problem.cost)
    prices = _times(problem.matrix.transposed(), width, result.y, problem.row_names)
    products = _times(problem.quadratic, width, result.x, problem.column_names)
    return [
        to_public(to_exact(cost) + q_times_x - price)
        for cost, q_times_x, price in zip(problem.cost, products, prices, strict=True)
    ]


def _times(
    matrix: Matrix, height: int, values: Mapping[str, Fraction], names: tuple[str, ...]
) -> list[mpq]:
    numerators, scales, denominator = Vector.of(values).in_order(names)
    sums = matrix_times(matrix, list(map(mpq, numerators, scales)), height)
    return [entry / denominator for entry in sums]
