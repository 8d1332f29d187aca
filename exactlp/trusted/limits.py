"""Limits on input, so that a damaged or hostile file is refused before it uses up the machine.

Each is raised or lowered by its environment variable, which worker processes inherit.
"""

from __future__ import annotations

import os
from typing import NamedTuple

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt


class Limit(NamedTuple):
    variable: str
    default: int
    unit: str

    @property
    def value(self) -> int:
        text = os.environ.get(self.variable, "").strip()
        if not text:
            return self.default
        if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text)):
            cause = f"{self.variable} must be a positive whole number, not {excerpt(text)}"
            raise InputError(cause)
        return int(text)

    def require(self, amount: int, what: str, line: int | None = None) -> None:
        if amount > self.value:
            cause = f"{what} is past the limit of {self.value:,}{self.unit}"
            raise InputError(f"{cause}; set {self.variable} to raise it", line=line)


SIZE = Limit("EXACTLP_MAX_BYTES", 2**30, " bytes")
LINE = Limit("EXACTLP_MAX_LINE", 2**25, " characters")
DIGITS = Limit("EXACTLP_MAX_DIGITS", 500_000, " digits")
EXPONENT = Limit("EXACTLP_MAX_EXPONENT", 10_000, "")
NESTING = Limit("EXACTLP_MAX_NESTING", 50, " levels")
