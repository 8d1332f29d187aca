"""Arrays of exact numbers, and their float images at any magnitude."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from numbers import Rational
from operator import attrgetter, itemgetter, truediv
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import bit_length, gcd, lcm, mpq, mpz
from numpy.typing import NDArray

from exactlp.trusted.digits import LONG_BITS
from exactlp.trusted.numbers import LongFraction, fraction

Exact: TypeAlias = Any  # an mpz or an mpq; gmpy2 ships no types
Exacts: TypeAlias = NDArray[np.object_]
Doubles: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


_NEAR_UNDERFLOW = 1e-300
_LEADING_BITS = 128
_ZERO = mpz(0)


def exacts(values: Sequence[Exact]) -> Exacts:
    return np.fromiter(values, dtype=object, count=len(values))


def zeros(size: int) -> Exacts:
    values = np.empty(size, dtype=object)
    values.fill(_ZERO)
    return values


@Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` trusts a `Rational` to be reduced, and Python's own gcd takes quadratic time."""

    numerator: int
    denominator: int


def to_public(value: Exact) -> Fraction:
    numerator, denominator = int(value.numerator), int(value.denominator)
    if denominator.bit_length() < LONG_BITS:
        return fraction(numerator, denominator)
    return LongFraction(_LowestTerms(numerator, denominator))  # type: ignore[call-overload,no-any-return]


def to_exact(value: Fraction) -> Exact:
    return mpq(*value.as_integer_ratio())


def numerators_of(values: Exacts) -> Exacts:
    return np.fromiter(map(attrgetter("numerator"), values), dtype=object, count=len(values))


def denominators_of(values: Exacts) -> Exacts:
    return np.fromiter(map(attrgetter("denominator"), values), dtype=object, count=len(values))


def bit_lengths(integers: Exacts) -> Indices:
    return np.fromiter(map(bit_length, integers), np.int64, len(integers))


class WideFloats(NamedTuple):
    """The values mantissa * 2**exponent, as from frexp, but with exponents of any size."""

    mantissa: Doubles
    exponent: Indices

    @classmethod
    def of_quotients(cls, numerators: Iterable[Exact], denominators: Iterable[Exact]) -> WideFloats:
        """Correctly rounded, so a decimal becomes the same double as in any float solver."""
        tops, bottoms = list(map(int, numerators)), list(map(int, denominators))
        shifts = np.zeros(len(tops), dtype=np.int64)
        try:
            quotients = np.fromiter(map(truediv, tops, bottoms), np.float64, len(tops))
        except OverflowError:
            quotients = np.zeros(len(tops))
        for k in np.flatnonzero(np.abs(quotients) < _NEAR_UNDERFLOW).tolist():
            if p := tops[k]:
                q = bottoms[k]
                shifts[k] = shift = p.bit_length() - q.bit_length()
                quotients[k] = p / (q << shift) if shift > 0 else (p << -shift) / q
        mantissa, exponent = np.frexp(quotients)
        return cls(mantissa, exponent + shifts)

    @classmethod
    def of_long_quotients(cls, numerators: Exacts, denominators: Exacts) -> WideFloats:
        """From the leading bits alone, so the last bit may be off. Signs and zeros are exact."""
        if not len(denominators) or denominators[0].bit_length() < LONG_BITS:
            return cls.of_quotients(numerators, denominators)
        cuts = [
            np.maximum(bit_lengths(part) - _LEADING_BITS, 0) for part in (numerators, denominators)
        ]
        leading = numerators >> cuts[0].astype(object), denominators >> cuts[1].astype(object)
        return cls.of_quotients(*leading).shifted(cuts[0] - cuts[1])

    def take(self, where: Any) -> WideFloats:
        return WideFloats(self.mantissa[where], self.exponent[where])

    def shifted(self, bits: Indices | int) -> WideFloats:
        return WideFloats(self.mantissa, self.exponent + bits)

    def doubles(self, largest_exponent: int = 1000) -> Doubles:
        """Plain floats. What is too large saturates, and what is too small becomes 0."""
        exponent = np.minimum(self.exponent, largest_exponent)
        mantissa = np.where(exponent < -1000, 0.0, self.mantissa)
        return np.ldexp(mantissa, np.maximum(exponent, -1000).astype(np.int32))

    def largest_exponent(self) -> int | None:
        """None if every value is 0."""
        exponents = self.exponent[self.mantissa != 0]
        return int(exponents.max()) if len(exponents) else None


class RationalArray(NamedTuple):
    """Exact values beside their float images.

    `words`, if it is there, holds each value's numerator and denominator as int64.
    """

    exact: Exacts
    wide: WideFloats
    words: tuple[Indices, Indices] | None = None

    @classmethod
    def of(cls, values: Sequence[Exact | Fraction | None]) -> RationalArray:
        """None counts as 0. Readers share equal numbers, so each object is converted only once."""
        identities = np.fromiter(map(id, values), dtype=np.uint64, count=len(values))
        distinct, codes = np.unique(identities, return_inverse=True)
        examples = np.zeros(len(distinct), dtype=np.int64)
        examples[codes] = np.arange(len(values))
        pairs = [
            (0, 1) if (value := values[k]) is None else value.as_integer_ratio()
            for k in examples.tolist()
        ]
        tops, bottoms = list(map(itemgetter(0), pairs)), list(map(itemgetter(1), pairs))
        words = _words(tops, bottoms)
        if words is None or any(np.any((part >= 2**53) | (part <= -(2**53))) for part in words):
            wide = WideFloats.of_quotients(tops, bottoms)
        else:  # both are exact as doubles, so their quotient is correctly rounded
            mantissa, exponent = np.frexp(words[0] / words[1])
            wide = WideFloats(mantissa, exponent.astype(np.int64))
        return cls(exacts(list(map(mpq, tops, bottoms))), wide, words).take(codes)

    @classmethod
    def joined(cls, *parts: RationalArray) -> RationalArray:
        wide = WideFloats(
            np.concatenate([part.wide.mantissa for part in parts]),
            np.concatenate([part.wide.exponent for part in parts]),
        )
        return cls(np.concatenate([part.exact for part in parts]), wide)

    @classmethod
    def integers(cls, values: NDArray[Any]) -> RationalArray:
        distinct, codes = np.unique(values.astype(np.int64), return_inverse=True)
        return cls.of(distinct.tolist()).take(codes)

    @classmethod
    def filled(cls, size: int, value: int) -> RationalArray:
        return cls.of([value]).take(np.zeros(size, dtype=np.int64))

    def take(self, where: Any) -> RationalArray:
        words = self.words and (self.words[0][where], self.words[1][where])
        return RationalArray(self.exact[where], self.wide.take(where), words)

    def negated(self) -> RationalArray:
        return RationalArray(-self.exact, WideFloats(-self.wide.mantissa, self.wide.exponent))

    def sizes(self) -> RationalArray:
        wide = WideFloats(np.abs(self.wide.mantissa), self.wide.exponent)
        return RationalArray(np.abs(self.exact), wide)

    def in_words(self) -> tuple[Indices, Indices] | None:
        """The numerators and the denominators as int64, or None if one does not fit."""
        return self.words or _words(numerators_of(self.exact), denominators_of(self.exact))

    @property
    def is_nonzero(self) -> Mask:
        return np.not_equal(self.wide.mantissa, 0)


def _words(tops: Collection[Exact], bottoms: Collection[Exact]) -> tuple[Indices, Indices] | None:
    try:
        return np.fromiter(tops, np.int64, len(tops)), np.fromiter(bottoms, np.int64, len(tops))
    except OverflowError:
        return None


class CommonDenominator:
    """A vector of integers over one positive denominator."""

    def __init__(self, numerators: Exacts, denominator: Exact) -> None:
        self.numerators, self.denominator = numerators, denominator

    @classmethod
    def of(cls, values: Exacts) -> CommonDenominator:
        denominators = denominators_of(values)
        common = lcm(1, *set(denominators))
        numerators = numerators_of(values)
        return cls(numerators if common == 1 else numerators * (common // denominators), common)

    @property
    def is_nonzero(self) -> Mask:
        return self.numerators.astype(bool)

    def longest_bits(self) -> int:
        """The length of the longest denominator that is held."""
        return int(self.denominator.bit_length())

    def scaled(self) -> tuple[ScaledNumerators, Exact]:
        """The entries, and the denominator that they all share."""
        return ScaledNumerators.whole(self.numerators), self.denominator

    def rationals(self) -> Exacts:
        return exacts([mpq(value, self.denominator) for value in self.numerators])

    def wide(self) -> WideFloats:
        denominators = np.full(len(self.numerators), self.denominator, dtype=object)
        return WideFloats.of_long_quotients(self.numerators, denominators)

    def take(self, where: Any) -> CommonDenominator:
        return CommonDenominator(self.numerators[where], self.denominator)

    def negated(self) -> CommonDenominator:
        return CommonDenominator(-self.numerators, self.denominator)

    def smallest_integers(self) -> CommonDenominator:
        """The positive multiple that is easiest to read, for a direction."""
        return CommonDenominator(self.numerators // (gcd(0, *self.numerators) or 1), mpz(1))

    def as_direction(self) -> CommonDenominator:
        """A positive multiple that is easy to read, and takes no more room."""
        return self.smallest_integers()

    def scattered(self, where: Indices, size: int) -> CommonDenominator:
        numerators = zeros(size)
        numerators[where] = self.numerators
        return CommonDenominator(numerators, self.denominator)

    def written_into(self, known: Exacts, where: Indices) -> CommonDenominator:
        """These values at the given positions of `known`, which must be 0 there."""
        used = np.flatnonzero(known)
        if not len(used):
            return self.scattered(where, len(known))
        rest = CommonDenominator.of(known[used]).scattered(used, len(known))
        return self.scattered(where, len(known)).plus(rest)

    def plus(self, other: CommonDenominator) -> CommonDenominator:
        common = lcm(self.denominator, other.denominator)
        mine, theirs = common // self.denominator, common // other.denominator
        numerators = self.numerators.copy() if mine == 1 else self.numerators * mine
        changed = np.flatnonzero(other.numerators)
        numerators[changed] += other.numerators[changed] * theirs
        return CommonDenominator(numerators, common)


class ScaledNumerators(NamedTuple):
    """Integers, each over a scale of its own, and all over a denominator kept elsewhere."""

    numerators: Exacts
    scales: Exacts

    @classmethod
    def whole(cls, numerators: Exacts) -> ScaledNumerators:
        return cls(numerators, np.full(len(numerators), mpz(1), dtype=object))

    def then(self, other: ScaledNumerators) -> ScaledNumerators:
        return ScaledNumerators(*map(np.concatenate, zip(self, other, strict=True)))

    def rationals(self, denominator: Exact = 1) -> Exacts:
        return exacts(list(map(mpq, self.numerators, self.scales * denominator)))

    def quotients(self, denominator: Exact) -> CommonDenominator:
        common = lcm(1, *set(self.scales))
        return CommonDenominator(self.numerators * (common // self.scales), common * denominator)


def doubles(values: NDArray[Any]) -> Doubles:
    """Rationals or floats as floats, in which what is too large saturates."""
    if values.dtype == object:
        return RationalArray.of(values.tolist()).wide.doubles()
    return values.astype(np.float64, copy=False)
