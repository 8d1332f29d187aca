from dataclasses import replace
from fractions import Fraction as F

import pytest

from exactlp import check
from exactlp.trusted.claims.interior import InteriorProof
from tests.support import parse
from tests.trusted.support import TINY, rejection

MODEL = parse(
    "min\nst\n floor: a >= 1\n cap: -9 <= a + b <= 1\n same: c = 2\n room: d <= 3\n"
    "bounds\n a free\n c free\n e = 1\nend"
)
PROOF = InteriorProof(
    x={"a": 1, "c": 2, "d": 1, "e": 1},
    y={"floor": 1, "cap": -1},
    rows={"floor": "lower", "cap": "upper"},
    columns={"b": "lower"},
)


def test_the_status_says_whether_anything_is_always_tight():
    check(MODEL, PROOF)
    check(MODEL, replace(PROOF, y={"floor": F(7, 2), "cap": F(-7, 2)}))
    parts = [{"rows": {}}, {"columns": {}}, {"rows": {}, "columns": {}}]
    assert [replace(PROOF, **p).status for p in parts] == ["boundary", "boundary", "interior"]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"x": {**PROOF.x, "d": 4}}, "row room is above its upper bound 3 by 1"),
        ({"x": {**PROOF.x, "d": 3}}, "row room is at its upper bound, not strictly inside"),
        ({"x": {**PROOF.x, "d": 0}}, "column d is at its lower bound, not strictly inside"),
        ({"columns": {}}, "column b is at its lower bound, not strictly inside"),
        ({"columns": {"b": "upper"}}, "column b has no upper bound that is an inequality"),
        ({"columns": {"e": "lower"}}, "column e has no lower bound that is an inequality"),
        ({"columns": {"d": "lower"}}, "column d needs a weight of 1 or more on its lower bound"),
        ({"rows": {"cap": "lower"}}, "row cap needs a weight of 1 or more on its lower bound"),
        ({"rows": {"room": "upper"}}, "row room needs a weight of 1 or more on its upper bound"),
        (
            {"y": {"floor": 1 - TINY, "cap": TINY - 1}},
            "row floor needs a weight of 1 or more on its lower bound",
        ),
        ({"y": {**PROOF.y, "room": F(-1, 2)}}, "the weighted slacks add up to 3/2, not to 0"),
    ],
)
def test_a_changed_proof(change, complaint):
    assert rejection(MODEL, replace(PROOF, **change)) == complaint
