"""What the tests of the checker share."""

from fractions import Fraction

import pytest

from exactlp import InvalidCertificate, check

TINY = Fraction(1, 10**60)


def rejection(problem, proof):
    with pytest.raises(InvalidCertificate) as caught:
        check(problem, proof)
    return str(caught.value)


def is_accepted(problem, proof):
    try:
        check(problem, proof)
    except InvalidCertificate:
        return False
    return True


def small_fraction(random):
    return Fraction(random.randint(-4, 4), random.choice([1, 1, 2, 3, 4, 6]))
