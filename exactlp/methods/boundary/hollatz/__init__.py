"""Hollatz's descent over faces, for linear and convex quadratic programs.

`steps` has the mathematics. Phase 1 is the same descent on min t subject to Gx - t ≤ h and t ≥ 0,
whose multipliers are a Farkas vector if t stays positive.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import Candidate, FarkasCandidate
from exactlp.engine.estimate import Estimate
from exactlp.methods.arithmetic import Breakdown, filled, largest
from exactlp.methods.boundary.geometry.polyhedron import Objective, Polyhedron, Step, Tolerance
from exactlp.methods.boundary.geometry.span import Span
from exactlp.methods.boundary.hollatz.steps import Rule, descend
from exactlp.methods.boundary.inequality_form import Contact, ScaleOption
from exactlp.methods.boundary.run import BoundaryRun, FactorsOption
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.methods.request import Request, scalar
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError

# A number that equals the tolerance is not zero, whichever way it was rounded.
_JUST_UNDER = 0.999
# A smaller violation with no Farkas vector may be rounding error, so the descent goes ahead.
_PLAINLY_INFEASIBLE = 1e-8


@dataclass(frozen=True)
class Settings:
    """With a `tolerance`, any slack or multiplier that is smaller in size counts as zero."""

    rule: Rule = "cone"
    tolerance: float = 0.0
    scale: ScaleOption = "auto"
    factors: FactorsOption = "auto"
    max_iterations: int = 0


@dataclass(frozen=True, kw_only=True)
class HollatzIterate(Iterate):
    """The point after `number` moves, and what the method does there.

    The phase is "equalities", "feasibility" or "descent". A move goes to x + length · direction,
    where it meets `blocker`, if any, and leaves the constraints `released`. `active` lists those
    that are tight at x. In the phase "feasibility" every inequality is eased by `residual`.
    """

    action: Literal["face", "release", "cone", "optimal", "ray", "infeasible"]
    active: tuple[Contact, ...] = ()
    released: tuple[Contact, ...] = ()
    direction: Mapping[str, Scalar] = field(default_factory=dict)
    length: Scalar | None = None
    blocker: Contact | None = None


def run(form: ArrayProblem, budget: Budget, request: Request) -> Estimate:
    settings = request.settings(Settings)
    descent = _Descent(form, budget, request, settings)
    if not settings.tolerance:
        return descent.estimate()
    if request.is_exact:
        raise InputError("option tolerance applies only to floats: exact arithmetic needs none")
    absolute = settings.tolerance * _JUST_UNDER
    return descent.estimate([Tolerance(rate=1e-13, gradient=1e-13, absolute=absolute)])


class _Descent(BoundaryRun):
    def __init__(
        self, form: ArrayProblem, budget: Budget, request: Request, settings: Settings
    ) -> None:
        super().__init__(
            form, budget, request, settings.scale, settings.factors, settings.max_iterations
        )
        self._rule = settings.rule
        self._polyhedron = self.model.polyhedron

    def attempt(self, span: Span) -> Candidate | None:
        if (farkas := self._find_feasible(span.polyhedron)) is not None:
            return farkas
        self._polyhedron, objective, feasible = span.polyhedron, self.model.objective, self.x
        for step in descend(span, objective, self.x, self._rule):
            self.value = objective.value(step.x)
            self.take("descent", step)
        if step.direction is not None:
            return self.unbounded(feasible, step.direction)
        assert step.multipliers is not None
        span.extend(step.active)
        self.multipliers = step.multipliers
        return self.optimum(step.multipliers, span.is_held)

    def _find_feasible(self, polyhedron: Polyhedron) -> FarkasCandidate | None:
        violation = largest(polyhedron.violation(self.x) * ~polyhedron.is_equality)
        if not violation:
            return None
        self._polyhedron = polyhedron.relaxed(filled(len(polyhedron.limits), 1, self.x), floor=0)
        start = np.append(self.x, 1 + violation)
        cost = np.append(filled(len(self.x), 0, start), filled(1, 1, start))
        span = self.span_of(self._polyhedron)
        for step in descend(span, Objective(cost), start, self._rule):
            if step.active[-1]:
                return None
            is_stuck = step.action == "optimal"
            self.take("feasibility", replace(step, action="infeasible") if is_stuck else step)
        found = None if step.multipliers is None else self.farkas(step.multipliers)
        if found is None and step.x[-1] > _PLAINLY_INFEASIBLE * (1 + largest(step.x)):
            raise Breakdown
        return found

    def record(self, phase: str, step: Step) -> HollatzIterate:
        model, released = self.model, np.zeros(len(step.active), dtype=bool)
        if step.direction is not None:
            released = step.active & (self._polyhedron.rates(step.direction) < 0)
        return HollatzIterate(
            **self.common_fields(phase, step),
            residual=scalar(step.x[-1]) if phase == "feasibility" else None,
            active=model.contacts(step.active, step.multipliers),
            released=model.contacts(released, step.multipliers),
        )
