"""Two native calls that do the same job, of which the first to succeed ends the other.

Both get the same CPU time, so the race costs about twice the quicker call, whichever that is.
"""

from __future__ import annotations

import multiprocessing
import os
import threading
import time
from collections.abc import Callable

from exactlp.runtime.budget import WORKER_NAME, start_thread

# The second call starts only once the first has had this much CPU time. So a quick job never pays
# for the race, and always has the same winner.
HEAD_START_SECONDS = 0.25
_TURN_SECONDS = 0.02
# On two cores a call may get this far ahead before it waits, since the other reports only at times.
_LEAD_FACTOR, _LEAD_SECONDS = 1.25, 0.2


def has_spare_core() -> bool:
    """Whether a second core is ours to use. A worker of a batch or a pool has none."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    is_worker = (
        os.environ.get("OMP_NUM_THREADS") == "1"
        or multiprocessing.parent_process() is not None
        or threading.current_thread() is not threading.main_thread()
    )
    return cores > 1 and not is_worker


class Race:
    """Each call returns whether it succeeded, and asks `must_stop` often while it runs.

    Unless `in_parallel`, the calls take turns: one waits inside `must_stop` while the other runs.
    """

    def __init__(
        self, first: Callable[[], bool], second: Callable[[], bool], in_parallel: bool
    ) -> None:
        self._calls, self._in_parallel = (first, second), in_parallel
        self._second = threading.Thread(target=self._run_call, args=(1,), name=WORKER_NAME)
        self._changed = threading.Condition()
        self._began = [0.0, 0.0]
        # CPU seconds at the last report, with the head start taken off the first call's.
        self._used = [-_TURN_SECONDS, 0.0]
        self._next_report = [0.0, 0.0]
        self._has_ended = [False, False]
        self._is_over = False
        self._winner: int | None = None
        self._error: BaseException | None = None

    def run(self) -> int | None:
        """The winner, 0 or 1, or None if neither succeeded. The first call runs in this thread."""
        self._run_call(0)
        with self._changed:
            if not self._is_over:
                self._start_second()
                self._changed.wait_for(lambda: self._is_over or self._has_ended[1])
        if self._error is not None:
            raise self._error
        return self._winner

    def cancel(self) -> None:
        with self._changed:
            self._is_over = True
            self._changed.notify_all()

    def must_stop(self, call: int) -> bool:
        # Reading the CPU clock is a system call, and it cannot run ahead of the plain clock.
        if (now := time.monotonic()) < self._next_report[call]:
            return self._is_over
        used = time.thread_time() - self._began[call]
        self._next_report[call] = now + self._used[call] + _TURN_SECONDS - used
        if used >= self._used[call] + _TURN_SECONDS and not self._is_over:
            with self._changed:
                self._used[call] = used
                self._start_second()
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._may_go_on(call))
        return self._is_over

    def _start_second(self) -> None:
        if self._second.ident is None and not self._has_ended[1]:
            try:
                start_thread(self._second)
            except MemoryError:
                self._has_ended[1] = True

    def _may_go_on(self, call: int) -> bool:
        allowed = self._used[1 - call]
        if self._in_parallel:
            allowed = _LEAD_FACTOR * allowed + _LEAD_SECONDS
        return self._is_over or self._has_ended[1 - call] or self._used[call] <= allowed

    def _run_call(self, call: int) -> None:
        self._began[call] = time.thread_time() + (HEAD_START_SECONDS if call == 0 else 0)
        has_succeeded = False
        error: BaseException | None = None
        try:
            has_succeeded = self._calls[call]()
        except MemoryError as shortage:
            # The second call is only a shortcut, so the first goes on without it.
            error = shortage if call == 0 else None
        except BaseException as failure:
            error = failure
        with self._changed:
            self._has_ended[call] = True
            if not self._is_over and (has_succeeded or error is not None):
                self._is_over, self._winner, self._error = True, call, error
            self._changed.notify_all()
