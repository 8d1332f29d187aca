"""Numbers as people read them. One that is not exactly its value carries the mark `ROUNDED`."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from exactlp.trusted.digits import integer_text, rounded_text

ROUNDED = "~"
_SHORT = 10**6


@dataclass(frozen=True)
class Numeral:
    """±digits/denominator, or ±digits·10^exponent. The parts are kept apart for typesetting."""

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
        power = f"e{self.exponent:+d}" if self.exponent else ""
        return "-" * self.is_negative + self.digits + below + power

    def __str__(self) -> str:
        return ROUNDED * self.is_rounded + self.unmarked


def ratio(value: Fraction | int) -> Numeral:
    """`p/q` or `p`, however long."""
    below = "" if value.denominator == 1 else integer_text(value.denominator)
    return Numeral(integer_text(abs(value.numerator)), value < 0, below)


def rounded(value: Fraction | float, digits: int = 12) -> Numeral:
    """A decimal of at most so many significant digits."""
    if isinstance(value, float) and not math.isfinite(value):
        return Numeral("?" if math.isnan(value) else "∞", value < 0, is_rounded=True)
    text, is_exact = rounded_text(*value.as_integer_ratio(), digits)
    figures, _, power = text.removeprefix("-").partition("e")
    return Numeral(figures, value < 0, exponent=int(power or 0), is_rounded=not is_exact)


def decimal_text(value: Fraction | float, digits: int = 12) -> str:
    return str(rounded(value, digits))


def short_text(value: Fraction, digits: int = 12) -> str:
    """Exact if a decimal or a short fraction can be, and otherwise rounded."""
    decimal = rounded(value, digits)
    is_short = max(abs(value.numerator), value.denominator) < _SHORT
    return str(ratio(value) if decimal.is_rounded and is_short else decimal)


def fraction_text(value: Fraction, longest: int = 50) -> str:
    """`p/q`, with the middle of very long numbers cut out."""
    whole = ratio(value)
    parts = list(filter(None, (whole.digits, whole.denominator)))
    if sum(map(len, parts)) <= longest:
        return str(whole)
    shown = "/".join(f"{part[:8]}...{part[-8:]}" if len(part) > 20 else part for part in parts)
    lengths = "/".join(str(len(part)) for part in parts)
    return f"{'-' * whole.is_negative}{shown} ({lengths} digits)"


def number_text(value: Fraction) -> str:
    """The decimal, and beside it the fraction unless the two read the same."""
    exact, decimal = fraction_text(value, longest=160), rounded(value, 15)
    if exact == str(decimal):
        return exact
    return f"{decimal}  (exactly {exact})" if decimal.is_rounded else f"{decimal}  ({exact})"
