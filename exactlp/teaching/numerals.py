"""Numbers as they are shown. One that is not exactly its value says so."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from exactlp.methods.iterate import Scalar
from exactlp.trusted.digits import integer_text, rounded_text

_DECIMAL_DIGITS = 17
# In digits, above and below the bar together.
_SHORT_FRACTION = 8
_LONGEST_BY_HAND = 60
_LONGEST_DATUM = 15


@dataclass(frozen=True)
class Numeral:
    """±digits/denominator, or ±digits·10^exponent."""

    digits: str
    is_negative: bool = False
    denominator: str = ""
    exponent: int = 0
    is_rounded: bool = False

    def __abs__(self) -> Numeral:
        return replace(self, is_negative=False)

    @property
    def unmarked(self) -> str:
        below = f"/{self.denominator}" if self.denominator else ""
        power = f"e{self.exponent}" if self.exponent else ""
        return "-" * self.is_negative + self.digits + below + power

    def __str__(self) -> str:
        return "≈" * self.is_rounded + self.unmarked


def exact(value: Fraction | int, as_decimal: bool = False) -> Numeral:
    """However long it is. A decimal is chosen if it is asked for, or is much the shorter."""
    decimal = rounded(value, _DECIMAL_DIGITS)
    below = "" if value.denominator == 1 else integer_text(value.denominator)
    ratio = Numeral(integer_text(abs(value.numerator)), value < 0, below)
    is_shorter = len(str(decimal)) + 2 < len(str(ratio))
    return decimal if not decimal.is_rounded and (as_decimal or is_shorter) else ratio


def rounded(value: Scalar | int, digits: int) -> Numeral:
    if not is_finite(value):
        return Numeral("∞" if value == value else "?", value < 0, is_rounded=True)
    text, is_exact = rounded_text(*value.as_integer_ratio(), digits)
    figures, _, power = text.removeprefix("-").partition("e")
    return Numeral(figures, value < 0, exponent=int(power or 0), is_rounded=not is_exact)


def brief(value: Scalar | int, digits: int = 5) -> Numeral:
    """A fraction while it is short, and then a decimal."""
    if not isinstance(value, float) and length(value) <= max(_SHORT_FRACTION, digits):
        return exact(value)
    return rounded(value, digits)


def datum(value: Fraction) -> Numeral:
    """As a model file would have it."""
    return exact(value, as_decimal=True)


def short_datum(value: Fraction) -> Numeral:
    return datum(value) if len(str(datum(value))) <= _LONGEST_DATUM else brief(value)


def is_finite(value: Scalar) -> bool:
    return not isinstance(value, float) or math.isfinite(value)


def size(value: Scalar) -> Scalar:
    return -value if value < 0 else value


def length(value: Fraction | int) -> int:
    """About how many digits it has."""
    return sum(int(math.log10(part or 1)) + 1 for part in (abs(value.numerator), value.denominator))


def is_for_hand(value: Fraction) -> bool:
    return length(value) <= _LONGEST_BY_HAND or not rounded(value, _DECIMAL_DIGITS).is_rounded
