"""Shorten a refutation: as few relations as can be found, with the smallest whole weights.

A shorter refutation must leave out some member of any irreducible one. So a small system is
searched by leaving out members in turn, which is exact if it ends within its allowance of LPs. A
large one goes to the search for a small conflict.
"""

from __future__ import annotations

import contextlib
from collections import deque
from collections.abc import Sequence

from exactlp.analysis.conflict import conflict
from exactlp.analysis.prove.systems import Weights, alternative, homogeneous, weights_in
from exactlp.runtime.budget import Budget, OutOfTime
from exactlp.trusted.implication import Comparison
from exactlp.trusted.integer_implication import step_of

_MOST_RELATIONS = 24
_MOST_SOLVES = 150
# Among more, that search takes far longer than the proof, so it keeps to the relations in use.
_MOST_FOR_CONFLICT = 400


def fewest(relations: Sequence[Comparison], weights: Weights, budget: Budget) -> Weights:
    """When time runs out it is the best so far."""
    search = _Search(relations, weights, budget)
    with contextlib.suppress(OutOfTime):
        if len(relations) > _MOST_RELATIONS and len(weights) > 2:
            budget.report("looking for a shorter proof")
            among = range(len(relations)) if len(relations) <= _MOST_FOR_CONFLICT else list(weights)
            system = homogeneous([relations[i] for i in among])
            found = conflict(system, time_limit=budget.remaining / 2, progress=budget.report)
            if found.status == "infeasible":
                search.offer({among[k]: w for k, w in weights_in(found.row_multipliers).items()})
        if len(relations) <= _MOST_RELATIONS:
            search.run(frozenset(range(len(relations))))
        elif len(search.best) <= _MOST_RELATIONS:
            search.run(frozenset(search.best))
    return dict(sorted(search.best.items()))


class _Search:
    def __init__(self, relations: Sequence[Comparison], known: Weights, budget: Budget) -> None:
        self._relations, self._budget = relations, budget
        self.best = _whole(known)
        self._refutations = [self.best]
        self._solvable: list[frozenset[int]] = [frozenset()]
        self._solves = 0

    def offer(self, weights: Weights) -> None:
        self._refutations.append(_whole(weights))
        self.best = min(self.best, self._refutations[-1], key=_size)

    def run(self, start: frozenset[int]) -> None:
        """Search among the relations at these positions."""
        queue, seen = deque([start]), {start}
        while queue and self._solves < _MOST_SOLVES and len(self.best) > 1:
            kept = queue.popleft()
            if (weights := self._refutation(kept)) is not None:
                smaller = [kept - {i} for i in self._irreducible(weights)]
                queue += [part for part in smaller if part not in seen]
                seen.update(smaller)

    def _irreducible(self, weights: Weights) -> Weights:
        for i in list(weights):
            if i in weights:
                weights = self._refutation(frozenset(weights) - {i}) or weights
        return weights

    def _refutation(self, kept: frozenset[int]) -> Weights | None:
        if known := [weights for weights in self._refutations if weights.keys() <= kept]:
            return min(known, key=_size)
        if any(kept <= solvable for solvable in self._solvable):
            return None
        self._solves += 1
        positions = sorted(kept)
        found = alternative([self._relations[i] for i in positions], self._budget).weights
        if found is None:
            self._solvable.append(kept)
            return None
        self.offer({positions[k]: weight for k, weight in found.items()})
        return self._refutations[-1]


def _size(weights: Weights) -> tuple[int, int]:
    return len(weights), int(sum(map(abs, weights.values())))


def _whole(weights: Weights) -> Weights:
    step = step_of({str(i): weight for i, weight in weights.items()})
    return {i: weight / step for i, weight in weights.items()}
