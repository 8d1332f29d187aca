"""Two LPs that always have an optimum, and whose optima settle the status of any LP."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import Indices, RationalArray
from exactlp.linalg.sparse import SparseMatrix
from exactlp.model.basis import BASIC, Basis


def elastic(form: ArrayProblem) -> ArrayProblem:
    """Minimise the total violation of the rows, with one new column for each finite row bound.

    If the optimum is positive, its y is a Farkas vector of the original. If not, its x is feasible.
    """
    raised, lowered = (SparseMatrix.units(form.height, rows) for rows in _bounded_rows(form))
    return form.without_objective().with_columns(raised.beside(lowered.negated()), cost=1)


def feasible_basis(form: ArrayProblem, elastic_basis: Basis) -> Basis:
    """Each basic violation column is exchanged for its row's activity, which is parallel."""
    width, end = form.width, len(elastic_basis) - form.height
    basis = np.concatenate([elastic_basis[:width], elastic_basis[end:]])
    rows = np.concatenate(_bounded_rows(form))
    basis[width + rows[elastic_basis[width:end] == BASIC]] = BASIC
    return form.settled(basis)


def _bounded_rows(form: ArrayProblem) -> list[Indices]:
    return [np.flatnonzero(side[form.width :]) for side in (form.has_lower, form.has_upper)]


def recession(form: ArrayProblem) -> ArrayProblem:
    """Minimise the cost over the directions that no bound stops, with each column in [-1, 1].

    If the optimum is negative, its x is a ray along which the original improves for ever.
    """
    is_column = np.arange(form.width + form.height) < form.width
    return replace(
        form,
        lower=RationalArray.integers(np.where(is_column & ~form.has_lower, -1, 0)),
        upper=RationalArray.integers(np.where(is_column & ~form.has_upper, 1, 0)),
        has_lower=form.has_lower | is_column,
        has_upper=form.has_upper | is_column,
    )


def flat_directions(form: ArrayProblem) -> ArrayProblem:
    """The linear part of the form, with further rows Qx = 0."""
    if (quadratic := form.quadratic) is None:
        return form
    rows = quadratic.submatrix(np.unique(quadratic.rows), np.arange(form.width))
    return replace(form, quadratic=None).with_equations(rows, RationalArray.filled(rows.height, 0))
