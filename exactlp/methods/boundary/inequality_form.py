"""Any model as Gx ≤ h with free x, and the way back to the model's own rows and columns.

Each finite side of a row or of a column is one row of G, and two equal sides are one equality.
The unknowns are the model's columns. In floats they, and the rows, may be scaled by powers of two.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.linalg.numbers import Indices, Mask, RationalArray, WideFloats
from exactlp.linalg.sparse import SparseMatrix
from exactlp.methods.arithmetic import Array, Real, rationals, zeros_like
from exactlp.methods.boundary.geometry.polyhedron import Objective, Polyhedron
from exactlp.methods.iterate import Scalar
from exactlp.methods.matrices import RowMatrix
from exactlp.methods.request import Request, scalar
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis

ScaleOption: TypeAlias = Literal["auto", "always", "never"]

# In powers of two. Entries within this range are left alone, so small models keep their geometry.
_PLAIN_ENTRIES = range(-5, 8)
_LARGEST_EXPONENT = 200


@dataclass(frozen=True)
class Contact:
    """One side of a row or of a column's bounds. The side "both" is an equality.

    With the side written as a ≤ constraint, `multiplier` is its weight in the combination that
    cancels the gradient of the minimised objective. It is None where a step has none.
    """

    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper", "both"]
    multiplier: Scalar | None = None


class InequalityForm:
    """Row k of the polyhedron is `sign[k]` times the form's variable `variable[k]`.

    The model's rows come first, in their order, and then its columns' bounds.
    """

    def __init__(self, form: ArrayProblem, request: Request, scaling: ScaleOption = "auto") -> None:
        self.form, self.request = form, request
        self.is_exact = request.is_exact
        width = form.width
        self._value_shift, self._price_shift = _shifts(form, self.is_exact, scaling)
        order = np.roll(np.arange(width + form.height), -width)
        sides = np.column_stack([form.has_lower & ~form.is_fixed, form.has_upper])
        positions, is_upper = np.nonzero(sides[order])
        self.variable: Indices = order[positions]
        self.sign: Indices = 2 * is_upper - 1
        lower, upper = (self._image(side, self._value_shift) for side in (form.lower, form.upper))
        limits = np.where(is_upper, upper[self.variable], -lower[self.variable])
        self.polyhedron = Polyhedron(self._normals(), limits, form.is_fixed[self.variable])
        self.objective = Objective(
            self._image(form.cost, self._price_shift[:width]), self._curvature(form.quadratic)
        )
        self._bounds = lower[:width], upper[:width]

    def start(self) -> Array:
        """The caller's start point, or else the origin moved within the columns' bounds."""
        form, (lower, upper) = self.form, self._bounds
        if self.request.start is not None:
            return self._image(
                RationalArray.of(self.request.start), self._value_shift[: form.width]
            )
        x = np.where(
            form.has_lower[: form.width] & (lower > 0), lower, zeros_like(lower, form.width)
        )
        return np.where(form.has_upper[: form.width] & (upper < x), upper, x)

    def point(self, x: Array) -> Array:
        """A point or a direction in the model's units, without any artificial variable."""
        width = self.form.width
        return self._shifted(x[:width], -self._value_shift[:width])

    def prices(self, multipliers: Array) -> Array:
        """The form's y: for each row, the multiplier of its lower side less that of its upper."""
        prices = zeros_like(multipliers, len(self._price_shift))
        np.subtract.at(prices, self.variable, multipliers[: len(self.sign)] * self._signs(prices))
        return self._shifted(prices, -self._price_shift)[self.form.width :]

    def value(self, scaled: Real) -> Real:
        """A value of `objective`, in the units of the form's."""
        if self.is_exact or not len(self._value_shift):
            return scaled
        return self._shifted(np.array([scaled]), -self._value_shift[:1] - self._price_shift[:1])[0]

    def bound_status(self, tight: Mask) -> Basis:
        """For each of the form's variables, the bound at which these rows hold it."""
        rows = np.flatnonzero(tight[: len(self.sign)])
        bound_status = np.full(len(self._value_shift), BASIC, dtype=np.int8)
        bound_status[self.variable[rows]] = np.where(self.sign[rows] > 0, AT_UPPER, AT_LOWER)
        return bound_status

    def contacts(self, rows: Mask, multipliers: Array | None = None) -> tuple[Contact, ...]:
        chosen = np.flatnonzero(rows[: len(self.sign)])
        if multipliers is None:
            return tuple(map(self._contact, chosen.tolist()))
        weights = self._shifted(multipliers[chosen], -self._price_shift[self.variable[chosen]])
        return tuple(map(self._contact, chosen.tolist(), map(scalar, weights)))

    def contact(self, row: int | None) -> Contact | None:
        """None for no row, and for the floor of an artificial variable."""
        return None if row is None or row >= len(self.sign) else self._contact(row)

    def _contact(self, row: int, multiplier: Scalar | None = None) -> Contact:
        problem, variable, width = self.request.problem, self.variable[row], self.form.width
        side: Literal["lower", "upper", "both"] = "upper" if self.sign[row] > 0 else "lower"
        side = "both" if self.polyhedron.is_equality[row] else side
        if variable < width:
            return Contact("column", problem.column_names[variable], side, multiplier)
        return Contact("row", problem.row_names[variable - width], side, multiplier)

    def _normals(self) -> RowMatrix:
        matrix, width, shift = self.form.matrix, self.form.width, self._value_shift
        entries = self._image(matrix.values, shift[width + matrix.rows] - shift[matrix.columns])
        owners = np.concatenate([np.arange(width), width + matrix.rows])
        columns = np.concatenate([np.arange(width), matrix.columns])
        values = np.concatenate([zeros_like(entries, width) + 1, entries])
        parts = []
        for sign in (-1, 1):
            row_of = np.full(len(shift), -1)
            row_of[self.variable[self.sign == sign]] = np.flatnonzero(self.sign == sign)
            kept = row_of[owners] >= 0
            parts.append((row_of[owners[kept]], columns[kept], sign * values[kept]))
        return RowMatrix.sorted(
            len(self.sign), width, *map(np.concatenate, zip(*parts, strict=True))
        )

    def _curvature(self, quadratic: SparseMatrix | None) -> RowMatrix | None:
        if quadratic is None:
            return None
        rows, columns = quadratic.rows, quadratic.columns
        values = self._image(quadratic.values, self._price_shift[rows] - self._value_shift[columns])
        return RowMatrix.sorted(quadratic.height, quadratic.width, rows, columns, values)

    def _signs(self, like: Array) -> Array:
        return self.sign.astype(like.dtype)

    def _image(self, values: RationalArray, shift: Indices) -> Array:
        if self.is_exact:
            return rationals(values.exact)
        return values.wide.shifted(shift).doubles(_LARGEST_EXPONENT)

    def _shifted(self, values: Array, shift: Indices) -> Array:
        if self.is_exact:
            return values
        mantissa, exponent = np.frexp(np.nan_to_num(values))
        return WideFloats(mantissa, exponent + shift).doubles()


def _shifts(form: ArrayProblem, is_exact: bool, scaling: ScaleOption) -> tuple[Indices, Indices]:
    """The powers of two that multiply each variable's value and its price."""
    if is_exact or scaling == "never":
        none = np.zeros(form.width + form.height, dtype=np.int64)
        return none, none
    sizes = np.unique(form.matrix.values.wide.exponent).tolist()
    copy = FloatCopy(form, scaling == "always" or not all(size in _PLAIN_ENTRIES for size in sizes))
    return copy.value_shift, copy.price_shift
