"""Refuse an objective that is not convex, and find the witness that helps the checker.

The checker is quick on a block of Q that is dominant or definite. A singular block becomes definite
once its dependent columns are set aside. Elimination in long floats tells which those are, and
exact solves give their weights. Where that is in doubt, exact elimination decides.

A refusal states a direction of negative curvature, which the checker has accepted first.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

from exactlp.engine.candidates import named
from exactlp.engine.qp.refusal import NotConvex, refusal
from exactlp.linalg.numbers import RationalArray, exacts
from exactlp.linalg.semidefinite import Symmetric, doubtful_blocks, eliminate
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular, SquareSystem
from exactlp.runtime.budget import Budget
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

__all__ = ["NotConvex", "convexity_witness"]

# Up to this many columns, exact elimination is quick for us and for the checker.
_SMALL = 16
_LARGEST_DENSE = 2000
_FLOAT_BITS, _NOISE_BITS = 320, 200


def convexity_witness(problem: Problem, budget: Budget) -> dict[str, Vector]:
    """An optimal certificate's `dependent_columns`. Raises `NotConvex` if there can be none."""
    budget.report("testing convexity")
    names = problem.column_names
    quadratic = SparseMatrix.of(problem.quadratic, len(names), len(names))
    rows = (quadratic if problem.sense == "min" else quadratic.negated()).by_row()
    witness: dict[str, Vector] = {}
    for block in doubtful_blocks(rows):
        budget.tick()
        for j, row in block.items():
            if row.get(j, 0) < 0:
                raise refusal(problem, {j: 1})
        if len(block) > _SMALL and (found := _in_floats(problem, block, budget)) is not None:
            witness |= found
        elif direction := eliminate(block, mpq, 0, budget).direction:
            raise refusal(problem, next(_short_directions(block, direction, budget)))
    return witness


def _in_floats(problem: Problem, block: Symmetric, budget: Budget) -> dict[str, Vector] | None:
    """The block's part of the witness, or None if it takes exact elimination to tell."""
    if _is_clearly_definite(block, budget):
        return {}
    with gmpy2.context(precision=_FLOAT_BITS):
        found = eliminate(block, mpfr, mpfr(2) ** -_NOISE_BITS, budget)
        if found.direction:
            for direction in _short_directions(block, found.direction, budget, _FLOAT_BITS):
                raise refusal(problem, direction)
            return None
    if not found.dependent:
        return {}
    # A witness with more entries than the elimination has operations would save nothing.
    if len(found.dependent) * (len(block) - len(found.dependent)) > found.operations:
        return None
    with contextlib.suppress(Singular):
        return _combinations(problem.column_names, block, found.dependent, budget)
    return None


def _is_clearly_definite(block: Symmetric, budget: Budget) -> bool:
    """Whether a float Cholesky factorisation succeeds with far more room than rounding needs."""
    size = len(block)
    if size > _LARGEST_DENSE or not all(j in row for j, row in block.items()):
        return False
    matrix = _matrix(block, list(block))
    halves = RationalArray.of([row[j] for j, row in block.items()]).wide.exponent // 2
    dense = np.zeros((size, size))
    dense[matrix.rows, matrix.columns] = matrix.scaled_entries(-halves, -halves, 4)
    try:
        budget.run(lambda: np.linalg.cholesky(dense - 1e-14 * size**2 * np.eye(size)))
    except np.linalg.LinAlgError:
        return False
    return True


def _short_directions(
    block: Symmetric, direction: dict[int, Any], budget: Budget, most_bits: int | None = None
) -> Iterator[dict[int, int]]:
    """Ever finer roundings of the direction to integers, if their exact curvature is negative."""
    largest, scale = max(map(abs, direction.values())), 1
    while most_bits is None or scale.bit_length() <= most_bits:
        budget.tick()
        rounded = {
            i: int((2 * value * scale + largest) // (2 * largest)) for i, value in direction.items()
        }
        rounded = {i: value for i, value in rounded.items() if value}
        terms = ((i, j, value) for i in rounded for j, value in block[i].items() if j in rounded)
        if sum(value * rounded[i] * rounded[j] for i, j, value in terms) < 0:
            yield rounded
        scale = scale + 1 if scale < 10 else scale * 10 ** (1 + scale.bit_length() // 40)


def _combinations(
    names: tuple[str, ...], block: Symmetric, dependent: list[int], budget: Budget
) -> dict[str, Vector] | None:
    """Each dependent column in terms of the others, or None if one is no such combination."""
    kept = sorted(block.keys() - dependent)
    matrix, inner = _matrix(block, kept + dependent), np.arange(len(kept))
    system = SquareSystem(matrix.submatrix(inner, inner), budget)
    outer = matrix.submatrix(np.arange(len(kept), len(block)), inner)
    witness, kept_names = {}, tuple(names[i] for i in kept)
    for j in dependent:
        budget.tick()
        column = exacts([mpq(block[j].get(i, 0)) for i in kept + dependent])
        weights = system.solve(column[: len(kept)])
        if not outer.maps(weights, column[len(kept) :]):
            return None
        witness[names[j]] = named(kept_names, weights)
    return witness


def _matrix(block: Symmetric, order: list[int]) -> SparseMatrix:
    index = {j: position for position, j in enumerate(order)}
    entries = [(index[i], index[j], v) for i, row in block.items() for j, v in row.items()]
    rows, columns, values = zip(*entries, strict=True)
    return SparseMatrix(
        len(order), len(order), np.array(rows), np.array(columns), RationalArray.of(values)
    )
