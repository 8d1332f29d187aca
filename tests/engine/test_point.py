"""The float measures of an exact pair, whose signs and zeros must be exact."""

from fractions import Fraction

import pytest
from gmpy2 import mpq

import exactlp
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.point import PrimalDual
from exactlp.linalg.groups import GroupDenominators
from exactlp.linalg.numbers import CommonDenominator, denominators_of, exacts, numerators_of


def in_groups(values):
    return GroupDenominators(numerators_of(values), denominators_of(values))


@pytest.mark.parametrize("vector", [CommonDenominator.of, in_groups])
@pytest.mark.parametrize("bits", [40, 280, 6000])
def test_tiny_prices_and_distances_keep_their_size(bits, vector):
    matrix = [[1, 1, 1, 3], [1, 2, 0, 1]]
    problem = exactlp.Problem.from_arrays(
        [1, Fraction(5, 3), Fraction(1, 3), 7], matrix, row_lower=[1, 2], column_upper=1
    )
    tiny, longer = mpq(3, 2 ** (bits + 2)), mpq(1, 3**4000)
    x = exacts([tiny, 1 - tiny, mpq(0), mpq(0)])
    y = exacts([mpq(1, 3) + tiny + longer * tiny, mpq(2, 3) - tiny - longer * tiny])
    point = PrimalDual(ArrayProblem.of(problem), vector(x), vector(y))
    assert point.prices.mantissa[:3] == pytest.approx([0, 0.75, -0.75])
    assert point.prices.exponent[1:3].tolist() == [-bits, -bits]
    assert point.prices.doubles()[3:] == pytest.approx([16 / 3, 1 / 3, 2 / 3])
    assert point.above_lower.mantissa[[0, 2, 4, 5]] == pytest.approx([0.75, 0, 0, -0.75])
    assert point.below_upper.exponent[1:3].tolist() == [-bits, 1]
