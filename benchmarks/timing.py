"""Time exactlp and the floor on one file, as `docs/background/performance.md` defines them."""

import contextlib
import gc
import os
import re
import resource
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import highspy

import exactlp
import exactlp.engine.backends.highs
import exactlp.engine.backends.piqp
import exactlp.linalg.blocks
import exactlp.linalg.independent
import exactlp.linalg.lifting
import exactlp.methods.highs
import exactlp.solver.solve
import exactlp.trusted.read.lp.reader
import exactlp.trusted.read.mps.reader

T = TypeVar("T")

SHIFT = 0.01
# A run this quick is made three times, and the best counts.
REPEATED_BELOW = 0.2
_ANSWERS = ("kOptimal", "kInfeasible", "kUnbounded", "kUnboundedOrInfeasible")


class Seconds(NamedTuple):
    cpu: float
    wall: float


def typical(times: Iterable[float]) -> float:
    """The geometric mean of the times shifted by 10 ms."""
    return statistics.geometric_mean(seconds + SHIFT for seconds in times) - SHIFT


def timed(call: Callable[[], T]) -> tuple[Seconds, T]:
    """The CPU time includes that of all threads and child processes."""
    runs = []
    while len(runs) < 3 and not (runs and min(runs).cpu > REPEATED_BELOW):
        cpu, wall = _cpu_seconds(), time.perf_counter()
        value = call()
        runs.append(Seconds(_cpu_seconds() - cpu, time.perf_counter() - wall))
    return min(runs), value


def _cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def ours(model: Path, limit: float) -> tuple[Seconds, float, exactlp.Result]:
    """Read and solve: the time, the process's peak memory in MiB, and the result."""
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    gc.collect()
    with contextlib.suppress(OSError):  # on Linux this resets the peak
        Path("/proc/self/clear_refs").write_text("5")
    seconds, result = timed(
        lambda: exactlp.solve(exactlp.read(model, relax=True), time_limit=limit)
    )
    return seconds, _peak_mebibytes(), result


def _peak_mebibytes() -> float:
    if os.path.exists("/proc/self/status"):
        return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 2**10
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def floor(model: Path, limit: float, likely: float) -> Seconds | None:
    """HiGHS's reading and the quicker of its two runs, or None if neither ends within the limit.

    The slower run need not end, so both are first given only twice the `likely` time.
    """
    for allowed in sorted({min(2 * likely + 1, limit), limit}):
        ended = []
        for solver in ("choose", "ipm"):
            seconds, has_ended = timed(partial(_highs, model, solver, allowed))
            if has_ended:
                ended.append(seconds)
                allowed = min(allowed, 1.5 * seconds.wall + 0.1)
        if ended:
            return min(ended)
    return None


def _highs(model: Path, solver: str, limit: float) -> bool:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("solver", solver)
    highs.setOptionValue("solve_relaxation", True)
    highs.readModel(str(model))
    highs.setOptionValue("time_limit", limit)
    highs.run()
    return highs.getModelStatus().name in _ANSWERS
