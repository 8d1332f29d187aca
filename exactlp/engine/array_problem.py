"""The problem in the arrays that the methods and the exact phase work on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from exactlp.linalg.groups import dot, of_rationals
from exactlp.linalg.numbers import (
    CommonDenominator,
    Exact,
    Exacts,
    Mask,
    RationalArray,
    ScaledNumerators,
    zeros,
)
from exactlp.linalg.sparse import SparseMatrix
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from exactlp.trusted.problem import Problem


@dataclass(frozen=True, eq=False)
class ArrayProblem:
    """Minimise costᵀx + ½xᵀQx subject to Ax - s = 0 and bounds on the variables (x, s).

    Variable j < width is column j, and variable width + i is the activity of row i. An infinite
    bound is stored as 0, with False in its mask. `quadratic` is Q, or None in a linear program. A
    maximisation has its cost and Q negated.
    """

    matrix: SparseMatrix
    cost: RationalArray
    lower: RationalArray
    upper: RationalArray
    has_lower: Mask
    has_upper: Mask
    quadratic: SparseMatrix | None = None

    @classmethod
    def of(cls, problem: Problem) -> ArrayProblem:
        width = len(problem.column_names)
        lower = problem.column_lower + problem.row_lower
        upper = problem.column_upper + problem.row_upper
        vectors, count = RationalArray.of(lower + upper + problem.cost), len(lower)
        cost = vectors.take(slice(2 * count, None))
        quadratic = SparseMatrix.of(problem.quadratic, width, width) if problem.quadratic else None
        if quadratic is not None and problem.sense == "max":
            quadratic = quadratic.negated()
        return cls(
            SparseMatrix.of(problem.matrix, len(problem.row_names), width),
            cost if problem.sense == "min" else cost.negated(),
            vectors.take(slice(count)),
            vectors.take(slice(count, 2 * count)),
            np.array([bound is not None for bound in lower], dtype=bool),
            np.array([bound is not None for bound in upper], dtype=bool),
            quadratic,
        )

    @property
    def height(self) -> int:
        return self.matrix.height

    @property
    def width(self) -> int:
        return self.matrix.width

    @property
    def hessian(self) -> SparseMatrix:
        """Q, where the program is known to be quadratic."""
        assert self.quadratic is not None
        return self.quadratic

    @cached_property
    def is_fixed(self) -> Mask:
        fixed = self.has_lower & self.has_upper
        fixed[fixed] = self.lower.exact[fixed] == self.upper.exact[fixed]
        return fixed

    @cached_property
    def is_free(self) -> Mask:
        return ~(self.has_lower | self.has_upper)

    def bound_lists(self) -> tuple[list[Exact], list[Exact]]:
        """The lower and the upper bounds, with None where there is none."""
        lower = np.where(self.has_lower, self.lower.exact, np.array(None))
        return lower.tolist(), np.where(self.has_upper, self.upper.exact, np.array(None)).tolist()

    def variables(self, x: Exacts) -> ScaledNumerators:
        """(x, Ax), for integers x."""
        return ScaledNumerators.whole(x).then(self.matrix.scaled_times(x))

    def combined(self, y: Exacts) -> ScaledNumerators:
        """(-Aᵀy, y), for integers y: the prices of the variables if there is no cost."""
        return self.matrix.transposed.scaled_times(-y).then(ScaledNumerators.whole(y))

    def lowers_cost(self, direction: CommonDenominator) -> bool:
        return bool(dot(of_rationals(self.cost.exact), direction) < 0)

    def without_objective(self) -> ArrayProblem:
        return replace(self, cost=RationalArray.filled(self.width, 0), quadratic=None)

    def cone(self) -> ArrayProblem:
        """The directions that no bound stops."""
        origin = RationalArray.filled(self.width + self.height, 0)
        return replace(self, lower=origin, upper=origin)

    def with_equations(self, rows: SparseMatrix, rhs: RationalArray) -> ArrayProblem:
        present = np.ones(rows.height, dtype=bool)
        return replace(
            self,
            matrix=self.matrix.above(rows),
            lower=RationalArray.joined(self.lower, rhs),
            upper=RationalArray.joined(self.upper, rhs),
            has_lower=np.concatenate([self.has_lower, present]),
            has_upper=np.concatenate([self.has_upper, present]),
        )

    def with_columns(
        self, columns: SparseMatrix, cost: int, upper: int | None = None
    ) -> ArrayProblem:
        """The new columns come last. Each has this cost, and lies between 0 and `upper`."""
        width, count = self.width, columns.width

        def widened(values: RationalArray, new: int) -> RationalArray:
            before, after = values.take(slice(width)), values.take(slice(width, None))
            return RationalArray.joined(before, RationalArray.filled(count, new), after)

        return ArrayProblem(
            self.matrix.beside(columns),
            widened(self.cost, cost),
            widened(self.lower, 0),
            widened(self.upper, upper or 0),
            np.insert(self.has_lower, width, np.ones(count, dtype=bool)),
            np.insert(self.has_upper, width, np.full(count, upper is not None)),
            self.quadratic and replace(self.quadratic, height=width + count, width=width + count),
        )

    def first_crossed(self) -> int | None:
        """A variable whose lower bound exceeds its upper. The methods assume that there is none."""
        boxed = np.flatnonzero(self.has_lower & self.has_upper)
        crossed = boxed[self.lower.exact[boxed] > self.upper.exact[boxed]]
        return int(crossed[0]) if len(crossed) else None

    def slack_basis(self) -> Basis:
        """Every row basic, and each column at the bound that its cost favours."""
        basis = np.full(self.width + self.height, BASIC, dtype=np.int8)
        basis[: self.width] = np.where(self.cost.wide.mantissa < 0, AT_UPPER, AT_LOWER)
        return self.settled(basis)

    def settled(self, basis: Basis) -> Basis:
        """The same basic set, with every other variable at a bound that it really has."""
        at_upper = self.has_upper & ((basis == AT_UPPER) | ~self.has_lower) & ~self.is_fixed
        status = np.where(at_upper, AT_UPPER, np.where(self.has_lower, AT_LOWER, AT_ZERO))
        return np.where(basis == BASIC, BASIC, status).astype(np.int8)

    def nonbasic_values(self, basis: Basis) -> Exacts:
        """Each variable's value at its bound in a settled basis, with 0 for the basic ones."""
        values = zeros(len(basis))
        for status, bounds in ((AT_LOWER, self.lower), (AT_UPPER, self.upper)):
            chosen = (basis == status) & bounds.is_nonzero
            values[chosen] = bounds.exact[chosen]
        return values
