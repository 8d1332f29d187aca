"""Recover the short fraction that a double stands for: 0.30000000000000004 is 3/10.

A number is changed only if it lies within `ULPS` units in its last place of

- a decimal of at most 8 significant digits,
- a fraction p/q with |p|·q at most 10⁸, or
- such a fraction with |p|·q at most 10⁶, times a power of ten.

Those are so sparse among the doubles that about 2 random ones in 10⁷ are near one. A fraction so
near is a convergent of the number's continued fraction (Legendre's theorem).
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

ULPS = 8
_DIGITS = 8
_HEIGHT, _SCALED_HEIGHT = 10**8, 10**6
_EXACT_INTEGERS = 2**53
_SMALLEST, _LARGEST = 1e-300, 1e300


class Simplified(Fraction):
    """What a number became, marked so that whoever builds the model can count it."""

    __slots__ = ()

    # Entries at one position are added up, and Q is averaged with its transpose. The mark stays.
    def __add__(self, other: Fraction) -> Fraction:  # type: ignore[override]
        return Simplified(Fraction(self) + Fraction(other))

    def __truediv__(self, other: Fraction) -> Fraction:  # type: ignore[override]
        return Simplified(Fraction(self) / Fraction(other))

    __radd__ = __add__  # type: ignore[assignment]


def simplest(value: Fraction) -> Fraction:
    """The much shorter fraction near this value, as a `Simplified`, or else the value itself."""
    p, q = value.as_integer_ratio()
    if (q == 1 and abs(p) <= _EXACT_INTEGERS) or abs(p) * q <= _HEIGHT:
        return value
    short = _short_neighbour(abs(p), q)
    return value if short is None else Simplified(short if p > 0 else -short)


@lru_cache(maxsize=4096)
def _short_neighbour(p: int, q: int) -> Fraction | None:
    value = Fraction(p, q)
    if not _SMALLEST < value < _LARGEST:
        return None
    reach = Fraction(ULPS * math.ulp(p / q))
    text = f"{p / q:.{_DIGITS - 1}e}"
    scale = Fraction(10) ** int(text.partition("e")[2])
    for short in (
        Fraction(text),
        _last_convergent(value, _HEIGHT),
        _last_convergent(value / scale, _SCALED_HEIGHT) * scale,
    ):
        if abs(short - value) <= reach:
            return None if short == value else short
    return None


def _last_convergent(value: Fraction, height: int) -> Fraction:
    """The nearest convergent p/q with p·q at most `height`, or 0."""
    top, bottom = value.as_integer_ratio()
    before, (p, q) = (0, 1), (1, 0)
    while bottom:
        whole, rest = divmod(top, bottom)
        following = whole * p + before[0], whole * q + before[1]
        if following[0] * following[1] > height:
            break
        before, (p, q), top, bottom = (p, q), following, bottom, rest
    return Fraction(p, q) if q else Fraction(0)
