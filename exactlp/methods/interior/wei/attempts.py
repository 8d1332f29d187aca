"""When to try an exact solve. One that fails costs as much as many iterations."""

from __future__ import annotations

import math

import numpy as np

from exactlp.linalg.numbers import Mask

_PROGRESS = 30


class Attempts:
    """A guess is worth a try if its error has fallen well, or if it is new and has settled."""

    def __init__(self) -> None:
        self._error = math.inf
        self._tried: set[bytes] = set()
        self._previous = b""

    def allow(self, error: float, is_last: bool, guess: Mask | None = None) -> bool:
        key = b"" if guess is None else np.packbits(guess).tobytes()
        has_settled = guess is not None and key == self._previous and key not in self._tried
        self._previous = key
        if not (is_last or has_settled or error * _PROGRESS < self._error):
            return False
        self._error = error
        self._tried.add(key)
        return True
