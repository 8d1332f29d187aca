"""Each condition of the claim about an implication, broken alone in a valid proof."""

import io
import json
from dataclasses import replace
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, InvalidCertificate
from exactlp.trusted.claims.implication import ImplicationProof, Refutation
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.integer_implication import margin_problem, rounded
from exactlp.trusted.read.implication.files import read_implication
from tests.support import ROOT, WORKSHOP

STORED = ROOT / "tests" / "stored"


def claim(text):
    return read_implication(io.StringIO(text.replace(" | ", "\n")))


def holds(*refutations, x=None):
    parts = tuple(Refutation(*parts) for parts in refutations)
    return ImplicationProof(status="holds", refutations=parts, x=x)


def vacuous(*refutations):
    return ImplicationProof(status="vacuous", refutations=holds(*refutations).refutations)


def fails(**x):
    return ImplicationProof(status="fails", x=x)


@pytest.mark.parametrize(
    ("text", "proof"),
    [
        ("x > y | y >= z => x > z", holds(({"1": 1, "2": 1}, 1))),
        ("x >= 1 => x > 0", holds(({"1": 1}, 1))),
        ("x <= 1 => x <= 1", holds(({"1": "1/3"}, "1/3"), x={})),
        ("x < 1 => x < 1", holds(({"1": 1}, 1), x={"x": "1/2"})),
        ("2x = 4 => x = 2", holds(({"1": 1}, 2), ({"1": -1}, 2))),
        ("x = 2 => 1 < x < 3", holds(({"1": 1}, 1), ({"1": -1}, 1))),
        ("=> x - x <= 0", holds(({}, 1))),
        ("x > 0 | x <= 0 => false", holds(({"1": 1, "2": 1},))),
        ("x > 0 | x <= 0 => y = 5", vacuous(({"1": 1, "2": 1},))),
        ("x >= 1 | x <= 0 | y > 0 => false", vacuous(({"1": 1, "2": 1, "3": 0},))),
        ("x >= 0 => x > 0", fails()),
        ("x >= 0 => x = 0", fails(x=1)),
        ("x <= 0 => x = 0", fails(x=-1)),
        ("x > 0 => 0 < x < 1", fails(x=1)),
        ("x = 1/2 => false", fails(x="1/2")),
        ("integer n | n > x => n > 1", fails(n=1, x="1/2")),
    ],
)
def test_a_valid_proof_is_accepted(text, proof):
    exactlp.check(claim(text), proof)


@pytest.mark.parametrize(
    ("text", "proof", "reason"),
    [
        ("x >= y | y >= z => x > z", holds(({"1": 1, "2": 1}, 1)), "sum is 0 >= 0"),
        ("x >= 0 | y > 0 => x > 0", holds(({"1": 1, "2": 0}, 1)), "sum is 0 >= 0"),
        ("x > 0 => x > 1", holds(({"1": 1}, 1)), "sum is 0 > -1"),
        ("x > 0 => x >= 1", holds(({}, 0)), "sum is 0 >= 0"),
        ("x > 0 => x > 0", holds(({"1": 2}, 1)), "in refutation 1, the variable x does not cancel"),
        ("x > 0 => x > 0", holds(({"1": 1}, 2)), "x does not cancel"),
        ("x <= 1 => x >= 0", holds(({"1": "-1/2"}, "1/2")), "1 is an inequality, but has the"),
        ("x >= 1 => x <= 2", holds(({"1": 1}, -1)), "goal is an inequality"),
        ("x = 2 => x >= 2", holds(({"1": -1}, 1)), "does not cancel"),
        ("x > 0 => x > 0", holds(({"1": 1, "other": 0}, 1)), "other is not among the premises"),
        ("x >= 2 => x = 2", holds(({"1": 1}, 1)), "needs 2 refutations, not 1"),
        ("x >= 2 => x = 2", holds(({"1": 1}, 1), ({"1": 1}, 1)), "in refutation 2"),
        ("x > 0 => x > 0", holds(), "needs 1 refutation, not 0"),
        ("x > 0 => x > 0", holds(({"1": 1}, 1), ({"1": 1}, 1)), "needs 1 refutation, not 2"),
        ("x > 0 => x > 0", holds(({"1": 1}, 1), x={}), "1 is not met"),
        ("x > 0 => x > 0", vacuous(({"1": 1}, 1)), "the goal has weight"),
        ("x >= 0 | x <= 0 => false", vacuous(({"1": 1, "2": 1},)), "no contradiction"),
        ("x > 0 => x > 1", fails(), "1 is not met"),
        ("x < 0 => x > 1", fails(), "1 is not met"),
        ("x >= 0 => x > 1", fails(x="-1/9"), "1 is not met"),
        ("x <= 0 => x > 1", fails(x="1/9"), "1 is not met"),
        ("x = 0 => x > 1", fails(x=1), "1 is not met"),
        ("x = 0 => x > 1", fails(x=-1), "1 is not met"),
        ("x >= 0 => x <= 1", fails(x=1), "meets the goal"),
        ("x >= 0 => 0 <= x = 1", fails(x=1), "meets the goal"),
        ("x >= 0 => x > 0", fails(y=1), "y is not in the model"),
        ("integer n | n > 0 => n >= 1", fails(n="1/2"), "n is not whole"),
    ],
)
def test_a_broken_condition_is_named(text, proof, reason):
    with pytest.raises(InvalidCertificate, match=reason):
        exactlp.check(claim(text), proof)


def test_the_stored_file_opens_and_is_written_the_same(tmp_path):
    proof = exactlp.read_certificate(STORED / "implication.v1.json")
    exactlp.check(read_implication(STORED / "implication.txt"), proof)
    exactlp.write_certificate(proof, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (STORED / "implication.v1.json").read_text()


@pytest.mark.parametrize("proof", [fails(), fails(x=2), vacuous(({"a b": "1/2"},)), holds(({}, 1))])
def test_a_proof_survives_its_file(proof, tmp_path):
    exactlp.write_certificate(proof, tmp_path / "proof.json")
    assert exactlp.read_certificate(tmp_path / "proof.json") == proof


@pytest.mark.parametrize(
    "change",
    [
        {"status": "optimal"},
        {"refutations": {}},
        {"refutations": [1]},
        {"refutations": [{"goal": 1}]},
    ],
)
def test_a_malformed_file_is_refused(change):
    document = json.loads((STORED / "implication.v1.json").read_text()) | change
    with pytest.raises(InputError):
        exactlp.read_certificate(io.StringIO(json.dumps(document)))


def test_a_certificate_of_a_model_proves_no_implication_nor_the_reverse():
    with pytest.raises(InvalidCertificate, match="about a model"):
        exactlp.check(claim("=> false"), exactlp.Farkas({}))
    with pytest.raises(InvalidCertificate, match="about an implication"):
        exactlp.check(exactlp.read(WORKSHOP), fails())


ONE = Fraction(1)
GOOD = Comparison("a", {"x": ONE}, ">", ONE)


@pytest.mark.parametrize(
    "change",
    [
        {"variables": ("x", "x")},
        {"integers": frozenset("n")},
        {"premises": (GOOD, GOOD)},
        {"goals": (GOOD._replace(sign="!="),)},
        {"goals": (GOOD._replace(bound=0.1),)},
        {"premises": (GOOD._replace(terms={"x": 0.1}),)},
        {"premises": (GOOD._replace(terms={"y": ONE}),)},
    ],
)
def test_an_implication_is_validated(change):
    with pytest.raises(InputError):
        Implication(**{"variables": ("x",), "premises": (GOOD,), "goals": (GOOD,)} | change)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("n > 0", "n >= 1"),
        ("n >= 1/2", "n >= 1"),
        ("n >= -1", "n >= -1"),
        ("n > -3/2", "n >= -1"),
        ("n < 3", "n <= 2"),
        ("n <= 7/2", "n <= 3"),
        ("4m - 6n > 0", "4m - 6n >= 2"),
        ("m/2 + n/3 < 1", "m/2 + n/3 <= 5/6"),
        ("2n = 1", "2n = 1"),
        ("n + x > 0", "n + x > 0"),
        ("0 < 1", "0 < 1"),
    ],
)
def test_rounding(given, expected):
    first, second = claim(f"{given} => {expected}").premises[0], claim(f"=> {expected}").goals[0]
    assert rounded(first, {"m", "n"})[1:] == second[1:]


def test_only_integers_are_rounded_in_a_sum():
    proof = holds(({"1": 1}, 1))
    exactlp.check(claim("n > 0 | integer n => n >= 1"), proof)
    for text in ("n > 0 => n >= 1", "n > 0 | integer n => n > 1"):
        with pytest.raises(InvalidCertificate, match="no contradiction"):
            exactlp.check(claim(text), proof)


def test_the_model_that_a_tree_is_about():
    given = claim(
        "2a >= -4 | a >= -3 | -a/2 >= -9/4 | a <= 7 | 3x = 6 | -b <= 0 | b > -1 | a + 2x < 5"
        " | a = b | 0 <= 1 | integer a, b => false"
    )
    forms = [{"b": ONE}, {"a": 2 * ONE, "b": -ONE}, {"a": -ONE}]
    assert margin_problem(given.variables, given.integers, given.premises, forms) == replace(
        exactlp.Problem.from_arrays(
            [0, 0, 0, 1, 0, 0],
            [
                [0, 0, 1, -1, 0, 0],
                [1, 2, 0, 1, 0, 0],
                [1, 0, -1, 0, 0, 0],
                [0, 0, 0, 0, 0, 0],
                [2, 0, -1, 0, -1, 0],
                [-1, 0, 0, 0, 0, -1],
            ],
            sense="max",
            row_lower=[-1, None, 0, None, 0, 0],
            row_upper=[None, 5, 0, 1, 0, 0],
            column_lower=[-2, 2, 0, 0, None, None],
            column_upper=["9/2", 2, None, 1, None, None],
            row_names=["r7", "r8", "r9", "r10", "f2", "f3"],
            column_names=["v1", "v2", "v3", "margin", "f2", "f3"],
        ),
        integer_columns={"v3", "f2", "f3"},
    )


def test_a_tree_may_have_more_forms_than_variables():
    forms = [{"n": k * ONE} for k in range(2, 6)]
    assert margin_problem(["n"], {"n"}, [], forms).column_upper == (None, 1, *[None] * 4)


def stored_tree(**change):
    document = json.loads((STORED / "implication_tree.v1.json").read_text())
    document["refutations"][0] |= change
    return exactlp.read_certificate(io.StringIO(json.dumps(document)))


def test_the_stored_tree_opens_and_is_written_the_same(tmp_path):
    exactlp.check(STORED / "implication_tree.txt", stored_tree())
    exactlp.write_certificate(stored_tree(), again := tmp_path / "again.json")
    assert again.read_text() == (STORED / "implication_tree.v1.json").read_text()


@pytest.mark.parametrize(
    ("edit", "change", "reason"),
    [
        (("", ""), {"forms": [{"a": "1/2", "b": "-1/2"}]}, "form 1 is no whole combination"),
        (("integer a, b", "integer a"), {}, "form 1 is no whole combination"),
        (("", ""), {"forms": [{"a": "1", "b": "1"}]}, "in refutation 1, at step"),
        (("", ""), {"steps": []}, "still open"),
        (("x < b + 1", "x <= b + 1"), {}, "at step"),
        (("x < b + 1", "x < b + 1.001"), {}, "at step"),
        (("=> x < a", "=> x < a - 1"), {}, "at step"),
    ],
)
def test_a_broken_tree_is_rejected(edit, change, reason):
    text = (STORED / "implication_tree.txt").read_text().replace(*edit)
    with pytest.raises(InvalidCertificate, match=reason):
        exactlp.check(claim(text), stored_tree(**change))
