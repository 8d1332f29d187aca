"""Set up the path for a form: its scales and its first point.

Newton's method does not depend on the scale of rows and columns, so the model is not rescaled.
Scales enter only the first point, the proximal weights, and one factor on the cost.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import Doubles, doubles
from exactlp.methods.arithmetic import Array, Real, number, rationals, vector
from exactlp.methods.interior.popov.steps import Path, PathPoint
from exactlp.methods.interior.standard_form import StandardForm
from exactlp.methods.matrices import operator
from exactlp.runtime.budget import Budget

_WIDEST_SCALE_BITS = 150
# A given start point is moved this far inside its bounds, in units of its column.
_START_MARGIN = 2.0**-7


@dataclass(frozen=True)
class Settings:
    """The method's options, which `docs/background/popov.md` explains."""

    norm: Literal["model", "scaled"] = "model"
    pull: Fraction = Fraction(1, 1000)
    reach: Fraction = Fraction(100)
    order: int = 5
    max_iterations: int = 300
    restarts: bool = True


class PathSetup:
    """The path of `cost_scale` times the form's cost.

    The proximal weight of a column is 1/r², for a radius r that `radius_factors` may multiply.
    `unit` is about the ε above which the barrier and the proximal term outweigh all else.
    `inverse_row_weight`, if given, overrides the settings' norm.
    """

    def __init__(
        self,
        form: ArrayProblem,
        settings: Settings,
        budget: Budget,
        exact: bool = False,
        inverse_row_weight: Doubles | None = None,
        radius_factors: Doubles | None = None,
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
        lengths = columns if radius_factors is None else columns * radius_factors
        self._radii = self._converted(lengths) * number(radius, exact)

        if inverse_row_weight is None and settings.norm == "scaled":
            inverse_row_weight = 1 / row_scale**2
        row_units, diagonal = row_scale, None
        if inverse_row_weight is not None:
            row_units = row_scale * np.sqrt(inverse_row_weight)
            diagonal = self._converted(inverse_row_weight)
        mean_row_unit = _power_of_ten(np.exp(np.log(row_units).mean()) if len(row_units) else 1)
        largest_cost = np.abs(standard.cost.wide.doubles() * columns).max(initial=0)
        scale = settings.pull / mean_row_unit / _power_of_ten(largest_cost) if largest_cost else 0
        self.cost_scale: Real = number(scale, exact)
        self.unit: Real = number(radius / mean_row_unit, exact)
        self.path = Path(
            matrix=operator(standard.matrix, exact),
            rhs=vector(standard.rhs, exact),
            cost=vector(standard.cost, exact) * self.cost_scale,
            boxed=boxed,
            upper=vector(standard.upper, exact)[boxed],
            free=np.flatnonzero(standard.is_free),
            inverse_row_weight=1 if diagonal is None else diagonal,
            proximal_weight=1 / self._radii**2,
            budget=budget,
        )

    def first_point(self, start: Array | None = None) -> tuple[PathPoint, Real]:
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
        u = (path.rhs - path.matrix @ x) / path.inverse_row_weight
        extent = np.maximum(x, self._radii)
        extent[path.boxed] = np.minimum(extent[path.boxed], path.upper)
        terms = np.abs(doubles(extent * path.cost)), np.abs(doubles(extent * (path.transposed @ u)))
        largest = max(terms[0].max(initial=0), np.sqrt(terms[1].max(initial=0)))
        eps = 10 * max(number(_power_of_ten(largest), self.exact), self.unit)
        v, t = 0 * x, path.upper - x[path.boxed]
        v[path.signed] = eps * eps / x[path.signed]
        return PathPoint(x, u, v, t, eps * eps / t), eps

    def _converted(self, values: Doubles) -> Array:
        return rationals(values.tolist()) if self.exact else values


def _power_of_ten(size: float) -> Fraction:
    """The nearest one, or 1 for a size of 0."""
    return (
        Fraction(10) ** int(np.clip(np.rint(np.log10(size)), -100, 100))
        if size > 0
        else Fraction(1)
    )
