"""Run each task in a child process that can die, or be stopped, without harm to any other task.

One death breaks a whole `ProcessPoolExecutor`, and it cannot stop one task. So threads do the
scheduling, in a `ThreadPoolExecutor` or in a Dask worker, and each waits on a child of its own.
The children start from this module, so a user's script needs no `__main__` guard.
"""

from __future__ import annotations

import contextlib
import functools
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import weakref
from concurrent.futures import CancelledError
from typing import IO, NoReturn, TypeAlias

from exactlp.batch.sources import Task
from exactlp.batch.work import Reply, crashed, overran, work
from exactlp.runtime.budget import WORKER_NAME

Child: TypeAlias = "subprocess.Popen[bytes]"

# A model whose child dies is tried once more, since the cause may lie elsewhere.
_ATTEMPTS = 2
# The solver stops itself at the time limit. The alarm ends what cannot, such as reading.
_ALARM_DELAY_SECONDS = 1.0
_LONGEST_ALARM_SECONDS = 1e8
_IDLE_SECONDS = 60
_HAS_ALARM = hasattr(signal, "setitimer")
# Ctrl-C reaches the whole process group, and is the parent's to handle. The path is set first,
# so that no file in the working folder can pass for a module.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    "from exactlp.batch.processes import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Children:
    """As many children as threads call `run` at once. They are reused."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Child] = []
        self._living: set[Child] = set()
        self._is_closed = False

    def run(self, task: Task) -> Reply:
        deaths = 0
        while True:
            child, is_new = self._take()
            started = time.monotonic()
            try:
                assert child.stdin is not None
                assert child.stdout is not None
                _send(task, child.stdin)
                reply: Reply = pickle.load(child.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                code = self._bury(child)
            else:
                self._give_back(child)
                return reply
            if _HAS_ALARM and code == -signal.SIGALRM and task.settings.time_limit is not None:
                return overran(task, time.monotonic() - started)
            # With status 0 a child had retired before the task reached it.
            deaths += bool(code) or is_new
            if deaths == _ATTEMPTS:
                how = f"signal {-code}" if code < 0 else f"exit status {code}"
                return crashed(task, f"its worker died on each of {_ATTEMPTS} attempts ({how})")

    def close(self) -> None:
        """End every child. A `run` that is waiting on one raises `CancelledError`."""
        with self._lock:
            self._is_closed = True
            idle, self._idle = self._idle, []
            for child in self._living:
                child.kill()
        for child in idle:
            self._bury(child)

    def _take(self) -> tuple[Child, bool]:
        with self._lock:
            if self._is_closed:
                raise CancelledError
            if self._idle:
                return self._idle.pop(), False
            child = subprocess.Popen(
                [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=_ONE_THREAD | dict(os.environ),
            )
            self._living.add(child)
            return child, True

    def _give_back(self, child: Child) -> None:
        with self._lock:
            if not self._is_closed:
                self._idle.append(child)
                return
        self._bury(child)

    def _bury(self, child: Child) -> int:
        # A child that still lives leaves when its input ends.
        for pipe in filter(None, (child.stdin, child.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()
        code = child.wait()
        with self._lock:
            self._living.discard(child)
        return code


@functools.cache
def _resident_children() -> Children:
    children = Children()
    weakref.finalize(children, children.close)
    return children


def work_in_child(task: Task) -> Reply:
    """For a cluster's worker, which outlives the batch. Its children retire when they are idle."""
    return _resident_children().run(task)


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve() -> NoReturn:
    """The child's loop: tasks come on standard input, and replies go to standard output."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a native library must not print into a reply
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    if _HAS_ALARM:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
    with contextlib.suppress(queue.Empty, BrokenPipeError):
        # A native call that outlived its time limit would slow every later model.
        while all(thread.name != WORKER_NAME or _ends(thread) for thread in threading.enumerate()):
            task = tasks.get(timeout=_IDLE_SECONDS)
            reply = work(task, functools.partial(_set_alarm, task.settings.time_limit))
            _set_alarm(None)
            _send(reply, replies)
    os._exit(0)


def _ends(thread: threading.Thread) -> bool:
    thread.join(0.1)
    return not thread.is_alive()


def _listen(tasks: queue.SimpleQueue[Task]) -> NoReturn:
    """Leave as soon as the parent does, even in the middle of a model."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _set_alarm(time_limit: float | None) -> None:
    """The signal's default action ends the process, whatever code it is in."""
    if _HAS_ALARM:
        seconds = 0 if time_limit is None else time_limit + _ALARM_DELAY_SECONDS
        signal.setitimer(signal.ITIMER_REAL, min(seconds, _LONGEST_ALARM_SECONDS))
