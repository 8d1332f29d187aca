"""`certify` for integer models: each line of the table in the manual."""

import json
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, certify
from exactlp.analysis.certify import integer_search
from tests.support import CASES, invoke, parse

FOLDER = CASES / "integer"
LEAKY, DOCKS = (exactlp.read(FOLDER / f"mip_{name}.lp") for name in ("leak_cheaper", "suboptimal"))
WORSE = {"dock_b": 1, "ship_b": 300, "lost_a": 300}
NEAR_TIE = parse("min\n 100000 a + 100001 b\nst\n a + b >= 1\nbinary\n a b\nend")
ENDLESS = parse("max\n n\nst\n n - 2 m = 1\ngeneral\n n m\nend")


@pytest.mark.parametrize(
    ("model", "answer", "verdict", "proved", "truth", "reason"),
    [
        ("leak_cheaper", "mip_leak_cheaper.highs.sol", "refuted", "refuted", "90", "column open"),
        ("leak_cheaper", "mip_leak_cheaper.slack.json", "refuted", "refuted", "90", "not optimal"),
        ("leak_cheaper", "infeasible.json", "refuted", "refuted", "90", "optimal at 90"),
        ("suboptimal", "mip_suboptimal.json", "refuted", "refuted", "1200", "optimum is 1200"),
        ("suboptimal", "mip_suboptimal.right.json", "feasible", "exact", "1200", "optimal"),
        ("suboptimal", "infeasible.json", "refuted", "refuted", "1200", "optimal at 1200"),
        ("rota", "infeasible.json", "confirmed", "confirmed", None, "as claimed"),
    ],
)
def test_each_case_gets_its_verdict(model, answer, verdict, proved, truth, reason, tmp_path):
    model, proof = FOLDER / f"mip_{model}.lp", tmp_path / "proof.json"
    for flags, expected in ([], verdict), (["--prove"], proved):
        run = invoke("certify", model, FOLDER / answer, "--json", "--certificate", proof, *flags)
        document = json.loads(run.stdout)
        assert (document["verdict"], document["objective"]) == (expected, truth)
        assert run.exit_code == (expected == "refuted")
        assert reason in document["reason"]
        assert invoke("check", model, proof).exit_code == 0


@pytest.mark.parametrize(
    ("model", "x", "leak"),
    [
        (
            "max\n 5 x - 90 z - w\nst\n w >= 1\n on: x - 1e9 z <= 0\n x <= 10\nbinary\n z w\nend",
            {"x": 10, "z": "1e-8", "w": "0.9999995"},
            "column z is 1e-8 and not 0, which leaks 10 through row on",
        ),
        (
            "min\n x - 50 z\nst\n off: x + 1e8 z <= 1e8\n x >= 30\nbinary\n z\nend",
            {"x": 30, "z": "0.9999997"},
            "column z is 0.9999997 and not 1, which leaks 30 through row off",
        ),
        (
            "min\n z - x\nst\n r: x + 1e8 s <= 0\nbinary\n z\nend",
            {"x": 10, "s": "-1e-7"},
            "column s is below its lower bound by 1e-7",
        ),
        (
            "max\n n\nst\n r: 1e-7 n <= 0\nbounds\n n <= 5\ngeneral\n n\nend",
            {"n": 5},
            "row r is above its upper bound by 5e-7",
        ),
        (
            "max\n n\nst\n n >= 0\nbounds\n n <= 0.9999999\ngeneral\n n\nend",
            {"n": 1},
            "column n is above its upper bound by 1e-7",
        ),
    ],
)
def test_the_leak_is_named(model, x, leak):
    judgement = certify(parse(model), x)
    assert judgement.verdict == "refuted"
    assert leak in judgement.reason


def test_a_leak_that_was_rounded_away_is_pointed_out():
    judgement = certify(LEAKY, {"own": 20})
    assert judgement.verdict == "refuted"
    assert "if open were only 2e-7 off" in judgement.notes[0]


def test_a_harmless_fraction_is_no_leak():
    claim = {"status": "optimal", "x": {"own": 20, "open": "0.9999999"}}
    assert certify(LEAKY, claim).verdict == "feasible"
    assert certify(LEAKY, claim, prove=True).verdict == "confirmed"


@pytest.mark.parametrize(
    ("text", "is_stated"),
    [
        ("dock_b 1\nship_b 300\nlost_a 300\n", False),
        ("status optimal\ndock_b 1\nship_b 300\nlost_a 300\n", True),
        ("# Objective value = 2100\ndock_b 1\nship_b 300\nlost_a 300\n", False),
        ("=obj= 2100\ndock_b 1\nship_b 300\nlost_a 300\n", False),
        (
            "solution status: optimal solution found\nobjective value: 2100\n"
            "dock_b 1\nship_b 300\nlost_a 300\n",
            True,
        ),
        (json.dumps(WORSE), False),
        (json.dumps({"objective": 2100, "x": WORSE}), False),
        (json.dumps({"status": "time limit", "x": WORSE}), False),
        (json.dumps({"optimal": True, "x": WORSE}), True),
    ],
)
def test_a_worse_point_is_refuted_if_it_is_called_optimal_or_must_be_proved(
    text, is_stated, tmp_path
):
    (path := tmp_path / "answer").write_text(text)
    judgement = certify(DOCKS, path)
    assert judgement.verdict == ("refuted" if is_stated else "feasible")
    assert (judgement.objective, judgement.gap, judgement.best.x["dock_a"]) == (1200, 900, 1)
    assert "An optimal point" in str(judgement)
    assert certify(DOCKS, path, prove=True).verdict == "refuted"


@pytest.mark.parametrize("claim", [{"x": [0, 1]}, {"objective": 100001}])
def test_the_gap_is_relative(claim):
    claim = {"status": "optimal", **claim}
    assert certify(NEAR_TIE, claim, prove=True).verdict == "confirmed"
    assert certify(NEAR_TIE, claim, gap="1e-5")
    assert certify(NEAR_TIE, claim, gap="9e-6").verdict == "refuted"
    with pytest.raises(InputError, match="gap"):
        certify(NEAR_TIE, claim, gap=-1)


def test_the_gap_excuses_no_value_that_is_too_good():
    assert certify(NEAR_TIE, {"status": "optimal", "objective": 99999}).verdict == "refuted"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"status": "unbounded"}, "confirmed"),
        ({"status": "infeasible or unbounded"}, "confirmed"),
        ({"status": "infeasible"}, "refuted"),
        ({"status": "optimal", "x": [3, 1]}, "refuted"),
        ([3, 1], "feasible"),
    ],
)
def test_an_unbounded_model(claim, verdict):
    judgement = certify(ENDLESS, claim)
    assert (judgement.verdict, judgement.status) == (verdict, "unbounded")


def market_split():
    """Too hard to settle at the root."""
    rows = [[(17 * i + 29 * j * j + 13 * i * j) % 47 + 1 for j in range(10)] for i in range(2)]
    text = "".join(
        f" {' + '.join(f'{a} x{j}' for j, a in enumerate(row))} + p{i} - m{i} = {sum(row) // 2}\n"
        for i, row in enumerate(rows)
    )
    names = " ".join(f"x{j}" for j in range(10))
    problem = parse(f"min\n p0 + m0 + p1 + m1\nst\n{text}binary\n {names}\nend")
    return problem, {f"p{i}": sum(row) // 2 for i, row in enumerate(rows)}


def test_a_search_that_stops_says_so_and_keeps_the_point(monkeypatch, tmp_path):
    monkeypatch.setattr(integer_search, "SHORT_SEARCH", 0)
    problem, x = market_split()
    judgement = certify(problem, x, gap=1)
    assert (judgement.verdict, judgement.status) == ("feasible", "unknown")
    assert "--prove" in judgement.reason
    assert judgement.best.objective <= sum(x.values())
    assert "it covers only the best" in str(judgement)
    exactlp.check(problem, judgement.result.partial)
    assert certify(problem, {"status": "unbounded"}).verdict == "refuted"


def test_a_point_stays_feasible_when_the_time_to_prove_it_runs_out():
    problem, x = market_split()
    judgement = certify(problem, x, prove=True, time_limit=0)
    assert (judgement.verdict, judgement.best.objective) == ("feasible", sum(x.values()))
    assert "time limit" in judgement.reason
    assert certify(problem, {"status": "infeasible"}, time_limit=0).verdict == "unknown"


def test_a_quadratic_objective_is_judged_for_feasibility_only():
    problem = parse("min\n [2 n^2]/2 - 6 n\nst\n n <= 5\ngeneral\n n\nend")
    for prove in False, True:
        judgement = certify(problem, {"status": "optimal", "x": [Fraction(1)]}, prove=prove)
        assert (judgement.verdict, judgement.status) == ("feasible", "unknown")
        assert "quadratic" in judgement.reason
    assert certify(problem, {"status": "unbounded"}).verdict == "refuted"
    assert certify(problem, {"status": "infeasible"}).verdict == "unknown"


def test_an_answer_to_the_maximisation_of_a_file_with_no_sense_gets_a_hint(tmp_path):
    (path := tmp_path / "m.mps").write_text(
        "NAME\nROWS\n N obj\n L cap\nCOLUMNS\n M 'MARKER' 'INTORG'\n n obj 1 cap 2\n"
        " M 'MARKER' 'INTEND'\nRHS\n rhs cap 5\nBOUNDS\n UP b n 9\nENDATA\n"
    )
    for prove in False, True:
        judgement = certify(exactlp.read(path), {"status": "optimal", "x": [2]}, prove=prove)
        assert (judgement.verdict, "--sense max" in judgement.notes[0]) == ("refuted", True)
    assert not certify(exactlp.read(path), {"status": "optimal", "x": [1]}).notes


def test_the_gap_is_not_taken_for_an_allowance_that_strict_removes():
    judgement = certify(NEAR_TIE, [0, 1], prove=True)
    assert (judgement.verdict, judgement.notes) == ("confirmed", ())


def test_an_infeasible_relaxation_settles_a_claim_however_short_the_search(monkeypatch):
    monkeypatch.setattr(integer_search, "SHORT_SEARCH", 0)
    problem = parse("min\n n\nst\n n + x >= 1.000000000001\n n + x <= 1\ngeneral\n n\nend")
    for claim, verdict in ({"status": "infeasible"}, "confirmed"), ([1, 0], "refuted"):
        judgement = certify(problem, claim)
        assert (judgement.verdict, judgement.status) == (verdict, "infeasible")
        exactlp.check(problem, judgement.certificate)
