"""Choose the factors that suit a polyhedron's arithmetic."""

from __future__ import annotations

from exactlp.methods.boundary.geometry.exact_span import ExactSpan
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.geometry.span import Span
from exactlp.runtime.budget import Budget


def span_of(polyhedron: Polyhedron, budget: Budget | None = None, is_sparse: bool = False) -> Span:
    """Factors that hold the polyhedron's equalities. Those in rationals are always dense."""
    if polyhedron.is_exact:
        return ExactSpan(polyhedron, budget or Budget())
    # This loads scipy, which an exact run does not need.
    from exactlp.methods.boundary.geometry.dense_span import DenseSpan
    from exactlp.methods.boundary.geometry.sparse_span import SparseSpan

    return (SparseSpan if is_sparse else DenseSpan)(polyhedron, budget or Budget())
