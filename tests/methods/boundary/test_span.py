"""The updated factors, of every kind, against the conditions that define their answers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp.methods.arithmetic import rationals
from exactlp.methods.boundary.geometry.cone import cone_projection
from exactlp.methods.matrices import RowMatrix
from tests.methods.boundary.spans import exact_span, float_span, in_floats

WIDTH = 4
VECTORS = st.lists(st.integers(-3, 3), min_size=WIDTH, max_size=WIDTH)
TABLES = st.lists(VECTORS, min_size=1, max_size=7)
FEW = settings(max_examples=settings().max_examples // 2)
both_factors = pytest.mark.parametrize("is_sparse", [False, True], ids=["dense", "sparse"])


def spans(table, is_sparse, equalities=0):
    """The cone of these rows, in rationals and in floats."""
    limits = [0] * len(table)
    rounded = float_span(table, limits, equalities=equalities, is_sparse=is_sparse)
    return exact_span(table, limits, equalities), rounded


def assert_close(rounded, exact):
    np.testing.assert_allclose(rounded, exact.astype(float), rtol=1e-8, atol=1e-9)


@both_factors
@FEW
@given(TABLES, VECTORS, st.lists(st.integers(0, 6), max_size=15))
def test_factors_stay_right_as_rows_come_and_go(is_sparse, table, gradient, changes):
    exact, rounded = spans(table, is_sparse)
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


@both_factors
@FEW
@given(TABLES)
def test_extending_holds_as_many_rows_as_their_rank(is_sparse, table):
    for span in spans(table, is_sparse):
        span.extend(np.ones(len(table), dtype=bool))
        assert len(span.members) == np.linalg.matrix_rank(np.array(table))


@both_factors
@FEW
@given(
    st.lists(VECTORS, min_size=1, max_size=2), st.lists(VECTORS, min_size=1, max_size=4), VECTORS
)
def test_newton_gives_the_minimum_on_the_face_or_a_flat_descent(is_sparse, table, factor, gradient):
    exact, rounded = spans(table, is_sparse, equalities=2)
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
        # Sparse factors shift the Hessian, which costs digits in the length of a flat direction.
        slack = 1e-3 if is_sparse and not is_minimum else 1e-8
        assert np.abs(near - y.astype(float)).max() <= slack * (1 + np.abs(near).max())


@both_factors
@FEW
@given(TABLES, VECTORS, st.integers(0, 2), st.booleans())
def test_cone_projection_meets_its_optimality_conditions(
    is_sparse, table, gradient, equalities, is_warm
):
    exact, rounded = spans(table, is_sparse, equalities)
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


def test_sparse_factors_follow_the_dense_ones_through_many_changes():
    """With dependent equalities, a dense last column, and enough changes to need new factors."""
    random, width = np.random.default_rng(0), 90
    general = random.integers(-3, 4, (70, width)) * (random.random((70, width)) < 0.06)
    general[0] = general[1] - general[2]
    table = np.vstack([general, -np.eye(width, dtype=int)[:-1]])
    table[30:, -1] = -1
    dense, sparse = (
        float_span(table.tolist(), [0] * len(table), equalities=30, is_sparse=is_sparse)
        for is_sparse in (False, True)
    )
    assert len(sparse.members) == len(dense.members) == np.linalg.matrix_rank(table[:30])
    gradient = random.standard_normal(width)
    for count, row in enumerate(random.integers(30, len(table), 400).tolist()):
        if dense.is_held[row] or count == 200:
            leaving = dense.inequalities if count == 200 else np.array([row])
            dense.release(leaving)
            sparse.release(leaving)
        else:
            assert sparse.add(row) == dense.add(row)
        assert_close(sparse.descent(gradient), dense.descent(gradient))
        wanted = pytest.approx(dense.multipliers(gradient)[30:], rel=1e-5, abs=1e-5)
        assert sparse.multipliers(gradient)[30:] == wanted


def test_rows_too_nearly_dependent_for_the_normal_equations_are_factored_with_pivoting():
    exact, rounded = spans([[10**9, 10**9, 0, 0], [10**9, 10**9 + 3, 1, 0]], is_sparse=True)
    for span in exact, rounded:
        span.extend(np.ones(2, dtype=bool))
    rounded._factors = None
    wanted = exact.descent(rationals([1, 2, 3, 4])).astype(float)
    np.testing.assert_allclose(rounded.descent(np.arange(1.0, 5)), wanted, atol=1e-5)
    assert rounded._factors.is_pivoted
