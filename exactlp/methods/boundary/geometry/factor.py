"""Choose the factors that suit a polyhedron's arithmetic."""

from __future__ import annotations

from exactlp.methods.boundary.geometry.exact_span import ExactSpan
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.geometry.span import Span
from exactlp.runtime.budget import Budget


def span_of(polyhedron: Polyhedron, budget: Budget | None = None) -> Span:
    """Factors that hold the polyhedron's equalities."""
    if polyhedron.is_exact:
        return ExactSpan(polyhedron, budget or Budget())
    # This loads scipy, which an exact run does not need.
    from exactlp.methods.boundary.geometry.float_span import FloatSpan

    return FloatSpan(polyhedron, budget or Budget())
