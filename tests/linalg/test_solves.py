import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csc_array

from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.float_lu import float_lu
from exactlp.linalg.lifting import Lifter
from exactlp.linalg.numbers import RationalArray, exacts
from exactlp.linalg.reconstruction import find_denominator
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular, SquareSystem
from exactlp.runtime.budget import Budget


def sparse(entries, size):
    rows, columns = (np.array(axis, dtype=np.int64) for axis in zip(*entries, strict=True))
    return SparseMatrix(size, size, rows, columns, RationalArray.of(list(entries.values())))


def assert_solves(entries, solution, rhs, transposed):
    totals = [0] * len(rhs)
    for (i, j), value in entries.items():
        row, column = (j, i) if transposed else (i, j)
        totals[row] += mpq(value) * solution.numerators[column]
    assert totals == [value * solution.denominator for value in rhs]


ENTRIES = {
    "integers": lambda r: Fraction(r.randint(1, 9)),
    "decimals": lambda r: Fraction(r.randint(1, 10**6), 10 ** r.randint(4, 6)),
    "doubles": lambda r: Fraction(r.random() * 10 ** r.randint(-3, 1)),
    "many limbs": lambda r: Fraction(r.getrandbits(70) + 1, r.getrandbits(70) + 1),
}


@pytest.mark.parametrize("kind", ENTRIES)
@pytest.mark.parametrize("rhs_exponent", [0, 400, 1500, -400])
@pytest.mark.parametrize("spread", [0, 30])
def test_lifting_itself_solves_both_systems(kind, rhs_exponent, spread):
    r, size = random.Random(kind), 30
    scales = [Fraction(10) ** r.randint(-spread, spread) for _ in range(2 * size)]
    entries = {
        (i, j): r.choice([-1, 1]) * ENTRIES[kind](r) * scales[i] * scales[size + j]
        for i in range(size)
        for j in {i, *r.sample(range(size), 4)}
    }
    rhs = exacts([mpq(r.randint(-9, 9), 7) * mpq(10) ** rhs_exponent + k % 2 for k in range(size)])
    lifter, factor = Lifter(sparse(entries, size), Budget()), mpz(1)
    for transposed in (False, True):
        solution = lifter.solve(rhs, transposed, factor)
        assert_solves(entries, solution, rhs, transposed)
        factor = solution.denominator


def test_lifting_finds_factors_that_its_combination_cancels():
    primes = list(sympy.primerange(200))
    entries = {(k, k): Fraction(prime) for k, prime in enumerate(primes)}
    rhs = exacts([mpz(1)] * len(primes))
    solution = Lifter(sparse(entries, len(primes)), Budget()).solve(rhs, False, mpz(1))
    assert solution.rationals().tolist() == [mpq(1, prime) for prime in primes]


def test_elimination_takes_over_where_floats_gain_no_bits():
    size = 30
    entries = {(i, j): Fraction(1, i + j + 1) for i in range(size) for j in range(size)}
    rhs = exacts([mpz(k) for k in range(size)])
    assert Lifter(sparse(entries, size), Budget()).solve(rhs, False, mpz(1)) is None
    assert_solves(entries, SquareSystem(sparse(entries, size), Budget()).solve(rhs), rhs, False)


@pytest.mark.parametrize("seed", range(8))
def test_a_singular_pattern_is_reported_and_prints_nothing(seed, capfd):
    r, size = random.Random(seed), 150
    entries = {(r.randrange(size - 1), j): Fraction(2) for j in range(size) for _ in range(3)}
    with pytest.raises(Singular):
        SquareSystem(sparse(entries, size), Budget()).solve(exacts([mpz(1)] * size))
    assert capfd.readouterr() == ("", "")


@given(st.lists(st.lists(st.integers(-2, 2), min_size=4, max_size=4), min_size=1, max_size=5))
def test_elimination_reveals_the_rank(rows):
    lu = RationalLU([{j: mpq(v) for j, v in enumerate(row) if v} for row in rows], Budget())
    assert len(lu.pivot_rows) == sympy.Matrix(rows).rank()
    rhs = {i: mpq(sum(row)) for i, row in enumerate(rows) if sum(row)}
    x = lu.solve(rhs)
    assert [sum(row[j] * v for j, v in x.items()) for row in rows] == [sum(row) for row in rows]


@given(st.integers(1, 6000), st.integers(0, 10**6), st.integers(-100, 100))
def test_a_denominator_is_recovered_from_twice_its_bits(length, seed, noise):
    r = random.Random(seed)
    value = mpq(r.getrandbits(length + 5) - (1 << length), r.getrandbits(length) + 1)
    bits = 2 * length + 40
    digits = (value.numerator << bits) // value.denominator + noise
    assert find_denominator(digits, bits, 8) == value.denominator


@pytest.mark.parametrize("dense", ["rows", "columns", "both"])
def test_dense_lines_cause_no_fill(dense):
    random, size = np.random.default_rng(0), 600
    matrix = np.diag(random.uniform(0.1, 0.2, size))
    if dense != "columns":
        matrix[:2] = random.uniform(1, 2, (2, size))
    if dense != "rows":
        matrix[:, :2] = random.uniform(1, 2, (size, 2))
    lu, x = float_lu(csc_array(matrix)), random.normal(size=size)
    assert lu.nonzeros < 10 * size
    assert np.allclose([lu.solve(matrix @ x), lu.solve(matrix.T @ x, "T")], x)
