"""Solve a sparse system exactly with a float LU, by numeric lifting.

To solve Mx = h in integers, keep X and r with M·X + r = 2**bits · h. A step takes z ≈ M⁻¹r in
floats and the integer digit d = round(2**s · z), and sets X ← 2**s · X + d, r ← 2**s · r - M·d.
The float solve makes the new r small, so X / 2**bits gains up to 50 bits of x a step. Once it has
twice as many as the denominator, continued fractions recover x.

Z. Wan, "An algorithm to solve integer linear systems exactly using numerical methods", Journal of
Symbolic Computation 41 (2006).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from gmpy2 import mpz
from scipy.sparse import csr_array

from exactlp.linalg.float_lu import float_lu
from exactlp.linalg.numbers import (
    CommonDenominator,
    Doubles,
    Exact,
    Exacts,
    Indices,
    WideFloats,
    bit_lengths,
    zeros,
)
from exactlp.linalg.reconstruction import Digits
from exactlp.linalg.sparse import SparseMatrix, largest_by_index
from exactlp.runtime.budget import Budget

_DIGIT_BITS = 50
_LIMB_BITS = 52
_TOP_LIMB_BITS = 56
_MOST_LIMBS = 64
_FIRST_ATTEMPT_BITS = 96
_LONG_BITS = 3000
_WINDOW_BITS = 2000
_ATTEMPT_GROWTH = 1.25
_MOST_STALLS = 3
# Rounding leaves a singular matrix with a pivot near 1e-16, and so with far more growth than this.
_MOST_GROWTH = 1e11
_THREAD_FROM_NONZEROS = 10_000


class Lifter:
    """One float LU of a square matrix B, for exact solves with B and with Bᵀ.

    A solve returns None where floats cannot do the job. The unknowns are scaled by powers of two
    like the LU's columns, since a step gains only as many bits as its worst entry does.
    """

    def __init__(self, matrix: SparseMatrix, budget: Budget) -> None:
        self._matrix, self._budget = matrix, budget
        self._row_shift, self._column_shift = matrix.equilibration
        entries = matrix.scaled_entries(self._row_shift, self._column_shift)
        image = matrix.by_columns(entries)
        if not entries.all():
            image.eliminate_zeros()
        is_large = len(entries) >= _THREAD_FROM_NONZEROS
        self._lu = budget.run(lambda: float_lu(image)) if is_large else float_lu(image)

    def is_well_conditioned(self) -> bool:
        """Whether floats show the matrix to be far from singular."""
        if self._lu is None:
            return False
        probe = np.random.default_rng(0).standard_normal(self._matrix.height)
        with np.errstate(all="ignore"):
            return bool(np.abs(self._lu.solve(probe)).max() < _MOST_GROWTH)

    def solve(
        self,
        rhs: Exacts,
        transposed: bool,
        likely_factor: Exact,
        gives_up: Callable[[], bool] = lambda: False,
        precision: float = math.inf,
    ) -> CommonDenominator | None:
        """`gives_up` is asked once the solution has turned out long.

        With a `precision`, the solution may be right only to about so many binary places.
        """
        if self._lu is None:
            return None
        system = self._transposed if transposed else self._straight
        if system.limbs > _MOST_LIMBS:
            return None
        return system.solve(rhs, likely_factor, gives_up, precision)

    @cached_property
    def _straight(self) -> _IntegerSystem:
        return self._system(self._matrix, self._row_shift, self._column_shift, False)

    @cached_property
    def _transposed(self) -> _IntegerSystem:
        return self._system(self._matrix.transposed, self._column_shift, self._row_shift, True)

    def _system(
        self, matrix: SparseMatrix, row_shift: Indices, column_shift: Indices, transposed: bool
    ) -> _IntegerSystem:
        assert self._lu is not None
        float_solve = partial(self._lu.solve, trans="T" if transposed else "N")
        return _IntegerSystem(matrix, float_solve, row_shift, column_shift, self._budget)


class _IntegerSystem:
    """M = diag(scales) · B · 2**unknown_shift in integers, with all rows about equally wide.

    `float_solve` applies the inverse of 2**row_shift · B · 2**column_shift.
    """

    def __init__(
        self,
        matrix: SparseMatrix,
        float_solve: Callable[[Doubles], Doubles],
        row_shift: Indices,
        column_shift: Indices,
        budget: Budget,
    ) -> None:
        self._size, self._budget, self._float_solve = matrix.height, budget, float_solve
        self._unknown_shift = unknown_shift = column_shift - column_shift.min()
        self._integers, self._row_scales = matrix.integer_rows
        rows, columns = self._integers.rows, self._integers.columns
        scales = WideFloats.of_quotients(self._row_scales, [1] * self._size)

        # A row's width bounds the bit length of the sum of its entries' sizes.
        images = matrix.values.wide.take(matrix.row_order).shifted(unknown_shift[columns])
        largest = largest_by_index(rows, images.exponent, self._size)
        sums = np.bincount(rows, np.abs(images.shifted(-largest[rows]).doubles()), self._size)
        widths = np.frexp(sums * scales.mantissa)[1] + largest + scales.exponent
        self.limbs = 1 + max(0, math.ceil((int(widths.max()) - _TOP_LIMB_BITS) / _LIMB_BITS))
        self._width = _TOP_LIMB_BITS + _LIMB_BITS * (self.limbs - 1)
        self._padding = self._width - widths
        # Hadamard's bound on the bit length of the determinant.
        self._determinant_bits = int(widths.sum())

        # M⁻¹r = float_solve(incoming * r), with r in units of its top limb.
        incoming = row_shift - self._padding - scales.exponent + self._width - _TOP_LIMB_BITS
        self._incoming = WideFloats(
            1 / scales.mantissa, incoming + int(column_shift.min())
        ).doubles()

    def _split(self, values: Exacts) -> Indices:
        """Limbs from least to most significant. Only the last has a sign."""
        limbs = []
        for _ in range(self.limbs - 1):
            limbs.append((values & mpz((1 << _LIMB_BITS) - 1)).astype(np.int64))
            values = values >> _LIMB_BITS
        return np.array([*limbs, values.astype(np.int64)])

    @cached_property
    def _limb_matrices(self) -> tuple[csr_array, csr_array | None]:
        """The limbs of M stacked as int64, and all but the top limb as floats."""
        matrix, size = self._integers, self._size
        shifts = self._padding[matrix.rows] + self._unknown_shift[matrix.columns]
        if self.limbs == 1 and matrix.words is not None:
            entries = matrix.words << shifts
        else:
            entries = self._split(matrix.values << shifts.astype(object)).ravel()
        lengths = np.tile(np.bincount(matrix.rows, minlength=size), self.limbs)
        starts = np.concatenate([[0], np.cumsum(lengths)])
        columns = np.tile(matrix.columns, self.limbs)
        stack = csr_array((entries, columns, starts), shape=(self.limbs * size, size))
        if self.limbs == 1:
            return stack, None
        stack.eliminate_zeros()
        return stack, stack[: (self.limbs - 1) * size].astype(np.float64)

    def _approximate(self, residual: Indices) -> tuple[Doubles, float]:
        """M⁻¹r in floats, and its largest entry."""
        value = residual[-1].astype(np.float64)
        for below in range(1, min(self.limbs, 4)):
            value += residual[-1 - below] * 2.0 ** (-_LIMB_BITS * below)
        solution = self._float_solve(value * self._incoming)
        return solution, float(np.abs(solution).max())

    def _advance(self, residual: Indices, shift: int, digit: Indices) -> Indices:
        """2**shift · r - M·d.

        Both terms overflow int64, but the difference is small, so wrap-around arithmetic gets it
        exactly. A lower limb is first made small by a carry, which floats estimate well enough.
        """
        stack, lower_floats = self._limb_matrices
        result: Indices = (residual << shift) - (stack @ digit).reshape(residual.shape)
        if lower_floats is not None:
            products = (lower_floats @ digit.astype(np.float64)).reshape(-1, self._size)
            estimate = residual[:-1] * 2.0**shift - products
            carry = np.rint(estimate * 2.0**-_LIMB_BITS).astype(np.int64)
            result[:-1] -= carry << _LIMB_BITS
            result[1:] += carry
        return result

    def solve(
        self, rhs: Exacts, likely_factor: Exact, gives_up: Callable[[], bool], precision: float
    ) -> CommonDenominator | None:
        used = np.flatnonzero(rhs)
        target = CommonDenominator.of(rhs[used] * self._row_scales[used]).scattered(used, len(rhs))
        with np.errstate(all="ignore"):
            solution = self._lift(target.numerators, likely_factor, gives_up, precision)
        if solution is None:
            return None
        return CommonDenominator(solution.numerators, solution.denominator * target.denominator)

    def _lift(
        self, target: Exacts, likely_factor: Exact, gives_up: Callable[[], bool], precision: float
    ) -> CommonDenominator | None:
        # Only the leading bits of the right-hand side start the residual, so that the first
        # solution is small. The others enter as the shifts make room for them.
        used = np.flatnonzero(target)
        waiting = target[used] << self._padding[used].astype(object)
        waiting_bits = max(0, int(bit_lengths(waiting).max(initial=0)) - self._width)
        residual = np.zeros((self.limbs, self._size), dtype=np.int64)
        residual[:, used] = self._split(waiting >> waiting_bits)
        _, error = self._approximate(residual)
        if not math.isfinite(error):
            return None
        waiting_bits += max(0, math.frexp(error)[1] - _DIGIT_BITS + 1)
        residual[:, used] = self._split(waiting >> waiting_bits)
        later = _LowBits(waiting, waiting_bits)

        digits = Digits(self._size, self._budget)
        digits.bits = -waiting_bits
        solution, error = self._approximate(residual)
        next_attempt, stalls = _FIRST_ATTEMPT_BITS, 0
        enough_bits = precision + int(self._unknown_shift.max())
        while True:
            self._budget.tick()
            # An inaccurate solve leaves a large error, and so a short next shift.
            shift = _DIGIT_BITS - max(0, math.frexp(error)[1])
            stalls = stalls + 1 if shift < 2 else 0
            if shift < 0 or stalls > _MOST_STALLS or not math.isfinite(error):
                return None
            digit = np.rint(solution * 2.0**shift).astype(np.int64)
            residual = self._advance(residual, shift, digit)
            if later.are_left:
                residual[0, used] += later.take(shift)
            solution, error = self._approximate(residual)
            digits.append(shift, digit, error)
            if digits.bits >= enough_bits:
                return self._unscaled(digits.approximation())
            if digits.bits >= next_attempt:
                found = digits.reconstruct(likely_factor)
                if found is not None and self._is_solution(self._unscaled(found), target):
                    return found
                if digits.bits > 2 * self._determinant_bits + 500:
                    return None
                if digits.bits > _LONG_BITS and gives_up():
                    return None
                next_attempt = int(digits.bits * _ATTEMPT_GROWTH)

    def _unscaled(self, found: CommonDenominator) -> CommonDenominator:
        """Undo the scaling of the unknowns, in place."""
        if self._unknown_shift.any():
            shifts = self._unknown_shift.astype(object)
            np.left_shift(found.numerators, shifts, out=found.numerators)
        return found

    def _is_solution(self, found: CommonDenominator, target: Exacts) -> bool:
        """This exact test alone makes the answer right."""
        return np.array_equal(self._integers.times(found.numerators), target * found.denominator)


class _LowBits:
    """The low bits of some integers, handed out from the highest down, and then zeros.

    They pass through a short window, so that a step does not shift the whole of each long number.
    """

    def __init__(self, values: Exacts, bits: int) -> None:
        self._rest, self._rest_bits = _low(values, bits), bits
        self._window, self._window_bits = zeros(len(values)), 0
        self.are_left = bool(self._rest.any())

    def take(self, count: int) -> Indices:
        if count > self._window_bits:
            moved = max(count, min(_WINDOW_BITS, self._rest_bits))
            below = self._rest_bits - moved
            top = self._rest >> below if below >= 0 else self._rest << -below
            self._window = (self._window << moved) + top
            self._window_bits += moved
            self._rest_bits = max(below, 0)
            self._rest = _low(self._rest, self._rest_bits)
        self._window_bits -= count
        taken: Indices = (self._window >> self._window_bits).astype(np.int64)
        self._window = _low(self._window, self._window_bits)
        self.are_left = bool(self._window.any() or self._rest.any())
        return taken


def _low(values: Exacts, bits: int) -> Exacts:
    low: Exacts = values & ((mpz(1) << bits) - 1)
    return low
