import numpy as np
import pytest
from gmpy2 import mpq

from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.numbers import RationalArray, exacts
from exactlp.linalg.sparse import SparseMatrix
from exactlp.runtime.budget import Budget


def sparse(dense):
    rows, columns = np.nonzero(dense)
    values = RationalArray.of([mpq(int(value), 10) for value in dense[rows, columns]])
    return SparseMatrix(*dense.shape, rows, columns, values)


@pytest.mark.parametrize(
    ("height", "width", "rank", "density"),
    [(3, 5, 2, 1), (6, 3, 3, 1), (90, 70, 50, 1), (150, 260, 110, 0.02), (260, 150, 140, 0.015)],
)
def test_any_shape_and_rank(height, width, rank, density):
    random = np.random.default_rng(rank)
    left, right = (
        random.integers(-4, 5, shape) * (random.random(shape) < density)
        for shape in ((height, rank), (rank, width))
    )
    matrix, point = sparse(left @ right), random.integers(1, 99, width)
    rhs = matrix.rational_times(exacts([mpq(int(value), 7) for value in point]))
    system = AnchoredSystem(matrix, Budget(), 10 ** random.uniform(-3, 3, width))
    assert len(system.rows) == len(RationalLU(matrix.by_row(), Budget()).pivot_rows)

    solution = system.solve(rhs, point / 7).rationals()
    assert np.array_equal(matrix.rational_times(solution), rhs)
    assert solution.astype(float) == pytest.approx(point / 7, abs=1e-3)

    rhs[np.setdiff1d(np.arange(height), system.rows)[0]] += mpq(1, 10**40)
    assert system.solve(rhs, point / 7) is None


def test_the_heavy_unknown_takes_the_correction():
    system = AnchoredSystem(sparse(np.array([[10, 10]])), Budget(), np.array([1e-9, 1.0]))
    solution = system.solve(exacts([mpq(1, 3)]), np.array([1e-9, 0.3]))
    assert list(solution.rationals()) == [mpq(1, 10**9), mpq(1, 3) - mpq(1, 10**9)]
