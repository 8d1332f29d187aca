"""Hand arrays of rationals to exactlp, and take its answers back."""

import numpy as np

import exactlp
from exactlp.methods.boundary.geometry import cone
from exactlp.methods.boundary.geometry.factor import span_of
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.matrices import RowMatrix
from proofs.algebra import rational, vector, zeros


def program(c, A, lower=None, upper=None, *, floor=None, sense="min"):
    """Optimise cᵀx subject to lower ≤ Ax ≤ upper and x ≥ floor."""
    return exactlp.Problem.from_arrays(
        c, A, row_lower=lower, row_upper=upper, column_lower=floor, sense=sense
    )


def standard(A, b, c):
    return program(c, A, b, b, floor=0)


class Answer:
    """What `exactlp.solve` proves. `value` is the optimum or else the status, as in the oracles."""

    def __init__(self, problem):
        result = exactlp.solve(problem)
        self.status = result.status
        self.value = result.status if result.objective is None else rational(result.objective)
        self.x, self.ray = (in_order(part, problem.column_names) for part in (result.x, result.ray))
        self.y = in_order(result.y, problem.row_names)


def in_order(values, names):
    return vector(values.get(name, 0) for name in names)


def polyhedron(G, h):
    return Polyhedron(RowMatrix.of(G, G.shape[1]), vector(h), np.zeros(len(G), dtype=bool))


def everything(rows):
    return np.ones(len(rows), dtype=bool)


def empty_span(G, h=None):
    return span_of(polyhedron(G, zeros(len(G)) if h is None else h))


def full_span(R):
    """Holds the first independent rows of the cone Rd ≤ 0."""
    span = empty_span(R)
    span.extend(everything(R))
    return span


def cone_projection(R, g):
    """The u ≥ 0 that minimises |g + Rᵀu|, after d = -(g + Rᵀu)."""
    return cone.cone_projection(empty_span(R), everything(R), g)


def ignoring_signs(project):
    """A mutant of the cone projection: it holds every row, whatever its multiplier's sign."""

    def mutated(span, active, gradient, start=None):
        span.extend(active)
        return cone.Projection(span.descent(gradient), span.multipliers(gradient))

    return mutated
