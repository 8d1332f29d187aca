"""Each claim about whole numbers sees a fraction, however its vector keeps the denominators."""

from fractions import Fraction

import pytest

from exactlp import InvalidCertificate
from exactlp.trusted.claims.implication import ImplicationProof, check_implication
from exactlp.trusted.claims.point import PointProof
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.vector import Vector
from tests.support import parse
from tests.trusted.support import rejection

HALVES = pytest.mark.parametrize("x", [Vector({"n": 1}, 2), Vector({"n": 1}, {"n": 2})])


@HALVES
def test_a_point(x):
    assert "integer" in rejection(parse("min\n n\ngeneral\n n\nend"), PointProof(x=x))


@HALVES
def test_a_counterexample(x):
    n = {"n": Fraction(1)}
    true = Implication(
        variables=("n",),
        premises=(Comparison("positive", n, ">", Fraction(0)),),
        goals=(Comparison("goal", n, ">=", Fraction(1)),),
        integers=frozenset("n"),
    )
    with pytest.raises(InvalidCertificate, match="not whole"):
        check_implication(true, ImplicationProof(status="fails", x=x), lambda: None)
