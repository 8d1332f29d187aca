"""What a model's file tells of how it was written. No certificate depends on it."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple


class Origin(NamedTuple):
    """`certify` needs this to tell a wrong answer from one that a writer's habit explains.

    `writer` is the program that the file's first comments name, and `format` is "LP" or "MPS".
    `is_negated` says whether a maximisation was written as a minimisation, where a comment tells.
    `lost_constant` is an objective's constant that stands only in a comment.
    """

    writer: str = ""
    format: str = ""
    states_sense: bool = True
    is_negated: bool | None = None
    lost_constant: Fraction | None = None
    is_rounded: bool = False
