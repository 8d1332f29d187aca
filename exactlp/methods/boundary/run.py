"""What a run on the inequality form needs around its steps: a count, a trace, an exact finish."""

from __future__ import annotations

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, TypeAlias

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import Candidate, FarkasCandidate, OptimalCandidate, RayCandidate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.cones import combination_near, farkas_near, ray_candidate_near
from exactlp.engine.lp.face import optimum_near
from exactlp.engine.qp.kkt import optimum_from_floats
from exactlp.engine.tightness import margin
from exactlp.linalg.numbers import CommonDenominator, Mask, doubles
from exactlp.methods.arithmetic import Array, Breakdown, Real, double, rationals
from exactlp.methods.boundary.geometry.factor import span_of
from exactlp.methods.boundary.geometry.polyhedron import NO_TOLERANCE, Polyhedron, Step, Tolerance
from exactlp.methods.boundary.geometry.span import Span
from exactlp.methods.boundary.inequality_form import InequalityForm, ScaleOption
from exactlp.methods.iterate import Iterate
from exactlp.methods.request import Request, scalar
from exactlp.runtime.budget import Budget

FactorsOption: TypeAlias = Literal["auto", "dense", "sparse"]

# Tried in turn, each from where the last one stopped, until the exact finish accepts.
TOLERANCES = (
    Tolerance(slack=1e-13, rate=1e-10, gradient=1e-12),
    Tolerance(slack=1e-15, rate=1e-11, gradient=1e-14),
    Tolerance(slack=1e-11, rate=1e-8, gradient=1e-11),
)
# Up to so many columns, dense factors are the quicker. A sparse Newton step needs new factors.
_DENSE_LP_COLUMNS = 500
_DENSE_QP_COLUMNS = 2000
_REPORT_EVERY = 20
# The phases that look for a feasible point, and ignore the objective.
_FEASIBILITY_PHASES = ("equalities", "feasibility", "placing")


class BoundaryRun(ABC):
    """`x` is the latest point, and `multipliers` and `value` the latest for the true objective."""

    def __init__(
        self,
        form: ArrayProblem,
        budget: Budget,
        request: Request,
        scaling: ScaleOption,
        factors: FactorsOption,
        limit: int | None,
    ) -> None:
        self.model = InequalityForm(form, request, scaling)
        self.budget, self.request = budget, request
        self.x = self.model.start()
        self.multipliers: Array | None = None
        self.value: Real = None
        self.moves = 0
        self._limit = limit or 1000 + 100 * (form.width + form.height)
        most_dense = _DENSE_LP_COLUMNS if form.quadratic is None else _DENSE_QP_COLUMNS
        self._is_sparse = form.width > most_dense if factors == "auto" else factors == "sparse"

    def span_of(self, polyhedron: Polyhedron) -> Span:
        return span_of(polyhedron, self.budget, self._is_sparse)

    @abstractmethod
    def attempt(self, span: Span) -> Candidate | None:
        """Run the method from `x`, which meets the equalities, and then the exact finish."""

    def estimate(self, tolerances: Sequence[Tolerance] = TOLERANCES) -> Estimate:
        model, candidate = self.model, None
        for tolerance in [NO_TOLERANCE] if model.is_exact else tolerances:
            if candidate is None and self.moves < self._limit:
                with np.errstate(all="ignore"), contextlib.suppress(Breakdown):
                    span = self.span_of(replace(model.polyhedron, tolerance=tolerance))
                    candidate = self._meet_equalities(span) or self.attempt(span)
        has_value = self.value is not None and not isinstance(
            candidate, FarkasCandidate | RayCandidate
        )
        return Estimate(
            candidate=candidate,
            iterations=self.moves,
            objective=double(model.value(self.value)) if has_value else None,
            x=doubles(model.point(self.x)),
            y=None if self.multipliers is None else doubles(model.prices(self.multipliers)),
            allows_floats=False,
        )

    @abstractmethod
    def record(self, phase: str, step: Step) -> Iterate:
        """The method's own record of a step, for the trace."""

    def take(self, phase: str, step: Step) -> None:
        """Trace a step, and make its move."""
        if self.request.trace is not None:
            self.request.trace(self.record(phase, step))
        if step.length is None:
            return
        end = step.end
        if self.moves >= self._limit or not (self.model.is_exact or np.isfinite(end).all()):
            raise Breakdown
        if self.moves % _REPORT_EVERY == 0:
            self.budget.report(f"running {self.request.method}, {phase}, step {self.moves}")
        self.moves += 1
        self.budget.iterations = self.moves
        self.x = end[: self.model.form.width]

    def common_fields(self, phase: str, step: Step) -> dict[str, Any]:
        """What the records of both methods say of a step, in the model's own terms."""
        model, request = self.model, self.request
        value = model.value(model.objective.value(step.x[: model.form.width]))
        direction, multipliers = step.direction, step.multipliers
        # A shadow price is in the model's own sense, while a Farkas vector has no sense.
        is_negated = request.problem.sense == "max" and phase not in _FEASIBILITY_PHASES
        if multipliers is not None and is_negated:
            multipliers = -multipliers
        return {
            "method": request.method,
            "phase": phase,
            "number": self.moves,
            "action": step.action,
            "x": request.by_column(model.point(step.x)),
            "y": {} if multipliers is None else request.by_row(model.prices(multipliers)),
            "objective": request.objective(value),
            "direction": {} if direction is None else request.by_column(model.point(direction)),
            "length": None if step.length is None else scalar(step.length),
            "blocker": model.contact(step.blocker),
        }

    def optimum(self, multipliers: Array, tight: Mask) -> OptimalCandidate | None:
        """The exact finish at `x`. It holds the rows `tight`, which should be independent."""
        model = self.model
        x, y = model.point(self.x), model.prices(multipliers)
        if model.is_exact:
            return OptimalCandidate(_over_common_denominator(x), _over_common_denominator(y))
        if model.form.quadratic is not None:
            return optimum_from_floats(model.form, x, y, self.budget)
        return optimum_near(model.form, x, y, self.budget, model.bound_status(tight))

    def farkas(self, multipliers: Array) -> FarkasCandidate | None:
        model, y = self.model, self.model.prices(multipliers)
        if model.is_exact:
            return FarkasCandidate(_over_common_denominator(y))
        found = combination_near(model.form, y, model.bound_status(multipliers != 0), self.budget)
        if found is not None and margin(model.form, found) > 0:
            return FarkasCandidate(found)
        return farkas_near(model.form, y, self.budget)

    def unbounded(self, feasible: Array, ray: Array) -> RayCandidate | None:
        model = self.model
        x, ray = model.point(feasible), model.point(ray)
        if model.is_exact:
            return RayCandidate(_over_common_denominator(x), _over_common_denominator(ray))
        return ray_candidate_near(model.form, x, ray, self.budget)

    def _meet_equalities(self, span: Span) -> FarkasCandidate | None:
        """Move to the nearest point that meets them. One that still fails contradicts the rest."""
        polyhedron = span.polyhedron
        self.x = span.nearest(self.x)
        errors = polyhedron.violation(self.x) * polyhedron.is_equality / polyhedron.normals.sizes
        if not errors.any():
            return None
        row = int(np.argmax(errors))
        multipliers = span.multipliers(polyhedron.normals.dense(row))
        multipliers[row] += 1
        multipliers *= 1 if polyhedron.slack(self.x)[row] < 0 else -1
        if (found := self.farkas(multipliers)) is not None:
            self.take("equalities", Step("infeasible", self.x, polyhedron.is_equality, multipliers))
        return found


def _over_common_denominator(values: Array) -> CommonDenominator:
    return CommonDenominator.of(rationals(values))
