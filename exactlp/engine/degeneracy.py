"""Choose among steps of length zero, so that long stalls are rare."""

from __future__ import annotations

import random

from gmpy2 import mpq

from exactlp.linalg.elimination import Sparse
from exactlp.linalg.numbers import Exact


class TieBreaker:
    """Breaks ties as if each bound were moved out by a random infinitesimal.

    Only the choice is affected, never a value. Call `clear` after a step of positive length.
    """

    def __init__(self, values: list[Exact], lower: list[Exact], upper: list[Exact]) -> None:
        self._values, self._lower, self._upper = values, lower, upper
        self._random = random.Random(0)
        self._room: Sparse = {}
        self.clear = self._room.clear

    def first_to_stop(self, ties: list[int], rates: Sparse) -> int:
        room = self._room
        for k in ties:
            if self._lower[k] == self._upper[k]:  # once held, it is never released again
                return k
            room.setdefault(k, mpq(self._random.randrange(1 << 10, 1 << 11)))
        length, chosen = min((room[k] / abs(rates[k]), k) for k in ties)
        for k in room.keys() & rates.keys():
            room[k] += length * (rates[k] if self._values[k] == self._lower[k] else -rates[k])
        del room[chosen]
        return chosen


def stall_allowance(height: int) -> int:
    """How many steps of length zero in a row are allowed before the least-index rule."""
    return 20 + height
