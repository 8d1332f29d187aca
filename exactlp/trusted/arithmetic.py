"""The checker's own arithmetic. The search shares none of it.

A number is a pair of integers (p, q) with q > 0 that stands for p/q. Pairs are not reduced, because
a gcd for every addition is what makes exact arithmetic slow.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import compress
from math import gcd
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from exactlp.trusted.matrix import Entry

Ratio: TypeAlias = tuple[int, int]

_UNRELATED_GROWTH = 16  # decides only how long a sum takes


class Values(NamedTuple):
    """A vector whose entry k is numerators[k] / (scales[k] * denominator).

    Entries with the same scale form a group. Only within a group do the numerators compare.
    """

    numerators: list[int]
    scales: list[int]
    denominator: int

    def at(self, index: int) -> Ratio:
        return self.numerators[index], self.scales[index] * self.denominator

    def compare(self, index: int, other: Fraction) -> int:
        """An integer with the sign of the entry minus `other`."""
        p, q = other.as_integer_ratio()
        return self.numerators[index] * q - p * self.scales[index] * self.denominator

    def nonzeros(self) -> Iterator[tuple[int, int]]:
        """The index of each nonzero entry, and an integer with its sign."""
        return compress(enumerate(self.numerators), self.numerators)


def product(entries: Iterable[Entry], vector: Values, size: int) -> Values:
    """Entry i of the result sums a times entry j of the vector, over the entries (i, j, a)."""
    numerators, scales, denominator = vector
    if scales.count(1) == len(scales):
        return Values(*_sums(entries, numerators, size), denominator)
    # Each row is summed over each group apart, and those parts are then added up.
    parts: dict[tuple[int, int], int] = {}
    by_part = [
        (parts.setdefault((i, scales[j]), len(parts)), j, a) for i, j, a in entries if numerators[j]
    ]
    tops, bottoms = _sums(by_part, numerators, len(parts))
    terms: list[list[Ratio]] = [[] for _ in range(size)]
    for (i, scale), part in parts.items():
        terms[i].append((tops[part], bottoms[part] * scale))
    totals = list(map(total, terms))
    return Values([p for p, _ in totals], [q for _, q in totals], denominator)


def _sums(entries: Iterable[Entry], integers: list[int], size: int) -> tuple[list[int], list[int]]:
    """The product with a vector of integers, as numerators and their denominators."""
    totals, scales = [0] * size, [1] * size
    for i, j, coefficient in entries:
        if integer := integers[j]:
            p, q = coefficient.as_integer_ratio()
            scale = scales[i]
            if scale == q:
                totals[i] += p * integer
                continue
            if scale % q:  # widen this sum's scale to a multiple of q
                factor = q // gcd(scale, q)
                totals[i] *= factor
                scales[i] = scale = scale * factor
            totals[i] += p * (scale // q) * integer
    return totals, scales


def total(terms: list[Ratio]) -> Ratio:
    """The sum, taken in pairs, then pairs of pairs, so that few additions are of long numbers."""
    if len(terms) < 2:
        return terms[0] if terms else (0, 1)
    terms = sorted(terms, key=itemgetter(1))
    # Denominators far longer than any term's have little in common, and a gcd would not pay.
    most_bits = _UNRELATED_GROWTH * max(q for _, q in terms).bit_length()
    while len(terms) > 1:
        sums = []
        for (p, q), (r, s) in zip(terms[::2], terms[1::2], strict=False):
            shared = gcd(q, s) if q.bit_length() < most_bits else 1
            u, v = s // shared, q // shared
            sums.append((p * u + r * v, q * u))
        terms = sums + terms[2 * len(sums) :]
    return terms[0]


def dot(terms: Iterable[tuple[int, Fraction]], vector: Values) -> Ratio:
    """The sum of a times entry j of the vector, over the terms (j, a)."""
    return product(((0, j, a) for j, a in terms), vector, 1).at(0)


def inner(first: Values, second: Values) -> Ratio:
    by_scale: dict[int, int] = {}
    for j, value in first.nonzeros():
        scale = first.scales[j] * second.scales[j]
        by_scale[scale] = by_scale.get(scale, 0) + value * second.numerators[j]
    p, q = total([(value, scale) for scale, value in by_scale.items()])
    return p, q * first.denominator * second.denominator


def residual(constants: Sequence[Fraction], entries: Iterable[Entry], vector: Values) -> Values:
    """constants - product(entries, vector). It works in place, as a copy can take a gigabyte."""
    numerators, scales, denominator = result = product(entries, vector, len(constants))
    for i, constant in enumerate(constants):
        p, q = constant.as_integer_ratio()
        numerators[i] = p * scales[i] * denominator - q * numerators[i] if p else -numerators[i]
        scales[i] *= q
    return result


def vector_sum(first: Values, second: Values) -> Values:
    shared = gcd(first.denominator, second.denominator)
    u, v = second.denominator // shared, first.denominator // shared
    terms = zip(first.numerators, first.scales, second.numerators, second.scales, strict=True)
    numerators = [a * t * u + b * s * v for a, s, b, t in terms]
    scales = [s * t for s, t in zip(first.scales, second.scales, strict=True)]
    return Values(numerators, scales, first.denominator * u)


def add(first: Ratio, second: Ratio) -> Ratio:
    return first[0] * second[1] + second[0] * first[1], first[1] * second[1]


def minus(value: Ratio, other: Fraction) -> Ratio:
    p, q = other.as_integer_ratio()
    return value[0] * q - p * value[1], value[1] * q


def compare(value: Ratio, other: Fraction) -> int:
    """An integer with the sign of value - other."""
    p, q = other.as_integer_ratio()
    return value[0] * q - p * value[1]
