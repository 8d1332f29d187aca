"""Exact vectors that may prove a status, and the certificates that they make."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.groups import GroupDenominators, dot, of_rationals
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
        return Farkas(named(rows, candidate.y.as_direction()))
    if isinstance(candidate, RayCandidate):
        return Unbounded(named(columns, candidate.x), named(columns, candidate.ray.as_direction()))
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
    used = np.flatnonzero(form.cost.is_nonzero & x.is_nonzero)
    value = dot(of_rationals(form.cost.exact[used]), x.take(used))
    if form.quadratic is not None:
        value += dot(form.quadratic.times(x), x) / 2
    return value


def crossed_bounds(problem: Problem, variable: int) -> CrossedBounds:
    width = len(problem.column_names)
    if variable < width:
        return CrossedBounds("column", problem.column_names[variable])
    return CrossedBounds("row", problem.row_names[variable - width])


def named(names: tuple[str, ...], values: CommonDenominator) -> Vector:
    (tops, scales), denominator = values.scaled()
    numerators = dict(zip(names, map(int, tops), strict=True))
    if not isinstance(values, GroupDenominators):
        return Vector(numerators, int(denominator))
    shared = {scale: int(scale) for scale in set(scales)}
    return Vector(numerators, dict(zip(names, map(shared.__getitem__, scales), strict=True)))


def unnamed(names: tuple[str, ...], values: Mapping[str, Fraction]) -> CommonDenominator:
    numerators, scales, denominator = Vector.of(values).in_order(names)
    tops = exacts(list(map(mpz, numerators)))
    if scales.count(1) == len(scales):
        return CommonDenominator(tops, mpz(denominator))
    return GroupDenominators(tops, exacts(list(map(mpz, scales))) * denominator)
