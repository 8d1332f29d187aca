"""What a basis is, proved: singular, or else optimal or not."""

from __future__ import annotations

import contextlib

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import named
from exactlp.engine.lp.vertex import Vertex
from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.numbers import CommonDenominator, zeros
from exactlp.linalg.system import Singular
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.basis import BasisProof, Held, Nonbasic, SingularBasisProof
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.problem import Problem, sense_sign

_HELD: dict[int, Held] = {AT_LOWER: "lower", AT_UPPER: "upper", AT_ZERO: "free"}


def decided(
    problem: Problem, form: ArrayProblem, basis: Basis, truth: Result, budget: Budget
) -> BasisProof | SingularBasisProof:
    """The checker has accepted the answer. The proved optimum often spares solving the basis."""
    budget.report("checking the basis")
    nonbasic = _nonbasic(problem, basis)
    if truth.status == "optimal":
        with contextlib.suppress(InvalidCertificate):
            proof = BasisProof(nonbasic=nonbasic, x=truth.x, y=truth.y, is_optimal=True)
            return accepted(problem, proof, budget.tick)
    try:
        return accepted(problem, basis_proof(problem, Vertex(form, basis, budget)), budget.tick)
    except (Singular, InvalidCertificate):
        direction = named(problem.column_names, _null_vector(form, basis, budget))
        return accepted(problem, SingularBasisProof(nonbasic=nonbasic, direction=direction))


def basis_proof(problem: Problem, vertex: Vertex) -> BasisProof:
    """A candidate only: nothing here has been checked."""
    return BasisProof(
        nonbasic=_nonbasic(problem, vertex.basis),
        x=named(problem.column_names, vertex.x),
        y=named(problem.row_names, vertex.y if sense_sign(problem) > 0 else vertex.y.negated()),
        is_optimal=vertex.is_optimal,
    )


def _nonbasic(problem: Problem, basis: Basis) -> Nonbasic:
    def held(names: tuple[str, ...], codes: Basis) -> dict[str, Held]:
        pairs = zip(names, codes.tolist(), strict=True)
        return {name: _HELD[code] for name, code in pairs if code != BASIC}

    columns, rows = np.split(basis, [len(problem.column_names)])
    return Nonbasic(held(problem.row_names, rows), held(problem.column_names, columns))


def _null_vector(form: ArrayProblem, basis: Basis, budget: Budget) -> CommonDenominator:
    """A basic column that has no pivot, less its combination of those that have one."""
    columns = np.flatnonzero(basis[: form.width] == BASIC)
    square = form.matrix.submatrix(np.flatnonzero(basis[form.width :] != BASIC), columns)
    factors = RationalLU(square.by_row(), budget)
    direction = zeros(form.width)
    for spare in sorted(set(range(len(columns))).difference(factors.pivot_columns))[:1]:
        direction[columns[spare]] = mpz(-1)
        for index, value in factors.solve(square.transposed.by_row()[spare]).items():
            direction[columns[index]] = value
    return CommonDenominator.of(direction)
