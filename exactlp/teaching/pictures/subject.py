"""What a picture of a model in two or three variables shows."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.constraints import Constraint, Terms, Weighted
from exactlp.teaching.constraints import Model
from exactlp.teaching.pictures.clipping import HalfSpace, Point, added, coordinates, half_of
from exactlp.teaching.pictures.window import SAME_SCALE


class Shadow(NamedTuple):
    """The projection along one variable, and the constraints that describe it."""

    variable: str
    constraints: Sequence[Constraint]


@dataclass(frozen=True)
class Subject:
    """Without a `point` the model is infeasible, and the `parts` are its conflict.

    Unless it `is_answer`, the point only says where to look. Constraints that are `strict` are
    drawn dashed. `within` is an equation in whose plane the picture lies, and the variable that it
    determines.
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
    within: tuple[Constraint, str] | None = None

    def half(self, constraint: Constraint) -> HalfSpace:
        if self.within is None:
            return half_of(constraint, self.variables)
        equation, name = self.within
        own, plane = (half_of(side, [*self.variables, name]) for side in (constraint, equation))
        share = -own.normal[-1] / plane.normal[-1]
        return HalfSpace(
            added(own.normal, plane.normal, share)[:-1], own.bound + share * plane.bound
        )

    def flattened(self) -> Subject:
        """A conflict in three variables is clearer within the plane of one of its equations."""
        if self.point is not None or len(self.variables) != 3:
            return self
        for equation in (side for side in self.members if side.relation == "=" and side.terms):
            name = list(equation.terms)[-1]
            parts = [(weight, side) for weight, side in self.parts if side is not equation]
            flat = replace(
                self,
                variables=[other for other in self.variables if other != name],
                constraints=[side for _, side in parts],
                parts=parts,
                within=(equation, name),
            )
            if all(any(flat.half(side).normal) for side in flat.members):
                return flat
        return self

    def at(self, values: Terms) -> Point:
        return coordinates(values, self.variables)

    @property
    def same_scale(self) -> int:
        """Up to this ratio of their own scales, the axes share one. A shadow shows no angles."""
        return SAME_SCALE if self.shadow is None else 2

    @property
    def has_objective(self) -> bool:
        return bool(self.model.cost or self.model.problem.quadratic)

    @property
    def members(self) -> list[Constraint]:
        return [side for _, side in self.parts]
