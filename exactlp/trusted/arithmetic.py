"""The checker's own arithmetic. The search shares none of it.

A number is a pair of integers (p, q) with q > 0 that stands for p/q. Pairs are not reduced, because
a gcd for every addition is what makes exact arithmetic slow.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple, TypeAlias

from exactlp.trusted.matrix import Entry

Ratio: TypeAlias = tuple[int, int]


class Values(NamedTuple):
    """A vector whose entry k is numerators[k] / (scales[k] * denominator)."""

    numerators: list[int]
    scales: list[int]
    denominator: int

    def at(self, index: int) -> Ratio:
        return self.numerators[index], self.scales[index] * self.denominator

    def nonzeros(self) -> Iterator[tuple[int, int]]:
        """The index of each nonzero entry, and an integer with its sign."""
        return ((index, value) for index, value in enumerate(self.numerators) if value)


def product(entries: Iterable[Entry], vector: Values, size: int) -> Values:
    """Entry i of the result sums a * numerators[j] / denominator over the entries (i, j, a).

    The vector's scales are not applied: they are all 1, or the caller has put them into `a`.
    """
    totals, scales, numerators = [0] * size, [1] * size, vector.numerators
    for i, j, coefficient in entries:
        if numerator := numerators[j]:
            p, q = coefficient.as_integer_ratio()
            scale = scales[i]
            if scale % q:  # widen this sum's scale to a multiple of q
                factor = q // gcd(scale, q)
                totals[i] *= factor
                scales[i] = scale = scale * factor
            totals[i] += p * (scale // q) * numerator
    return Values(totals, scales, vector.denominator)


def dot(terms: Iterable[tuple[int, Fraction]], vector: Values) -> Ratio:
    """The sum of a times entry j of the vector, over the terms (j, a)."""
    scales = vector.scales
    entries = ((0, j, a if scales[j] == 1 else Fraction(a, scales[j])) for j, a in terms)
    return product(entries, vector, 1).at(0)


def inner(first: Values, second: Values) -> Ratio:
    terms = ((j, Fraction(value, first.scales[j])) for j, value in first.nonzeros())
    p, q = dot(terms, second)
    return p, q * first.denominator


def subtracted_from(constants: Sequence[Fraction], vector: Values) -> Values:
    """constants - vector."""
    numerators, scales = [], []
    for constant, value, scale in zip(constants, vector.numerators, vector.scales, strict=True):
        p, q = constant.as_integer_ratio()
        numerators.append(p * scale * vector.denominator - q * value)
        scales.append(q * scale)
    return Values(numerators, scales, vector.denominator)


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
