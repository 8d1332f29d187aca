"""HiGHS shares its process with the user's own runs."""

import gc
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

import exactlp
from exactlp.engine.backends.highs import _Session


def our_run():
    problem = exactlp.Problem.from_arrays([2, 3], [[1, 1]], row_lower=[4])
    assert exactlp.solve(problem, "highs").objective == 8


def users_run_succeeds(threads):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", threads)
    highs.addConstr(highs.addVariable(0, 1, obj=1) >= 0.5)
    return highs.run() == highspy.HighsStatus.kOk


def in_a_new_thread(steps):
    """HiGHS keeps one pool of workers for each calling thread."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(steps).result()


@pytest.mark.parametrize("threads", [1, 3, 4])
def test_the_user_may_choose_any_thread_count_after_our_run(threads):
    def steps():
        our_run()
        return users_run_succeeds(threads)

    assert in_a_new_thread(steps)


@pytest.mark.parametrize("threads", [1, 4])
def test_our_run_leaves_the_users_pool_as_it_was(threads):
    def steps():
        first = users_run_succeeds(threads)
        our_run()
        return first, users_run_succeeds(threads + 1), users_run_succeeds(threads)

    assert in_a_new_thread(steps) == (True, False, True)


def test_a_failure_to_load_is_a_clear_message(tmp_path):
    (tmp_path / "highspy.py").write_text("raise ImportError('undefined symbol: setLocalOption')")
    (tmp_path / "m.lp").write_text("min\n x\nst\n c: x >= 1\nend\n")
    command = [sys.executable, "-m", "exactlp", "solve", "m.lp", "--method"]

    def run(method):
        return subprocess.run([*command, method], cwd=tmp_path, capture_output=True, text=True)

    failed = run("highs")
    assert failed.returncode == 2
    assert "HiGHS could not be loaded (undefined symbol: setLocalOption)" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert run("simplex").returncode == 0


def test_no_model_of_highs_outlives_a_solve():
    def alive():
        gc.collect()
        return sum(type(each) is _Session for each in gc.get_objects())

    rows = np.random.default_rng(0).integers(1, 9, (60, 60))  # large enough to be polled
    problem = exactlp.Problem.from_arrays(np.ones(60), rows, row_lower=9, column_upper=1)
    before = alive()
    assert exactlp.solve(problem).status == "optimal"
    assert alive() <= before
