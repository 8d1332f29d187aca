"""Search the Farkas vectors for one whose support is irreducible and small.

Write every finite side of a row or bound as gᵀx ≥ h. The system is infeasible if and only if the
alternative polyhedron {λ ≥ 0 : Σ λ g = 0, Σ λ h = 1} has a point, and the supports of its vertices
are exactly the irreducible infeasible subsystems. At a vertex the normals g in the support have
just one dependence, so without any one of them the others can all hold with equality.

To prefer a small one we minimise a weighted sum of λ, then raise the weights of its small entries
and solve again. That is done in floats. A vertex is worked out exactly only if it looks smaller
than the best so far, since the multipliers of a long conflict have thousands of digits.

J. Gleeson and J. Ryan, "Identifying minimally infeasible subsystems of inequalities", ORSA Journal
on Computing 2 (1990).
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

import numpy as np

from exactlp.analysis.conflict_vertices import Alternative, FloatVertex, is_irreducible, size_of
from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import Doubles, Exacts
from exactlp.model.basis import Basis
from exactlp.runtime.budget import STOPS, Budget

_REWEIGHTINGS = 4
# For each search, what a column bound costs beside a row, and a row of an earlier conflict. The
# least sum belongs to the starkest contradiction, and a smaller one may lie elsewhere.
_SEARCHES = ((1, 1), (1 / 64, 1), (1, 1024), (1, 1024))
# A long conflict that is only a little shorter than the best waits until the search has ended.
_LONG, _MUCH_SHORTER = 200, 0.9
_LARGE = 5000  # rows and columns


def smallest_conflict(form: ArrayProblem, known: Exacts, budget: Budget) -> Exacts | None:
    """The multipliers of all the variables, from those of any Farkas proof.

    When time or memory runs out it is the best so far, or None.
    """
    best: Exacts | None = None
    with contextlib.suppress(*STOPS):
        for best in _ever_smaller(form, known, budget):
            if size_of(form, np.flatnonzero(best))[0] <= 2:
                break
    return best


def _ever_smaller(form: ArrayProblem, known: Exacts, budget: Budget) -> Iterator[Exacts]:
    sizes = np.zeros(form.height)
    np.maximum.at(sizes, form.matrix.rows, np.abs(form.matrix.values.wide.doubles(100)))
    norms = np.concatenate([np.ones(form.width), np.clip(sizes, 1e-30, None)])
    within = Alternative(form, np.flatnonzero(known > 0), np.flatnonzero(known < 0), known)
    first = within.vertex(norms, budget, "looking for a conflict")
    best = known if is_irreducible(form, known, budget) else first.exact(is_needed=True)
    if best is None:
        return
    yield best
    whole = Alternative(form, np.flatnonzero(form.has_lower), np.flatnonzero(form.has_upper), known)
    size, waiting, tried = size_of(form, np.flatnonzero(best)), None, {first.support.tobytes()}
    start = whole.basis_from(first) if size[0] > _LONG or len(norms) > _LARGE else None
    for vertex in _vertices(form, whole, norms, start, budget):
        if vertex.size >= (waiting.size if waiting else size) or vertex.support.tobytes() in tried:
            continue
        tried.add(vertex.support.tobytes())
        if vertex.size[0] > max(_LONG, _MUCH_SHORTER * size[0]):
            waiting = vertex
        elif (found := vertex.exact_if_below(size)) is not None:
            size, waiting = size_of(form, np.flatnonzero(found)), None
            yield found
    if waiting is not None and (found := waiting.exact_if_below(size)) is not None:
        yield found


def _vertices(
    form: ArrayProblem, whole: Alternative, norms: Doubles, basis: Basis | None, budget: Budget
) -> Iterator[FloatVertex]:
    """A search that floats cannot finish is given up.

    Searches that start afresh find more varied conflicts. But they take many pivots for a long
    conflict or a large model. Given a `basis`, each search starts where the last one ended.
    """
    is_warm = basis is not None
    is_row, was_used = np.arange(len(norms)) >= form.width, np.zeros(len(norms), dtype=bool)
    for bound_weight, revisit_weight in _SEARCHES:
        base = norms * np.where(is_row, np.where(was_used, revisit_weight, 1), bound_weight)
        weights, last, basis = base, np.arange(0), basis if is_warm else None
        for _ in range(_REWEIGHTINGS):
            vertex = whole.vertex(weights, budget, "looking for a smaller conflict", basis)
            if not len(vertex.support) or np.array_equal(last, vertex.support):
                break
            yield vertex
            basis = vertex.run.basis
            was_used[vertex.support] = True
            if len(last) and len(vertex.support) >= max(_LONG, len(last)):
                break
            last = vertex.support
            shares = vertex.sizes * base
            weights = base / (shares / shares.max() + 0.01)
