"""The exact LP solver, for the nodes that floats cannot settle."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.vertex import Vertex
from exactlp.linalg.numbers import Exact, to_exact, to_public
from exactlp.linalg.system import Singular
from exactlp.methods import registry
from exactlp.methods.request import Request
from exactlp.model.basis import Basis
from exactlp.runtime.budget import TIME_IS_UP, OutOfTime
from exactlp.solver.continuous import prove
from exactlp.solver.dense_simplex import solve_small
from exactlp.solver.integer.effort import Effort
from exactlp.solver.integer.exact_sums import whole_multiple
from exactlp.solver.integer.rows import Row
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


class UnboundedRelaxation(Exception):
    """The model is then unbounded if it has any feasible point. `ray` is whole."""

    def __init__(self, ray: list[int]) -> None:
        super().__init__()
        self.ray = ray


class ExactSolution(NamedTuple):
    """`y` is by position in the rows, with -1 on row 0. An infeasible LP has only a Farkas `y`."""

    y: dict[int, Exact]
    x: list[Exact] | None = None
    objective: Exact = None


class ExactLP:
    """Minimise row 0 over the other rows, within column bounds that differ from call to call."""

    def __init__(self, rows: Sequence[Row], width: int, effort: Effort, uses_floats: bool) -> None:
        self._effort, self._method = effort, "highs" if uses_floats else "simplex"
        entries = [
            (i, j, to_public(value))
            for i, row in enumerate(rows[1:])
            for j, value in row.terms.items()
        ]
        cost = rows[0].terms
        self._problem = Problem(
            sense="min",
            column_names=tuple(map(str, range(width))),
            row_names=tuple(map(str, range(1, len(rows)))),
            cost=tuple(to_public(cost[j]) if j in cost else ZERO for j in range(width)),
            matrix=Matrix(*zip(*entries, strict=True)),
            row_lower=_public(row.lower for row in rows[1:]),
            row_upper=_public(row.upper for row in rows[1:]),
            column_lower=(None,) * width,
            column_upper=(None,) * width,
        )
        self._work = 1 + (len(entries) + 10 * (width + len(rows))) / 200

    @cached_property
    def _form(self) -> ArrayProblem:
        return ArrayProblem.of(self._problem)

    def duals(self, basis: Basis) -> dict[int, Exact] | None:
        """Those of this basis, optimal or not. They cost far less than `solve`."""
        self._effort.spend(self._work / 5)
        try:
            y = Vertex(self._form, basis, self._effort).y.rationals()
        except Singular:
            return None
        return {0: mpq(-1)} | {i: value for i, value in enumerate(y.tolist(), 1) if value}

    def solve(
        self, lower: Iterable[Exact], upper: Iterable[Exact], basis: Basis | None = None
    ) -> ExactSolution:
        """No bounds may cross. `basis` is one that floats took for optimal."""
        self._effort.spend(self._work)
        problem = replace(self._problem, column_lower=_public(lower), column_upper=_public(upper))

        def guess(form: ArrayProblem) -> Estimate:
            if basis is not None:
                return Estimate(hint="optimal", basis=form.settled(basis))
            run = registry.imported(self._method)
            return run(form, self._effort, Request(problem, self._method))

        result = solve_small(problem) or prove(problem, self._method, guess, self._effort)[0]
        found, names = result.certificate, problem.column_names
        if isinstance(found, Unbounded):
            ray = Vector.of(found.ray)
            raise UnboundedRelaxation(whole_multiple(to_exact(ray.get(j, ZERO)) for j in names))
        if not isinstance(found, Optimal | Farkas):
            raise (
                OutOfTime if result.reason == TIME_IS_UP else InvalidCertificate(str(result.reason))
            )
        y = {int(name): to_exact(value) for name, value in found.y.items() if value}
        if isinstance(found, Farkas):
            return ExactSolution(y)
        x = [to_exact(found.x.get(name, ZERO)) for name in names]
        return ExactSolution({0: mpq(-1)} | y, x, to_exact(found.objective))


def _public(bounds: Iterable[Exact]) -> tuple[Fraction | None, ...]:
    return tuple(None if bound is None else to_public(bound) for bound in bounds)
