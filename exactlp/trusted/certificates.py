"""The certificates. Each holds only its own evidence, by the user's row and column names.

A vector may be given as any mapping from names to numbers. An omitted entry is zero.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar, Literal, TypeAlias

from exactlp.trusted.changes import Change
from exactlp.trusted.numbers import to_fraction
from exactlp.trusted.vector import Vector


def _freeze(certificate: object, *labels: str) -> None:
    for label in labels:
        object.__setattr__(certificate, label, Vector.of(getattr(certificate, label)))


Side: TypeAlias = Literal["lower", "upper"]
SIDES: tuple[Side, Side] = ("lower", "upper")


@dataclass(frozen=True)
class Proof:
    """Anything that the checker takes. `changes` were made to the model that it is about."""

    changes: tuple[Change, ...] = field(default=(), kw_only=True, compare=False, repr=False)


@dataclass(frozen=True)
class Optimal(Proof):
    """A feasible point `x`, and shadow prices `y` which show that no point is better.

    `dependent_columns` is optional, and makes the convexity of a singular Q quicker to check. It
    gives columns of Q, by name, as combinations of other columns.
    """

    status: ClassVar[Literal["optimal"]] = "optimal"
    objective: Fraction
    x: Mapping[str, Fraction]
    y: Mapping[str, Fraction]
    dependent_columns: Mapping[str, Mapping[str, Fraction]] = field(
        default_factory=dict, repr=False, hash=False
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "objective", to_fraction(self.objective))
        witness = {name: Vector.of(weights) for name, weights in self.dependent_columns.items()}
        object.__setattr__(self, "dependent_columns", witness)
        _freeze(self, "x", "y")


@dataclass(frozen=True)
class Farkas(Proof):
    """Row multipliers `y` that add up to an inequality which no point within the bounds meets."""

    status: ClassVar[Literal["infeasible"]] = "infeasible"
    y: Mapping[str, Fraction]

    def __post_init__(self) -> None:
        _freeze(self, "y")


@dataclass(frozen=True)
class CrossedBounds(Proof):
    """A row or column whose lower bound exceeds its upper bound."""

    status: ClassVar[Literal["infeasible"]] = "infeasible"
    kind: Literal["row", "column"]
    name: str


@dataclass(frozen=True)
class Unbounded(Proof):
    """A feasible point `x`, and a `ray` along which the objective improves and no bound is met."""

    status: ClassVar[Literal["unbounded"]] = "unbounded"
    x: Mapping[str, Fraction]
    ray: Mapping[str, Fraction]

    def __post_init__(self) -> None:
        _freeze(self, "x", "ray")


Certificate: TypeAlias = Optimal | Farkas | CrossedBounds | Unbounded
