"""What a claimed vector is measured with. Everything here is exact.

A number misses only by what is left after the tolerance and after the digits that its file never
printed. Those digits are allowed for row by row here, each time in the solver's favour; `rounding`
then asks whether one point can account for them all.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.files.solutions.listing import Listing, Precision
from exactlp.linalg.numbers import CommonDenominator, Exact, Exacts, exacts, to_exact, zeros
from exactlp.linalg.sparse import SparseMatrix
from exactlp.runtime.budget import Budget
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector


def product(matrix: SparseMatrix, vector: Exacts) -> Exacts:
    """In integers over one denominator, which spares a gcd for every entry."""
    common = CommonDenominator.of(vector)
    return matrix.scaled_times(common.numerators).rationals(common.denominator)


def spread(matrix: SparseMatrix, errors: Exacts) -> Exacts:
    """The most by which the product can change, if each entry changes by at most its error."""
    return product(replace(matrix, values=matrix.values.sizes()), errors)


class RoundedVector:
    """A claimed vector, and the error that printing may have put into each entry."""

    def __init__(
        self,
        values: Sequence[Fraction | None],
        precision: Precision,
        known_errors: Mapping[int, Fraction] | None = None,
    ) -> None:
        self._given, self._precision, self._known_errors = values, precision, known_errors or {}
        self.values = self._converted(lambda value: value)

    @classmethod
    def point_of(cls, answer: Listing) -> RoundedVector:
        errors = {j: e.error for j, e in enumerate(answer.columns) if e.error is not None}
        return cls([entry.value for entry in answer.columns], answer.value_precision, errors)

    @cached_property
    def errors(self) -> Exacts:
        errors = self._converted(self._precision.error)
        for position, error in self._known_errors.items():
            errors[position] = to_exact(error)
        return errors

    def as_printed(self) -> RoundedVector:
        printed = copy.copy(self)
        printed.errors = zeros(len(self.values))
        return printed

    def named(self, names: tuple[str, ...]) -> Vector:
        """From the numbers as they were given, for the checker."""
        pairs = zip(names, self._given, strict=True)
        return Vector.from_ratios({name: (v or ZERO).as_integer_ratio() for name, v in pairs})

    def _converted(self, function: Callable[[Fraction], Fraction]) -> Exacts:
        """Readers share equal numbers, so each object is converted only once."""
        keys = list(map(id, self._given))
        distinct = dict(zip(keys, self._given, strict=True))
        found = {key: to_exact(function(value or ZERO)) for key, value in distinct.items()}
        return exacts(list(map(found.__getitem__, keys)))


class Tolerances:
    """Measures vectors against one problem. Variables are numbered as in its `ArrayProblem`."""

    is_strict = False

    def __init__(
        self, problem: Problem, form: ArrayProblem, tolerance: Fraction, budget: Budget
    ) -> None:
        self.problem, self.form, self.tolerance = problem, form, to_exact(tolerance)
        self.sense, self.budget = sense_sign(problem), budget

    def allowed(self, size: Exact) -> Exact:
        return self.tolerance * max(1, abs(size))

    def allowed_in_objective(self, size: Exact) -> Exact:
        return self.tolerance * abs(size) if self.is_strict and size else self.allowed(size)

    def strict(self) -> Tolerances:
        """With the tolerance on the objective relative to it, unless it is 0."""
        strict = copy.copy(self)
        strict.is_strict = True
        return strict

    def label(self, variable: int) -> str:
        kind, name = self.problem.column_names, "column"
        if variable >= self.form.width:
            kind, name, variable = self.problem.row_names, "row", variable - self.form.width
        return f"{name} {excerpt(kind[variable])}"

    def shrunk(self, values: Exacts, margins: Exacts) -> Exacts:
        """Each value moved toward zero by its margin."""
        shrunk, beyond = zeros(len(values)), np.flatnonzero(np.abs(values) > margins)
        shrunk[beyond] = (
            values[beyond] - np.where(values[beyond] > 0, 1, -1).astype(object) * margins[beyond]
        )
        return shrunk
