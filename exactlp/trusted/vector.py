"""A rational vector with named entries, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cmp_to_key
from itertools import islice, repeat
from math import lcm
from typing import Any

from exactlp.trusted import limits
from exactlp.trusted.arithmetic import Values
from exactlp.trusted.digits import brief_text
from exactlp.trusted.display import RENDERERS
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Number, fraction, to_fraction

_ORDINARY_BITS = 1000
# One denominator is quickest to compute with, and is worth this many times the room.
_MOST_GROWTH = 8


class Vector(Mapping[str, Fraction]):
    """A read-only mapping from names to fractions, held as integers over their denominators.

    `denominator` is one for all entries, or one for each name. Entries with the same denominator
    form a group. Reducing an entry costs a gcd of long numbers, so it happens only when the entry
    is asked for.
    """

    __slots__ = ("_common", "_denominators", "_numerators")

    def __init__(
        self, numerators: Mapping[str, int] | None = None, denominator: int | Mapping[str, int] = 1
    ) -> None:
        self._numerators = dict(numerators or {})
        self._common: int | None = None
        if isinstance(denominator, Mapping):
            self._denominators = {name: denominator[name] for name in self._numerators}
            given = list(self._denominators.values())
        else:
            self._denominators = dict.fromkeys(self._numerators, denominator)
            self._common, given = denominator, [denominator]
        if not {*map(type, given), *map(type, self._numerators.values())} <= {int}:
            raise TypeError("a Vector is made of Python integers")
        if min(given, default=1) <= 0:
            raise ValueError("the denominator of a Vector must be positive")

    @classmethod
    def from_ratios(cls, ratios: Mapping[str, tuple[int, int]]) -> Vector:
        """From a numerator and a positive denominator for each name."""
        denominators = {name: q for name, (_, q) in ratios.items()}
        distinct = sorted(set(denominators.values()), reverse=True)
        room = _MOST_GROWTH * sum(map(int.bit_length, denominators.values()))
        common = 1
        for denominator in distinct:
            if common % denominator:
                common = lcm(common, denominator)
                bits = common.bit_length()
                if bits > _ORDINARY_BITS:
                    _require_short(bits)
                    if bits * len(ratios) > room:
                        _require_summable(distinct)
                        return cls({name: p for name, (p, _) in ratios.items()}, denominators)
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

    def ratios(self) -> dict[str, tuple[int, int]]:
        """Each nonzero entry's numerator and denominator, not in lowest terms."""
        below = self._denominators
        return {name: (value, below[name]) for name, value in self._numerators.items() if value}

    def in_order(self, names: tuple[str, ...]) -> Values:
        """The entries in the given order, with 0 for an omitted name."""
        numerators = list(map(self._numerators.get, names, repeat(0)))
        if self._common is not None:
            return Values(numerators, [1] * len(names), self._common)
        return Values(numerators, list(map(self._denominators.get, names, repeat(1))), 1)

    # Over one denominator, a vector of many groups takes room in proportion to their number
    # squared. So the next three are not for a path that large models take.

    @property
    def denominator(self) -> int:
        """Positive, and common to all entries."""
        if self._common is None:
            return _common_multiple(sorted(set(self._denominators.values())))
        return self._common

    def numerators(self, names: tuple[str, ...]) -> list[int]:
        """The numerators over `denominator` in the given order, with 0 for an omitted name."""
        return list(map(self._over_one_denominator().get, names, repeat(0)))

    def nonzero_numerators(self) -> dict[str, int]:
        return {name: value for name, value in self._over_one_denominator().items() if value}

    def _over_one_denominator(self) -> dict[str, int]:
        if self._common is not None:
            return self._numerators
        common, ratios = self.denominator, self.ratios()
        limits.SIZE.require(common.bit_length() * len(ratios) // 8, "the size of a vector")
        factors = {q: common // q for q in set(self._denominators.values())}
        return {name: p * factors[q] for name, (p, q) in ratios.items()}

    def __getitem__(self, key: Any) -> Fraction:
        name = _name_of(key)
        return fraction(self._numerators[name], self._denominators[name])

    def __contains__(self, key: object) -> bool:
        return _name_of(key) in self._numerators

    def to_numpy(self, dtype: Any = float) -> Any:
        """The values in order, as the nearest floats. With `dtype=object` they stay exact."""
        return RENDERERS["array"](self, dtype)

    def to_pandas(self, dtype: Any = float) -> Any:
        """The same as a Series, by name."""
        return RENDERERS["series"](self, dtype)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Exact unless a `dtype` is given. numpy would otherwise iterate, and find the names."""
        return self.to_numpy(dtype)

    def __iter__(self) -> Iterator[str]:
        return iter(self._numerators)

    def __len__(self) -> int:
        return len(self._numerators)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vector):
            return super().__eq__(other)
        # An omitted entry is zero, so a certificate equals its own file.
        mine, theirs = self.ratios(), other.ratios()
        return mine.keys() == theirs.keys() and all(
            p * theirs[name][1] == theirs[name][0] * q for name, (p, q) in mine.items()
        )

    def __hash__(self) -> int:
        return hash(frozenset(self.ratios()))

    def __repr__(self) -> str:
        first = islice(self._numerators.items(), 20)
        shown = [f"{name!r}: {brief_text(p, self._denominators[name])}" for name, p in first]
        if len(self) > len(shown):
            shown.append(f"... {len(self) - len(shown)} more")
        return "{" + ", ".join(shown) + "}"


def _name_of(key: Any) -> Any:
    """A variable of a `Builder`, or of another library, stands for its name."""
    return key if isinstance(key, str) else getattr(key, "name", None) or key


def _require_short(bits: int) -> None:
    limits.DIGITS.require(bits * 3 // 10, "the common denominator of a vector")


def _require_summable(denominators: list[int]) -> None:
    """A sum of the entries may be as long as their common denominator, so that has a limit."""
    if sum(map(int.bit_length, denominators)) * 3 // 10 > limits.DIGITS.value:
        _common_multiple(denominators)


def _common_multiple(values: list[int]) -> int:
    if len(values) <= 2:
        common = lcm(*values)
    else:
        half = len(values) // 2
        common = lcm(_common_multiple(values[:half]), _common_multiple(values[half:]))
    _require_short(common.bit_length())
    return common


def largest_first(values: Mapping[str, Fraction]) -> list[str]:
    """The names of the nonzero entries, by size. No long fraction is reduced for it."""
    ratios = Vector.of(values).ratios()

    def compare(first: str, second: str) -> int:
        (p, q), (r, s) = ratios[first], ratios[second]
        return abs(r) - abs(p) if q == s else abs(r) * q - abs(p) * s

    return sorted(ratios, key=cmp_to_key(compare))
