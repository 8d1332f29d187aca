"""The program in doubles of a size that a float solver accepts."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.qp.pair import hessian
from exactlp.linalg.numbers import Doubles, Indices
from exactlp.linalg.sparse import SparseMatrix

_LARGEST_BITS = 90
_TAME_BITS = 40


class Scaling:
    """Each variable is multiplied by 2**value_shift, and the objective by 2**cost_shift.

    If `balanced`, the shifts bring the logarithms of all the data near 0, in the sense of least
    squares. If not they are 0, which PIQP likes better where the data are tame.

    A. Curtis and J. Reid, "On the automatic scaling of matrices for Gaussian elimination", IMA
    Journal of Applied Mathematics 10 (1972).
    """

    def __init__(self, form: ArrayProblem, balanced: bool | None = None) -> None:
        self.form = form
        self.is_balanced = not _is_tame(form) if balanced is None else balanced
        count = form.width + form.height
        shifts = (
            _balancing_shifts(form) if self.is_balanced else np.zeros(count + 1, dtype=np.int64)
        )
        self.value_shift: Indices = shifts[:count]
        self.cost_shift = int(shifts[count])
        self.price_shift: Indices = self.cost_shift - self.value_shift
        # The shifts of x, and then of y.
        self.pair_shift: Indices = np.where(
            np.arange(count) < form.width, self.value_shift, self.price_shift
        )

    @cached_property
    def matrix(self) -> Any:
        return self._image(self.form.matrix, self.value_shift[self.form.width :])

    @cached_property
    def quadratic(self) -> Any:
        return self._image(hessian(self.form), self.price_shift)

    def _image(self, matrix: SparseMatrix, row_shift: Indices) -> Any:
        return matrix.holding(matrix.scaled_entries(row_shift, -self.value_shift, _LARGEST_BITS))


def _is_tame(form: ArrayProblem) -> bool:
    parts = form.matrix.values, hessian(form).values, form.cost, form.lower, form.upper
    return all(
        np.abs(part.wide.exponent[part.is_nonzero]).max(initial=0) <= _TAME_BITS for part in parts
    )


def _balancing_shifts(form: ArrayProblem) -> Indices:
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import lsqr

    count, linear, bend = form.width + form.height, form.matrix, hessian(form)
    costly = np.flatnonzero(form.cost.is_nonzero)
    # For each kind of number: its exponents, and the shifts that are added or subtracted.
    kinds: list[tuple[Indices, list[tuple[Indices | int, int]]]] = [
        (linear.values.wide.exponent, [(form.width + linear.rows, 1), (linear.columns, -1)]),
        (bend.values.wide.exponent, [(count, 1), (bend.rows, -1), (bend.columns, -1)]),
        (form.cost.wide.exponent[costly], [(count, 1), (costly, -1)]),
    ]
    for side in (form.lower, form.upper):
        bounded = np.flatnonzero(side.is_nonzero)
        kinds.append((side.wide.exponent[bounded], [(bounded, 1)]))
    start, entries = 0, []
    for exponents, terms in kinds:
        rows = start + np.arange(len(exponents))
        entries += [np.broadcast_arrays(rows, where, sign) for where, sign in terms]
        start += len(exponents)
    rows, columns, signs = np.concatenate(entries, axis=1)
    norms = np.sqrt(np.bincount(columns, minlength=count + 1) + 1)
    system = coo_array((signs / norms[columns], (rows, columns)), shape=(start, count + 1))
    sizes = np.concatenate([exponents for exponents, _ in kinds]) - 1.0
    shifts: Doubles = lsqr(system.tocsr(), -sizes, iter_lim=200)[0] / norms
    return np.rint(shifts).astype(np.int64)
