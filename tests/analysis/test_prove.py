import json
import random
import runpy
from fractions import Fraction
from itertools import combinations

import pytest

import exactlp
from exactlp import InvalidCertificate, prove
from exactlp.analysis.prove.simplest import simplest_between
from exactlp.trusted.claims.implication import TreeRefutation
from tests.support import ROOT, WORKSHOP, invoke

CAMPAIGN = runpy.run_path(str(ROOT / "benchmarks" / "claims.py"))


def test_seeded_claims_agree_with_z3():
    outcomes = {CAMPAIGN["compare"](seed) for seed in range(140)}
    assert {verdict for _, verdict in outcomes} == {"holds", "vacuous", "fails"}


def test_the_multipliers_are_whole_and_on_the_lines_that_matter():
    found = prove("x > z", {"order": "x > y", "noise": "w <= 3", "gap": "y/3 >= z/3 + 1/2"})
    assert found
    assert found.holds
    assert found.vacuous is False
    assert found.counterexample is None
    assert found.multipliers == {"order": 1, "gap": 3}


def test_a_short_cut_is_preferred_to_a_long_chain():
    chain = [f"x{k} <= x{k + 1}" for k in range(8)]
    for given in (chain, chain + [f"y{k} <= y{k + 1}" for k in range(30)]):
        assert prove("x0 <= x8", [*given, "x0 <= x7 + 0"]).multipliers == {
            "8": 1,
            str(len(given) + 1): 1,
        }


def test_no_proof_has_fewer_lines():
    rng, tried = random.Random(0), 0
    while tried < 8:
        given = [
            " + ".join(f"{rng.randint(-2, 3)} {name}" for name in "xyz")
            + f" >= {rng.randint(-2, 0)}"
            for _ in range(7)
        ]
        if (found := prove("x + y > -3", given)) and (size := len(found.multipliers)) > 1:
            tried += 1
            assert not any(prove("x + y > -3", fewer) for fewer in combinations(given, size - 1))


@pytest.mark.parametrize(
    ("goal", "given", "point"),
    [
        ("x > 0", "x >= 0", {"x": 0}),
        ("x >= 1", "x > 0", {"x": Fraction(1, 2)}),
        ("x < 0.3", "x < 0.34", {"x": Fraction(1, 3)}),
        ("x = y", "x, y >= 100", {"x": 100, "y": 101}),
        ("false", "integer m, n; 3m + 5n = 1", {"m": 2, "n": -1}),
        ("n <= x", "integer n; 0 < x; n < x + 1/2", {"x": Fraction(2, 3), "n": 1}),
    ],
)
def test_a_counterexample_is_simple(goal, given, point):
    found = prove(goal, given)
    assert (bool(found), found.holds, found.vacuous, found.multipliers) == (
        False,
        False,
        False,
        None,
    )
    assert found.counterexample == point


def test_a_large_counterexample_is_simplified_too():
    given = [f"x{k} < x{k + 1} + 1/7" for k in range(50)]
    point = prove("x0 < x50", given).counterexample
    assert set(point.values()) == {0}


def test_the_simplest_fraction_between_two_others():
    ends = sorted({Fraction(p, q) for p in range(-7, 8) for q in range(1, 6)})
    for lower, upper in combinations(ends, 2):
        q = next(q for q in range(1, 12) if Fraction(lower * q // 1 + 1, q) < upper)
        found = simplest_between(lower, upper)
        assert lower < found < upper
        assert found.denominator == q


def test_contradictory_premises_are_pointed_out_even_if_the_goal_follows_without_them():
    found = prove("y >= 0", ["y >= 1", "x > 0", "x < 0"])
    assert (found.holds, found.vacuous, found.multipliers) == (True, True, {"2": 1, "3": 1})
    assert "only because the premises contradict" in str(found)


def test_each_side_of_an_equation_has_its_sum():
    assert prove("x = 1", ["x >= 1", "2x <= 2"]).to_dict()["sums"] == [
        {"goal": "x >= 1", "goal_multiplier": "1", "multipliers": {"1": "1"}},
        {"goal": "x <= 1", "goal_multiplier": "2", "multipliers": {"2": "1"}},
    ]


def test_rounding_keeps_an_integer_proof_a_sum():
    found = prove("m + 2 <= k", ["m < n", "n < k", "integer m, n, k"])
    assert found.multipliers == {"1": 1, "2": 1}
    assert "m - n <= -1  (rounded from m - n < 0)" in str(found)


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("integer a, b; x = 2a; x = 2b + 1 => false", True),
        ("integer a, b, c; 1 <= 3a - 3b + 6c <= 2 => false", True),
        ("integer n; n < x < n + 1; integer m; m = x => false", True),
        ("integer n; n > x; x >= 0 => n >= 1", True),
        ("integer n; n >= x; x > 0 => n >= 1", True),
        ("integer n; n >= x; x >= 0 => n >= 1", False),
        ("integer n; n > x; x >= 0 => n >= x + 1", False),
        ("integer x, y; 27 <= 11x + 13y <= 45; -10 <= 7x - 9y <= 4 => false", True),
        ("integer a, b; 1009a - 997b = 1; a > 10^6 => false", False),
        ("integer a, b, c; 6a + 10b + 15c = 1; a > b + 1000.5; b > 77 => c > 0", False),
    ],
)
def test_integers_bounded_or_not_and_mixed_with_strict_rows(claim, holds, tmp_path):
    found = prove(claim, time_limit=120)
    assert found.holds is holds
    exactlp.write_certificate(found.certificate, tmp_path / "proof.json")
    exactlp.check(found.claim, exactlp.read_certificate(tmp_path / "proof.json"))


def test_a_tree_proves_only_its_own_claim():
    found = prove("integer m, n; n < x < n + 1; m = x => false")
    assert isinstance(found.certificate.refutations[0], TreeRefutation)
    with pytest.raises(InvalidCertificate):
        exactlp.check(
            prove("integer m, n; n < x <= n + 1; m = x => false").claim, found.certificate
        )


def test_hans_inequality():
    found = runpy.run_path(str(ROOT / "examples" / "han.py"))["han"](7)
    assert found
    assert len(found.claim.premises) == 679
    assert len(found.multipliers) < 50


MODEL = "Maximize\n x\nSubject To\n a: 2 x + 2 y <= 3\n b: x + y <= 2\nGeneral\n x y\nEnd\n"


def test_a_redundant_row_and_a_valid_cut(tmp_path):
    (path := tmp_path / "model.lp").write_text(MODEL)
    assert prove("b", path).multipliers == {"a": 1}
    assert prove("a", path).counterexample in ({"x": 0, "y": 2}, {"x": 2, "y": 0})
    assert prove("x + y <= 1", path)
    relaxed = prove("x + y <= 1", exactlp.read(path, relax=True))
    assert not relaxed
    assert [change.name for change in relaxed.changes] == ["relax"]


def test_no_time_gives_no_verdict():
    found = prove("x > 0", "x > 1", time_limit=0)
    assert (found.holds, found.vacuous, bool(found), found.certificate) == (None, None, False, None)


@pytest.mark.parametrize(
    ("text", "more", "status"),
    [
        ("x > 1\n=> x > 0", [], 0),
        ("x > 0\n=> x > 1", [], 1),
        ("x > 0\n=> x*x > 1", [], 2),
        ("x > 1\n=> x > 0", ["--time-limit", 0], 3),
        ("x > 1", ["--goal", "x > 0"], 0),
        ("integer x\n=> x > 0", ["--relax"], 2),
        (MODEL, ["--goal", "x + y <= 1"], 0),
        (MODEL, ["--goal", "x + y <= 1", "--relax"], 1),
        (MODEL, [], 2),
    ],
)
def test_the_exit_status(text, more, status):
    assert invoke("prove", "-", *more, stdin=text).exit_code == status


@pytest.mark.parametrize("text", ["x > 1\n=> x > 0", "x > 0\n=> x > 1", "x > 0 > x\n=> false"])
def test_the_command_and_python_agree_and_check_takes_the_same_file(text, tmp_path):
    claim, other, proof = tmp_path / "claim.txt", tmp_path / "other.txt", tmp_path / "proof.json"
    claim.write_text(text)
    other.write_text("x >= 5\n=> x > 7")
    assert invoke("prove", claim).stdout == f"{prove(claim)}\n"
    document = json.loads(invoke("prove", claim, "--json", "--certificate", proof).stdout)
    assert document == prove(str(claim)).to_dict()
    assert invoke("check", claim, proof).exit_code == 0
    assert invoke("check", other, proof).exit_code == 1
    assert invoke("check", WORKSHOP, proof).exit_code == 1
    exactlp.check(claim, exactlp.read_certificate(proof))


def test_check_names_the_change_that_a_proof_about_a_model_needs(tmp_path):
    (path := tmp_path / "model.lp").write_text(MODEL)
    arguments = [tmp_path / "proof.json", "--goal", "x + y <= 1"]
    invoke("prove", path, "--relax", "--certificate", *arguments)
    assert invoke("check", path, *arguments, "--relax").exit_code == 0
    assert "give --relax" in invoke("check", path, *arguments).output
