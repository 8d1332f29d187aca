"""A rational vector with named entries, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice
from math import lcm

from exactlp.trusted import limits
from exactlp.trusted.digits import brief_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Number, fraction, to_fraction

_ORDINARY_BITS = 1000


class Vector(Mapping[str, Fraction]):
    """A read-only mapping from names to fractions, held as integers over one denominator.

    Reducing an entry costs a gcd of long numbers, so it happens only when the entry is asked for.
    """

    __slots__ = ("_denominator", "_numerators")

    def __init__(self, numerators: Mapping[str, int] | None = None, denominator: int = 1) -> None:
        self._numerators = dict(numerators or {})
        self._denominator = denominator
        if not {type(denominator), *map(type, self._numerators.values())} <= {int}:
            raise TypeError("a Vector is made of Python integers")
        if denominator <= 0:
            raise ValueError("the denominator of a Vector must be positive")

    @classmethod
    def from_ratios(cls, ratios: Mapping[str, tuple[int, int]]) -> Vector:
        """From a numerator and a positive denominator for each name."""
        distinct = {denominator for _, denominator in ratios.values()}
        common = 1
        for denominator in sorted(distinct, reverse=True):
            if common % denominator:
                common = lcm(common, denominator)
                if (bits := common.bit_length()) > _ORDINARY_BITS:
                    limits.DIGITS.require(bits * 3 // 10, "the common denominator of a vector")
                    limits.SIZE.require(bits * len(ratios) // 8, "the size of a vector")
        factors = {denominator: common // denominator for denominator in distinct}
        return cls({name: p * factors[q] for name, (p, q) in ratios.items()}, common)

    @classmethod
    def of(cls, values: Mapping[str, Number]) -> Vector:
        if isinstance(values, Vector):
            return values
        if not hasattr(values, "items"):
            raise InputError(
                f"expected a mapping from names to numbers, not {type(values).__name__}"
            )
        return cls.from_ratios({k: to_fraction(v).as_integer_ratio() for k, v in values.items()})

    @property
    def denominator(self) -> int:
        """Positive, and common to all entries."""
        return self._denominator

    def numerators(self, names: tuple[str, ...]) -> list[int]:
        """The numerators in the given order, with 0 for an omitted name."""
        find = self._numerators.get
        return [find(name, 0) for name in names]

    def nonzero_numerators(self) -> dict[str, int]:
        return {name: value for name, value in self._numerators.items() if value}

    def __getitem__(self, name: str) -> Fraction:
        return fraction(self._numerators[name], self._denominator)

    def __contains__(self, name: object) -> bool:
        return name in self._numerators

    def __iter__(self) -> Iterator[str]:
        return iter(self._numerators)

    def __len__(self) -> int:
        return len(self._numerators)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vector):
            return super().__eq__(other)
        # An omitted entry is zero, so a certificate equals its own file.
        mine, theirs = self.nonzero_numerators(), other.nonzero_numerators()
        return mine.keys() == theirs.keys() and all(
            value * other._denominator == theirs[name] * self._denominator
            for name, value in mine.items()
        )

    def __hash__(self) -> int:
        return hash(frozenset(self.nonzero_numerators()))

    def __repr__(self) -> str:
        first = islice(self._numerators.items(), 20)
        shown = [f"{name!r}: {brief_text(value, self._denominator)}" for name, value in first]
        if len(self) > len(shown):
            shown.append(f"... {len(self) - len(shown)} more")
        return "{" + ", ".join(shown) + "}"


def largest_first(values: Mapping[str, Fraction]) -> list[str]:
    """The names of the nonzero entries, by size. No long fraction is reduced for it."""
    numerators = Vector.of(values).nonzero_numerators()
    return sorted(numerators, key=lambda name: -abs(numerators[name]))
