"""Integers and quotients as decimal text, at any length.

Python refuses to convert between `int` and `str` past a few thousand digits. Real answers are
longer, so the conversions here work in pieces and leave that interpreter-wide limit alone.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

# The interpreter's limit cannot be set below 640 digits.
_PIECE = 600
_LONG = 10**_PIECE
LONG_BITS = _LONG.bit_length()


@lru_cache(maxsize=64)
def power_of_ten(exponent: int) -> int:
    return int(10**exponent)


def _split_point(digits: int) -> int:
    """Near half of the digits, from a short list so that the powers of ten are reused."""
    return _PIECE << max(0, ((digits - 1) // _PIECE).bit_length() - 1)


def parse_digits(digits: str) -> int:
    if len(digits) <= _PIECE:
        return int(digits)
    low = _split_point(len(digits))
    return parse_digits(digits[:-low]) * power_of_ten(low) + parse_digits(digits[-low:])


def integer_text(value: int) -> str:
    if -_LONG < value < _LONG:
        return str(value)
    if value < 0:
        return "-" + integer_text(-value)
    low = _split_point(value.bit_length() * 3 // 10)
    head, tail = divmod(value, power_of_ten(low))
    return integer_text(head) + integer_text(tail).zfill(low)


def ratio_text(numerator: int, denominator: int) -> str:
    """`p/q`, or `p` for an integer."""
    text = integer_text(numerator)
    return text if denominator == 1 else f"{text}/{integer_text(denominator)}"


def exact_text(value: Fraction) -> str:
    return ratio_text(value.numerator, value.denominator)


def rounded_text(numerator: int, denominator: int, digits: int = 12) -> tuple[str, bool]:
    """A quotient as a decimal of at most so many significant digits, and whether that is exact."""
    if not numerator:
        return "0", True
    size = abs(numerator)
    exponent = math.floor(math.log10(size) - math.log10(denominator)) - 1
    while True:
        shift = digits - 1 - exponent
        top, bottom = size * 10 ** max(shift, 0), denominator * 10 ** max(-shift, 0)
        leading = (2 * top + bottom) // (2 * bottom)
        if leading < 10**digits:
            break
        exponent += 1
    figures = str(leading).rstrip("0")
    if not -5 <= exponent < digits:
        text = f"{figures[0]}.{figures[1:]}".rstrip(".") + f"e{exponent:+d}"
    elif exponent < 0:
        text = "0." + "0" * (-exponent - 1) + figures
    else:
        figures = figures.ljust(exponent + 1, "0")
        text = f"{figures[: exponent + 1]}.{figures[exponent + 1 :]}".rstrip(".")
    return "-" * (numerator < 0) + text, leading * bottom == top


def brief_text(numerator: int, denominator: int = 1, digits: int = 12) -> str:
    """A quotient for a message: exact while it is short, else a decimal marked as rounded."""
    if max(abs(numerator), denominator) < _LONG:
        text = str(Fraction(numerator, denominator))
        if len(text) <= 24:
            return text
    return _rough_text(numerator, denominator, digits)


def _rough_text(numerator: int, denominator: int, digits: int) -> str:
    text, is_exact = rounded_text(numerator, denominator, digits)
    return text if is_exact else f"about {text}"


def rough(value: Fraction, digits: int = 3) -> str:
    """For a message about a size, where a fraction would only be harder to read."""
    return _rough_text(int(value.numerator), int(value.denominator), digits)


def brief(value: Fraction, digits: int = 12) -> str:
    return brief_text(value.numerator, value.denominator, digits)
