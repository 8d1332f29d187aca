"""A form as the system that the steps work on, with the ways there and back."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.numbers import CommonDenominator, Mask, RationalArray, doubles, exacts
from exactlp.linalg.sparse import SparseMatrix
from exactlp.methods.arithmetic import (
    Array,
    Real,
    number,
    operator,
    rationals,
    significant,
    vector,
    zeros_like,
)
from exactlp.methods.interior.normal_equations import NormalEquations
from exactlp.methods.interior.standard_form import StandardForm
from exactlp.methods.interior.wei import steps
from exactlp.methods.interior.wei.bound_rows import BoundRows
from exactlp.methods.interior.wei.context import Context
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis

# Exact iterates multiply in length at each step, so past this many bits they are rounded.
_LONGEST_BITS = 200
_ROUNDED_DIGITS = 8


class Workspace:
    """The steps see the standard form without its dependent rows.

    They do not change when rows or columns are scaled. So the matrix stays as it is, and scaling
    only gives each variable the unit in which it starts, and in which the discard rule reads it.
    """

    def __init__(self, form: ArrayProblem, context: Context) -> None:
        self.form, self._context = form, context
        self.standard = standard = StandardForm.of(form)
        exact, budget = context.is_exact, context.budget
        budget.report("finding independent rows")
        direct = np.arange(standard.direct)
        self._own = standard.matrix.submatrix(np.arange(form.height), direct)
        independent = AnchoredSystem(self._own, budget).rows
        self._rows = np.concatenate([independent, np.arange(form.height, standard.height)])
        inner = NormalEquations(operator(self._own.submatrix(independent, direct), exact), budget)
        self.system = steps.System(
            operator(standard.matrix.submatrix(self._rows, np.arange(standard.width)), exact),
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
        system = AnchoredSystem(with_rhs, self._context.budget)
        if len(system.rows) <= len(self._rows) - len(standard.boxed):
            return None
        return system.solve(rationals([0] * own.width + [1]), np.zeros(own.height))

    @cached_property
    def units(self) -> Array:
        standard = self.standard
        shifts = self._own.equilibration[1] * self._context.settings.scaling
        return self._powers(np.concatenate([shifts, shifts[standard.boxed]]))

    def _powers(self, exponents: Array) -> Array:
        if self._context.is_exact:
            return exacts([mpq(2) ** exponent for exponent in exponents.tolist()])
        return np.ldexp(np.ones(len(exponents)), np.clip(exponents, -400, 400).astype(np.int32))

    def start(self, multiple: Fraction = Fraction(1)) -> Array:
        """Every variable at a multiple of the largest right-hand side.

        One with two bounds stays between them, except in a start that is meant to be far out.
        """
        standard, exact = self.standard, self._context.is_exact
        shifts = self._own.equilibration[0] * self._context.settings.scaling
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
        """The z of a form in which fewer variables were fixed."""
        return z[~self.form.is_fixed[other.standard.variable]]

    def shortened(self, z: Array) -> Array:
        """z itself, unless it is exact and has grown long."""
        is_long = self._context.is_exact and any(
            value.denominator.bit_length() > _LONGEST_BITS
            and value.numerator.bit_length() > _LONGEST_BITS
            for value in z
        )
        if not is_long:
            return z
        self._context.is_rounded = True
        return exacts([significant(value, _ROUNDED_DIGITS) for value in z])

    def restored(self, z: Array) -> Array:
        """A rational point with Az = b, near one that rounding has moved a little off it."""
        system = self.system
        anchored = AnchoredSystem(system.matrix.entries, self._context.budget, doubles(z))
        found = anchored.solve(system.rhs, z)
        if found is not None and (abs(found.rationals() - z) * 1000 < z).all():
            return found.rationals()
        return steps.moved(z, steps.correction(steps.Position(system, z)).p, 1)

    def is_within(self, at: steps.Position, tolerance: float) -> bool:
        """In floats: whether each row's residual is this small beside its terms."""
        return bool((abs(at.residual) <= tolerance * (abs(self.system.matrix) @ at.z)).all())

    def objective(self, z: Array) -> Real:
        return self.system.cost @ z + self._constant

    def multipliers(self, y: Array) -> Array:
        whole = zeros_like(y, self.standard.height)
        whole[self._rows] = y
        return self.standard.multipliers(whole)

    def kept(self, z: Array, v: Array) -> Mask:
        return steps.kept(z / self.units, v * self.units)

    def places(self, is_zero: Mask, z: Array) -> Basis:
        """The form's variables that are at a bound when these of z are zero."""
        form, standard = self.form, self.standard
        places = np.where(form.is_fixed, AT_LOWER, BASIC).astype(np.int8)
        is_held = is_zero & ~form.is_free[standard.variable]
        boxed, direct = standard.boxed, standard.direct
        is_nearer = z[boxed] <= z[direct:]
        is_held[boxed] &= is_nearer
        is_held[direct:] &= ~is_nearer
        places[standard.variable[is_held]] = np.where(
            standard.sign[is_held] > 0, AT_LOWER, AT_UPPER
        )
        return places
