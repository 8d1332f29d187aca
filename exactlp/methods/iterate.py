"""One step of a method, as plain data for traces, proofs and lessons. It proves nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

# A float, or a Fraction where the method runs in exact arithmetic.
Scalar: TypeAlias = float | Fraction


@dataclass(frozen=True, kw_only=True)
class Iterate:
    """Where a method stands after `number` iterations. Each method's subclass adds its own fields.

    `x` is by column and `y` by row of the user's model, and `objective` is in that model's sense.
    `residual` measures how far x is from feasible, and `gap` how far from optimal, each in the
    method's own terms. What a phase does not have is empty or None.
    """

    method: str
    phase: str
    number: int
    x: Mapping[str, Scalar] = field(default_factory=dict)
    y: Mapping[str, Scalar] = field(default_factory=dict)
    objective: Scalar | None = None
    residual: Scalar | None = None
    gap: Scalar | None = None
