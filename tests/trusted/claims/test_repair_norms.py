"""Each way in which the proof of a repair with bounds, or with another norm, can be wrong."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

import exactlp
from exactlp import Farkas, InputError, Optimal
from exactlp.trusted.claims.repair import RepairProof
from tests.support import ROOT, parse
from tests.trusted.support import rejection

STORED = ROOT / "tests" / "stored"
ROTA = exactlp.read(STORED / "repair_bounds.lp")
NEED = parse("min\n x\nst\n need: x + 2 y >= 10\nbounds\n x <= 1\n y <= 2\nend")
SUM = RepairProof(
    certificate=Optimal(1, {"x": 1, "y": "9/2"}, {"need": 1}),
    norm="1",
    bounds=True,
    bound_correction={"y": Fraction(5, 2)},
    multipliers={"need": Fraction(1, 2)},
)
TWO_PAIRS = parse("min\n x\nst\n a: x >= 1\n b: x <= 0\n c: y <= -1\nend")


def stored(name):
    return exactlp.read_certificate(STORED / f"repair_{name}.v1.json")


@pytest.fixture(scope="module")
def count():
    return exactlp.repair(TWO_PAIRS, norm="count", bounds=True).certificate


@pytest.mark.parametrize(("name", "size"), [("bounds", "1/26"), ("sum", "1/5"), ("count", "1")])
def test_stored_files_still_prove_their_claims(name, size):
    exactlp.check(ROTA, proof := stored(name))
    assert (proof.status, proof.size, proof.least_possible) == ("infeasible", *[Fraction(size)] * 2)


def test_the_sum_of_sizes():
    exactlp.check(NEED, SUM)
    assert (SUM.size, SUM.status, SUM.objective) == (Fraction(5, 2), "infeasible", None)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"bounds": False}, "column y is shifted, but may not move"),
        ({"held_bounds": frozenset({"y"})}, "column y is shifted, but may not move"),
        ({"held_bounds": frozenset({"need"})}, "column need is not in the model"),
        ({"bound_weights": {"ghost": Fraction(1)}}, "column ghost is not in the model"),
        ({"bound_correction": {"y": Fraction(5, 2), "ghost": 0}}, "column ghost is not in"),
        ({"bound_weights": {"x": Fraction(0)}}, "column x needs a positive weight"),
        ({"bound_weights": {"x": Fraction(1, 3)}}, "rise of column x has reduced cost"),
        ({"weights": {"need": Fraction(1, 3)}}, "fall of row need has reduced cost"),
        ({"bound_correction": {"y": Fraction(2)}}, "repaired model, column y is above"),
        ({"multipliers": {}}, "rise of column y has reduced cost"),
        ({"norm": "2", "norm_squared": Fraction(25, 4)}, "shift problem"),
        ({"norm": "3"}, "the norm must be"),
        ({"norm": "count"}, "no conflict shows"),
        ({"certificate": Farkas({"need": 1})}, "a shift is stated"),
    ],
)
def test_a_changed_sum_is_rejected(change, complaint):
    assert complaint in rejection(NEED, replace(SUM, **change))


def test_a_bound_that_may_move_cannot_show_that_no_shift_helps():
    hopeless = RepairProof(certificate=Farkas({"need": 1}), held=frozenset({"need"}), bounds=True)
    assert "column x has reduced cost" in rejection(NEED, hopeless)
    exactlp.check(NEED, replace(hopeless, held_bounds=frozenset({"x", "y"})))


@pytest.mark.parametrize(
    ("shift", "x"), [({"correction": {"x": -1}}, 1), ({"bound_correction": {"x": 1}}, 2)]
)
def test_a_row_and_a_column_of_one_name_shift_apart(shift, x):
    problem = parse("min\n x\nst\n x: x >= 2\nbounds\n x <= 1\nend")
    best = Optimal(x, {"x": x}, {"x": 1})
    proof = RepairProof(certificate=best, norm="1", bounds=True, multipliers={"x": 1}, **shift)
    exactlp.check(problem, proof)


def test_a_count_without_a_cover_claims_no_minimum(count):
    assert (count.size, count.least_possible) == (2, 2)
    bare = replace(count, cover=None)
    exactlp.check(TWO_PAIRS, bare)
    assert (bare.size, bare.least_possible) == (2, 0)


def test_a_changed_count_is_rejected(count):
    higher = replace(count.cover, bound=Fraction(3))
    assert "in the cover" in rejection(TWO_PAIRS, replace(count, cover=higher))
    assert "in the cover" in rejection(TWO_PAIRS, replace(count, conflicts=count.conflicts[:1]))
    assert "in the cover" in rejection(TWO_PAIRS, replace(count, weights={"a": Fraction(1, 2)}))
    assert "in the cover" in rejection(
        TWO_PAIRS, replace(count, bound_weights={"y": Fraction(1, 2)})
    )
    false = ({"b": Fraction(-1)}, *count.conflicts[1:])
    assert "in conflict 1, there is no" in rejection(TWO_PAIRS, replace(count, conflicts=false))
    hopeless = RepairProof(certificate=Farkas({"c": -1}), held=frozenset("c"), cover=count.cover)
    assert "a shift is stated" in rejection(TWO_PAIRS, hopeless)


def test_a_held_member_covers_no_conflict():
    terms = {"hold": ["a"], "weights": {"a": "1/2"}}
    proof = exactlp.repair(TWO_PAIRS, norm="count", **terms).certificate
    assert proof.least_possible == 2
    assert "in the cover" in rejection(TWO_PAIRS, replace(proof, held=frozenset()))


@pytest.mark.parametrize(
    "change",
    [
        {"norm": 1},
        {"norm": "inf"},
        {"bounds": "yes"},
        {"held_bounds": "both"},
        {"conflicts": {}},
        {"conflicts": [[]]},
        {"cover": []},
        {"bound_correction": {"both": 1}},
    ],
)
def test_malformed_files_name_the_member(change, tmp_path):
    document = json.loads((STORED / "repair_count.v1.json").read_text()) | change
    (tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=next(iter(change))):
        exactlp.read_certificate(tmp_path / "bad.json")
