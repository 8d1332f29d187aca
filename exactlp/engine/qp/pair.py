"""An exact point and multipliers, and how far they are from solving a quadratic program."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from gmpy2 import mpq, mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.point import PrimalDual
from exactlp.linalg.numbers import CommonDenominator, Doubles, Indices, WideFloats, exacts
from exactlp.linalg.sparse import SparseMatrix


class Pair(PrimalDual):
    """A point whose prices follow the gradient of the quadratic objective."""

    @cached_property
    def prices(self) -> WideFloats:
        """The reduced costs c + Qx - Aᵀy, and then y."""
        form, y = self.form, self.y
        reduced = (
            CommonDenominator.of(form.cost.exact)
            .plus(hessian(form).times(self.x))
            .plus(form.matrix.transposed.times(y.negated()))
        )
        parts = [reduced.wide(), y.wide()]
        return WideFloats(*map(np.concatenate, zip(*parts, strict=True)))


def hessian(form: ArrayProblem) -> SparseMatrix:
    assert form.quadratic is not None
    return form.quadratic


def dyadic(values: Doubles, shift: Indices, fraction_bits: int = 60) -> CommonDenominator:
    """values * 2**shift, with the values rounded to so many binary places."""
    rounded = np.rint(np.ldexp(np.clip(np.nan_to_num(values), -1e200, 1e200), fraction_bits))
    powers = (shift - fraction_bits).tolist()
    return CommonDenominator.of(
        exacts(
            [mpz(v) * mpq(2) ** power for v, power in zip(rounded.tolist(), powers, strict=True)]
        )
    )
