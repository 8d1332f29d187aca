"""The limits of one search. Its choices depend on work alone; the clock only says when to stop."""

from __future__ import annotations

import math
from collections.abc import Callable

from exactlp.runtime.budget import Budget, OutOfTime

WORK_IS_DONE = "the search reached its limit of work"


class OutOfWork(Exception):
    """A limit other than time was reached. The argument says which."""


class Effort(Budget):
    """A budget that ends `reserve()` seconds before another, and counts work.

    A unit of work is roughly a millisecond on an ordinary machine, but is counted from the sizes
    and the iterations of what was done.
    """

    def __init__(
        self, whole: Budget, reserve: Callable[[], float] = float, work_limit: float = math.inf
    ) -> None:
        super().__init__()
        self._whole, self._reserve, self.work_limit = whole, reserve, work_limit
        self.work = 0.0
        self._is_cancelled = False

    @property
    def remaining(self) -> float:
        return 0.0 if self._is_cancelled else max(0.0, self._whole.remaining - self._reserve())

    def cancel(self) -> None:
        self._is_cancelled = True

    def tick(self) -> None:
        if self.remaining <= 0:
            raise OutOfTime

    def spend(self, work: float) -> None:
        self.tick()
        if self.work >= self.work_limit:
            raise OutOfWork(WORK_IS_DONE)
        self.work += work
