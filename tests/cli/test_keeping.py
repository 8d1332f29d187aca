"""No command loses a proved result at its time limit. The clock is moved, and never waited for."""

import json
import signal
import sys
import time
from pathlib import Path

import pytest

import exactlp
from exactlp.runtime import budget
from exactlp.runtime.budget import Budget, OutOfTime
from tests.support import ROOT, WORKSHOP, invoke

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

ROTA = ROOT / "examples" / "rota.lp"


class Clock:
    """Stands in for the budget's `time`."""

    is_late = False

    def monotonic(self):
        return time.monotonic() + 10**6 * self.is_late


@pytest.fixture
def late_from(monkeypatch, tmp_path):
    """Time is up from this activity on, and the alarm rings as the answer is put together."""
    monkeypatch.chdir(tmp_path)
    clock, report, replace = Clock(), Budget.report, exactlp.solver.answer.replace

    def ringing(*arguments, **changes):
        if clock.is_late:
            signal.raise_signal(signal.SIGALRM)
        return replace(*arguments, **changes)

    def arrange(activity):
        def watched(self, news):
            clock.is_late |= news.startswith(activity)
            report(self, news)

        monkeypatch.setattr(Budget, "report", watched)
        monkeypatch.setattr(budget, "time", clock)
        monkeypatch.setattr("exactlp.solver.answer.replace", ringing)

    return arrange


def document(*arguments):
    return json.loads(invoke(*arguments, "--time-limit", 1000, "--json").stdout)


@pytest.mark.parametrize(
    ("activity", "is_irreducible"),
    [("testing whether the conflict", False), ("looking for a smaller", True)],
)
def test_conflict_gives_what_it_has(late_from, activity, is_irreducible):
    late_from(activity)
    found = document("conflict", ROTA, "-o", "part.lp", "--certificate", "proof.json")
    assert (found["status"], found["is_irreducible"]) == ("infeasible", is_irreducible)
    assert invoke("check", "part.lp", "proof.json").exit_code == 0


def test_a_conflict_that_is_not_shown_irreducible_says_so():
    def stop(activity):
        if activity.startswith("looking for a conflict"):
            raise OutOfTime

    text = str(exactlp.conflict(exactlp.read(ROTA), progress=stop))
    assert "not all may be needed" in text
    assert "each one needed" not in text


def test_solve_keeps_its_status_while_it_seeks_the_least_loosening(late_from):
    late_from("finding the least loosening")
    found = document("solve", ROOT / "tests" / "cases" / "floats" / "transport_marginals.lp")
    assert (found["status"], found["least_loosening"]) == ("infeasible", None)


def test_explain_keeps_the_status_and_says_that_it_has_no_derivation(late_from):
    late_from("writing the proof")
    found = document("explain", WORKSHOP)
    assert (found["status"], found["objective"]) == ("optimal", "94000/21")
    assert "before the derivation" in " ".join(found["text"].split())


def test_certify_keeps_the_truth(late_from):
    late_from("finding the least loosening")
    Path("claim.json").write_text('{"status": "optimal", "objective": 0.25}')
    found = document("certify", ROOT / "examples" / "thirds.lp", "claim.json")
    assert (found["verdict"], found["status"]) == ("refuted", "infeasible")


def test_sensitivity_keeps_the_optimum(late_from):
    late_from("ranging")
    assert document("sensitivity", WORKSHOP)["status"] == "optimal"


@pytest.mark.parametrize(
    ("command", "more", "writer"),
    [
        ("solve", ["--certificate"], "exactlp.files.certificates.write_text"),
        ("repair", ["--certificate"], "exactlp.files.certificates.write_text"),
        ("export", ["-o"], "exactlp.analysis.export.write_text"),
    ],
)
def test_the_alarm_does_not_stop_the_writing(command, more, writer, monkeypatch, tmp_path):
    def slow(path, pieces):
        signal.raise_signal(signal.SIGALRM)
        exactlp.files.writing.write_text(path, pieces)

    monkeypatch.setattr(writer, slow)
    assert document(command, WORKSHOP, *more, tmp_path / "proof.smt2")["status"] == "optimal"
    assert (tmp_path / "proof.smt2").exists()


def test_the_alarm_still_stops_what_has_no_proof_yet(monkeypatch):
    monkeypatch.setattr(Budget, "tick", lambda _: signal.raise_signal(signal.SIGALRM))
    assert document("solve", WORKSHOP)["status"] == "unknown"
