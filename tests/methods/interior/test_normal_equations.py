import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from exactlp.linalg.numbers import doubles
from exactlp.methods.arithmetic import Breakdown, rationals
from exactlp.methods.interior import dense_tail, float_factors
from exactlp.methods.interior.normal_equations import NormalEquations
from exactlp.methods.interior.wei.bound_rows import BoundRows
from exactlp.methods.matrices import RowMatrix
from tests.strategies import FRACTIONS, SMALL

QUICK = settings(max_examples=settings.default.max_examples // 8)
POSITIVE = st.fractions("1/4", 9, max_denominator=4)


def vectors(numbers, size):
    return st.lists(numbers, min_size=size, max_size=size).map(rationals)


def matrices(height, width):
    return st.lists(vectors(SMALL, width), min_size=height, max_size=height).map(np.array)


@QUICK
@given(
    matrices(3, 4),
    vectors(POSITIVE, 4),
    vectors(FRACTIONS, 4),
    vectors(SMALL, 4),
    vectors(st.integers(0, 1), 3),
)
def test_both_arithmetics_solve_the_system_at_any_rank(dense, weights, f, source, shift):
    g = dense @ source
    dx, y = NormalEquations(RowMatrix.of(dense)).factor(weights, shift).solve(f, g)
    assert list(dx) == list(weights * (dense.T @ y - f))
    assert list(dense @ dx + shift * y) == list(g)
    factors = NormalEquations(csr_array(dense.astype(float))).factor(
        doubles(weights), doubles(shift)
    )
    assert factors.solve(doubles(f), doubles(g))[0] == pytest.approx(doubles(dx), abs=1e-8)


def test_inconsistent_rows_are_reported_in_rationals():
    factors = NormalEquations(RowMatrix.of([[1, 1], [2, 2]])).factor(rationals([1, 1]))
    with pytest.raises(Breakdown):
        factors.solve(rationals([0, 0]), rationals([1, 3]))


def test_weights_that_overflow_are_reported():
    with pytest.raises(Breakdown):
        NormalEquations(csr_array([[1e200, 1.0]])).factor(np.array([1e200, 1.0]))


@pytest.mark.parametrize("kind", ["dense column", "full", "degenerate"])
def test_floats_stay_accurate_and_agree_between_factorisations(kind):
    random, height = np.random.default_rng(0), 120
    dense = np.hstack([np.eye(height), np.eye(height, k=1) - np.eye(height)])
    weights = np.ones(2 * height)
    if kind == "dense column":
        dense[:, 0] = random.uniform(1, 2, height)
    elif kind == "full":
        dense += random.standard_normal(dense.shape)
    else:  # fewer large weights than rows, so A D Aᵀ is singular in floats
        weights[: height + 1] = 1e-20
    wanted = weights * (
        dense.T
        @ (1e20 * np.ones(height) if kind == "degenerate" else random.standard_normal(height))
    )
    equations = NormalEquations(csr_array(dense))
    for _ in range(2):
        dx, _ = equations.factor(weights).solve(np.zeros(2 * height), dense @ wanted)
        assert dx == pytest.approx(wanted, abs=1e-4)


@QUICK
@given(matrices(2, 3), vectors(POSITIVE, 5), vectors(FRACTIONS, 5), vectors(SMALL, 5))
def test_bound_rows_in_closed_form_are_the_same_system(dense, weights, f, source):
    whole = np.full((4, 5), mpq(0))
    whole[:2, :3] = dense
    whole[2, [0, 3]] = whole[3, [2, 4]] = mpq(1)
    g = whole @ source
    rows = BoundRows(NormalEquations(RowMatrix.of(dense)), np.array([0, 2]))
    dx, y = rows.factor(weights).solve(f, g)
    assert list(dx) == list(weights * (whole.T @ y - f))
    assert list(whole @ dx) == list(g)


def test_large_factors_take_a_dense_tail(monkeypatch):
    monkeypatch.setattr(float_factors, "_LARGE_ENTRIES", 0)
    monkeypatch.setattr(dense_tail, "_LEAST_FILL", 0)
    monkeypatch.delattr(float_factors.FloatFactors, "_by_augmented")
    random, height = np.random.default_rng(0), 300
    dense = np.hstack([np.eye(height), np.zeros((height, height))])
    dense[random.integers(0, height, (3, height)), height + np.arange(height)] = 9
    wanted = dense.T @ random.standard_normal(height)
    equations = NormalEquations(csr_array(dense))
    for _ in range(2):
        dx, _ = equations.factor(np.ones(2 * height)).solve(np.zeros(2 * height), dense @ wanted)
        assert dx == pytest.approx(wanted, abs=1e-8)
    assert 0 < equations._pattern._tail < height
