from dataclasses import replace
from fractions import Fraction as F

import pytest

from exactlp import check
from exactlp.trusted.claims.point import PointProof
from tests.support import parse
from tests.trusted.support import TINY, rejection

MODEL = parse(
    "max\n 2 a + n + 1 + [ 2 a ^ 2 ] / 2\nst\n band: 1.5 <= a + n <= 4.5\n"
    "bounds\n -1 <= a <= 3\n n free\ngeneral\n n\nend"
)


def test_a_feasible_and_integral_point():
    check(MODEL, PointProof(x={"a": F(1, 2), "n": 4}, objective=F(25, 4)))
    check(MODEL, PointProof(x={"a": F(1, 2), "n": 1}))


def test_a_wrong_objective():
    proof = PointProof(x={"a": F(1, 2), "n": 4}, objective=F(13, 3))
    assert rejection(MODEL, proof) == (
        "the objective is stated as 13/3, but at x it is 25/4 (off by 23/12)"
    )
    assert "stated" in rejection(MODEL, replace(proof, objective=F(25, 4) + TINY))


@pytest.mark.parametrize(
    ("x", "key", "amount"),
    [
        ({"a": F(10, 3), "n": 0}, ("column", "a", "upper"), F(1, 3)),
        ({"a": F(-7, 5), "n": 4}, ("column", "a", "lower"), F(2, 5)),
        ({"a": F(1, 7), "n": 1}, ("row", "band", "lower"), F(5, 14)),
        ({"a": F(5, 7), "n": 4}, ("row", "band", "upper"), F(3, 14)),
        ({"a": 3, "n": F(-2, 7)}, ("column", "n", "integer"), F(2, 7)),
        ({"a": 1, "n": F(16, 7)}, ("column", "n", "integer"), F(2, 7)),
        ({"a": 1, "n": 2 - TINY}, ("column", "n", "integer"), TINY),
    ],
)
def test_each_violation_must_be_stated_exactly(x, key, amount):
    check(MODEL, PointProof(x=x, violations={key: amount}))
    for stated in ({}, {key: amount + TINY}, {key: amount / 2}):
        complaint = rejection(MODEL, PointProof(x=x, violations=stated))
        assert complaint.startswith(f"{key[0]} {key[1]} misses its {key[2]} condition")


def test_a_violation_cannot_be_invented():
    proof = PointProof(x={"a": 2}, violations={("row", "band", "upper"): F(0)})
    assert rejection(MODEL, proof) == "row band does not miss its upper condition"
