"""The checker's proof that xᵀQx ≥ 0 for every x, or ≤ 0 in a maximisation.

Columns that the certificate shows to be dependent are set aside. The rest of Q, multiplied up to
integers, falls into blocks that share no column, and each block must pass one of three tests. The
first two are quick but may fail on a semidefinite block. The last is slow and decides.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import isqrt
from typing import Any

from exactlp.trusted.conditions import Tick
from exactlp.trusted.errors import fault
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.symmetric import (
    Rows,
    blocks,
    first_bad_pivot,
    integer_rows,
    is_dominant,
    pivots,
    subtract_product,
)
from exactlp.trusted.vector import Vector

_SPARE_BITS = 170  # decides only how often the second test succeeds


def require_convex(
    problem: Problem, dependent: Mapping[str, Mapping[str, Fraction]], tick: Tick
) -> None:
    rows = integer_rows(problem.quadratic, problem.column_names, sense_sign(problem))
    for name, weights in dependent.items():
        tick()
        _require_dependent(rows, name, Vector.of(weights), dependent)
    kept = {
        i: {j: value for j, value in row.items() if j not in dependent}
        for i, row in rows.items()
        if i not in dependent
    }
    for block in blocks(kept):
        if is_dominant(block) or _is_sum_of_squares(block, tick):
            continue
        if (bad := first_bad_pivot(block, tick)) is not None:
            shape = "convex" if problem.sense == "min" else "concave"
            raise fault(
                "column", bad, f"has curvature of the wrong sign, so the objective is not {shape}"
            )


def _require_dependent(
    rows: Rows, name: str, weights: Vector, dependent: Mapping[str, Any]
) -> None:
    """If column k of Q is Qw, then xᵀQx stays the same when x gains xₖw and xₖ becomes 0."""
    terms = weights.nonzero_numerators()
    for other in (name, *terms):
        if other not in rows:
            raise fault(
                "column", other, "is named among the dependent columns, but has no entry in Q"
            )
    if any(other in dependent for other in terms):
        raise fault("column", name, "is said to depend on a column that is itself dependent")
    total: dict[str, int] = {}
    for other, weight in (terms | {name: -weights.denominator}).items():
        for i, value in rows[other].items():
            total[i] = total.get(i, 0) + weight * value
    if any(total.values()):
        raise fault("column", name, "of Q is not the stated combination of other columns")


def _is_sum_of_squares(block: Rows, tick: Tick) -> bool:
    """Cholesky's method in integers, on a large multiple of the block.

    A step subtracts the square (root·xₖ + Σ partᵢ·xᵢ)². That leaves a small remainder rᵢ ≥ 0 in
    place of each qₖᵢ, so it also subtracts each rᵢ(xₖ + xᵢ)². Then xₖ is left only in xₖ². Its
    coefficient is not negative: there are n remainders below root, and the pivot is at least
    (root + n)². The parts are rounded, but every subtraction is exact.
    """
    sizes = [row[i].bit_length() for i, row in block.items()]
    shift = max(0, _SPARE_BITS + max(sizes) - 2 * min(sizes))
    rest = {i: {j: value << shift for j, value in row.items()} for i, row in block.items()}
    for _, pivot, line in pivots(rest):
        root = isqrt(max(pivot, 0)) - len(line)
        if root <= 0:
            return False
        parts = {i: value // root for i, value in line.items()}
        subtract_product(rest, parts, parts, tick)
        for i, value in line.items():
            rest[i][i] -= value % root
    return True
