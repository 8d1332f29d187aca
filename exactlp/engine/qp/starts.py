"""Where the exact active-set steps begin: at a float guess, or at a vertex."""

from __future__ import annotations

import numpy as np
from gmpy2 import mpq, mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.qp.active_set import ActiveSet
from exactlp.engine.qp.kkt import kkt_matrix
from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.numbers import Exacts, RationalArray
from exactlp.linalg.sparse import SparseMatrix
from exactlp.model.basis import BASIC, Basis
from exactlp.runtime.budget import Budget

_PENALTY_BITS = 64


def warm_start(form: ArrayProblem, x: Exacts, bound_status: Basis, budget: Budget) -> ActiveSet:
    """Steps from a point that may be slightly infeasible, on a program with one more column.

    That last column lies in [0, 1], starts at 1, where it makes up for the point's errors, and has
    a huge cost. An optimum or a ray in which it is 0 is one of the original program.
    """
    width = form.width
    held = form.nonbasic_values(bound_status)
    x = np.where(bound_status[:width] == BASIC, _clipped(form, x, slice(width)), held[:width])
    activities = form.matrix.rational_times(x)
    within = _clipped(form, activities, slice(width, None))
    errors = np.where(bound_status[width:] == BASIC, within, held[width:]) - activities
    gradient = form.cost.exact + form.hessian.rational_times(x)
    size = mpz((np.abs(gradient) * (1 + np.abs(x))).sum() + 1)
    column = SparseMatrix.row(RationalArray.of(errors.tolist())).transposed
    free = _definite_part(form, bound_status, budget)
    return ActiveSet(
        form.with_columns(column, size << _PENALTY_BITS, upper=1),
        np.append(x, mpq(1)),
        [k + (k >= width) for k in free],
        budget,
    )


def _clipped(form: ArrayProblem, values: Exacts, part: slice) -> Exacts:
    values = np.where(form.has_lower[part], np.maximum(values, form.lower.exact[part]), values)
    return np.where(form.has_upper[part], np.minimum(values, form.upper.exact[part]), values)


def _definite_part(form: ArrayProblem, bound_status: Basis, budget: Budget) -> list[int]:
    """A free set that gives a basis, and is near the guess.

    Up to signs the guess's system is symmetric, so its largest independent set of columns gives a
    nonsingular principal block. A column outside it is held, and a row outside it is freed.
    """
    is_column = np.arange(len(bound_status)) < form.width
    unknowns = np.flatnonzero((bound_status == BASIC) == is_column)
    lu = RationalLU(kkt_matrix(form).submatrix(unknowns, unknowns).by_row(), budget)
    is_kept = np.zeros(len(bound_status), dtype=bool)
    is_kept[unknowns[lu.pivot_columns]] = True
    return list(map(int, np.flatnonzero(is_kept == is_column)))
