"""The checker's proof that sparse vectors are linearly independent.

It is Gaussian elimination modulo a prime. If every vector gets a pivot, then some square submatrix
has a determinant that is not 0 modulo that prime, and so is not 0. No chance is involved in that:
an unlucky prime can only fail to show that independent vectors are so.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from exactlp.trusted.conditions import Tick
from exactlp.trusted.matrix import Entry

# The first is quick. The others serve where it divides a denominator or a determinant.
_PRIMES = (2**30 - 35, 2**127 - 1, 2**521 - 1)


def are_independent(vectors: Iterable[int], entries: list[Entry], tick: Tick) -> bool:
    """An entry is (vector, position, value). False means only that this could not be shown."""
    vectors = list(vectors)
    return any(_eliminates(vectors, entries, prime, tick) for prime in _PRIMES)


def _eliminates(vectors: list[int], entries: list[Entry], prime: int, tick: Tick) -> bool:
    rest: dict[int, dict[int, int]] = {vector: {} for vector in vectors}
    holders: dict[int, set[int]] = defaultdict(set)
    for vector, position, value in entries:
        if not value.denominator % prime:
            return False
        if residue := value.numerator * pow(value.denominator, -1, prime) % prime:
            rest[vector][position] = residue
            holders[position].add(vector)
    # A position that few vectors hold comes first, which keeps them sparse.
    queue = [(len(held), position) for position, held in holders.items()]
    heapify(queue)
    while queue:
        count, position = heappop(queue)
        if not count or count != len(holders[position]):
            continue
        tick()
        chosen = min(holders[position], key=lambda vector: len(rest[vector]))
        pivot = rest.pop(chosen)
        inverse = pow(pivot[position], -1, prime)
        for other in pivot:
            holders[other].remove(chosen)
        for vector in list(holders[position]):
            line = rest[vector]
            factor = line[position] * inverse % prime
            for other, residue in pivot.items():
                if left := (line.get(other, 0) - factor * residue) % prime:
                    line[other] = left
                    holders[other].add(vector)
                else:
                    del line[other]
                    holders[other].remove(vector)
        for other in pivot:
            heappush(queue, (len(holders[other]), other))
    return not rest
