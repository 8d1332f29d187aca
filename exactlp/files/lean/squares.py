"""The quadratic part of an objective as a sum of squares, which is how Lean sees that it is convex.

Nothing here is trusted, since Lean multiplies the squares out. Where the objective is not convex
they do not add up to it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import isqrt, lcm
from typing import Any, TypeAlias

from exactlp.trusted.problem import Problem, sense_sign

# A symmetric matrix by rows, and a weight with the linear form that is squared.
_Matrix: TypeAlias = dict[int, dict[int, Any]]
_Square: TypeAlias = tuple[Any, dict[int, Any]]
# Up to this many columns, exact elimination gives short numbers.
_SMALL = 16
_SPARE_BITS = 170


def sum_of_squares(
    problem: Problem, dependent: Mapping[str, Mapping[str, Fraction]]
) -> list[tuple[Fraction, list[tuple[int, Fraction]]]]:
    """Pairs (w, f) with w ≥ 0 and Σ w·f(x)² = ½xᵀQx, or its negative in a maximisation.

    If column k of Q is Qv, the value stays the same when x gains xₖv and xₖ becomes 0. So the
    `dependent` columns are left out at first, and then put into each square in that way.
    """
    index = {name: j for j, name in enumerate(problem.column_names)}
    stands_for: _Matrix = {}
    for name, weights in dependent.items():
        for other, weight in weights.items():
            if weight and name in index and other in index:
                stands_for.setdefault(index[other], {})[index[name]] = weight
    left_out = {index.get(name) for name in dependent}
    scale = lcm(*{q.denominator for q in problem.quadratic.values})
    matrix: _Matrix = {}
    for i, j, q in problem.quadratic:
        if i not in left_out and j not in left_out:
            matrix.setdefault(i, {})[j] = int(q * scale) * sense_sign(problem)
    return [
        (Fraction(weight, 2 * scale), _substituted(form, stands_for))
        for block in _blocks(matrix)
        for weight, form in _squares(block)
        if weight
    ]


def _substituted(form: dict[int, Any], stands_for: _Matrix) -> list[tuple[int, Fraction]]:
    total = dict(form)
    for j, a in form.items():
        for k, weight in stands_for.get(j, {}).items():
            total[k] = total.get(k, 0) + a * weight
    return [(j, Fraction(a)) for j, a in total.items() if a]


def _blocks(matrix: _Matrix) -> Iterator[_Matrix]:
    """The parts that share no column. This empties the matrix."""
    for start in list(matrix):
        block, reached = {}, [start]
        for i in reached:
            if i in matrix:
                block[i] = matrix.pop(i)
                reached.extend(block[i])
        yield block


def _squares(block: _Matrix) -> list[_Square]:
    dominant: list[_Square] = []
    for i, row in block.items():
        dominant.append((2 * row.get(i, 0) - sum(map(abs, row.values())), {i: 1}))
        dominant += [(abs(q), {i: 1, j: 1 if q > 0 else -1}) for j, q in row.items() if i < j]
    if all(weight >= 0 for weight, _ in dominant):
        return dominant
    return (len(block) > _SMALL and _rounded_squares(block)) or _exact_squares(block)


def _exact_squares(block: _Matrix) -> list[_Square]:
    """Complete the square in one variable after another."""
    squares: list[_Square] = []
    for k, pivot, row in _pivots(block):
        if pivot > 0:
            form = {i: Fraction(q, pivot) for i, q in row.items()}
            _subtract(block, form, row)
            squares.append((pivot, {k: 1} | form))
        elif pivot or row:
            break
    return squares


def _rounded_squares(block: _Matrix) -> list[_Square]:
    """The same in integers, on a large multiple of the block. It fails, with [], near singularity.

    What rounding leaves of an entry, r ≥ 0, is part of a square r·(xₖ + xᵢ)² of its own.
    """
    bits = [row.get(i, 0).bit_length() for i, row in block.items()]
    factor = 2 ** max(0, _SPARE_BITS + max(bits) - 2 * min(bits))
    rest = {i: {j: q * factor for j, q in row.items()} for i, row in block.items()}
    squares: list[_Square] = []
    for k, pivot, row in _pivots(rest):
        if (root := isqrt(max(pivot, 0)) - len(row)) <= 0:
            return []
        form = {i: q // root for i, q in row.items()}
        _subtract(rest, form, form)
        squares.append((1, {k: root} | form))
        for i, q in row.items():
            squares.append((q % root, {k: 1, i: 1}))
            rest[i][i] -= q % root
        squares.append((pivot - root**2 - sum(q % root for q in row.values()), {k: 1}))
    return [(Fraction(weight, factor), form) for weight, form in squares]


def _pivots(rest: _Matrix) -> Iterator[tuple[int, Any, dict[int, Any]]]:
    """Remove the shortest row and its column, and give its index, diagonal and other nonzeros."""
    lengths = [(len(row), k) for k, row in rest.items()]
    heapify(lengths)
    while lengths:
        length, k = heappop(lengths)
        if k not in rest or len(rest[k]) != length:
            continue
        row = rest.pop(k)
        diagonal = row.pop(k, 0)
        for i in row:
            rest[i].pop(k)
        yield k, diagonal, {i: q for i, q in row.items() if q}
        for i in row:
            heappush(lengths, (len(rest[i]), i))


def _subtract(rest: _Matrix, left: dict[int, Any], right: dict[int, Any]) -> None:
    for i, a in left.items():
        row = rest[i]
        for j, b in right.items():
            row[j] = row.get(j, 0) - a * b
