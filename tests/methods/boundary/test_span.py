"""The updated factors, in both arithmetics, against the conditions that define their answers."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from exactlp.methods.arithmetic import rationals
from exactlp.methods.boundary.geometry.cone import cone_projection
from exactlp.methods.boundary.geometry.factor import span_of
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.run import TOLERANCES
from exactlp.methods.matrices import RowMatrix

WIDTH = 4
VECTORS = st.lists(st.integers(-3, 3), min_size=WIDTH, max_size=WIDTH)
TABLES = st.lists(VECTORS, min_size=1, max_size=7)


def in_floats(rows):
    return replace(rows, values=rows.values.astype(float))


def spans(table, equalities=0):
    """The cone of these rows, in rationals and in floats."""
    exact = Polyhedron.of(table, [0] * len(table))
    exact = replace(exact, is_equality=np.arange(len(table)) < equalities)
    rounded = Polyhedron(
        in_floats(exact.normals), np.zeros(len(table)), exact.is_equality, TOLERANCES[0]
    )
    return span_of(exact), span_of(rounded)


def assert_close(rounded, exact):
    np.testing.assert_allclose(rounded, exact.astype(float), rtol=1e-8, atol=1e-9)


@given(TABLES, VECTORS, st.lists(st.integers(0, 6), max_size=15))
def test_factors_stay_right_as_rows_come_and_go(table, gradient, changes):
    exact, rounded = spans(table)
    for row in (change % len(table) for change in changes):
        if exact.is_held[row]:
            exact.release(np.array([row]))
            rounded.release(np.array([row]))
        else:
            assert exact.add(row) == rounded.add(row)
    rows, g, held = np.array(table, dtype=object), rationals(gradient), exact.members
    d, u = exact.descent(g), exact.multipliers(g)
    assert not (rows[held] @ d).any()
    assert (d == -(g + u @ rows)).all()
    values = rationals(range(len(table)))
    y = exact.shortest(values)
    assert (rows[held] @ y == values[held]).all()
    assert not exact.descent(y).any()
    assert_close(rounded.descent(g.astype(float)), d)
    assert_close(rounded.multipliers(g.astype(float)), u)
    assert_close(rounded.shortest(values.astype(float)), y)


@given(TABLES)
def test_extending_holds_as_many_rows_as_their_rank(table):
    for span in spans(table):
        span.extend(np.ones(len(table), dtype=bool))
        assert len(span.members) == np.linalg.matrix_rank(np.array(table))


@given(
    st.lists(VECTORS, min_size=1, max_size=2), st.lists(VECTORS, min_size=1, max_size=4), VECTORS
)
def test_newton_gives_the_minimum_on_the_face_or_a_flat_descent(table, factor, gradient):
    exact, rounded = spans(table, equalities=2)
    curvature = RowMatrix.of((np.array(factor).T @ np.array(factor)).tolist(), WIDTH)
    g = rationals(gradient)
    y, is_minimum = exact.newton(curvature, g)
    assert not (exact.polyhedron.normals @ y).any()
    if is_minimum:
        assert not exact.descent(g + curvature @ y).any()
    else:
        assert not (curvature @ y).any()
        assert g @ y == -(y @ y) < 0
    if y.any():
        near, is_near_minimum = rounded.newton(in_floats(curvature), g.astype(float))
        assert is_near_minimum == is_minimum
        assert_close(near, y)


@given(TABLES, VECTORS, st.integers(0, 2), st.booleans())
def test_cone_projection_meets_its_optimality_conditions(table, gradient, equalities, is_warm):
    exact, rounded = spans(table, equalities)
    rows, g = np.array(table, dtype=object), rationals(gradient)
    active = np.ones(len(table), dtype=bool)
    for span in (exact, rounded) if is_warm else ():
        span.extend(active)
    d, u = cone_projection(exact, active, g)
    assert (d == -(g + u @ rows)).all()
    assert (u[equalities:] >= 0).all()
    assert (rows @ d <= 0).all()
    assert not (rows[:equalities] @ d).any()
    assert not (u * (rows @ d)).any()
    assert_close(cone_projection(rounded, active, g.astype(float)).direction, d)
