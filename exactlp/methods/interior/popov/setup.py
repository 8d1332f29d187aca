"""Lay a path over a form: choose its scales and its first point, and map its points back.

Newton's method is blind to the scale of rows and columns, so the model is not rescaled. Scales
enter only the first point, the tether, and one factor on the cost.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import Doubles, Mask, doubles
from exactlp.methods.arithmetic import Array, Real, number, operator, rationals, vector
from exactlp.methods.interior.popov.steps import Path, Point
from exactlp.methods.interior.standard_form import StandardForm
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.runtime.budget import Budget

_WIDEST_SCALE_BITS = 150
# A given start point is moved this far inside its bounds, in units of its column.
_START_MARGIN = 2.0**-7


@dataclass(frozen=True)
class Settings:
    """The method's options, which `docs/popov.md` explains."""

    norm: Literal["model", "scaled"] = "model"
    pull: Fraction = Fraction(1, 1000)
    reach: Fraction = Fraction(100)
    order: int = 5
    max_iterations: int = 300
    restarts: bool = True


class PathSetup:
    """The path of `cost_scale` times the form's cost. `unit` is the size of ε at which it starts
    to leave the middle of the tether, and `compliance`, if given, overrides the settings' norm.
    `slack` lengthens the tether of each column of the standard form by a factor.
    """

    def __init__(
        self,
        form: ArrayProblem,
        settings: Settings,
        budget: Budget,
        exact: bool = False,
        compliance: Doubles | None = None,
        slack: Doubles | None = None,
    ) -> None:
        self.form, self.settings, self.exact = form, settings, exact
        self.standard = standard = StandardForm.of(form, keep_upper=True, keep_free=True)
        boxed = np.flatnonzero(standard.has_upper)
        row_scale, column_scale = (
            2.0 ** np.clip(shift, -_WIDEST_SCALE_BITS, _WIDEST_SCALE_BITS)
            for shift in form.matrix.equilibration
        )
        columns = np.concatenate([column_scale, 1 / row_scale])[standard.variable]
        spans = standard.upper.wide.doubles()[boxed] / columns[boxed]
        size = max(
            np.abs(standard.rhs.wide.doubles() * row_scale).max(initial=0),
            np.median(spans) if len(spans) else 0,
        )
        radius = _power_of_ten(size) * settings.reach
        self._columns = self._converted(columns)
        lengths = self._columns if slack is None else self._converted(columns * slack)
        self._radii = lengths * number(radius, exact)

        if compliance is None and settings.norm == "scaled":
            compliance = 1 / row_scale**2
        give = row_scale if compliance is None else row_scale * np.sqrt(compliance)
        softness = _power_of_ten(np.exp(np.log(give).mean()) if len(give) else 1)
        largest_cost = np.abs(standard.cost.wide.doubles() * columns).max(initial=0)
        scale = settings.pull / softness / _power_of_ten(largest_cost) if largest_cost else 0
        self.cost_scale: Real = number(scale, exact)
        self.unit: Real = number(radius / softness, exact)
        self.path = Path(
            matrix=operator(standard.matrix, exact),
            rhs=vector(standard.rhs, exact),
            cost=vector(standard.cost, exact) * self.cost_scale,
            boxed=boxed,
            upper=vector(standard.upper, exact)[boxed],
            free=np.flatnonzero(standard.is_free),
            compliance=1 if compliance is None else self._converted(compliance),
            tether=1 / self._radii**2,
            budget=budget,
        )

    def first_point(self, start: Array | None = None) -> tuple[Point, Real]:
        """A point near the path, and its ε, which is so large that the barrier outweighs all else.

        `start` is a value for each of the form's columns.
        """
        path = self.path
        x, margin = self._radii.copy(), self._columns * self._converted(np.array([_START_MARGIN]))
        x[path.free] *= 0
        ceiling = path.upper / 2
        if start is not None:
            x = self.standard.measure(start)
            margin[path.boxed] = np.minimum(margin[path.boxed], path.upper / 4)
            x[path.signed] = np.maximum(x, margin)[path.signed]
            ceiling = path.upper - margin[path.boxed]
        x[path.boxed] = np.minimum(x[path.boxed], ceiling)
        u = (path.rhs - path.matrix @ x) / path.compliance
        reach = np.maximum(x, self._radii)
        reach[path.boxed] = np.minimum(reach[path.boxed], path.upper)
        pulls = np.abs(doubles(reach * path.cost)), np.abs(doubles(reach * (path.transposed @ u)))
        largest = max(pulls[0].max(initial=0), np.sqrt(pulls[1].max(initial=0)))
        eps = 10 * max(number(_power_of_ten(largest), self.exact), self.unit)
        v, t = 0 * x, path.upper - x[path.boxed]
        v[path.signed] = eps * eps / x[path.signed]
        return Point(x, u, v, t, eps * eps / t), eps

    def by_variable(self, values: Array, missing: Real) -> tuple[Array, Array]:
        """Values in the order of `Path.gaps`, by the form's lower bounds and by its upper ones."""
        path, standard = self.path, self.standard
        columns = np.concatenate([path.signed, path.boxed])
        is_upper = np.concatenate([standard.sign[path.signed] < 0, np.ones(len(path.boxed), bool)])
        sides = np.full((2, self.form.width + self.form.height), missing, dtype=values.dtype)
        sides[is_upper.astype(np.int64), standard.variable[columns]] = values
        return sides[0], sides[1]

    def places(self, is_closed: Mask) -> Basis:
        """The form's active set, if these gaps close."""
        at_lower, at_upper = self.by_variable(is_closed, False)
        at_lower |= self.form.is_fixed
        return np.where(at_lower, AT_LOWER, np.where(at_upper, AT_UPPER, BASIC)).astype(np.int8)

    def _converted(self, values: Doubles) -> Array:
        return rationals(values.tolist()) if self.exact else values


def _power_of_ten(size: float) -> Fraction:
    """The nearest one, or 1 for a size of 0."""
    return (
        Fraction(10) ** int(np.clip(np.rint(np.log10(size)), -100, 100))
        if size > 0
        else Fraction(1)
    )
