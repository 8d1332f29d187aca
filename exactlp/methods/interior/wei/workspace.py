"""The system Az = b, z ≥ 0 that Wei's steps work on, and the maps between it and the form."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.numbers import CommonDenominator, Mask, RationalArray, doubles, exacts
from exactlp.linalg.sparse import SparseMatrix
from exactlp.methods.arithmetic import Array, Real, number, rationals, vector, zeros_like
from exactlp.methods.interior.normal_equations import NormalEquations
from exactlp.methods.interior.standard_form import StandardForm
from exactlp.methods.interior.wei import steps
from exactlp.methods.interior.wei.bound_rows import BoundRows
from exactlp.methods.matrices import operator
from exactlp.runtime.budget import Budget


class Workspace:
    """The steps see the standard form without its dependent rows.

    They do not change when rows or columns are scaled. So the matrix stays as it is, and scaling
    only sets each variable's unit, which the start point and the discard rule use.
    """

    def __init__(self, form: ArrayProblem, budget: Budget, exact: bool, scaling: bool) -> None:
        self.form, self._budget, self._exact, self._scaling = form, budget, exact, scaling
        self.standard = standard = StandardForm.of(form)
        budget.report("finding independent rows")
        direct = np.arange(standard.direct)
        self._own = standard.matrix.submatrix(np.arange(form.height), direct)
        independent = AnchoredSystem(self._own, budget).rows
        self._rows = np.concatenate([independent, np.arange(form.height, standard.height)])
        inner = NormalEquations(operator(self._own.submatrix(independent, direct), exact), budget)
        self._matrix = standard.matrix.submatrix(self._rows, np.arange(standard.width))
        self.system = steps.System(
            operator(self._matrix, exact),
            vector(standard.rhs.take(self._rows), exact),
            vector(standard.cost, exact),
            BoundRows(inner, standard.boxed),
        )
        self._constant = vector(RationalArray.of([standard.constant]), exact)[0]
        self._spans = vector(standard.rhs, exact)[form.height :]

    def inconsistency(self) -> CommonDenominator | None:
        """A y with Aᵀy = 0 and bᵀy = 1, if a dependent row contradicts the others."""
        standard, own = self.standard, self._own
        if len(self._rows) == standard.height:
            return None
        with_rhs = own.transposed.above(SparseMatrix.row(standard.rhs.take(slice(own.height))))
        system = AnchoredSystem(with_rhs, self._budget)
        if len(system.rows) <= len(self._rows) - len(standard.boxed):
            return None
        return system.solve(rationals([0] * own.width + [1]), np.zeros(own.height))

    @cached_property
    def units(self) -> Array:
        standard = self.standard
        shifts = self._own.equilibration[1] * self._scaling
        return self._powers(np.concatenate([shifts, shifts[standard.boxed]]))

    def _powers(self, exponents: Array) -> Array:
        if self._exact:
            return exacts([mpq(2) ** exponent for exponent in exponents.tolist()])
        return np.ldexp(np.ones(len(exponents)), np.clip(exponents, -400, 400).astype(np.int32))

    def start(self, multiple: Fraction = Fraction(1)) -> Array:
        """Every variable at a multiple of the largest right-hand side.

        A boxed variable starts between its bounds, unless the multiple is above 1.
        """
        standard, exact = self.standard, self._exact
        shifts = self._own.equilibration[0] * self._scaling
        rhs = vector(standard.rhs, exact)[: self.form.height] * self._powers(shifts)
        sizes = np.concatenate([abs(rhs), self._spans / self.units[standard.direct :]])
        z: Array = self.units * sizes.max(initial=number(1, exact)) * number(multiple, exact)
        if multiple <= 1:
            z[standard.boxed] = np.minimum(z[standard.boxed], self._spans / 2)
            z[standard.direct :] = self._spans - z[standard.boxed]
        return z

    def start_at(self, x: Array) -> Array:
        """The z of x, with one unit for each distance that is not positive."""
        given, form = self.standard.measure(x), self.form
        is_part = form.is_free[self.standard.variable]
        return np.where(is_part, given + self.units, np.where(given > 0, given, self.units))

    def carried(self, other: Workspace, z: Array) -> Array:
        """A z of the other workspace, without the variables that have been fixed since."""
        return z[~self.form.is_fixed[other.standard.variable]]

    def restored(self, z: Array) -> Array:
        """A rational point with Az = b, near one that rounding has moved a little off it."""
        system = self.system
        anchored = AnchoredSystem(self._matrix, self._budget, doubles(z))
        found = anchored.solve(system.rhs, z)
        if found is not None and (abs(found.rationals() - z) * 1000 < z).all():
            return found.rationals()
        return steps.moved(z, steps.correction(steps.Position(system, z)).p, 1)

    def objective(self, z: Array) -> Real:
        return self.system.cost @ z + self._constant

    def multipliers(self, y: Array) -> Array:
        whole = zeros_like(y, self.standard.height)
        whole[self._rows] = y
        return self.standard.multipliers(whole)

    def kept(self, z: Array, v: Array) -> Mask:
        return steps.kept(z / self.units, v * self.units)
