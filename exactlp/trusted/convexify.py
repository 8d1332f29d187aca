"""The δ of `Problem.convexified`: the least power of ten that makes Q + δI semidefinite.

Only integers are used, so every machine finds the same δ. It decides which model is meant, and
proves nothing: the checker still tests the convexity of that model.

A small block of Q is tested exactly. A large one is tested by Cholesky's method in fixed point,
with enough bits that rounding is far below the δ being tried.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from operator import mul

from exactlp.trusted.digits import rough
from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.symmetric import (
    Rows,
    blocks,
    first_bad_pivot,
    integer_rows,
    is_dominant,
    pivots,
    subtract_product,
)

# δ may be at most this share of Q's largest entry.
LARGEST_SHARE = Fraction(1, 10**9)
_TEN = Fraction(10)
_SMALL = 12
# A large block that needs less than this share of its largest entry is taken to need nothing.
_NEGLIGIBLE = Fraction(1, 10**60)
# Rounded doubles need about this share. Tests that fail end early, so the search starts below it.
_USUAL = Fraction(1, 10**18)
_SPARE_BITS = 30


def diagonal_shift(quadratic: Matrix, names: tuple[str, ...], sign: int) -> Fraction:
    """δ for sign·Q, or 0 if that is semidefinite. Raises `InputError` if δ would be too large."""
    if not quadratic:
        return Fraction(0)
    rows = integer_rows(quadratic, names, sign)
    largest = max(map(abs, quadratic.values))
    unit = largest / _largest(rows)
    doubtful = [block for block in blocks(rows) if not _is_semidefinite(block, Fraction(0))]
    if not doubtful:
        return Fraction(0)

    def suffices(exponent: int) -> bool:
        return all(_is_semidefinite(block, _TEN**exponent / unit) for block in doubtful)

    low = exponent_below(largest * _USUAL)
    high = next(filter(suffices, range(low, exponent_below(largest * LARGEST_SHARE) + 1)), None)
    if high is None:
        shape = "convex" if sign > 0 else "concave"
        raise InputError(
            f"the objective is not {shape}, and by more than rounding explains: --convexify moves "
            f"the diagonal of Q by at most 1e-9 of its largest entry, which is {rough(largest)}"
        )
    if high > low:
        return _TEN**high
    low = next(exponent for exponent in _ever_lower(high) if not suffices(exponent))
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return _TEN**high


def exponent_below(value: Fraction) -> int:
    """The greatest k for which 10ᵏ is at most this positive value."""
    exponent = math.floor(math.log10(value.numerator) - math.log10(value.denominator)) + 1
    while _TEN**exponent > value:
        exponent -= 1
    return exponent


def _ever_lower(start: int) -> Iterator[int]:
    step = 1
    while True:
        yield start - step
        step *= 2


def _largest(rows: Rows) -> int:
    return int(max(abs(value) for row in rows.values() for value in row.values()))


def _is_semidefinite(block: Rows, shift: Fraction) -> bool:
    """Whether block + shift·I is. For a large block, a shift within 0.1% of the least may fail."""
    if is_dominant(block):
        return True
    if len(block) <= _SMALL:
        exact = {i: row | {i: row[i] + shift} for i, row in block.items()}
        return first_bad_pivot(exact, lambda: None) is None
    largest = _largest(block)
    shift = max(shift * Fraction(999, 1000), largest * _NEGLIGIBLE)
    # The factor's entries have this many bits, and are wrong by about 1.
    bits = math.ceil(largest / shift).bit_length() + len(block).bit_length() + _SPARE_BITS
    scale = Fraction(4**bits, 1 << largest.bit_length())
    p, q = scale.as_integer_ratio()
    rest = {i: {j: value * p // q for j, value in row.items()} for i, row in block.items()}
    for i, row in rest.items():
        row[i] += math.floor(shift * scale)
    return _has_cholesky_factor(rest)


def _has_cholesky_factor(rest: Rows) -> bool:
    """Sparse steps until what is left is dense. Consumes the matrix."""
    for _, pivot, line in pivots(rest):
        if pivot <= 0:
            return False
        root = math.isqrt(pivot)
        parts = {i: value // root for i, value in line.items()}
        subtract_product(rest, parts, parts, lambda: None)
        if 2 * len(line) > len(rest):
            break
    factor: dict[str, list[int]] = {}
    for i, row in rest.items():
        entries: list[int] = []
        for j, earlier in factor.items():
            entries.append((row.get(j, 0) - sum(map(mul, entries, earlier))) // earlier[-1])
        pivot = row[i] - sum(map(mul, entries, entries))
        if pivot <= 0:
            return False
        factor[i] = [*entries, math.isqrt(pivot)]
    return True
