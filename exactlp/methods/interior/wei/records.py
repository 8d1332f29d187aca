"""What a trace of Wei's method holds."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactlp.methods.iterate import Iterate, Scalar

Outcome: TypeAlias = Literal[
    "step", "interior", "tight", "infeasible", "optimal", "unbounded", "stalled"
]


@dataclass(frozen=True, kw_only=True)
class Distance:
    """One variable z of the standard form: how far a column or a row is from one of its bounds.

    A free column has a "positive" and a "negative" part instead. A step multiplies `value` by
    1 + length * `change`. In the descent, `price` is the multiplier v and `is_kept` is False for
    what the method would discard. `is_tight` marks a bound that this iterate proves always tight.
    """

    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper", "positive", "negative"]
    value: Scalar
    change: Scalar
    price: Scalar | None = None
    is_kept: bool | None = None
    is_tight: bool = False


@dataclass(frozen=True, kw_only=True)
class WeiIterate(Iterate):
    """A point, what was computed there, and the `outcome`: what the method did next.

    The phase is "feasibility" (Algorithm A), "descent" (affine scaling), or "ray" (Algorithm A on
    the directions, so that x is a direction). In the descent y estimates the shadow prices, and
    otherwise a Farkas vector. `residual` is the largest entry of |b - Az|, and `gap` is Σ|z·v|.

    `length` is that of the step taken from here. `is_rounded` says that a run in rationals
    replaced the previous step's result by this shorter point nearby.
    """

    outcome: Outcome
    distances: tuple[Distance, ...]
    length: Scalar | None = None
    is_rounded: bool = False
