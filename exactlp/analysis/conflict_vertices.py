"""The polyhedron of a model's Farkas vectors, and its vertices in floats and exactly."""

from __future__ import annotations

import contextlib
from dataclasses import replace

import numpy as np
from gmpy2 import mpq
from scipy.sparse import csc_array

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.engine.lp.stages import Stages
from exactlp.engine.point import PrimalDual
from exactlp.engine.tightness import bound_sum
from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.float_lu import float_lu
from exactlp.linalg.numbers import (
    CommonDenominator,
    Doubles,
    Exacts,
    Indices,
    RationalArray,
    zeros,
)
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.runtime.budget import Budget

_JITTER = 1e-13


def size_of(form: ArrayProblem, members: Indices) -> tuple[int, int]:
    """Conflicts are compared by their members, and then by how many of those are rows."""
    return len(members), int(np.count_nonzero(members >= form.width))


def is_irreducible(form: ArrayProblem, prices: Exacts, budget: Budget) -> bool:
    budget.report("testing whether the conflict is irreducible")
    support = np.flatnonzero(prices)
    return len(RationalLU(_normals(form, support).by_row(), budget).pivot_rows) == len(support) - 1


def _normals(form: ArrayProblem, variables: Indices) -> SparseMatrix:
    """A column for each of these variables, given in order: its normal in the space of x."""
    bounds, rows = variables[variables < form.width], variables[variables >= form.width]
    part = form.matrix.submatrix(rows - form.width, np.arange(form.width))
    return SparseMatrix.units(form.width, bounds).beside(part.transposed)


class Alternative:
    """The alternative polyhedron over some of the sides, as an LP that is scaled like `known`.

    Its columns are the lower sides of the variables `lower`, and then the upper ones of `upper`.
    """

    def __init__(self, form: ArrayProblem, lower: Indices, upper: Indices, known: Exacts) -> None:
        self.source, self._split = form, len(lower)
        self.variables = np.concatenate([lower, upper])
        self._sides = np.concatenate([lower, upper + len(known)])
        first, second = _normals(form, lower), _normals(form, upper)
        sides = RationalArray.joined(form.lower.take(lower), form.upper.take(upper).negated())
        matrix = first.beside(second.negated()).above(SparseMatrix.row(sides))
        size = matrix.width + matrix.height
        bounds = RationalArray.of([0] * (size - 1) + [bound_sum(form, known) / max(np.abs(known))])
        is_row = np.arange(size) >= matrix.width
        no_cost = RationalArray.filled(matrix.width, 0)
        self._form = ArrayProblem(
            matrix, no_cost, bounds, bounds, np.ones(size, dtype=bool), is_row
        )

    def vertex(
        self, weights: Doubles, budget: Budget, activity: str, start: Basis | None = None
    ) -> FloatVertex:
        """The least weighted sum. The costs are powers of two, to keep the dual solution short."""
        shares = weights[self.variables] / weights[self.variables].max()
        bits = np.rint(np.log2(np.clip(shares, 1e-9, 1))).astype(np.int64)
        form = replace(self._form, cost=RationalArray.integers(2 ** (bits + 30)))
        return FloatVertex(self, FloatCopy(form), budget, activity, start)

    def basis_from(self, vertex: FloatVertex) -> Basis | None:
        """The same vertex, which was found among fewer sides."""
        if (given := vertex.run.basis) is None or not len(vertex.support):
            return None
        sides = vertex.alternative._sides
        columns = np.full(len(self._sides), AT_LOWER, dtype=np.int8)
        columns[np.searchsorted(self._sides, sides)] = given[: len(sides)]
        return np.concatenate([columns, given[len(sides) :]])

    def prices(self, point: CommonDenominator) -> Exacts:
        prices = zeros(self.source.width + self.source.height)
        prices[self.variables[: self._split]] += point.numerators[: self._split]
        prices[self.variables[self._split :]] -= point.numerators[self._split :]
        return prices


class FloatVertex:
    """`sizes` are those of the multipliers, by variable. `support` is empty if the run failed."""

    def __init__(
        self,
        alternative: Alternative,
        copy: FloatCopy,
        budget: Budget,
        activity: str,
        start: Basis | None,
    ) -> None:
        self.alternative, self._form, self._budget = alternative, copy.form, budget
        self.run = copy.run(budget, activity, start)
        source = alternative.source
        self.sizes = np.zeros(source.width + source.height)
        if self.run.hint == "optimal" and self.run.basis is not None:
            np.add.at(self.sizes, alternative.variables, _float_sizes(copy, self.run.basis))
        self.support = np.flatnonzero(self.sizes)
        self.size = size_of(source, self.support)

    def exact_if_below(self, size: tuple[int, int]) -> Exacts | None:
        found = self.exact()
        if found is None or size_of(self.alternative.source, np.flatnonzero(found)) >= size:
            return None
        return found

    def exact(self, is_needed: bool = False) -> Exacts | None:
        """The multipliers of an irreducible conflict. Unless `is_needed`, only floats help."""
        source, budget = self.alternative.source, self._budget
        if (prices := _only_dependence(source, self.support, budget)) is not None:
            return prices
        point = self._by_every_stage() if is_needed else self._by_float_stages()
        if point is None:
            return None
        prices = self.alternative.prices(point)
        return prices if is_irreducible(source, prices, budget) else None

    def _by_every_stage(self) -> CommonDenominator | None:
        for found in Stages(self._form, self._budget).candidates(self.run):
            if isinstance(found, OptimalCandidate) and PrimalDual(self._form, found.x).is_feasible:
                return found.x
        return None

    def _by_float_stages(self) -> CommonDenominator | None:
        for _, vertex in Stages(self._form, self._budget).vertices(self.run):
            with contextlib.suppress(Singular):
                if vertex.is_feasible:
                    return vertex.x
        return None


def _float_sizes(copy: FloatCopy, basis: Basis) -> Doubles:
    """The sizes of the columns' values at a basis, in proportion. All are 0 if floats fail.

    Multipliers can shrink along a chain of rows without end, so a tiny one need not be noise. Noise
    is what changes when the matrix is perturbed in its last digits.
    """
    model, (width, height) = copy.model(), (copy.form.width, copy.form.height)
    columns, rows = np.flatnonzero(basis[:width] == BASIC), np.flatnonzero(basis[width:] != BASIC)
    sizes, solutions = np.zeros(width), []
    jitter = np.random.default_rng(0).uniform(-_JITTER, _JITTER, len(model.values))
    for values in model.values, model.values * (1 + jitter):
        matrix = csc_array((values, (model.rows, model.columns)), shape=(height, width))
        if not 0 < len(columns) == len(rows):
            return sizes
        if (lu := float_lu(csc_array(matrix[:, columns][rows]))) is None:
            return sizes
        solutions.append(lu.solve(model.lower[width:][rows]))
    first, second = solutions
    if (
        not np.isfinite(solutions).all()
        or not (is_real := abs(first - second) < abs(first) / 100).any()
    ):
        return sizes
    exponents = np.log2(abs(first[is_real])) - copy.value_shift[columns[is_real]]
    sizes[columns[is_real]] = np.exp2(np.maximum(exponents - exponents.max(), -900))
    return sizes


def _only_dependence(form: ArrayProblem, members: Indices, budget: Budget) -> Exacts | None:
    """The multipliers, if these members' normals have just one dependence and it is a conflict."""
    budget.report("working out the conflict exactly")
    normals = _normals(form, members)
    factors = RationalLU(normals.by_row(), budget)
    spare = set(range(len(members))).difference(factors.pivot_columns)
    if len(spare) != 1:
        return None
    weights = zeros(form.width + form.height)
    weights[members[min(spare)]] = mpq(-1)
    for index, value in factors.solve(normals.transposed.by_row()[min(spare)]).items():
        weights[members[index]] = value
    whole = CommonDenominator.of(weights).numerators
    for prices in whole, -whole:
        lacks_bound = np.where(prices > 0, ~form.has_lower, (prices < 0) & ~form.has_upper)
        if not lacks_bound.any() and bound_sum(form, prices) > 0:
            return prices
    return None
