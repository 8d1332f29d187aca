"""The record of a change that a user made to a model by name."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from exactlp.trusted.digits import exact_text, rounded_text


class Change(NamedTuple):
    """What was changed, and by how much.

    | `name` | `size` |
    |---|---|
    | "relax" | how many integer columns became continuous |
    | "loosen" | t, where each finite row bound b moved outward by t·max(1, abs(b)) |
    | "convexify" | δ, which Q gained on its diagonal, or lost in a maximisation |
    | "simplest" | how many numbers were read as much shorter fractions |
    """

    name: str
    size: Fraction

    @property
    def flag(self) -> str:
        """What makes this change on the command line."""
        if self.name == "loosen":
            return f"--loosen {size_text(self.size)}"
        return "--floats simplest" if self.name == "simplest" else f"--{self.name}"

    @property
    def in_python(self) -> str:
        """What makes this change in Python."""
        return {
            "relax": "problem.relaxed()",
            "loosen": f'problem.loosened("{size_text(self.size)}")',
            "convexify": "problem.convexified()",
            "simplest": 'floats="simplest"',
        }.get(self.name, "the same change")


def size_text(size: Fraction) -> str:
    """Exact, so that it can be typed again: a decimal if one is, or else a fraction."""
    text, is_exact = rounded_text(size.numerator, size.denominator, 17)
    return text if is_exact else exact_text(size)
