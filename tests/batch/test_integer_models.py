"""Integer models in a batch: proofs, stopped searches, and lines of the first release."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import exactlp
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.checker import accepted
from exactlp.trusted.integer_certificates import IntegerBound
from tests.support import CASES

OUT = Path("out.jsonl")


@pytest.fixture(autouse=True)
def _models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, answer in ("leak_cheaper", "mip_leak_cheaper.highs.sol"), ("rota", "infeasible.json"):
        shutil.copy(CASES / "integer" / f"mip_{name}.lp", f"{name}.lp")
        shutil.copy(CASES / "integer" / answer, f"{name}.sol")


def run(models=".", **options):
    with ThreadPoolExecutor(1) as executor:
        return exactlp.solve_many(models, OUT, executor=executor, certificates="proofs", **options)


def rewrite(**changes):
    OUT.write_text(json.dumps(json.loads(OUT.read_text()) | changes) + "\n")


@pytest.mark.parametrize("certify", [False, True])
def test_each_proof_is_written_and_checked_again(certify):
    first, again = run(certify=certify), run(certify=certify)
    assert [(o.status, o.objective) for o in again] == [("optimal", 90), ("infeasible", None)]
    assert [o.verdict for o in first] == (["refuted", "confirmed"] if certify else [None, None])
    assert all(o.is_resumed and "status" not in o.unchecked for o in again)
    for outcome in again:
        proof = exactlp.read_certificate(outcome.certificate_file)
        exactlp.check(exactlp.read(outcome.model), proof)


def test_a_line_or_a_tree_that_was_edited_is_done_again():
    (first,) = run("leak_cheaper.lp")
    rewrite(objective="40")
    (second,) = run("leak_cheaper.lp")
    proof = Path(first.certificate_file)
    proof.write_text(json.dumps(json.loads(proof.read_text()) | {"steps": []}))
    (third,) = run("leak_cheaper.lp")
    assert [(o.is_resumed, o.objective) for o in (second, third)] == [(False, 90)] * 2
    assert "still open" in third.warnings[0]


def test_a_stopped_search_keeps_its_best_point_and_its_bound(monkeypatch):
    solve = exactlp.solve

    def stopped(problem, *_, **__):
        result = solve(problem)
        partial = accepted(
            problem, IntegerBound(result.best, result.bound, result.certificate.tree)
        )
        return replace(result, certificate=None, partial=partial, reason=TIME_IS_UP)

    monkeypatch.setattr("exactlp.solver.solve.solve", stopped)
    (first,), (again,) = (run("leak_cheaper.lp", time_limit=50) for _ in range(2))
    line = json.loads(OUT.read_text())
    assert (line["status"], line["bound"], line["best"]["x"]["own"]) == ("unknown", "90", "20")
    assert (again.is_resumed, again.unchecked, again.best) == (True, (), first.best)
    assert "bound      90" in str(again)
    rewrite(bound="91")
    assert not run("leak_cheaper.lp", time_limit=50)[0].is_resumed
    monkeypatch.setattr("exactlp.solver.solve.solve", solve)
    assert run("leak_cheaper.lp", time_limit=60)[0].status == "optimal"


def test_prove_and_gap_decide_a_verdict_and_whether_it_is_kept():
    Path("leak_cheaper.sol").write_text("buy 20\n")
    choices = [{}, {"prove": True}, {"prove": True, "gap": "0.6"}]
    outcomes = [run("leak_cheaper.lp", certify=True, **options)[0] for options in choices]
    assert [o.verdict for o in outcomes] == ["feasible", "refuted", "confirmed"]


@pytest.mark.parametrize(
    "old",
    [
        {"status": "error", "error": "a.lp: the model has integer variables (open); to treat them"},
        {"status": "unknown", "verdict": "feasible", "reason": "optimality is not proved"},
    ],
)
def test_what_the_first_release_could_not_do_is_done_again(old):
    run("leak_cheaper.lp", certify="verdict" in old)
    rewrite(objective=None, certificate=None, **old)
    (outcome,) = run("leak_cheaper.lp", certify="verdict" in old)
    assert (outcome.is_resumed, outcome.objective) == (False, 90)
