"""The race, on calls that only spend CPU time, and then on HiGHS."""

import threading
import time

import numpy as np
import pytest

import exactlp
from exactlp.engine.backends import highs
from exactlp.runtime import race as racing
from exactlp.runtime.budget import WORKER_NAME
from exactlp.runtime.race import Race, has_spare_core


class Contest:
    """Call k needs so many CPU seconds, and then returns or raises its outcome."""

    def __init__(self, needs, outcomes=(True, True), in_parallel=False):
        self.needs, self.outcomes, self.used = needs, outcomes, [0.0, 0.0]
        self.race = Race(lambda: self.call(0), lambda: self.call(1), in_parallel)

    def call(self, k):
        began = time.thread_time()
        while self.used[k] < self.needs[k]:
            if self.race.must_stop(k):
                return False
            self.used[k] = time.thread_time() - began
        if isinstance(self.outcomes[k], BaseException):
            raise self.outcomes[k]
        return self.outcomes[k]


@pytest.fixture(autouse=True)
def short_head_start(monkeypatch):
    monkeypatch.setattr(racing, "HEAD_START_SECONDS", 0.05)
    yield
    for thread in threading.enumerate():
        if thread.name == WORKER_NAME:
            thread.join(60)
            assert not thread.is_alive()


def test_a_quick_first_call_runs_alone():
    contest = Contest((0.001, 0.001))
    assert (contest.race.run(), contest.used[1]) == (0, 0)


@pytest.mark.parametrize("in_parallel", [False, True])
@pytest.mark.parametrize("winner", [0, 1])
def test_the_quicker_call_ends_the_other(winner, in_parallel):
    contest = Contest([0.15 if k == winner else 100 for k in (0, 1)], in_parallel=in_parallel)
    assert contest.race.run() == winner
    assert contest.used[1 - winner] < 5


@pytest.mark.parametrize(
    ("needs", "outcomes", "winner"),
    [
        ((0, 0.05), (False, True), 1),
        ((0.15, 0), (True, False), 0),
        ((0.15, 0), (True, MemoryError()), 0),
        ((0.1, 0), (False, False), None),
    ],
)
def test_a_call_that_fails_leaves_the_job_to_the_other(needs, outcomes, winner):
    assert Contest(needs, outcomes).race.run() == winner


def test_an_error_in_the_second_thread_reaches_the_caller():
    with pytest.raises(KeyError):
        Contest((100, 0), (True, KeyError())).race.run()


def test_a_worker_of_a_batch_has_no_spare_core(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1}, raising=False)
    monkeypatch.setattr("multiprocessing.parent_process", lambda: None)
    monkeypatch.setattr("threading.main_thread", threading.current_thread)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    assert has_spare_core()
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert not has_spare_core()


def test_the_interior_point_method_can_win(monkeypatch):
    random = np.random.default_rng(0)
    matrix, cost = random.integers(1, 9, (60, 80)), random.integers(1, 9, 80)
    problem = exactlp.Problem.from_arrays(cost, matrix, row_lower=100)
    alone, winners = exactlp.solve(problem, "highs"), []

    class Rigged(Race):
        def must_stop(self, call):
            return call == 0

        def run(self):
            winners.append(super().run())
            return winners[-1]

    monkeypatch.setattr(highs, "Race", Rigged)
    assert exactlp.solve(problem).objective == alone.objective
    assert winners == [1]
