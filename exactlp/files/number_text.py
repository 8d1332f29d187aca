"""A number as a model file states it."""

from __future__ import annotations

import math
from fractions import Fraction

from exactlp.trusted.digits import exact_text, integer_text
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import MAX_EXPONENT
from exactlp.trusted.read.conventions import INFINITE_FROM, Notes


def number_text(value: Fraction, notes: Notes, is_limit: bool = False) -> str:
    """A decimal that reads back as exactly this value, or `p/q` where there is none."""
    if is_limit and abs(value) >= INFINITE_FROM:
        text = f"{integer_text(value.numerator)}/{integer_text(value.denominator)}"
    elif (decimal := _decimal_text(value)) is not None:
        return decimal
    else:
        text = exact_text(value)
    notes.add(
        "fraction",
        f"{excerpt(text)} is written as a fraction, because no decimal reads back the same; "
        "most float solvers reject or misread p/q",
    )
    return text


def _decimal_text(value: Fraction) -> str | None:
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1 and abs(numerator) < 10**11:
        return str(numerator)
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    if denominator != 5**fives << twos:
        return None
    places = max(twos, fives)
    digits = integer_text(abs(numerator) * 10**places // denominator)
    padded = digits.zfill(places + 1)
    plain = f"{padded[:-places]}.{padded[-places:]}" if places else digits
    figures = digits.rstrip("0")
    exponent = len(digits) - len(figures) - places
    sign = "-" * (numerator < 0)
    if len(sign + plain) <= 12 or abs(exponent) > MAX_EXPONENT:
        return sign + plain
    # The shortest spelling, since a field of fixed MPS holds only 12 characters.
    return sign + min(plain.removeprefix("0"), f"{figures}e{exponent}", key=len)
