"""Vectors whose entries fall into groups, each with a denominator of its own.

Where a model falls into blocks, each value is short but their common denominator grows with the
model. Over it, the vector would take quadratic time and room.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import gcd, lcm, mpq, mpz

from exactlp.linalg.numbers import (
    CommonDenominator,
    Exact,
    Exacts,
    Indices,
    ScaledNumerators,
    WideFloats,
    bit_lengths,
    denominators_of,
    exacts,
    numerators_of,
)

_ORDINARY_BITS = 1000
# One denominator is quickest to compute with, and is worth this many times the room.
_MOST_GROWTH = 8


class GroupDenominators(CommonDenominator):
    """The entries tops / bottoms, which need not be in lowest terms.

    It serves wherever a `CommonDenominator` does, but `numerators` and `denominator` are worked out
    only when asked for. A path that large models take uses the methods instead.
    """

    def __init__(self, tops: Exacts, bottoms: Exacts) -> None:
        self._tops, self._bottoms = tops, bottoms

    @cached_property
    def denominator(self) -> Exact:
        return lcm(1, *set(self._bottoms))

    @cached_property
    def numerators(self) -> Exacts:  # type: ignore[override]
        numerators: Exacts = self._tops * (self.denominator // self._bottoms)
        return numerators

    @property
    def is_nonzero(self) -> Any:
        return self._tops.astype(bool)

    def longest_bits(self) -> int:
        return int(bit_lengths(self._bottoms).max(initial=1))

    def scaled(self) -> tuple[ScaledNumerators, Exact]:
        return ScaledNumerators(self._tops, self._bottoms), mpz(1)

    @cached_property
    def _rationals(self) -> Exacts:
        return exacts(list(map(mpq, self._tops, self._bottoms)))

    def rationals(self) -> Exacts:
        return self._rationals.copy()

    def wide(self) -> WideFloats:
        return WideFloats.of_quotients(self._tops, self._bottoms)

    def take(self, where: Any) -> CommonDenominator:
        return GroupDenominators(self._tops[where], self._bottoms[where])

    def negated(self) -> CommonDenominator:
        return GroupDenominators(-self._tops, self._bottoms)

    def as_direction(self) -> CommonDenominator:
        return self

    def scattered(self, where: Indices, size: int) -> CommonDenominator:
        return self.written_into(np.full(size, mpz(0), dtype=object), where)

    def written_into(self, known: Exacts, where: Indices) -> CommonDenominator:
        tops, bottoms = numerators_of(known), denominators_of(known)
        tops[where], bottoms[where] = self._tops, self._bottoms
        return GroupDenominators(tops, bottoms)

    def plus(self, other: CommonDenominator) -> CommonDenominator:
        return of_rationals(self._rationals + other.rationals())


def of_quotients(tops: Exacts, bottoms: Exacts) -> CommonDenominator:
    """Over one denominator if that takes little more room, and otherwise in groups."""
    lengths = bit_lengths(bottoms[tops.astype(bool)])
    most_bits = _MOST_GROWTH * int(lengths.sum()) // max(len(lengths), 1)
    distinct, common = sorted(set(bottoms), reverse=True), mpz(1)
    for bottom in distinct:
        common = lcm(common, bottom)
        if common.bit_length() > max(most_bits, _ORDINARY_BITS):
            return GroupDenominators(tops, bottoms)
    factors = {bottom: common // bottom for bottom in distinct}
    return CommonDenominator(tops * exacts(list(map(factors.__getitem__, bottoms))), common)


def of_rationals(values: Exacts) -> CommonDenominator:
    return of_quotients(numerators_of(values), denominators_of(values))


def vector_sum(first: CommonDenominator, second: CommonDenominator) -> CommonDenominator:
    """The sum, in groups if either is."""
    return second.plus(first) if isinstance(second, GroupDenominators) else first.plus(second)


def sum_of_quotients(terms: Iterable[tuple[Exact, Exact]]) -> tuple[Exact, Exact]:
    """The sum of the p/q, over the least common multiple of the q.

    Groups are added in pairs, then pairs of pairs, so that few additions are of long numbers.
    """
    groups: dict[Exact, Exact] = {}
    for p, q in terms:
        groups[q] = groups.get(q, 0) + p
    parts = sorted(groups.items()) or [(mpz(1), mpz(0))]
    while len(parts) > 1:
        sums = []
        for (q, p), (s, r) in zip(parts[::2], parts[1::2], strict=False):
            shared = gcd(q, s)
            u, v = s // shared, q // shared
            sums.append((q * u, p * u + r * v))
        parts = sums + parts[2 * len(sums) :]
    return parts[0][1], parts[0][0]


def dot(weights: CommonDenominator, vector: CommonDenominator) -> Exact:
    used = weights.is_nonzero & vector.is_nonzero
    (first, below_first), (second, below_second) = (
        v.take(used).scaled() for v in (weights, vector)
    )
    products, below = first.numerators * second.numerators, below_first * below_second
    if isinstance(weights, GroupDenominators) or isinstance(vector, GroupDenominators):
        top, bottom = sum_of_quotients(zip(products, first.scales * second.scales, strict=True))
        return mpq(top, bottom * below)
    return mpq(products.sum(), below)
