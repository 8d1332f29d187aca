"""How both model formats read numbers, and how they warn."""

from __future__ import annotations

import math
import warnings
from fractions import Fraction
from typing import TypeAlias

from exactlp.trusted.errors import FormatWarning, InputError, locate
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import (
    Bound,
    Floats,
    Number,
    infinite_sign,
    parse_number,
    to_fraction,
)
from exactlp.trusted.simplest import simplest

# A rational, or a float that is always plus or minus infinity.
Extended: TypeAlias = Fraction | float

INFINITE_FROM = 10**20
_CUSTOMARY_INFINITY = 10**30


class Notes:
    """Warnings about one file: the first of each kind, given once the work has succeeded.

    `simplified` counts the numbers that `floats="simplest"` changed.
    """

    def __init__(self, file: str) -> None:
        self.file = file
        self.simplified = 0
        self._messages: dict[str, str] = {}

    def add(self, kind: str, message: str, line: int | None = None) -> None:
        if kind not in self._messages:
            self._messages[kind] = locate(message, self.file, line)

    @property
    def messages(self) -> list[str]:
        return list(self._messages.values())

    def warn(self) -> None:
        for message in self.messages:
            warnings.warn(message, FormatWarning, stacklevel=3)


def infinity_threshold(infinity: Number | None) -> Fraction | None:
    """The size from which a bound is infinite, or None if every number is taken literally."""
    if infinity is None or infinity == "none" or infinite_sign(infinity) > 0:
        return None
    threshold = to_fraction(infinity)
    if threshold <= 0:
        raise InputError("infinity must be a positive number, or none")
    return threshold


class Numbers(dict[str, Fraction]):
    """Maps a token to its value, parsing each distinct token once."""

    def __init__(self, notes: Notes, floats: Floats, threshold: Fraction | None) -> None:
        self._notes = notes
        self._binary = floats == "binary"
        self._simplest = floats == "simplest"
        self._threshold = threshold
        # A plain decimal shorter than this is below the threshold.
        self._safe_length = 20 if threshold is None or threshold >= INFINITE_FROM else 0
        self._limits: dict[str, Extended] = {}
        self.has_zero = False

    def __missing__(self, token: str) -> Fraction:
        value = parse_number(token)
        if self._binary and "/" not in token:
            value = _nearest_double(value, token)
        elif self._simplest and (short := _simplified(value, token)) is not value:
            self._notes.simplified += 1  # not kept, so that each occurrence is counted
            return Fraction(short)
        if not value:
            self.has_zero = True
        self[token] = value
        return value

    def limit(self, token: str, line: int) -> Extended:
        """A bound, right-hand side or range, which may be infinite."""
        value = self._limits.get(token)
        if value is None:
            simplified = self._notes.simplified
            value = self._parse_limit(token, line)
            if self._notes.simplified == simplified:
                self._limits[token] = value
        return value

    def _parse_limit(self, token: str, line: int) -> Extended:
        if len(token) < self._safe_length and token.lstrip("-").replace(".", "").isdigit():
            return self[token]
        if sign := infinite_sign(token):
            return sign * math.inf
        value = parse_number(token) if self._binary or self._simplest else self[token]
        if self._threshold is None or abs(value) < self._threshold or "/" in token:
            return self[token]
        if abs(value) != _CUSTOMARY_INFINITY:
            message = f"{excerpt(token)} is read as infinite; --infinity none takes it literally"
            self._notes.add("infinity", message, line)
        return math.inf if value > 0 else -math.inf

    def range_end(self, rhs: Extended, width: Extended) -> Extended:
        """The far end of a range, which a float solver computes in doubles too."""
        end = plus(rhs, width)
        if isinstance(end, float) or not self._binary:
            return end
        are_doubles = all(Fraction(part).denominator.bit_count() == 1 for part in (rhs, width))
        return _nearest_double(end, "the end of a range") if are_doubles else end


def plus(first: Extended, second: Extended) -> Extended:
    if isinstance(first, Fraction) and isinstance(second, Fraction):
        return first + second if first and second else first or second
    if first == -second:
        raise InputError(
            "infinity minus infinity has no value; --infinity none takes large numbers literally"
        )
    return first if isinstance(first, float) else second


def _simplified(value: Fraction, token: str) -> Fraction:
    """A fraction or a run of digits is no printed double, and stays."""
    return value if "/" in token or token.lstrip("+-").isdigit() else simplest(value)


def _nearest_double(value: Fraction, token: str) -> Fraction:
    try:
        return Fraction(float(value))
    except OverflowError:
        cause = f"{excerpt(token)} is too large for a double; leave out --floats binary"
        raise InputError(cause) from None


def as_bound(value: Extended, side: int, owner: str) -> Bound:
    """A lower (side -1) or upper (side 1) bound, with None for infinity."""
    if not isinstance(value, float):
        return value
    if value * side < 0:
        wrong = "an upper bound of -infinity" if side > 0 else "a lower bound of +infinity"
        raise InputError(f"{owner} gets {wrong}; --infinity none takes large numbers literally")
    return None
