"""Whether a number is typeset as a fraction or a decimal, and with how many digits."""

from __future__ import annotations

import math
from fractions import Fraction

from exactlp.methods.iterate import Scalar
from exactlp.report.numbers import Numeral, ratio, rounded

_DECIMAL_DIGITS = 17
# In digits, above and below the bar together.
_SHORT_FRACTION = 8
_LONGEST_BY_HAND = 60
_LONGEST_DATUM = 15


def typeset(number: Numeral) -> str:
    """As a formula in plain text has it, with ≈ for the mark of a rounded number."""
    return "≈" * number.is_rounded + number.unmarked.replace("e+", "e")


def exact(value: Fraction | int, as_decimal: bool = False) -> Numeral:
    """However long it is. A decimal is chosen if it is asked for, or is much the shorter."""
    decimal, fraction = rounded(value, _DECIMAL_DIGITS), ratio(value)
    is_shorter = len(typeset(decimal)) + 2 < len(typeset(fraction))
    return decimal if not decimal.is_rounded and (as_decimal or is_shorter) else fraction


def brief(value: Scalar | int, digits: int = 5) -> Numeral:
    """A fraction while it is short, and then a decimal."""
    if not isinstance(value, float) and length(value) <= max(_SHORT_FRACTION, digits):
        return exact(value)
    return rounded(value, digits)


def datum(value: Fraction) -> Numeral:
    """As a model file would have it."""
    return exact(value, as_decimal=True)


def short_datum(value: Fraction) -> Numeral:
    return datum(value) if len(typeset(datum(value))) <= _LONGEST_DATUM else brief(value)


def is_finite(value: Scalar) -> bool:
    return not isinstance(value, float) or math.isfinite(value)


def size(value: Scalar) -> Scalar:
    return -value if value < 0 else value


def length(value: Fraction | int) -> int:
    """About how many digits it has."""
    return sum(int(math.log10(part or 1)) + 1 for part in (abs(value.numerator), value.denominator))


def is_for_hand(value: Fraction) -> bool:
    return length(value) <= _LONGEST_BY_HAND or not rounded(value, _DECIMAL_DIGITS).is_rounded
