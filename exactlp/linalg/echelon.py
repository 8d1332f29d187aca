"""Gaussian elimination on a few short, dense vectors of Fractions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction


def independent_positions(vectors: Iterable[Iterable[Fraction | int]]) -> Iterator[int]:
    """The position of each vector that is independent of those before it."""
    echelon: list[tuple[int, list[Fraction]]] = []
    for position, vector in enumerate(vectors):
        rest = list(map(Fraction, vector))
        for lead, row in echelon:
            if factor := rest[lead] / row[lead]:
                rest = [a - factor * b for a, b in zip(rest, row, strict=True)]
        if any(rest):
            echelon.append((next(j for j, value in enumerate(rest) if value), rest))
            yield position
