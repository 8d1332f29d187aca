"""The certificates of a model with integer columns. `claims/integer.py` checks them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar, Literal, TypeAlias

from exactlp.trusted.certificates import Proof
from exactlp.trusted.errors import InputError
from exactlp.trusted.steps import Steps
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True)
class Tree:
    """The steps number `columns` from 0 and `rows` from 1.

    Any two feasible points differ in objective by a multiple of `objective_step`, if one is given.
    `step_multipliers`, on equations, may help to show that.
    """

    rows: tuple[str, ...] = field(repr=False)
    columns: tuple[str, ...] = field(repr=False)
    steps: Steps
    objective_step: Fraction | None = None
    step_multipliers: Mapping[str, Fraction] = field(default_factory=Vector, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.steps, Steps):  # only their parser rules out floats and bad signs
            raise InputError(f"a tree's steps must be Steps, not {type(self.steps).__name__}")


@dataclass(frozen=True)
class IntegerOptimal(Proof):
    """A feasible point `x`, and a `tree` which shows that no point is better."""

    status: ClassVar[Literal["optimal"]] = "optimal"
    objective: Fraction
    x: Mapping[str, Fraction]
    tree: Tree


@dataclass(frozen=True)
class IntegerInfeasible(Proof):
    """A `tree` which shows that no point is feasible."""

    status: ClassVar[Literal["infeasible"]] = "infeasible"
    tree: Tree


@dataclass(frozen=True)
class IntegerUnbounded(Proof):
    """A feasible point `x`, and an improving `ray` that is whole in each integer column."""

    status: ClassVar[Literal["unbounded"]] = "unbounded"
    x: Mapping[str, Fraction]
    ray: Mapping[str, Fraction]


@dataclass(frozen=True)
class BestPoint:
    """A feasible point, which need not be optimal."""

    objective: Fraction
    x: Mapping[str, Fraction]


@dataclass(frozen=True)
class IntegerBound(Proof):
    """What a search that stopped early has to show. Either part may be missing.

    `best` is a feasible point, and `tree` shows that none is better than `bound`.
    """

    status: ClassVar[Literal["unknown"]] = "unknown"
    best: BestPoint | None = None
    bound: Fraction | None = None
    tree: Tree | None = None


IntegerCertificate: TypeAlias = IntegerOptimal | IntegerInfeasible | IntegerUnbounded
