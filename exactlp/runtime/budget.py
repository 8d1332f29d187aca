"""The time that a solve may take, and the news that it gives meanwhile."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from numbers import Real
from typing import TypeVar

from exactlp.trusted.errors import InputError

T = TypeVar("T")

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.5
WORKER_NAME = "exactlp-native-call"
TIME_IS_UP = "the time limit was reached"
OUT_OF_MEMORY = "the memory ran out"
# The news that a proved result is in hand. A command then calls off its alarm.
KEEPING = "finishing with what is proved"


class OutOfTime(BaseException):
    """The time limit has passed. `solve` turns this into the status "unknown".

    Like KeyboardInterrupt it can arrive anywhere, so no `except Exception` may swallow it.
    """


# What ends a task with no answer, and with no fault in its input.
STOPS = (OutOfTime, MemoryError)


def reason_for(stop: BaseException) -> str:
    return OUT_OF_MEMORY if isinstance(stop, MemoryError) else TIME_IS_UP


def raise_if_stopped(reason: str | None) -> None:
    """Pass on the stop that ended a part of the task, so that the whole gives the same reason."""
    if reason == OUT_OF_MEMORY:
        raise MemoryError
    if reason == TIME_IS_UP:
        raise OutOfTime


def start_thread(thread: threading.Thread) -> None:
    try:
        thread.start()
    except RuntimeError as error:  # there is no room for its stack
        raise MemoryError from error


class Budget:
    """Every long loop calls `tick` or `report`, and every long native call goes through `run`.

    A float method keeps `iterations` up to date, so that a run that is stopped can report them.
    """

    def __init__(
        self, time_limit: float | None = None, progress: Callable[[str], None] | None = None
    ) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}")
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._progress = progress
        self._is_keeping = False
        self.iterations = 0

    @property
    def remaining(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def tick(self) -> None:
        if time.monotonic() >= self._deadline:
            self.keep()
            raise OutOfTime

    def keep(self) -> None:
        """Say that only `tick` may stop the work from here on, or a proved result would be lost."""
        if self._progress is not None and not self._is_keeping:
            self._is_keeping = True
            self._progress(KEEPING)

    def report(self, activity: str) -> None:
        if activity == KEEPING:  # from a part of the work that has a budget of its own
            self.keep()
            return
        self.tick()
        if self._progress is not None:
            self._progress(activity)

    def run(
        self,
        call: Callable[[], T],
        cancel: Callable[[], None] | None = None,
        activity: Callable[[], str] | None = None,
    ) -> T:
        """Make a native call in a thread, so that this one still sees Ctrl-C and the deadline.

        `cancel` asks the call to stop. One that does not is left to end by itself.
        """
        results: list[T] = []
        errors: list[BaseException] = []
        done = threading.Event()

        def work() -> None:
            try:
                results.append(call())
            except BaseException as error:
                errors.append(error)
            finally:
                done.set()

        # Not a daemon: the interpreter must not be torn down under running native code.
        worker = threading.Thread(target=work, name=WORKER_NAME)
        try:
            start_thread(worker)
            while not done.wait(_POLL_SECONDS):
                self.tick()
                if activity is not None:
                    self.report(activity())
        except BaseException:
            if cancel is not None:
                cancel()
                done.wait(_GRACE_SECONDS)
            raise
        if errors:
            raise errors[0]
        return results[0]
