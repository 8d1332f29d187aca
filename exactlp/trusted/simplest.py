"""Recover the short fraction that a double stands for: 0.30000000000000004 is 3/10.

A number is changed only if it lies within `ULPS` units in its last place of

- a decimal of at most 8 significant digits,
- a fraction p/q with |p|·q at most 10⁸, or
- such a fraction with |p|·q at most 10⁶, times a power of ten.

The result of one division is rounded only once, so there |p|·q may be up to 10⁹. All these are so
sparse among the doubles that about 3 random ones in 10⁷ are near one. A fraction so near is a
convergent of the number's continued fraction (Legendre's theorem).
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

ULPS = 8
_DIGITS = 8
_HEIGHT, _SCALED_HEIGHT, _QUOTIENT_HEIGHT = 10**8, 10**6, 10**9
_EXACT_INTEGERS = 2**53
_MOST_BITS = 1000  # doubles end soon after 2¹⁰⁰⁰ and its inverse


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
    """Pairs of integers stand for fractions here, since a model has many numbers."""
    if abs(p.bit_length() - q.bit_length()) > _MOST_BITS:
        return None
    reach, reach_below = (ULPS * math.ulp(p / q)).as_integer_ratio()
    digits, _, power = f"{p / q:.{_DIGITS - 1}e}".partition("e")
    up, down = 10 ** max(int(power), 0), 10 ** max(-int(power), 0)
    scaled = _last_convergent(p * down, q * up, _SCALED_HEIGHT)
    for top, bottom in (
        (int(digits.replace(".", "")) * up, 10 ** (_DIGITS - 1) * down),
        _last_convergent(p, q, _HEIGHT),
        (scaled[0] * up, scaled[1] * down),
    ):
        distance = abs(top * q - p * bottom)
        if distance * reach_below <= reach * q * bottom:
            return Fraction(top, bottom) if distance else None
    top, bottom = _last_convergent(p, q, _QUOTIENT_HEIGHT)
    is_quotient = bottom and top / bottom == p / q and top * q != p * bottom
    return Fraction(top, bottom) if is_quotient else None


def _last_convergent(top: int, bottom: int, height: int) -> tuple[int, int]:
    """The nearest convergent p/q of top/bottom with p·q at most `height`, or else 1/0."""
    before, (p, q) = (0, 1), (1, 0)
    while bottom:
        whole, rest = divmod(top, bottom)
        following = whole * p + before[0], whole * q + before[1]
        if following[0] * following[1] > height:
            break
        before, (p, q), top, bottom = (p, q), following, bottom, rest
    return p, q
