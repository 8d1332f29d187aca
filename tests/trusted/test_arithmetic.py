"""The unreduced arithmetic, against Python's fractions."""

from fractions import Fraction
from random import Random

import pytest

from exactlp.trusted import arithmetic
from exactlp.trusted.arithmetic import Values
from tests.trusted.support import small_fraction

SIZE = 4


def value(ratio):
    assert all(type(part) is int for part in ratio)
    assert ratio[1] > 0
    return Fraction(*ratio)


def entries(vector):
    return [value(vector.at(index)) for index in range(len(vector.numerators))]


def vector(random, most_scale=6):
    numerators = [random.randint(-9, 9) for _ in range(SIZE)]
    scales = [random.randint(1, most_scale) for _ in range(SIZE)]
    return Values(numerators, scales, random.choice([1, 4, 6, 10]))


@pytest.fixture
def random():
    return Random(0)


def test_product(random):
    for _ in range(30):
        x = vector(random, most_scale=1)
        lines = [[small_fraction(random) for _ in range(SIZE)] for _ in range(3)]
        matrix = [(i, j, a) for i, line in enumerate(lines) for j, a in enumerate(line)]
        found = arithmetic.product(matrix, x, 3)
        assert entries(found) == [sum(map(Fraction.__mul__, line, entries(x))) for line in lines]
        assert all(12 % scale == 0 for scale in found.scales), "a scale is a least common multiple"


def test_product_with_a_vector_of_several_groups(random):
    for _ in range(30):
        x = vector(random, most_scale=3)
        lines = [[small_fraction(random) for _ in range(SIZE)] for _ in range(3)]
        matrix = [(i, j, a) for i, line in enumerate(lines) for j, a in enumerate(line)]
        sums = [sum(map(Fraction.__mul__, line, entries(x))) for line in lines]
        assert entries(arithmetic.product(matrix, x, 4)) == [*sums, 0]


def test_one_scale_for_all_entries_is_applied():
    assert value(
        arithmetic.dot([(0, Fraction(1)), (1, Fraction(3))], Values([1, 2], [2, 2], 5))
    ) == Fraction(7, 10)


@pytest.mark.parametrize("count", [0, 1, 2, 3, 7, 300])
def test_total(count, random):
    terms = [(random.randint(-99, 99), random.randint(1, 10**9)) for _ in range(count)]
    assert value(arithmetic.total(terms)) == sum(map(value, terms))


def test_a_long_total_of_unrelated_terms_takes_no_gcd():
    primes = [q for q in range(3, 1000, 2) if all(q % d for d in range(3, q, 2))]
    terms = [(1, 7 * q) for q in primes]
    found = arithmetic.total(terms)
    assert value(found) == sum(map(value, terms))
    assert found[1] % 7**3 == 0
    assert found[1] % 7**20


def test_a_total_holds_a_shared_factor_only_once():
    shared = 7**200
    assert arithmetic.total([(1, shared * k) for k in (2, 3, 4, 6, 12) * 20])[1] == 12 * shared


def test_operations_on_vectors(random):
    for _ in range(30):
        u, v = vector(random), vector(random)
        pairs = list(zip(entries(u), entries(v), strict=True))
        assert value(arithmetic.inner(u, v)) == sum(a * b for a, b in pairs)
        assert value(arithmetic.dot(enumerate(entries(u)), v)) == sum(a * b for a, b in pairs)
        assert entries(arithmetic.vector_sum(u, v)) == [a + b for a, b in pairs]
        twice = [(k, k, Fraction(2)) for k in range(SIZE)]
        assert entries(arithmetic.residual(entries(u), twice, v)) == [a - 2 * b for a, b in pairs]
        for k, (a, b) in enumerate(pairs):
            assert (u.compare(k, a), u.compare(k, b) < 0, u.compare(k, b) > 0) == (0, a < b, a > b)
        assert [index for index, _ in u.nonzeros()] == [k for k, a in enumerate(entries(u)) if a]


def test_operations_on_numbers(random):
    for _ in range(60):
        a, b = small_fraction(random), small_fraction(random)
        first, second = ((3 * c.numerator, 3 * c.denominator) for c in (a, b))
        assert value(arithmetic.add(first, second)) == a + b
        assert value(arithmetic.minus(first, b)) == a - b
        sign = arithmetic.compare(first, b)
        assert (sign < 0, sign == 0) == (a < b, a == b)


def test_vectors_of_different_lengths_are_a_bug():
    short, long = Values([1], [1], 1), Values([1, 1], [1, 1], 1)
    with pytest.raises(ValueError, match="zip"):
        arithmetic.vector_sum(short, long)
