"""Choose the column to branch on: by pseudocosts, and by trial while those are unreliable.

T. Achterberg, T. Koch and A. Martin, "Branching rules revisited", Operations Research Letters 33
(2005).
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from exactlp.linalg.numbers import Doubles, Indices

_RELIABLE_FROM = 2
_VERY_RELIABLE_FROM = 8
_MOST_TRIALS = 12
_LOOKAHEAD = 4
_LEAST_GAIN = 1e-6


class Pseudocosts:
    """How much the bound has risen for each unit that a column was moved down (0) or up (1)."""

    def __init__(self, width: int) -> None:
        self._gains, self._counts = np.zeros((2, width)), np.zeros((2, width))
        self._all_gains, self._all_counts = np.zeros((2, 1)), np.full((2, 1), 1e-9)

    def record(self, column: int, is_up: bool, distance: float, gain: float) -> None:
        rate, way = max(gain, 0.0) / max(distance, 1e-3), int(is_up)
        self._gains[way, column] += rate
        self._counts[way, column] += 1
        self._all_gains[way, 0] += rate
        self._all_counts[way, 0] += 1

    def choose(
        self,
        columns: Indices,
        fractions: Doubles,
        trial: Callable[[int, bool], float | None],
        is_thorough: bool,
    ) -> int:
        """`trial` gives the gain of one child, or None if that child can be closed at once."""
        counts, usual = self._counts[:, columns], self._all_gains / self._all_counts
        least = _LEAST_GAIN * (float(usual.max()) or 1.0)
        rates = np.where(counts > 0, self._gains[:, columns] / np.maximum(counts, 1), usual)
        rates = np.maximum(rates, least)
        scores = rates[0] * fractions * rates[1] * (1 - fractions)
        is_reliable = counts.min(0) >= (_VERY_RELIABLE_FROM if is_thorough else _RELIABLE_FROM)
        if len(columns) == 1 or is_reliable.all():
            return int(columns[scores.argmax()])
        best, best_score, idle = int(columns[0]), -1.0, 0
        for k in np.argsort(-scores, kind="stable")[:_MOST_TRIALS].tolist():
            column, score = int(columns[k]), float(scores[k])
            if not is_reliable[k]:
                score = 1.0
                for is_up, distance in (True, 1 - fractions[k]), (False, fractions[k]):
                    if (gain := trial(column, is_up)) is None:
                        return column
                    score *= max(gain, least * distance)
            idle += 1
            if score > best_score:
                best, best_score, idle = column, score, 0
            if idle >= _LOOKAHEAD:
                break
        return best
