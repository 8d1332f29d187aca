"""Exact vectors of the form, and the certificates that they make for the user's problem."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import gcd, lcm, mpq

from exactlp.certificate import Certificate, CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.exact.form import Form
from exactlp.linalg.numbers import Exact, Quotients, to_public
from exactlp.problem import Problem, sense_sign
from exactlp.vector import Vector


class Optimum(NamedTuple):
    x: Quotients
    y: Quotients


class Contradiction(NamedTuple):
    y: Quotients


class Escape(NamedTuple):
    x: Quotients
    ray: Quotients


Evidence: TypeAlias = Optimum | Contradiction | Escape


def to_certificate(
    problem: Problem, form: Form, evidence: Evidence, witness: Mapping[str, Vector] | None = None
) -> Certificate:
    """A candidate only: nothing here has been checked. The witness is that of convexity."""
    rows, columns = problem.row_names, problem.column_names
    if isinstance(evidence, Contradiction):
        return Farkas(named(rows, _smallest_integers(evidence.y)))
    if isinstance(evidence, Escape):
        return Unbounded(
            named(columns, evidence.x), named(columns, _smallest_integers(evidence.ray))
        )
    sense = sense_sign(problem)
    x, y = evidence
    objective = sense * objective_at(form, x) + mpq(*problem.constant.as_integer_ratio())
    return Optimal(
        to_public(objective),
        named(columns, x),
        named(rows, y if sense > 0 else Quotients(-y.numerators, y.denominator)),
        witness or {},
    )


def objective_at(form: Form, x: Quotients) -> Exact:
    """costᵀx + ½xᵀQx."""
    used = np.flatnonzero(form.cost.is_nonzero & x.numerators.astype(bool))
    cost = Quotients.of(form.cost.exact[used])
    value = mpq((cost.numerators * x.numerators[used]).sum(), cost.denominator * x.denominator)
    if form.quadratic is not None:
        integers, scales = form.quadratic.integer_rows
        common = lcm(1, *scales)
        square = (integers.times(x.numerators) * (common // scales) * x.numerators).sum()
        value += mpq(square, 2 * common * x.denominator**2)
    return value


def crossed_bounds(problem: Problem, variable: int) -> CrossedBounds:
    width = len(problem.column_names)
    if variable < width:
        return CrossedBounds("column", problem.column_names[variable])
    return CrossedBounds("row", problem.row_names[variable - width])


def named(names: tuple[str, ...], values: Quotients) -> Vector:
    numerators = dict(zip(names, map(int, values.numerators), strict=True))
    return Vector(numerators, int(values.denominator))


def _smallest_integers(direction: Quotients) -> Quotients:
    """Any positive multiple of a direction proves the same, so take the one easiest to read."""
    return Quotients(direction.numerators // (gcd(0, *direction.numerators) or 1), 1)
