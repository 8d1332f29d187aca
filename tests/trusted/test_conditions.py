from fractions import Fraction

import pytest

from exactlp import InvalidCertificate
from exactlp.trusted.conditions import Constraints, as_part, dual_bound
from exactlp.trusted.errors import fault
from tests.support import parse

MODEL = parse(
    "min\n 3 a + b\nst\n low: a + 0.5 b >= 4\n high: a - b <= 1\nbounds\n 1 <= a <= 5\n b <= 7\nend"
)


def test_the_dual_bound_and_its_weights():
    constraints = Constraints.of(MODEL)
    y = constraints.rows.read({"low": Fraction(7, 3), "high": Fraction(-1, 5)})
    bound = dual_bound(MODEL.cost, y, constraints)
    weights = [Fraction(*bound.columns.at(j)) for j in (0, 1)]
    assert weights == [Fraction(13, 15), Fraction(-11, 30)]
    assert Fraction(*bound.value) == Fraction(28, 3) - Fraction(1, 5) + weights[0] + 7 * weights[1]
    assert bound.rows == y


def test_the_bounds_are_an_argument():
    constraints = Constraints.of(MODEL)
    y = constraints.rows.read({})
    tighter = constraints._replace(columns=constraints.columns._replace(lower=[2, 3]))
    values = [Fraction(*dual_bound(MODEL.cost, y, c).value) for c in (constraints, tighter)]
    assert values == [3, 9]


def test_a_part_keeps_the_name_at_fault():
    with pytest.raises(InvalidCertificate, match="here, row r is bad") as caught, as_part("here"):
        raise fault("row", "r", "is bad")
    assert caught.value.row == "r"
