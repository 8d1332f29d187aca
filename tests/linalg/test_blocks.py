"""Models that fall into blocks keep short numbers, from the exact solve to the certificate file."""

import random
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq, mpz
from scipy import sparse as scipy_sparse

import exactlp
from exactlp.linalg.blocks import BlockTriangular, block_labels, has_dominant_block
from exactlp.linalg.groups import GroupDenominators, dot, of_rationals, vector_sum
from exactlp.linalg.numbers import CommonDenominator, exacts, to_public, zeros
from exactlp.linalg.system import Singular, SquareSystem
from exactlp.runtime.budget import Budget
from exactlp.trusted.vector import Vector
from tests.linalg.test_solves import assert_solves, sparse


def staircase(sizes, links, seed=0):
    """Dense blocks with so many entries below them, in shuffled rows and columns."""
    r, entries, start = random.Random(seed), {}, 0
    for size in sizes:
        span = range(start, start + size)
        entries |= {(i, j): Fraction(repr(r.uniform(-9, 9))) for i in span for j in span}
        start += size
    for _ in range(links):
        j, i = sorted(r.sample(range(start), 2))
        entries[i, j] = Fraction(r.randint(1, 99), 10)
    rows, columns = (r.sample(range(start), start) for _ in range(2))
    return {(rows[i], columns[j]): value for (i, j), value in entries.items()}, start


@pytest.mark.parametrize("transposed", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_blocks_are_found_and_solved(seed, transposed):
    sizes = [1, 3, 1, 1, 2, 26, 1, 4, 1]
    entries, size = staircase(sizes, 25, seed)
    matrix = sparse(entries, size)
    labels = block_labels(matrix)
    assert sorted(np.bincount(labels[0])) == sorted(np.bincount(labels[1])) == sorted(sizes)
    assert has_dominant_block(matrix, labels)
    system = BlockTriangular(matrix, labels, lambda block: SquareSystem(block, Budget()), Budget())
    rhs = exacts([mpq(k % 3, 7) for k in range(size)])
    assert_solves(entries, system.solve(rhs, transposed), rhs, transposed)


@pytest.mark.parametrize("transposed", [False, True])
def test_a_long_solution_keeps_a_denominator_for_each_block(transposed):
    entries, size = staircase([1, 2, 3] * 50, 20)
    rhs = exacts([mpz(k) for k in range(size)])
    solution = SquareSystem(sparse(entries, size), Budget()).solve(rhs, transposed)
    assert solution.longest_bits() * 10 < solution.denominator.bit_length()
    assert_solves(entries, solution, rhs, transposed)


def test_a_singular_block_is_reported():
    entries, size = staircase([2] * 100, 0)
    entries |= {(size + i, size + j): Fraction(1) for i in range(2) for j in range(2)}
    with pytest.raises(Singular):
        SquareSystem(sparse(entries, size + 2), Budget()).solve(exacts([mpz(1)] * (size + 2)))


def test_groups_serve_as_a_common_denominator_does():
    r = random.Random(0)
    values = exacts([mpq(r.randint(-3, 3), r.getrandbits(60)) for _ in range(60)])
    groups, common = of_rationals(values), CommonDenominator.of(values)
    assert isinstance(groups, GroupDenominators)
    where, known = np.arange(60) + 2, zeros(62)
    known[0] = mpq(1, 3)
    for view in (
        lambda v: v.rationals(),
        lambda v: [*v.numerators, v.denominator],
        lambda v: v.is_nonzero,
        lambda v: v.wide().doubles(),
        lambda v: v.take(slice(5, 9)).negated().rationals(),
        lambda v: v.scattered(where, 62).rationals(),
        lambda v: v.written_into(known, where).rationals(),
        lambda v: vector_sum(common, v).rationals(),
        lambda v: [dot(v, common), dot(common, v), dot(v, v)],
    ):
        assert list(view(groups)) == list(view(common))


def test_a_long_rational_becomes_an_equal_fraction():
    value = to_public(mpq(-(3**3000), 2**5000))
    assert value == Fraction(-(3**3000), 2**5000)
    assert type(value.numerator) is type(value.denominator) is int


@pytest.mark.parametrize("is_quadratic", [False, True])
def test_a_certificate_grows_in_proportion_to_the_model(is_quadratic, tmp_path):
    count = 400
    cost, entries, limits, squares = np.random.default_rng(0).uniform(1, 9, (4, count))
    problem = exactlp.Problem.from_arrays(
        -cost,
        scipy_sparse.diags(entries),
        row_upper=limits,
        Q=scipy_sparse.diags(squares) if is_quadratic else None,
    )
    result = exactlp.solve(problem)
    assert max(q for _, q in result.x.ratios().values()) < 10**100
    exactlp.write_certificate(result.certificate, tmp_path / "proof.json")
    assert (tmp_path / "proof.json").stat().st_size < 400 * count
    stored = exactlp.read_certificate(tmp_path / "proof.json")
    assert stored == result.certificate
    exactlp.check(problem, stored)
    wrong = dict(stored.x) | {"x7": stored.x["x7"] * (1 - Fraction(1, 10**90))}
    with pytest.raises(exactlp.InvalidCertificate):
        exactlp.check(problem, exactlp.Optimal(stored.objective, wrong, stored.y))


def test_no_report_of_a_solve_needs_the_common_denominator(monkeypatch):
    cost, entries, limits = np.random.default_rng(0).uniform(1, 9, (3, 300))
    monkeypatch.delattr(Vector, "denominator")
    matrix = scipy_sparse.diags(entries)
    result = exactlp.solve(exactlp.Problem.from_arrays(-cost, matrix, row_upper=limits))
    assert "300 of 300 nonzero" in str(result)
    assert len(result.to_dict()["x"]) == 300
    assert not any(exactlp.linprog(-cost, A_ub=matrix, b_ub=limits).slack)
