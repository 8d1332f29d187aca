"""Search the Farkas vectors for one whose support is irreducible and small.

Write every finite side of a row or bound as gᵀx ≥ h. The system is infeasible if and only if the
alternative polyhedron {λ ≥ 0 : Σ λ g = 0, Σ λ h = 1} has a point, and the supports of its vertices
are exactly the irreducible infeasible subsystems. At a vertex the normals g in the support have
just one dependence, so without any one of them the others can all hold with equality.

To prefer a small one we minimise a weighted sum of λ, then raise the weights of its small entries
and solve again.

J. Gleeson and J. Ryan, "Identifying minimally infeasible subsystems of inequalities", ORSA Journal
on Computing 2 (1990).
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.engine.lp.stages import Stages
from exactlp.engine.point import PrimalDual
from exactlp.engine.tightness import bound_sum
from exactlp.linalg.elimination import RationalLU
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
from exactlp.runtime.budget import Budget, OutOfTime

_REWEIGHTINGS = 4
# For each search, what a column bound costs beside a row, and a row of an earlier conflict. The
# least sum belongs to the starkest contradiction, and a smaller one may lie elsewhere.
_SEARCHES = ((1, 1), (1 / 64, 1), (1, 1024), (1, 1024))


def smallest_conflict(form: ArrayProblem, y: Exacts, budget: Budget) -> Exacts | None:
    """The multipliers of all the variables, from a Farkas vector in integers.

    When time runs out it is the best so far, or None.
    """
    best = None
    with contextlib.suppress(OutOfTime):
        for prices in _vertices(form, form.combined(y).rationals(), budget):
            is_smaller = best is None or _size(form, prices) < _size(form, best)
            if is_smaller and _is_irreducible(form, prices, budget):
                best = prices
                if _size(form, best)[0] <= 2:
                    break
    return best


def _size(form: ArrayProblem, prices: Exacts) -> tuple[int, int]:
    return int(np.count_nonzero(prices)), int(np.count_nonzero(prices[form.width :]))


def _normals(form: ArrayProblem, variables: Indices) -> SparseMatrix:
    """A column for each of these variables, given in order: its normal in the space of x."""
    bounds, rows = variables[variables < form.width], variables[variables >= form.width]
    part = form.matrix.submatrix(rows - form.width, np.arange(form.width))
    return SparseMatrix.units(form.width, bounds).beside(part.transposed)


def _is_irreducible(form: ArrayProblem, prices: Exacts, budget: Budget) -> bool:
    budget.report("testing whether the conflict is irreducible")
    support = np.flatnonzero(prices)
    return len(RationalLU(_normals(form, support).by_row(), budget).pivot_rows) == len(support) - 1


class _Alternative:
    """The alternative polyhedron over some of the sides, as an LP that is scaled like `known`."""

    def __init__(self, form: ArrayProblem, lower: Indices, upper: Indices, known: Exacts) -> None:
        self._source, self._split = form, len(lower)
        self.variables = np.concatenate([lower, upper])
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

    def with_cost(self, weights: Doubles) -> ArrayProblem:
        """Powers of two, to keep the dual solution short."""
        bits = np.rint(np.log2(np.clip(weights / weights.max(), 1e-9, 1))).astype(int).tolist()
        return replace(self._form, cost=RationalArray.of([mpq(1, 1 << -k) * 1024 for k in bits]))

    def prices(self, point: CommonDenominator) -> Exacts:
        prices = zeros(self._source.width + self._source.height)
        prices[self.variables[: self._split]] += point.numerators[: self._split]
        prices[self.variables[self._split :]] -= point.numerators[self._split :]
        return prices


def _vertices(form: ArrayProblem, known: Exacts, budget: Budget) -> Iterator[Exacts]:
    """First a vertex within the support of the known Farkas vector, then searches over all."""
    sizes = np.zeros(form.height)
    np.maximum.at(sizes, form.matrix.rows, np.abs(form.matrix.values.wide.doubles(100)))
    norms = np.concatenate([np.ones(form.width), np.clip(sizes, 1e-30, None)])
    within = _Alternative(form, np.flatnonzero(known > 0), np.flatnonzero(known < 0), known)
    yield known
    small = within.with_cost(norms[within.variables])
    run = FloatCopy(small).run(budget, "looking for a conflict")
    for found in Stages(small, budget).candidates(run):
        if isinstance(found, OptimalCandidate) and PrimalDual(small, found.x).is_feasible:
            yield within.prices(found.x)
            break
    whole = _Alternative(
        form, np.flatnonzero(form.has_lower), np.flatnonzero(form.has_upper), known
    )
    is_row, was_used = np.arange(len(norms)) >= form.width, np.zeros(len(norms), dtype=bool)
    for bound_weight, revisit_weight in _SEARCHES:
        weights = np.where(is_row, np.where(was_used, revisit_weight, 1), bound_weight)
        for prices in _search(whole, norms * weights, budget):
            was_used |= prices != 0
            yield prices


def _search(whole: _Alternative, norms: Doubles, budget: Budget) -> Iterator[Exacts]:
    """Only the float rungs are used here: a search that they cannot finish is given up."""
    weights, basis, last = norms, None, None
    for _ in range(_REWEIGHTINGS):
        form = whole.with_cost(weights[whole.variables])
        run = FloatCopy(form).run(budget, "looking for a smaller conflict", basis)
        if run.hint != "optimal":
            return
        for _, vertex in Stages(form, budget).vertices(run):
            with contextlib.suppress(Singular):
                if vertex.is_feasible:
                    break
        else:
            return
        prices, basis = whole.prices(vertex.x), vertex.basis
        if last is not None and np.array_equal(last, prices != 0):
            return
        yield prices
        last = prices != 0
        shares = (np.abs(prices) * 2**40 // max(np.abs(prices))).astype(float) * norms
        weights = norms / (shares / shares.max() + 0.01)
