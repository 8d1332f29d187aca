"""The best point so far, and the cutoff that a better one must meet."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from exactlp.linalg.numbers import Doubles, Exact, to_exact, to_public
from exactlp.solver.integer.effort import Effort
from exactlp.solver.integer.exact_lp import ExactLP
from exactlp.solver.integer.objective_step import objective_step
from exactlp.solver.integer.rows import INFINITE, Box, Row, outer_float
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.integer_certificates import BestPoint, IntegerBound
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector


class Incumbent:
    """`value` is that of row 0 at `x`. `proof` is the checker's word that the point is feasible."""

    def __init__(
        self, problem: Problem, rows: Sequence[Row], effort: Effort, uses_floats: bool
    ) -> None:
        self._problem, self._rows, self._box = problem, tuple(rows), Box(problem)
        self._effort, self._uses_floats = effort, uses_floats
        self._integers = np.flatnonzero(self._box.is_integer)
        self._tried: set[int] = set()
        self.step = objective_step(problem, rows)
        self.proof: IntegerBound | None = None
        self.x: list[Exact] | None = None
        self.value: Exact = None
        self.cutoff: Exact = None
        self.float_cutoff = INFINITE

    @cached_property
    def _lp(self) -> ExactLP:
        return ExactLP(self._rows, len(self._problem.cost), self._effort, self._uses_floats)

    def try_floats(self, x: Doubles) -> bool:
        return self.try_integers([int(value) for value in np.rint(x[self._integers]).tolist()])

    def try_point(self, x: Sequence[Exact]) -> bool:
        return self.try_integers([round(x[j]) for j in self._integers.tolist()])

    def try_integers(self, values: list[int]) -> bool:
        """Fix the integer columns, and solve for the rest. Say whether that gave a better point."""
        # Python hashes -1 and -2 alike. A rare other clash only skips a guess.
        if (key := hash(tuple(2 * value for value in values))) in self._tried:
            return False
        self._tried.add(key)
        lower, upper = list(self._box.lower), list(self._box.upper)
        for j, value in zip(self._integers.tolist(), values, strict=True):
            low, high = lower[j], upper[j]
            if (low is not None and value < low) or (high is not None and value > high):
                return False
            lower[j] = upper[j] = mpq(value)
        x = lower if len(values) == len(lower) else self._lp.solve(lower, upper).x
        return x is not None and self.offer(x)

    def offer(self, x: list[Exact]) -> bool:
        value = sum((cost * x[j] for j, cost in self._rows[0].terms.items()), mpq(0))
        if self.value is not None and value >= self.value:
            return False
        problem = self._problem
        self._effort.work += 0.2 + (len(problem.matrix) + 10 * len(x)) / 5000
        ratios = zip(problem.column_names, x, strict=True)
        point = Vector.from_ratios({n: (int(v.numerator), int(v.denominator)) for n, v in ratios})
        try:
            self.proof = accepted(problem, IntegerBound(BestPoint(self.objective(value), point)))
        except InvalidCertificate:
            return False
        self.x, self.value = x, value
        self.cutoff = value if self.step is None else value - self.step.size
        self.float_cutoff = outer_float(self.cutoff, 1)
        return True

    def objective(self, value: Exact) -> Fraction:
        """A value of row 0, in the model's own sense and with its constant."""
        return to_public(sense_sign(self._problem) * value + to_exact(self._problem.constant))

    def rules_out(self, bound: Exact) -> bool:
        """Whether no better point can have a value of `bound` or more."""
        if self.value is None:
            return False
        return bool(bound >= self.value or bound > self.cutoff)
