"""When to try an exact solve. One that fails costs as much as many iterations."""

from __future__ import annotations

import math
from collections import deque

from exactlp.methods.arithmetic import Array


class Attempts:
    """Try again once the error has fallen by `ratio`, or a new guess at the active set has settled.

    A guess is new unless one of the last `memory` attempts tried it. By default all of them count.
    """

    def __init__(self, ratio: float = 1 / 30, memory: int | None = None) -> None:
        self.count = 0
        self.is_repeated = False
        self.first_error = math.inf
        self._ratio, self._error = ratio, math.inf
        self._guess: bytes | None = None
        self._tried: deque[bytes | None] = deque(maxlen=memory)

    def observe(self, guess: Array, error: float) -> None:
        """Note the latest guess. `first_error` is the error at which it last changed."""
        key = guess.tobytes()
        self.is_repeated = key == self._guess
        if not self.is_repeated:
            self._guess, self.first_error = key, error

    def allow(self, error: float, is_forced: bool = False, is_settled: bool = False) -> bool:
        """Whether to try now. If so, the attempt is counted."""
        is_new = self._guess not in self._tried
        if not (is_forced or (is_settled and is_new) or error <= self._ratio * self._error):
            return False
        self.count += 1
        self._error = error
        self._tried.append(self._guess)
        return True
