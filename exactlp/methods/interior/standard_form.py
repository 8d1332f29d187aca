"""Any LP as: minimise cᵀz + constant subject to Az = b and z ≥ 0. The conversion is exact.

Each variable of the form, be it a column or a row's activity, is measured from a bound:

    fixed               substituted, so an equality row gets no slack
    a lower bound       lower + z
    only an upper one   upper - z
    free                z₁ - z₂, or one z without a sign if free variables are kept
    both bounds         lower + z, with z ≤ upper - lower kept as a bound or written as a row

Row i of the form is row i here, with the same multiplier. A row without bounds stays as the empty
row 0 = 0, and dependent rows stay too. The rows z + w = upper - lower follow the form's own.

Every map takes floats or rationals, and returns the same kind of number.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import Exact, Indices, Mask, RationalArray
from exactlp.linalg.sparse import SparseMatrix
from exactlp.methods.arithmetic import Array, is_exact, like, product, zeros_like
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis


@dataclass(frozen=True, eq=False)
class StandardForm:
    """Column k measures the form's variable `variable[k]`, in the direction `sign[k]`.

    It is that variable's distance from its lower bound if the sign is 1, and from its upper bound
    if the sign is -1. The first `direct` columns add up to the variables, starting from `origin`.
    The others are the slacks w of the upper bounds that were written as rows, and `boxed` lists
    the columns that they belong to.
    """

    form: ArrayProblem
    matrix: SparseMatrix
    rhs: RationalArray
    cost: RationalArray
    constant: Exact
    upper: RationalArray
    has_upper: Mask
    is_free: Mask
    variable: Indices
    sign: Indices
    origin: RationalArray
    boxed: Indices

    @classmethod
    def of(
        cls, form: ArrayProblem, *, keep_upper: bool = False, keep_free: bool = False
    ) -> StandardForm:
        """By default the textbook form, in which `has_upper` and `is_free` are all False."""
        width, height = form.width, form.height

        is_free_row = form.is_free & (np.arange(width + height) >= width)
        first = np.flatnonzero(~form.is_fixed & ~is_free_row)
        second = first[:0] if keep_free else np.flatnonzero(form.is_free[:width])
        has_only_upper = form.has_upper & ~form.has_lower
        variable = np.concatenate([first, second])
        sign = np.concatenate([np.where(has_only_upper[first], -1, 1), np.full(len(second), -1)])
        origin = RationalArray.joined(form.lower, form.upper).take(
            np.arange(width + height) + np.where(has_only_upper, width + height, 0)
        )
        has_span = (form.has_lower & form.has_upper)[variable]
        boxed = first[:0] if keep_upper else np.flatnonzero(has_span)
        spans = np.where(has_span, form.upper.exact[variable] - form.lower.exact[variable], 0)

        rhs = origin.exact[width:] - form.matrix.rational_times(origin.exact[:width])
        rhs[is_free_row[width:]] = 0
        costs = RationalArray.joined(form.cost, RationalArray.filled(height, 0))
        nothing = RationalArray.filled(len(boxed), 0)
        none = np.zeros(len(boxed), dtype=bool)
        return cls(
            form=form,
            matrix=_with_bound_rows(_columns(form, first, second, sign, is_free_row), boxed),
            rhs=RationalArray.of([*rhs, *spans[boxed]]),
            cost=RationalArray.joined(_signed(costs.take(variable), sign), nothing),
            constant=mpq((form.cost.exact * origin.exact[:width]).sum()),
            upper=RationalArray.joined(RationalArray.of((spans * keep_upper).tolist()), nothing),
            has_upper=np.concatenate([has_span & keep_upper, none]),
            is_free=np.concatenate([form.is_free[variable] & keep_free, none]),
            variable=np.concatenate([variable, variable[boxed]]),
            sign=np.concatenate([sign, np.full(len(boxed), -1)]),
            origin=origin,
            boxed=boxed,
        )

    @property
    def height(self) -> int:
        return self.matrix.height

    @property
    def width(self) -> int:
        return self.matrix.width

    @property
    def direct(self) -> int:
        return self.width - len(self.boxed)

    def point(self, z: Array) -> Array:
        """The form's x."""
        return like(self.origin, z)[: self.form.width] + self.ray(z)

    def ray(self, direction: Array) -> Array:
        """How the form's x changes when z changes by this much."""
        own = np.flatnonzero(self.variable[: self.direct] < self.form.width)
        change = zeros_like(direction, self.form.width)
        np.add.at(change, self.variable[own], _times_sign(direction[own], self.sign[own]))
        return change

    def multipliers(self, y: Array) -> Array:
        """The form's row multipliers, from dual values or from a Farkas vector."""
        form = self.form
        is_bounded = ~form.is_free[form.width :]
        return np.where(is_bounded, y[: form.height], zeros_like(y, form.height))

    def measure(self, x: Array) -> Array:
        """The z of the form's x. It is negative wherever x breaks a bound.

        Az = b holds if x meets the equality rows and the fixed columns.
        """
        form, direct = self.form, self.direct
        values = np.concatenate([x, product(form.matrix, x)])
        moved = (values - like(self.origin, x))[self.variable[:direct]]
        z = _times_sign(moved, self.sign[:direct])
        is_part = form.is_free[self.variable[:direct]]
        z[is_part & ~self.is_free[:direct] & (z < 0)] = mpq(0) if is_exact(x) else 0.0
        return np.concatenate([z, like(self.rhs, x)[form.height :] - z[self.boxed]])

    def at_nearer_bound(self, gaps: Array, values: Array) -> tuple[Mask, Array]:
        """By the form's variable: whether its nearer bound is the upper, and that bound's value.

        `gaps` are the distances from the bounds: z without its free columns, and then the slacks of
        the upper bounds that were kept. `values` are in the same order.
        """
        form, (above, below) = self.form, self._by_side(gaps)
        is_upper = ~form.has_lower | (form.has_upper & np.asarray(below < above, dtype=bool))
        at_lower, at_upper = self._by_side(values)
        return is_upper, np.where(is_upper, at_upper, at_lower)

    def bound_status(self, gaps: Array, is_vanishing: Mask) -> Basis:
        """The form's active set if these gaps vanish. Of the two in a box, only the smaller can."""
        is_upper, is_active = self.at_nearer_bound(gaps, is_vanishing)
        side = np.where(is_upper, AT_UPPER, AT_LOWER)
        status = np.where(is_active & ~self.form.is_free, side, BASIC)
        return np.where(self.form.is_fixed, AT_LOWER, status).astype(np.int8)

    def _by_side(self, values: Array) -> Array:
        """From the order of the gaps to two rows, for the form's lower and upper bounds."""
        signed, kept = ~self.is_free, self.variable[self.has_upper]
        side = np.concatenate([self.sign[signed] < 0, np.ones(len(kept), dtype=np.int64)])
        sides = np.zeros((2, self.form.width + self.form.height), dtype=values.dtype)
        sides[side, np.concatenate([self.variable[signed], kept])] = values
        return sides


def _times_sign(values: Array, sign: Indices) -> Array:
    return np.where(sign < 0, -values, values)


def _signed(values: RationalArray, sign: Indices) -> RationalArray:
    positions = np.arange(len(sign)) + np.where(sign < 0, len(sign), 0)
    return RationalArray.joined(values, values.negated()).take(positions)


def _columns(
    form: ArrayProblem, first: Indices, second: Indices, sign: Indices, is_free_row: Mask
) -> SparseMatrix:
    """The chosen columns of [A, -I], each times its sign."""
    matrix, rows = form.matrix, np.arange(form.height)
    live = np.flatnonzero(~is_free_row[form.width + matrix.rows])
    whole = SparseMatrix(
        form.height, form.width, matrix.rows[live], matrix.columns[live], matrix.values.take(live)
    ).with_slacks()
    both = whole.submatrix(rows, first).beside(whole.submatrix(rows, second))
    return replace(both, values=_signed(both.values, sign[both.columns]))


def _with_bound_rows(matrix: SparseMatrix, boxed: Indices) -> SparseMatrix:
    slacks = SparseMatrix.units(len(boxed), np.arange(len(boxed)))
    return matrix.above(SparseMatrix.units(matrix.width, boxed).transposed.beside(slacks))
