"""The one boundary where numbers and their texts become rationals."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, Literal, SupportsFloat, TypeAlias

from exactlp.trusted import limits
from exactlp.trusted.digits import LONG_BITS, integer_text, parse_digits, power_of_ten, ratio_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.simplest import simplest

Floats: TypeAlias = Literal["decimal", "binary", "simplest"]
Number: TypeAlias = SupportsFloat | str
# A bound of None is infinite.
Bound: TypeAlias = Fraction | None

ZERO = Fraction(0)
ONE = Fraction(1)

# The writers keep within the default limit, so that their files read back anywhere.
MAX_EXPONENT = limits.EXPONENT.default

_ORDINARY_LENGTH = 40
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eEdD]([+-]?[0-9]+))?")
_INFINITY = re.compile(r"([+-]?)(?:inf|infinity|∞)", re.IGNORECASE)


class LongFraction(Fraction):
    """A `Fraction` that can be printed however many digits it has."""

    __slots__ = ()

    def __str__(self) -> str:
        return ratio_text(self.numerator, self.denominator)

    def __repr__(self) -> str:
        return f"Fraction({integer_text(self.numerator)}, {integer_text(self.denominator)})"

    def __format__(self, spec: str, /) -> str:
        return super().__format__(spec) if spec else str(self)


def fraction(numerator: int, denominator: int = 1) -> Fraction:
    """The quotient as a `Fraction` that is safe to print."""
    short = numerator.bit_length() < LONG_BITS > denominator.bit_length()
    return (Fraction if short else LongFraction)(numerator, denominator)


def parse_ratio(text: str) -> tuple[int, int]:
    """Numerator and positive denominator of a decimal or of `p/q`, not in lowest terms."""
    if len(text) > _ORDINARY_LENGTH:
        longest = max(map(len, text.split("/", 1)))
        limits.DIGITS.require(longest, f"the number {excerpt(text, 20)}")
    elif text.isascii():  # most numbers are plain decimals, and need no pattern
        whole, _, decimals = text.partition(".")
        if (whole.removeprefix("-") + decimals).isdigit():
            return int(whole + decimals), 10 ** len(decimals)
    top, slash, bottom = text.partition("/")
    if not slash and (match := _DECIMAL.fullmatch(text)):
        sign, whole, decimals, power = match.groups("")
        numerator, exponent = parse_digits(whole + decimals), -len(decimals)
        if power:
            size = power.lstrip("+-0") or "0"
            if len(size) > 2:
                limits.EXPONENT.require(int(size[:20]), f"the exponent of {excerpt(text)}")
            exponent += -int(size) if power[0] == "-" else int(size)
        if sign == "-":
            numerator = -numerator
        if exponent >= 0:
            return numerator * power_of_ten(exponent), 1
        return numerator, power_of_ten(-exponent)
    digits = top[1:] if top.startswith(("+", "-")) else top
    if text.isascii() and digits.encode().isdigit() and bottom.encode().isdigit():
        numerator, denominator = parse_digits(digits), parse_digits(bottom)
        if not denominator:
            raise InputError(f"the fraction {excerpt(text)} has denominator 0")
        return -numerator if top[0] == "-" else numerator, denominator
    if "−" in text:
        return parse_ratio(text.replace("−", "-"))
    raise InputError(_why_not_a_number(text))


def _why_not_a_number(text: str) -> str:
    if text.lower().lstrip("+-") == "nan":
        return f"{text} is not a rational number"
    if infinite_sign(text):
        return f"{text} is not a finite number, and only a bound may be infinite"
    if re.fullmatch(r"[+-]?[0-9.]*,[0-9,.]+([eE][+-]?[0-9]+)?", text):
        return f"{excerpt(text)} is not a number: write a decimal point, and no commas"
    return f"{excerpt(text) or 'an empty text'} is not a number"


def parse_number(text: str) -> Fraction:
    numerator, denominator = parse_ratio(text)
    if denominator == 1 and numerator.bit_length() < LONG_BITS:
        return Fraction(numerator)  # far quicker than with a denominator
    return fraction(numerator, denominator)


def infinite_sign(value: object) -> int:
    """1 for plus infinity, -1 for minus infinity, 0 for anything else."""
    if isinstance(value, str):
        match = _INFINITY.fullmatch(value.strip().replace("−", "-"))
        return 0 if not match else -1 if match[1] == "-" else 1
    if isinstance(value, Rational) or (isinstance(value, Decimal) and value.is_nan()):
        return 0
    return 1 if value == math.inf else -1 if value == -math.inf else 0


def require_floats(floats: str) -> None:
    if floats not in ("decimal", "binary", "simplest"):
        raise InputError(f"floats must be 'decimal', 'binary' or 'simplest', not {floats!r}")


def to_fraction(value: Any, floats: Floats = "decimal") -> Fraction:
    """Any finite number, exactly. A float is its shortest decimal unless `floats` says otherwise.

    With "simplest", a float that changed comes back marked: see `with_simplest_recorded`.
    """
    if type(value) is float and floats == "decimal":  # the abstract types below are slow to test
        return parse_number(repr(value))
    if type(value) is int:
        return fraction(value)
    if type(value) in (Fraction, LongFraction) and _holds_integers(value):
        is_short = value.numerator.bit_length() < LONG_BITS > value.denominator.bit_length()
        return value if is_short else LongFraction(value)  # reducing again would cost a long gcd
    if isinstance(value, Rational):
        return fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        return parse_number(str(value).strip())
    if getattr(value, "is_Float", False):  # sympy prints fewer digits than it holds
        if float(value) == value:
            return to_fraction(float(value), floats)
        return parse_number(str(value))
    if isinstance(value, Real) and hasattr(value, "as_integer_ratio"):
        if floats == "binary" and value == value and not infinite_sign(value):
            return fraction(*map(int, value.as_integer_ratio()))
        is_double = isinstance(value, float) or getattr(value, "precision", None) == 53
        decimal = parse_number(repr(float(value)) if is_double else str(value))
        return simplest(decimal) if floats == "simplest" else decimal
    if getattr(value, "shape", None) == () and value.item() is not value:  # numpy's bool, 0-d
        return to_fraction(value.item(), floats)
    raise InputError(f"{excerpt(repr(value))} is not a rational number")


def _holds_integers(value: Fraction) -> bool:
    """A `Fraction` made from numpy's or gmpy2's integers keeps their type."""
    return type(value.numerator) is type(value.denominator) is int


def to_bound(value: Any, side: int, floats: Floats = "decimal") -> Bound:
    """A lower (side -1) or upper (side 1) bound. None and that side's infinity mean no bound."""
    if value is None or (sign := infinite_sign(value)) == side:
        return None
    if sign:
        wrong = "an upper bound of -infinity" if side > 0 else "a lower bound of +infinity"
        raise InputError(f"{wrong} admits no value")
    return to_fraction(value, floats)


def to_tolerance(value: Number, label: str = "tolerance") -> Fraction:
    if (tolerance := to_fraction(value)) < 0:
        raise InputError(f"the {label} must not be negative")
    return tolerance
