"""Exact vectors that may prove a status, and the certificates that they make."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq, mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import CommonDenominator, Exact, exacts, to_exact, to_public
from exactlp.trusted.certificates import Certificate, CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector


class OptimalCandidate(NamedTuple):
    x: CommonDenominator
    y: CommonDenominator


class FarkasCandidate(NamedTuple):
    y: CommonDenominator


class RayCandidate(NamedTuple):
    x: CommonDenominator
    ray: CommonDenominator


Candidate: TypeAlias = OptimalCandidate | FarkasCandidate | RayCandidate


def to_certificate(
    problem: Problem,
    form: ArrayProblem,
    candidate: Candidate,
    witness: Mapping[str, Vector] | None = None,
) -> Certificate:
    """Nothing here has been checked. `witness` holds the dependent columns of Q."""
    rows, columns = problem.row_names, problem.column_names
    if isinstance(candidate, FarkasCandidate):
        return Farkas(named(rows, candidate.y.smallest_integers()))
    if isinstance(candidate, RayCandidate):
        return Unbounded(
            named(columns, candidate.x), named(columns, candidate.ray.smallest_integers())
        )
    sense = sense_sign(problem)
    x, y = candidate
    objective = sense * objective_at(form, x) + to_exact(problem.constant)
    return Optimal(
        to_public(objective),
        named(columns, x),
        named(rows, y if sense > 0 else y.negated()),
        witness or {},
    )


def objective_at(form: ArrayProblem, x: CommonDenominator) -> Exact:
    """costᵀx + ½xᵀQx."""
    used = np.flatnonzero(form.cost.is_nonzero & x.numerators.astype(bool))
    cost = CommonDenominator.of(form.cost.exact[used])
    value = mpq((cost.numerators * x.numerators[used]).sum(), cost.denominator * x.denominator)
    if form.quadratic is not None:
        q_times_x = form.quadratic.times(x)
        square = (q_times_x.numerators * x.numerators).sum()
        value += mpq(square, 2 * q_times_x.denominator * x.denominator)
    return value


def crossed_bounds(problem: Problem, variable: int) -> CrossedBounds:
    width = len(problem.column_names)
    if variable < width:
        return CrossedBounds("column", problem.column_names[variable])
    return CrossedBounds("row", problem.row_names[variable - width])


def named(names: tuple[str, ...], values: CommonDenominator) -> Vector:
    numerators = dict(zip(names, map(int, values.numerators), strict=True))
    return Vector(numerators, int(values.denominator))


def unnamed(names: tuple[str, ...], values: Mapping[str, Fraction]) -> CommonDenominator:
    vector = Vector.of(values)
    return CommonDenominator(
        exacts([mpz(n) for n in vector.numerators(names)]), mpz(vector.denominator)
    )
