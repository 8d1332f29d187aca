import itertools
import json
import random
import runpy
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

import exactlp
from exactlp import InputError, Problem
from exactlp.runtime.budget import Budget, OutOfTime
from exactlp.solver.integer import search, tree
from exactlp.solver.integer.solve import solve_integer
from exactlp.trusted.steps import Branch, Cut, Leaf, Tighten
from tests.support import (
    ROOT,
    answer,
    data_params,
    expected_answer,
    invoke,
    parse,
    read_quietly,
)

BENCHMARKS = ROOT / "benchmarks"
# The relaxation is feasible however far the search goes, and no row alone shows the parity.
ENDLESS = (
    "min\n 0 x\nst\n a: x - 2 y + s = 0\n b: x - 2 z + s = 1\n"
    "bounds\n x free\n y free\n z free\n s free\ngeneral\n x y z\nend"
)


@pytest.fixture(scope="module")
def campaign():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(BENCHMARKS)
        return runpy.run_path(str(BENCHMARKS / "integer_soundness.py"))


def knapsacks(seed, width=30, height=4, sense="max", mixed=False):
    rng = random.Random(seed)
    weights = [[rng.randint(10, 999) for _ in range(width)] for _ in range(height)]
    profits = [sum(column) + rng.randint(0, 99) for column in zip(*weights, strict=True)]
    return Problem.from_arrays(
        [F(profit, 7) * (1 if sense == "max" else -1) for profit in profits],
        weights,
        row_upper=[sum(row) // 2 for row in weights],
        column_upper=1,
        integrality=[j >= mixed for j in range(width)],
        sense=sense,
        constant=F(1, 3),
    )


def kinds(result):
    return {type(step) for step in result.certificate.tree.steps}


@pytest.mark.parametrize("seed", range(40))
def test_every_way_to_search_agrees_with_enumeration_or_z3(seed, campaign, monkeypatch):
    _, problem = campaign["generate"](seed)
    found = answer(exactlp.solve(problem))
    assert campaign["confirms"](problem, *found)
    assert answer(exactlp.solve(problem, "simplex")) == found
    assert answer(solve_integer(problem, Budget(), plain=True)) == found
    monkeypatch.setattr(search, "_FIRST_TREE_WORK", -1e9)  # straight on to HiGHS and the cuts
    assert answer(exactlp.solve(problem)) == found


def test_the_campaign_catches_a_wrong_answer(campaign):
    for seed in range(20):
        _, problem = campaign["generate"](seed)
        status, objective = answer(exactlp.solve(problem))
        assert campaign["confirms"](problem, "optimal", (objective or 0) + 1) is False
        other = "unbounded" if status == "infeasible" else "infeasible"
        assert campaign["confirms"](problem, other, None) is False


def is_quick(parameter):
    (row,) = parameter.values
    return row is None or (float(row["highs_s"]) < 0.06 and int(row["columns"]) < 500)


@pytest.mark.parametrize("model", list(filter(is_quick, data_params("integer"))))
def test_public_models(model):
    assert answer(exactlp.solve(read_quietly(model["path"]))) == expected_answer(model)


@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        ("min\n 100 y + x\nst\n x - 1e12 y <= 0\n x >= 0.001\nbinary\n y", "optimal", F("100.001")),
        ("max\n n\nst\n 3 n <= 1e19\ngeneral\n n", "optimal", 10**19 // 3),
        ("max\n n\nst\n n - x <= 0\n 3 x <= 1e400\ngeneral\n n", "optimal", 10**400 // 3),
        ("min\n n\nst\n 1e-400 n >= 1.5e-400\ngeneral\n n", "optimal", 2),
        ("min\n n\nst\n n >= 1.00000000000000000001\ngeneral\n n", "optimal", 2),
        (
            "min\n n\nst\n 2 n - 2 m = 1\nbounds\n n free\n m free\ngeneral\n n m",
            "infeasible",
            None,
        ),
        ("max\n x\nst\n 2 n = 1\ngeneral\n n", "infeasible", None),
        ("min\n n\nst\n n + x >= 3\n n + x <= 2\ngeneral\n n", "infeasible", None),
        ("min\n n\nst\n n >= 0\nbounds\n 0.2 <= n <= 0.8\ngeneral\n n", "infeasible", None),
        ("max\n n\nst\n 3 n - 7 m = 1\ngeneral\n n m", "unbounded", None),
    ],
)
def test_what_floats_get_wrong_or_cannot_hold(text, status, objective, tmp_path):
    problem = parse(f"{text}\nend", infinity="none")
    result = exactlp.solve(problem)
    assert (*answer(result), result.changes) == (status, objective, ())
    exactlp.write_certificate(result.certificate, tmp_path / "proof.json.gz")
    again = exactlp.read_certificate(tmp_path / "proof.json.gz")
    exactlp.check(problem, again)
    assert again == result.certificate


def test_huge_entries_do_not_reach_the_presolve_that_they_crash(monkeypatch):
    weights = [n * 10**14 + k for n, k in [(6, -2), (3, 2), (4, -1), (2, -3), (4, 3), (2, 1)]]
    profits = [n * 10**14 + k for n, k in [(6, 1), (3, 5), (4, -3), (2, -1), (4, 1), (2, -2)]]
    problem = Problem.from_arrays(
        profits, [weights], row_upper=14 * 10**14, column_upper=1, integrality=1, sense="max"
    )
    monkeypatch.setattr(search, "_FIRST_TREE_WORK", -1e9)
    assert answer(exactlp.solve(problem)) == answer(exactlp.solve(problem, "simplex"))


def test_near_ties_do_not_hang_the_tight_run_of_highs():
    costs = [4000000001, 5999999998, 4999999999, 5999999997, 2000000000, 999999994, 5999999995]
    sizes = [4000000002, 5999999999, 4999999997, 5999999999, 2000000003, 999999997, 5999999997]
    costs, sizes, room = [*costs, 1999999996], [*sizes, 1999999999], 21999999991
    problem = exactlp.Problem.from_arrays(
        costs, [sizes], row_upper=room, column_upper=1, integrality=1, sense="max"
    )
    choices = np.array(list(itertools.product((0, 1), repeat=8)))
    best = (choices @ costs)[choices @ sizes <= room].max()
    assert exactlp.solve(problem, time_limit=60).objective == int(best)


def test_a_plain_tree_has_only_branches_and_leaves():
    problem = knapsacks(1, width=12, height=2)
    full, plain = exactlp.solve(problem), solve_integer(problem, Budget(), plain=True)
    assert full.objective == plain.objective == full.bound == full.best.objective
    assert (kinds(plain), kinds(full)) == ({Branch, Leaf}, {Branch, Leaf, Tighten, Cut})


def test_an_objective_that_an_equation_defines_keeps_its_step():
    problem = parse(
        "max\n z + k\nst\n d: 2 z - 2 t = 1\n e: t - 6 a - 9 b = 0\n c: 2 a + 3 b <= 5.5\n"
        "bounds\n k = 0.25\ngeneral\n a b\nend"
    )
    result = exactlp.solve(problem)
    assert (result.objective, result.certificate.tree.objective_step) == (F(63, 4), 3)


@pytest.mark.parametrize(("sense", "mixed"), [("max", False), ("min", True), ("max", True)])
def test_more_work_gives_a_better_proved_bound(sense, mixed, monkeypatch):
    monkeypatch.setattr(tree, "_COMPRESSED_FROM", 300)
    problem, sign = knapsacks(0, sense=sense, mixed=mixed), 1 if sense == "max" else -1
    short, again, long = (solve_integer(problem, Budget(), work_limit=w) for w in (15, 15, 300))
    assert (short.partial, short.nodes) == (again.partial, again.nodes)
    assert (long.status, long.certificate, long.objective) == ("unknown", None, None)
    assert sign * long.best.objective <= sign * long.bound < sign * short.bound
    exactlp.check(problem, long.partial)
    with pytest.raises(exactlp.InvalidCertificate):
        exactlp.check(problem, replace(long.partial, bound=long.best.objective))


class Countdown(Budget):
    """A clock that moves on at each look, so that the limit falls at a known place."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    @property
    def remaining(self):
        self.looks -= 1
        return max(0, self.looks)

    def tick(self):
        if not self.remaining:
            raise OutOfTime


@pytest.mark.parametrize("looks", [0, 10, 40, 150, 400, 900, 1500])
def test_the_time_may_run_out_anywhere(looks):
    problem = knapsacks(1, width=12, height=2)
    result = solve_integer(problem, Countdown(looks))
    assert result.reason in (None, "the time limit was reached")
    if proof := result.certificate or result.partial:
        exactlp.check(problem, proof)


def test_a_search_that_cannot_end_stops_at_the_time_limit_or_the_size_limit(monkeypatch):
    started = time.monotonic()
    result = exactlp.solve(parse(ENDLESS), time_limit=0.5)
    assert (result.status, result.best) == ("unknown", None)
    assert time.monotonic() - started < 60
    monkeypatch.setenv("EXACTLP_MAX_BYTES", "3000")
    assert "EXACTLP_MAX_BYTES" in exactlp.solve(parse(ENDLESS)).reason


def test_a_start_is_the_first_best_point():
    problem = knapsacks(0)
    result = solve_integer(problem, Budget(), start=[F(9, 10)] + [F(0)] * 29, work_limit=0)
    assert result.best.objective == problem.cost[0] + problem.constant
    assert solve_integer(problem, Budget(), start=[F(1)] * 30, work_limit=0).best is None


def test_progress_shows_the_nodes_both_bounds_and_the_gap():
    news = []

    def until_there_is_a_gap(text):
        news.append(text)
        if text.endswith("%"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        exactlp.solve(knapsacks(0, width=60), progress=until_there_is_a_gap)
    assert [part.split()[0] for part in news[-1].split(", ")][1:] == ["best", "bound", "gap"]
    assert " node" in news[-1]


def test_the_command_reports_and_writes_what_a_stopped_search_proved(tmp_path, monkeypatch):
    model, proof = tmp_path / "model.mps", tmp_path / "proof.json"
    exactlp.write(
        replace(knapsacks(0), cost=tuple(c * 7 for c in knapsacks(0).cost), constant=F(0)), model
    )
    monkeypatch.setenv("EXACTLP_MAX_BYTES", "9000")
    run = invoke("solve", model, "--json", "--certificate", proof)
    shown = invoke("solve", model).stdout
    monkeypatch.delenv("EXACTLP_MAX_BYTES")
    document = json.loads(run.stdout)
    assert (run.exit_code, document["status"], document["x"]) == (3, "unknown", {})
    assert F(document["best"]["objective"]) < F(document["bound"])
    assert "it covers only the best point and the bound" in shown
    checked = json.loads(invoke("check", model, proof, "--json").stdout)
    assert (checked["valid"], checked["status"]) == (True, "unknown")
    assert checked["bound"] == document["bound"]


def test_what_is_refused():
    with pytest.raises(InputError, match=r"both integer variables and a quadratic .* --relax"):
        exactlp.solve(parse("min\n [n^2]/2\nst\n n >= 1\ngeneral\n n\nend"))
    with pytest.raises(InputError, match="method wei is for continuous models"):
        exactlp.solve(knapsacks(0), "wei")
    with pytest.raises(InputError, match="semi-continuous"):
        Problem.from_arrays([1, 1], integrality=[1, 2])
    with pytest.raises(InputError, match="integrality has 1 entries"):
        Problem.from_arrays([1, 1], integrality=[1])


@pytest.mark.parametrize(("expected", "wrong"), [("2", 0), ("3", 1)])
def test_the_benchmark_holds_each_answer_against_the_expected_one(expected, wrong, tmp_path):
    shutil.copy(ROOT / "tests" / "stored" / "integer.lp", tmp_path)
    table = f"file\tstatus\tobjective\ninteger.lp\toptimal\t{expected}\n"
    (tmp_path / "expected.tsv").write_text(table)
    command = [sys.executable, BENCHMARKS / "integer.py", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True)
    solvers = 3 if shutil.which("scip") else 2
    assert (run.returncode, run.stdout.count("of 1: 1 within 15 s")) == (wrong, solvers)
