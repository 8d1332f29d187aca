"""Refuse an objective that is not convex, and find the witness that helps the checker.

The checker is quick on a block of Q that is dominant or definite. A singular block becomes definite
once its dependent columns are set aside. Elimination in long floats tells which those are, and
exact solves give their weights. Where that is in doubt, exact elimination decides.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

from exactlp.engine.candidates import named
from exactlp.linalg.numbers import RationalArray, exacts
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular, SquareSystem
from exactlp.runtime.budget import Budget
from exactlp.trusted.convexity import (
    Rows,
    blocks,
    integer_rows,
    is_dominant,
    pivots,
    subtract_product,
)
from exactlp.trusted.digits import brief, integer_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

# Up to this many columns, exact elimination is quick for us and for the checker.
_SMALL = 16
_LARGEST_DENSE = 2000
_FLOAT_BITS, _NOISE_BITS = 320, 200
_SHOWN_ENTRIES = 100
_ROUNDING = 10**6


class NotConvex(InputError):
    """`direction` maps column names to a vector along which the objective curves the wrong way."""

    direction: Mapping[str, Fraction]


def convexity_witness(problem: Problem, budget: Budget) -> dict[str, Vector]:
    """An optimal certificate's `dependent_columns`. Raises `NotConvex` if there can be none."""
    budget.report("testing convexity")
    witness: dict[str, Vector] = {}
    for block in blocks(integer_rows(problem)):
        budget.tick()
        for name, row in block.items():
            if row[name] < 0:
                raise _refusal(problem, {name: 1})
        if is_dominant(block):
            continue
        if len(block) > _SMALL and (found := _in_floats(problem, block, budget)) is not None:
            witness |= found
        elif direction := _eliminate(block, mpq, 0, budget).direction:
            raise _refusal(problem, next(_short_directions(block, direction, budget)))
    return witness


def _in_floats(problem: Problem, block: Rows, budget: Budget) -> dict[str, Vector] | None:
    """The block's part of the witness, or None if it takes exact elimination to tell."""
    if _is_clearly_definite(block, budget):
        return {}
    with gmpy2.context(precision=_FLOAT_BITS):
        found = _eliminate(block, mpfr, mpfr(2) ** -_NOISE_BITS, budget)
        if found.direction:
            for direction in _short_directions(block, found.direction, budget, _FLOAT_BITS):
                raise _refusal(problem, direction)
            return None
    if not found.dependent:
        return {}
    # A witness with more entries than the elimination has operations would save nothing.
    if len(found.dependent) * (len(block) - len(found.dependent)) > found.operations:
        return None
    with contextlib.suppress(Singular):
        return _combinations(block, found.dependent, budget)
    return None


def _is_clearly_definite(block: Rows, budget: Budget) -> bool:
    """Whether a float Cholesky factorisation succeeds with far more room than rounding needs."""
    size = len(block)
    if size > _LARGEST_DENSE or not all(row[name] for name, row in block.items()):
        return False
    matrix = _matrix(block, tuple(block))
    halves = np.array([row[name].bit_length() // 2 for name, row in block.items()])
    dense = np.zeros((size, size))
    dense[matrix.rows, matrix.columns] = matrix.scaled_entries(-halves, -halves, 4)
    try:
        budget.run(lambda: np.linalg.cholesky(dense - 1e-14 * size**2 * np.eye(size)))
    except np.linalg.LinAlgError:
        return False
    return True


@dataclass
class _Elimination:
    dependent: list[str] = field(default_factory=list)
    direction: dict[str, Any] = field(default_factory=dict)
    operations: int = 0


def _eliminate(
    block: Rows, number: Callable[[int], Any], noise: Any, budget: Budget
) -> _Elimination:
    """Eliminate until a pivot shows negative curvature. What is below the noise counts as 0."""
    rest = {i: {j: number(value) for j, value in row.items()} for i, row in block.items()}
    found, steps = _Elimination(), []
    for name, pivot, line in pivots(rest):
        floor = noise * block[name][name]
        if pivot > floor:
            multipliers = {i: value / pivot for i, value in line.items()}
            subtract_product(rest, multipliers, line, budget.tick)
            steps.append((name, multipliers))
            found.operations += len(line) ** 2
            continue
        other = next((i for i, value in line.items() if value**2 > floor * block[i][i]), None)
        if pivot < -floor:
            found.direction = {name: number(1)}
        elif other is not None:
            slope = line[other]
            found.direction = {name: -(abs(rest[other][other]) + abs(slope)) / slope, other: 1}
        else:
            found.dependent.append(name)
            continue
        vector = found.direction
        for earlier, multipliers in reversed(steps):
            vector[earlier] = -sum(value * vector.get(i, 0) for i, value in multipliers.items())
        break
    return found


def _short_directions(
    block: Rows, direction: dict[str, Any], budget: Budget, most_bits: int | None = None
) -> Iterator[dict[str, int]]:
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


def _combinations(block: Rows, dependent: list[str], budget: Budget) -> dict[str, Vector] | None:
    """Each dependent column in terms of the others, or None if one is no such combination."""
    aside = set(dependent)
    kept = tuple(name for name in block if name not in aside)
    matrix, inner = _matrix(block, (*kept, *dependent)), np.arange(len(kept))
    system = SquareSystem(matrix.submatrix(inner, inner), budget)
    outer = matrix.submatrix(np.arange(len(kept), len(block)), inner)
    witness = {}
    for name in dependent:
        budget.tick()
        weights = system.solve(exacts([mpq(block[name].get(i, 0)) for i in kept]))
        rest = outer.times(weights)
        if rest.numerators.tolist() != [
            block[name].get(i, 0) * rest.denominator for i in dependent
        ]:
            return None
        witness[name] = named(kept, weights)
    return witness


def _matrix(block: Rows, names: tuple[str, ...]) -> SparseMatrix:
    index = {name: position for position, name in enumerate(names)}
    entries = [(index[i], index[j], v) for i, row in block.items() for j, v in row.items() if v]
    rows, columns, values = zip(*entries, strict=True)
    return SparseMatrix(
        len(names), len(names), np.array(rows), np.array(columns), RationalArray.of(values)
    )


def _refusal(problem: Problem, direction: dict[str, int]) -> NotConvex:
    names = problem.column_names
    sign = 1 if next(direction[name] for name in names if name in direction) > 0 else -1
    direction = {name: sign * direction[name] for name in names if name in direction}
    terms = [
        value * direction[names[i]] * direction[names[j]]
        for i, j, value in problem.quadratic
        if names[i] in direction and names[j] in direction
    ]
    curvature = sum(terms, ZERO)
    entries = [f"{excerpt(name)} = {integer_text(value)}" for name, value in direction.items()]
    shown = ", ".join(entries[:_SHOWN_ENTRIES])
    if len(entries) > _SHOWN_ENTRIES:
        shown += f" and {len(entries) - _SHOWN_ENTRIES} more (all in the Python error's direction)"
    if abs(curvature) * _ROUNDING < sum(map(abs, terms)):
        change = "add a tiny amount to" if problem.sense == "min" else "take a tiny amount from"
        shown += f"; if Q was meant to be semidefinite and was rounded, {change} its diagonal"
    if problem.sense == "min":
        flaw = "the objective is not convex: its curvature is negative"
    else:
        flaw = "the objective is not concave, so to maximise it is not a convex problem: its "
        flaw += "curvature is positive"
    error = NotConvex(f"{flaw}, dᵀQd = {brief(curvature)}, along the direction d with {shown}")
    error.direction = Vector(direction)
    return error
