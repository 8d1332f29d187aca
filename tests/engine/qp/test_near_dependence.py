"""Least squares on centred data, whose rows add up to a rounding error and not to zero."""

import numpy as np
import pytest
from scipy import sparse

import exactlp
from exactlp.engine.qp import kkt


@pytest.mark.parametrize("centred_parts", [1, 2])
def test_more_assets_than_days(centred_parts, monkeypatch):
    random, assets, days = np.random.default_rng(1), 50, 16
    returns = random.normal(0, 0.015, (centred_parts, days // centred_parts, assets))
    centred = (returns - returns.mean(1, keepdims=True)).reshape(days, assets)
    sides = np.r_[np.zeros(days), 1]
    problem = exactlp.Problem.from_arrays(
        np.zeros(assets + days),
        sparse.bmat([[centred, -sparse.eye(days)], [np.ones((1, assets)), None]]),
        Q=sparse.diags(np.r_[np.zeros(assets), np.ones(days)]),
        row_lower=sides,
        row_upper=sides,
        column_lower=np.repeat([-0.2, -np.inf], [assets, days]),
        column_upper=np.repeat([0.2, np.inf], [assets, days]),
    )
    monkeypatch.delattr(kkt._System, "solve_with_true_rank")  # that is far too slow at full size
    result = exactlp.solve(problem)
    assert (result.objective, result.exact.pivots) == (0, 0)
