"""What a picture of a model in two or three variables shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactlp.model.constraints import Constraint, Terms, Weighted
from exactlp.teaching.constraints import Model
from exactlp.teaching.pictures.clipping import HalfSpace, Point, coordinates, half_of


@dataclass(frozen=True)
class Subject:
    """Without a `point` the model is infeasible, and the `parts` are its conflict."""

    model: Model
    variables: Sequence[str]
    constraints: Sequence[Constraint]
    parts: Sequence[Weighted]
    point: Terms | None = None
    ray: Terms | None = None
    value: Fraction | None = None

    def half(self, constraint: Constraint) -> HalfSpace:
        return half_of(constraint, self.variables)

    def at(self, values: Terms) -> Point:
        return coordinates(values, self.variables)

    @property
    def members(self) -> list[Constraint]:
        return [side for _, side in self.parts]
