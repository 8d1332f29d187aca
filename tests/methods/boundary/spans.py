"""Factors of Gx ≤ h from dense rows, in rationals and in floats."""

from dataclasses import replace

import numpy as np

from exactlp.methods.boundary.geometry.factor import span_of
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.run import TOLERANCES


def in_floats(rows):
    return replace(rows, values=rows.values.astype(float))


def exact_span(rows, limits, equalities=0):
    """The first rows may be equalities."""
    is_equality = np.arange(len(rows)) < equalities
    return span_of(replace(Polyhedron.of(rows, limits), is_equality=is_equality))


def float_span(rows, limits, tolerance=TOLERANCES[0], equalities=0, is_sparse=False):
    normals = in_floats(Polyhedron.of(rows, limits).normals)
    is_equality = np.arange(len(rows)) < equalities
    polyhedron = Polyhedron(normals, np.array(limits, dtype=float), is_equality, tolerance)
    return span_of(polyhedron, is_sparse=is_sparse)
