"""Murty's gravitational method: a drop falls, halts, tries to land, and shrinks if it cannot.

`steps` has the mathematics. The drop needs room, so an artificial variable t eases each inequality
to Gx - tw ≤ h. A first drop minimises t. If t stays positive, the model is infeasible. If x gets
clear of every wall, the real drop falls from there with no t. If the least t is 0, the model has
no interior: t ≥ 0 stays, at a cost M that grows until the drop lands with t = 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import Candidate
from exactlp.engine.estimate import Estimate
from exactlp.methods.arithmetic import Array, Breakdown, Real, filled, largest, number
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron, Step
from exactlp.methods.boundary.geometry.span import Span
from exactlp.methods.boundary.inequality_form import Contact, ScaleOption
from exactlp.methods.boundary.murty.steps import Direction, Shape, clearance, fall, landing, reaches
from exactlp.methods.boundary.run import BoundaryRun, FactorsOption
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.methods.request import Request, scalar
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import require_linear

# In floats, a point is interior only if each slack is this many times its tolerance.
_ROOM = 1000
_PENALTY_FACTOR = 100
_ROUNDING = 5e-16
_STEADY_POWERS = 16


@dataclass(frozen=True)
class Settings:
    """`fill` is the first radius as a part of the largest that fits. `shrink` multiplies it."""

    direction: Direction = "cone"
    shape: Literal["auto", "ball", "cube"] = "auto"
    fill: Fraction = Fraction(1, 2)
    shrink: Fraction = Fraction(1, 10)
    scale: ScaleOption = "auto"
    factors: FactorsOption = "auto"
    max_iterations: int = 0

    def __post_init__(self) -> None:
        for name, value in (("fill", self.fill), ("shrink", self.shrink)):
            if value >= 1:
                raise InputError(f"option {name} must be less than 1")


@dataclass(frozen=True, kw_only=True)
class MurtyIterate(Iterate):
    """The drop after `number` moves, with its centre at x, and what it does there.

    The phase is "equalities", "placing", "falling" or, with no interior, "artificial". A fall goes
    to x + length · direction, where it meets `blocker`. After a halt comes the projection of the
    centre, with radius 0: a "miss", after which the drop shrinks, or a "landing". At a halt, `gap`
    bounds the objective's distance from the optimum. `residual` is the artificial variable, and
    `penalty` its cost. Along each column the drop reaches radius · stretch, and the stretch is 1
    unless the model was scaled.
    """

    action: Literal["fall", "halt", "miss", "landing", "ray", "loop", "infeasible"]
    radius: Scalar
    shape: Shape
    stretch: Mapping[str, Scalar] = field(default_factory=dict)
    touching: tuple[Contact, ...] = ()
    direction: Mapping[str, Scalar] = field(default_factory=dict)
    length: Scalar | None = None
    blocker: Contact | None = None
    penalty: Scalar | None = None


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    require_linear(request.problem, "method murty")
    return _Drop(form, budget, request, request.settings(Settings)).estimate()


def _powers(factor: Real) -> Iterator[Real]:
    """factor, factor², and so on. Later each is the square of the last, for data like 10⁻⁴⁰⁰."""
    power = factor
    for count in itertools.count(1):
        yield power
        power = power * (factor if count < _STEADY_POWERS else power)


class _Drop(BoundaryRun):
    def __init__(
        self, form: ArrayProblem, budget: Budget, request: Request, settings: Settings
    ) -> None:
        super().__init__(
            form, budget, request, settings.scale, settings.factors, settings.max_iterations
        )
        exact = self.model.is_exact
        self._rule = settings.direction
        self._fill, self._shrink = number(settings.fill, exact), number(settings.shrink, exact)
        self._shape: Shape = "cube" if exact else "ball"
        if settings.shape != "auto":
            self._shape = settings.shape
        self._one = number(1, exact)
        self._reach = self._walls = reaches(self.model.polyhedron, self._shape)
        self._radius: Real = 0 * self._one
        self._penalty: Real = None

    def attempt(self, span: Span) -> Candidate | None:
        polyhedron = span.polyhedron
        if not self._has_room(polyhedron) and (found := self._place(polyhedron)) is not None:
            return found
        if self._has_room(polyhedron):
            return self._fall_inside(span)
        return self._fall_with_artificial(polyhedron)

    def _has_room(self, polyhedron: Polyhedron) -> bool:
        is_clear = polyhedron.slack(self.x) > _ROOM * polyhedron.margin(self.x)
        return bool((is_clear | polyhedron.is_equality).all())

    def _place(self, polyhedron: Polyhedron) -> Candidate | None:
        """Minimise t, which is minus the clearance. The floor stops it in an unbounded region."""
        depth = self._typical_distance(polyhedron)
        span = self.span_of(polyhedron.relaxed(self._walls, -depth))
        start = self._lifted(polyhedron, depth)
        cost = np.append(filled(len(self.x), 0, start), self._one)
        for step in self._halts("placing", span, cost, start):
            if self._has_room(polyhedron) or step.multipliers is None:
                break
            if (point := self._land("placing", span, step)) is not None:
                if point[-1] > span.polyhedron.margin(point)[-1]:
                    self.take("placing", Step("infeasible", point, step.active, step.multipliers))
                    return self.farkas(step.multipliers)
                break
        return None

    def _fall_inside(self, span: Span) -> Candidate | None:
        feasible = self.x
        for step in self._halts("falling", span, self.model.objective.cost, self.x):
            if step.direction is not None:
                return self.unbounded(feasible, step.direction)
            if self._land("falling", span, step) is not None:
                break
        return self._finish(span, step)

    def _fall_with_artificial(self, polyhedron: Polyhedron) -> Candidate | None:
        cost, feasible = self.model.objective.cost, self.x
        relaxed, tolerance = polyhedron.relaxed(self._walls, floor=0), polyhedron.tolerance
        span = self.span_of(relaxed)
        centre, radius = self._lifted(polyhedron, self._typical_distance(polyhedron)), None
        for weight in _powers(_PENALTY_FACTOR):
            if tolerance.gradient * weight >= 1:
                break
            penalty = self._penalty = weight * (largest(cost) or self._one)
            if not polyhedron.is_exact:
                # Tighten the tolerance, or the true costs would count as 0 beside the penalty.
                finer = max(tolerance.gradient / weight, _ROUNDING)
                span.polyhedron = replace(relaxed, tolerance=tolerance._replace(gradient=finer))
            for step in self._halts("artificial", span, np.append(cost, penalty), centre, radius):
                # Under a larger penalty the drop falls on from here, which saves a whole fall.
                centre, radius = step.x, self._radius
                if step.direction is not None:
                    if not span.polyhedron.rates(step.direction)[-1]:
                        return self.unbounded(feasible, step.direction)
                elif (point := self._land("artificial", span, step)) is not None:
                    if point[-1] <= _ROOM * span.polyhedron.margin(point)[-1]:
                        return self._finish(span, step)
                    break
        return None

    def _halts(
        self, phase: str, span: Span, cost: Array, centre: Array, radius: Real = None
    ) -> Iterator[Step]:
        """The last step of each fall, of an ever smaller drop. A ray is the last of all."""
        polyhedron = span.polyhedron
        self._reach = reaches(polyhedron, self._shape)
        radius = first = radius or self._fill * (
            clearance(polyhedron, self._reach, centre) or self._one
        )
        for factor in _powers(self._shrink):
            self._radius = radius
            for step in fall(span, cost, centre, radius, self._reach, self._rule):
                self.take(phase, step)
            if phase != "placing":
                self.value, self.multipliers = self.model.objective.value(self.x), step.multipliers
            yield step
            if step.action == "ray":
                return
            centre, radius = step.x, first * factor
            self.x = centre[: len(self.x)]
            if radius <= polyhedron.tolerance.slack * (1 + largest(centre)):
                raise Breakdown

    def _land(self, phase: str, span: Span, halt: Step) -> Array | None:
        point, is_optimal = landing(span, halt)
        self._radius = 0 * self._one
        action = "landing" if is_optimal else "miss"
        self.take(phase, Step(action, point, halt.active, halt.multipliers))
        if not is_optimal:
            return None
        self.x = point[: len(self.x)]
        return point

    def _finish(self, span: Span, halt: Step) -> Candidate | None:
        assert halt.multipliers is not None
        self.value = self.model.objective.value(self.x)
        return self.optimum(halt.multipliers, span.is_held)

    def _typical_distance(self, polyhedron: Polyhedron) -> Real:
        """The median distance from x to the walls that it is not on: the model's own scale."""
        slack = np.abs(polyhedron.slack(self.x))
        apart = ~polyhedron.is_equality & (slack > _ROOM * polyhedron.margin(self.x))
        distances = np.sort(slack[apart] / self._walls[apart])
        return distances[(len(distances) - 1) // 2] if len(distances) else self._one

    def _lifted(self, polyhedron: Polyhedron, depth: Real) -> Array:
        """x, with a t that leaves it at least this much room."""
        return np.append(self.x, depth - min(0, clearance(polyhedron, self._walls, self.x)))

    def record(self, phase: str, step: Step) -> MurtyIterate:
        model, request, gap = self.model, self.request, None
        if step.action == "halt" and step.multipliers is not None and phase != "placing":
            gap = scalar(model.value(self._radius * (step.multipliers @ self._reach)))
        return MurtyIterate(
            **self.common_fields(phase, step),
            residual=scalar(step.x[-1]) if len(step.x) > len(self.x) else None,
            gap=gap,
            radius=scalar(self._radius),
            shape=self._shape,
            stretch=request.by_column(model.point(filled(len(self.x), 1, self.x))),
            touching=model.contacts(step.active, step.multipliers),
            penalty=scalar(self._penalty) if phase == "artificial" else None,
        )
