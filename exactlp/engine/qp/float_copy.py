"""The scaling of a quadratic program for PIQP, and the float run on it."""

from __future__ import annotations

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.engine.scaling import Scaling
from exactlp.linalg.numbers import Doubles, Indices
from exactlp.runtime.budget import Budget

_TOLERANCE = 1e-10
_MODERATE_BITS = 40


class QuadraticFloatCopy(Scaling):
    """If `balanced`, the shifts bring the logarithms of all the data near 0, by least squares.

    If not they are 0, with which PIQP does better on data of moderate size.

    A. Curtis and J. Reid, "On the automatic scaling of matrices for Gaussian elimination", IMA
    Journal of Applied Mathematics 10 (1972).
    """

    entry_bits = limit_bits = 90  # PIQP takes a bound from 1e30 as infinite

    def __init__(self, form: ArrayProblem, balanced: bool | None = None) -> None:
        self.is_balanced = not _is_moderate(form) if balanced is None else balanced
        count = form.width + form.height
        shifts = _balancing_shifts(form) if self.is_balanced else np.zeros(count + 1, np.int64)
        super().__init__(form, shifts[:count], int(shifts[count]))

    def run(self, budget: Budget, activity: str) -> Estimate:
        """Run PIQP on the copy. The estimate's x, y and objective are those of the copy."""
        from exactlp.engine.backends.piqp import run_piqp

        return run_piqp(self.model(), budget, activity, _TOLERANCE)


def _is_moderate(form: ArrayProblem) -> bool:
    parts = form.matrix.values, form.hessian.values, form.cost, form.lower, form.upper
    return all(
        np.abs(part.wide.exponent[part.is_nonzero]).max(initial=0) <= _MODERATE_BITS
        for part in parts
    )


def _balancing_shifts(form: ArrayProblem) -> Indices:
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import lsqr

    count, linear, quadratic = form.width + form.height, form.matrix, form.hessian
    costly = np.flatnonzero(form.cost.is_nonzero)
    # For each kind of number: its exponents, and the shifts that are added or subtracted.
    kinds: list[tuple[Indices, list[tuple[Indices | int, int]]]] = [
        (linear.values.wide.exponent, [(form.width + linear.rows, 1), (linear.columns, -1)]),
        (
            quadratic.values.wide.exponent,
            [(count, 1), (quadratic.rows, -1), (quadratic.columns, -1)],
        ),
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
