"""The benchmarks run and count rightly. Their times are never asserted."""

import re
import runpy
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

import exactlp
from tests.support import ROOT, WORKSHOP


def benchmark(name, *arguments):
    command = [sys.executable, ROOT / "benchmarks" / name, *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.skipif(shutil.which("esolver") is None, reason="QSopt_ex is not installed")
@pytest.mark.parametrize(("expected", "proved"), [("94000/21", 1), ("4476", 0)])
def test_compare_holds_each_answer_against_the_expected_one(expected, proved, tmp_path):
    shutil.copy(WORKSHOP, tmp_path)
    table = f"file\tstatus\tobjective\nworkshop.lp\toptimal\t{expected}\n"
    (tmp_path / "expected.tsv").write_text(table)
    run = benchmark("compare.py", tmp_path)
    assert (run.returncode, f"{proved} of 1 proved" in run.stdout) == (1 - proved, True)
    assert re.search(r"QSopt_ex .* 1 solved, 0 with no answer", run.stdout)


def test_a_peer_is_compared_only_where_it_answered(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    summary = runpy.run_path(str(ROOT / "benchmarks/compare.py"))["summary"]
    assert summary("Peer", [0.09, 0.39, float("inf")], [0.09, 0.09, 5.0]) == (
        "Peer         2 solved, 1 with no answer; typical 0.190 against 0.090, Peer/exactlp 2.11; "
        "total 0.480 against 0.180, Peer/exactlp 2.67; quicker than exactlp on 0"
    )


def test_growth_solves_and_checks_a_family_at_two_sizes():
    run = benchmark("growth.py", "kiosks", "--sizes", "0.01", "0.02")
    assert (run.returncode, len(re.findall(r"kiosks .* optimal", run.stdout))) == (0, 2), run.stderr


def test_the_soundness_campaign_catches_a_wrong_answer():
    campaign = runpy.run_path(str(ROOT / "benchmarks/soundness.py"))
    oracle, problems = (
        campaign["Oracle"](),
        [campaign["generate"](seed, True) for seed in range(40)],
    )
    results = list(map(exactlp.solve, problems))
    assert all(map(oracle.confirms, problems, results))
    for problem, result in zip(problems, results, strict=True):
        wrong = exactlp.Optimal(
            (result.objective or 0) + 1, dict.fromkeys(problem.column_names, 0) | dict(result.x), {}
        )
        assert not oracle.confirms(problem, replace(result, certificate=wrong))


def test_certify_and_conflicts(tmp_path):
    exactlp.write(exactlp.read(ROOT / "examples/barely_infeasible.lp"), tmp_path / "a.mps")
    assert re.search(r"HiGHS simplex +0 +0 +1 ", benchmark("certify.py", tmp_path).stdout)
    assert "1 of 1 conflicts" in benchmark("conflicts.py", tmp_path).stdout
