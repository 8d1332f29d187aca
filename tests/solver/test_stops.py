"""A solve that is stopped says why, and how far it got."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

import exactlp
from exactlp.cli import main
from exactlp.runtime.budget import OUT_OF_MEMORY, TIME_IS_UP, Budget, OutOfTime
from tests.support import WORKSHOP


def exhausted(*_arguments, **_options):
    raise MemoryError


@pytest.mark.parametrize(
    "place",
    [
        "exactlp.engine.array_problem.ArrayProblem.of",
        "exactlp.engine.backends.highs_process.run_in_own_thread",
        "exactlp.linalg.system.SquareSystem.solve",
        "exactlp.trusted.conditions.product",
    ],
)
def test_running_out_of_memory_gives_unknown(place, monkeypatch):
    monkeypatch.setattr(place, exhausted)
    result = exactlp.solve(exactlp.read(WORKSHOP))
    assert (result.status, result.reason, result.certificate) == ("unknown", OUT_OF_MEMORY, None)
    assert OUT_OF_MEMORY in str(result)


def test_no_room_for_a_thread_is_a_lack_of_memory(monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("threading.Thread.start", refuse)
    assert exactlp.solve(exactlp.read(WORKSHOP)).reason == OUT_OF_MEMORY


@pytest.mark.parametrize("method", ["auto", "highs", "wei", "popov", "hollatz", "murty"])
def test_a_run_that_hits_its_limit_reports_its_iterations(method, monkeypatch):
    def tick(budget):
        if budget.iterations:
            raise OutOfTime

    random = np.random.default_rng(0)
    matrix, cost = random.integers(1, 9, (20, 30)), random.integers(1, 9, 30)
    monkeypatch.setattr(Budget, "tick", tick)
    result = exactlp.solve(exactlp.Problem.from_arrays(cost, matrix, row_lower=100), method)
    assert (result.status, result.reason) == ("unknown", TIME_IS_UP)
    assert result.run.iterations > 0


@pytest.mark.parametrize(
    "place", ["exactlp.cli.options.ModelFile.read", "exactlp.trusted.conditions.product"]
)
def test_the_command_says_so_in_its_json(place, monkeypatch):
    monkeypatch.setattr(place, exhausted)
    run = CliRunner().invoke(main, ["solve", str(WORKSHOP), "--json"])
    document = json.loads(run.stdout)
    assert (run.exit_code, document["status"], document["reason"]) == (3, "unknown", OUT_OF_MEMORY)


@pytest.mark.parametrize("task", ["sensitivity", "conflict"])
def test_other_tasks_give_the_same_reason(task, monkeypatch):
    monkeypatch.setattr("exactlp.trusted.conditions.product", exhausted)
    assert getattr(exactlp, task)(exactlp.read(WORKSHOP)).reason == OUT_OF_MEMORY
