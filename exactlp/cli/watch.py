"""Watch over a long command: show its progress, and hold it to its time limit."""

from __future__ import annotations

import contextlib
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator

from exactlp.runtime.budget import KEEPING, OutOfTime

_QUIET_SECONDS = 0.7
_REFRESH_SECONDS = 0.1
# The library stops itself at the limit. The alarm is for what comes before it has a proof, such as
# reading. It is called off once there is a result to lose.
_ALARM_DELAY_SECONDS = 0.5
_LONGEST_ALARM_SECONDS = 1e8


class Watch:
    def __init__(self, time_limit: float | None) -> None:
        self._started = time.monotonic()
        self._time_limit = time_limit
        self._activity = "reading"
        self._is_keeping = False

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float | None:
        return None if self._time_limit is None else max(0.0, self._time_limit - self.elapsed)

    def report(self, activity: str) -> None:
        if activity == KEEPING:
            self.keep()
        else:
            self._activity = activity

    def keep(self) -> None:
        """Call off the alarm."""
        self._is_keeping = True

    def _ring(self, *_: object) -> None:
        if not self._is_keeping:
            raise OutOfTime

    def _display(self, finished: threading.Event) -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.text import Text

        console = Console(stderr=True)
        spinner = "dots" if console.encoding.startswith("utf") else "line"
        with console.status("", spinner=spinner) as status:
            while not finished.is_set():
                status.update(Text(f"{self.elapsed:.0f} s  {self._activity}"))
                finished.wait(_REFRESH_SECONDS)


@contextlib.contextmanager
def watching(time_limit: float | None = None) -> Iterator[Watch]:
    """Raises `OutOfTime` in the block if it overruns. Progress shows only on a terminal."""
    watch, finished = Watch(time_limit), threading.Event()
    display = threading.Thread(target=watch._display, args=(finished,), daemon=True)
    if sys.stderr.isatty():
        display.start()
    try:
        with _alarm(time_limit, watch._ring):
            yield watch
    finally:
        finished.set()
        if display.is_alive():
            display.join()


@contextlib.contextmanager
def _alarm(time_limit: float | None, ring: Callable[..., None]) -> Iterator[None]:
    can_ring = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    if time_limit is None or time_limit > _LONGEST_ALARM_SECONDS or not can_ring:
        yield
        return
    previous = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, time_limit + _ALARM_DELAY_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
