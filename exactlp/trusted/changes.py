"""The record of a change that a user made to a model by name."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


class Change(NamedTuple):
    """For "relax", `size` counts the integer columns that became continuous."""

    name: str
    size: Fraction

    @property
    def flag(self) -> str:
        """What makes this change on the command line."""
        return f"--{self.name}"
