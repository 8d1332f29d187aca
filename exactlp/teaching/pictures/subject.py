"""What a picture of a model in two or three variables shows."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.constraints import Constraint, Terms, Weighted
from exactlp.teaching.constraints import Model
from exactlp.teaching.pictures.clipping import HalfSpace, Point, coordinates, half_of


class Shadow(NamedTuple):
    """The projection along one variable, and the constraints that describe it."""

    variable: str
    constraints: Sequence[Constraint]


@dataclass(frozen=True)
class Subject:
    """Without a `point` the model is infeasible, and the `parts` are its conflict.

    Unless it `is_answer`, the point only says where to look. Constraints that are `strict` are
    drawn dashed.
    """

    model: Model
    variables: Sequence[str]
    constraints: Sequence[Constraint]
    parts: Sequence[Weighted]
    point: Terms | None = None
    ray: Terms | None = None
    value: Fraction | None = None
    is_answer: bool = True
    shadow: Shadow | None = None
    strict: Collection[Constraint] = ()

    def half(self, constraint: Constraint) -> HalfSpace:
        return half_of(constraint, self.variables)

    def at(self, values: Terms) -> Point:
        return coordinates(values, self.variables)

    @property
    def has_objective(self) -> bool:
        return bool(self.model.cost or self.model.problem.quadratic)

    @property
    def members(self) -> list[Constraint]:
        return [side for _, side in self.parts]
