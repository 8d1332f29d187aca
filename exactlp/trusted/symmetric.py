"""Sparse symmetric matrices in exact arithmetic, and two tests that one is semidefinite."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import lcm
from typing import Any, TypeAlias

from exactlp.trusted.matrix import Matrix

# A symmetric matrix by names. Every row holds its diagonal entry, even if that is 0.
Rows: TypeAlias = dict[str, dict[str, Any]]


def is_dominant(block: Rows) -> bool:
    """Each qᵢⱼ off the diagonal is part of a square |qᵢⱼ|(xᵢ ± xⱼ)², if the diagonal can pay."""
    return all(2 * row[i] >= sum(map(abs, row.values())) for i, row in block.items())


def first_bad_pivot(block: Rows, tick: Callable[[], None]) -> str | None:
    """Exact elimination. A pivot must be positive, or else 0 with its whole row. Consumes block."""
    for name, pivot, line in pivots(block):
        if pivot < 0 or (line and not pivot):
            return name
        subtract_product(block, {i: Fraction(v, pivot) for i, v in line.items()}, line, tick)
    return None


def integer_rows(quadratic: Matrix, names: tuple[str, ...], sign: int) -> Rows:
    """A positive multiple of sign·Q."""
    scale = sign * lcm(*{value.denominator for value in quadratic.values})
    rows: Rows = {names[i]: {names[i]: 0} for i in quadratic.rows}
    for i, j, value in quadratic:
        rows[names[i]][names[j]] = value.numerator * (scale // value.denominator)
    return rows


def blocks(rows: Rows) -> Iterator[Rows]:
    seen: set[str] = set()
    for first in rows:
        block, waiting = {}, [first]
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                block[name] = rows[name]
                waiting += rows[name]
        if block:
            yield block


def pivots(rest: Rows) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    """Take out each row and its column, short ones first: its name, diagonal and other nonzeros."""
    queue = [(len(row), name) for name, row in rest.items()]
    heapify(queue)
    while rest:
        length, name = heappop(queue)
        if name in rest and length == len(rest[name]):
            line = rest.pop(name)
            pivot = line.pop(name)
            for i in line:
                del rest[i][name]
            yield name, pivot, {i: value for i, value in line.items() if value}
            for i in line:
                heappush(queue, (len(rest[i]), i))


def subtract_product(
    rest: Rows, left: dict[str, Any], right: dict[str, Any], tick: Callable[[], None]
) -> None:
    """rest -= left·rightᵀ, for two parallel vectors."""
    done = []
    for i, factor in left.items():
        tick()
        row = rest[i]
        done.append((i, right[i], row))
        for j, value, mirror in done:
            row[j] = mirror[i] = row.get(j, 0) - factor * value
