"""Turn a claim into the estimate that the exact phase starts from."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.bound_status import distances
from exactlp.engine.estimate import Estimate
from exactlp.files.solutions.listing import Listing
from exactlp.linalg.numbers import Doubles, RationalArray
from exactlp.methods import registry
from exactlp.methods.request import Request
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.runtime.budget import Budget
from exactlp.trusted.problem import Problem


def _doubles(values: Sequence[Fraction | None]) -> Doubles:
    return RationalArray.of(values).wide.doubles(500)


def claimed_basis(answer: Listing, form: ArrayProblem) -> Basis | None:
    """None unless every variable has a place, and as many are basic as there are rows."""
    places = [entry.place for entry in answer.columns + answer.rows]
    if None in places or places.count(BASIC) != form.height or form.quadratic is not None:
        return None
    basis = np.array(places, dtype=np.int8)
    if answer.has_point:
        # Solvers disagree on how to name the side of a ranged row, but the point shows it.
        above, below = distances(form, _doubles([entry.value for entry in answer.columns]))
        rows = (basis != BASIC) & (np.arange(len(basis)) >= form.width)
        basis[rows] = np.where(above <= below, AT_LOWER, AT_UPPER)[rows]
    return form.settled(basis)


def estimate_of(
    answer: Listing, basis: Basis | None, problem: Problem, form: ArrayProblem, budget: Budget
) -> Estimate:
    x = _doubles([entry.value for entry in answer.columns]) if answer.has_point else None
    if answer.status == "optimal" or answer.is_basis:
        y = _doubles([entry.price for entry in answer.rows]) if answer.has_duals else None
        if y is not None and problem.sense == "max":
            y = -y
        if x is not None or basis is not None:
            return Estimate(hint="optimal", basis=basis, x=x, y=y)
    elif any(entry.ray for entry in answer.rows):
        return Estimate(hint="infeasible", y=_doubles([entry.ray for entry in answer.rows]))
    elif x is not None and any(entry.ray for entry in answer.columns):
        ray = _doubles([entry.ray for entry in answer.columns])
        return Estimate(hint="unbounded", x=x, ray=ray)
    # A bare status gives nothing to start from.
    return registry.load("auto", problem)[1](form, budget, Request(problem))
