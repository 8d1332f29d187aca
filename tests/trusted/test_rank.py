from fractions import Fraction
from random import Random

import pytest

from exactlp.trusted.rank import are_independent
from tests.trusted.support import small_fraction

FIRST_PRIME = 2**30 - 35


def independent(lines, tick=lambda: None):
    entries = [(i, j, Fraction(a)) for i, line in enumerate(lines) for j, a in enumerate(line)]
    return are_independent(range(len(lines)), entries, tick)


def by_fractions(lines):
    lines = [list(line) for line in lines]
    while lines:
        pivot = lines.pop()
        if not any(pivot):
            return False
        j = next(j for j, a in enumerate(pivot) if a)
        lines = [
            [a - b * line[j] / pivot[j] for a, b in zip(line, pivot, strict=True)] for line in lines
        ]
    return True


def test_against_elimination_in_fractions():
    random, outcomes = Random(0), set()
    for _ in range(150):
        width = random.randint(1, 6)
        lines = [
            [small_fraction(random) * random.randint(0, 1) for _ in range(width)]
            for _ in range(random.randint(1, width))
        ]
        if random.random() < 0.4:
            weights = [small_fraction(random) for _ in lines]
            lines.append([sum(map(Fraction.__mul__, weights, c)) for c in zip(*lines, strict=True)])
            random.shuffle(lines)
        outcomes.add(expected := by_fractions(lines))
        assert independent(lines) == expected
    assert outcomes == {True, False}


@pytest.mark.parametrize("entry", [FIRST_PRIME, Fraction(1, 2 * FIRST_PRIME)])
def test_an_unlucky_prime_is_followed_by_another(entry):
    assert independent([[entry]])
    assert not independent([[entry, 1], [2 * entry, 2]])


def test_no_vectors_are_independent_and_a_zero_vector_is_not():
    assert independent([])
    assert not independent([[]])


def test_it_can_be_stopped():
    def tick():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        independent([[1]], tick)
