"""Weighted sums of rows in rationals, for where the allowances of `safe.py` are too coarse."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from gmpy2 import lcm, mpq, mpz

from exactlp.linalg.numbers import Doubles, Exact
from exactlp.solver.integer.rows import Row
from exactlp.trusted.steps import Terms

_LARGEST_DENOMINATOR = 10**6


class ExactWeights(NamedTuple):
    """Integers, by the rows' numbers in the proof. Those rows have `entries`."""

    pairs: Terms
    entries: int

    @classmethod
    def of(cls, rows: Sequence[Row], y: Mapping[int, Exact]) -> ExactWeights:
        """The least whole multiple of y, which is by position in `rows`."""
        used = [i for i, value in y.items() if value]
        values = whole_multiple([y[i] for i in used])
        pairs = [(rows[i].number, value) for i, value in zip(used, values, strict=True)]
        return cls(pairs, sum(len(rows[i].terms) for i in used))

    def terms(self) -> Terms:
        return self.pairs


def whole_multiple(values: Iterable[Exact]) -> list[int]:
    """The least positive multiple of the values that is whole."""
    values = list(values)
    scale = mpz(1)
    for value in values:
        scale = lcm(scale, value.denominator)
    whole = [int(value * scale) for value in values]
    divisor = math.gcd(*whole) or 1
    return [value // divisor for value in whole]


def common_step(values: Iterable[Exact]) -> Exact:
    """The greatest number of which each value is a whole multiple; 0 if there is no value."""
    values = list(values)
    top = math.gcd(*(int(value.numerator) for value in values))
    return mpq(top, math.lcm(*{int(value.denominator) for value in values}))


class ExactSum(NamedTuple):
    """The weighted rows give aᵀx ≥ b. `excess` is b less the greatest aᵀx within the bounds.

    It leaves out the `unbounded` columns, whose terms have no greatest value.
    """

    a: dict[int, Exact]
    excess: Exact
    unbounded: list[int]


def exact_sum(
    rows: Sequence[Row], y: Mapping[int, Exact], lower: Sequence[Exact], upper: Sequence[Exact]
) -> ExactSum | None:
    """None if a row lacks the side that its multiplier needs."""
    a: dict[int, Exact] = {}
    excess, unbounded = mpq(0), []
    for i, weight in y.items():
        if (side := rows[i].lower if weight > 0 else rows[i].upper) is None:
            return None
        excess += weight * side
        for j, value in rows[i].terms.items():
            a[j] = a.get(j, 0) + weight * value
    for j, value in a.items():
        if value:
            if (bound := upper[j] if value > 0 else lower[j]) is None:
                unbounded.append(j)
            else:
                excess -= value * bound
    return ExactSum(a, excess, unbounded)


def small_fractions(y: Doubles, sizes: Doubles) -> dict[int, Exact] | None:
    """The exact multipliers that y stands for, if they are short. `sizes` are those of the rows."""
    weighted = np.abs(y) * sizes
    used = np.flatnonzero(weighted > 1e-11 * weighted.max())
    if not len(used):
        return None
    unit = abs(y[0]) or np.abs(y[used]).min()
    found, scale = {}, 1
    for i, value in zip(used.tolist(), (y[used] / unit).tolist(), strict=True):
        if abs(value * scale - round(value * scale)) > 1e-10 * abs(value * scale):
            guess = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
            scale = math.lcm(scale, guess.denominator)
            if scale.bit_length() > 40 or abs(guess - value) > 1e-9 * abs(value):
                return None
        found[i] = mpq(round(value * scale), scale)
    return found
