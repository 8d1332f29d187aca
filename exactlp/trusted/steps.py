"""The steps of a branch and bound proof. `docs/reference/integer-certificates.md` specifies them.

A proof holds its steps as lines of text, and parses each as it is needed. So what was checked is
what is written, and no float can stand in a step.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from exactlp.trusted.certificates import Side
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import parse_number, parse_ratio

Exact: TypeAlias = int | Fraction
# Pairs of a row's or column's number and an integer. A number may come twice.
Terms: TypeAlias = list[tuple[int, int]]


class NewBound(NamedTuple):
    column: int
    side: Side
    value: Exact


class Leaf(NamedTuple):
    """The weighted rows cannot hold within the current bounds."""

    y: Terms


class Empty(NamedTuple):
    """The column's current lower bound exceeds its upper bound."""

    column: int


class Branch(NamedTuple):
    """An integer column has the bound `first`, or else the bound `second`."""

    first: NewBound

    @property
    def second(self) -> NewBound:
        column, side, value = self.first
        if side == "upper":
            return NewBound(column, "lower", value + 1)
        return NewBound(column, "upper", value - 1)


class Tighten(NamedTuple):
    """The weighted rows imply each of these bounds."""

    y: Terms
    bounds: list[NewBound]


class Case(NamedTuple):
    """The weights that refute one side of a split, given that the cut fails."""

    cut_weight: int
    split_weight: int
    y: Terms


class Cut(NamedTuple):
    """termsᵀx ≥ lower, both `below`, where splitᵀx ≤ at, and `above`, where splitᵀx ≥ at + 1."""

    terms: list[tuple[int, Exact]]
    lower: Exact
    split: Terms
    at: int
    below: Case
    above: Case


Step: TypeAlias = Leaf | Empty | Branch | Tighten | Cut

_INDEX = "[0-9]{1,18}+"
_NATURAL = "[0-9]++"
_INTEGER = "-?[0-9]++"
_NUMBER = f"{_INTEGER}(?:/{_NATURAL})?"
_TERMS = f"((?: {_INDEX}:{_INTEGER})*+)"
_CASE = f"({_NATURAL}) ({_NATURAL}){_TERMS}"
_SYNTAX = {
    "leaf": f"leaf{_TERMS}",
    "empty": f"empty ({_INDEX})",
    "branch": f"branch ({_INDEX}[<>]={_INTEGER})",
    "bound": rf"bound{_TERMS} \|((?: {_INDEX}[<>]={_NUMBER})++)",
    "cut": rf"cut((?: {_INDEX}:{_NUMBER})*+) >= ({_NUMBER}) \|{_TERMS} <= ({_INTEGER})"
    rf" \| {_CASE} \| {_CASE}",
}
_ORDINARY_LENGTH = 600
_CHUNK = 2**20


def parse_step(line: str) -> Step:
    rule = line.partition(" ")[0]
    if rule not in _SYNTAX:
        raise InputError(f"a step begins with one of {', '.join(_SYNTAX)}, not {excerpt(rule)!r}")
    if not (match := re.fullmatch(_SYNTAX[rule], line)):
        raise InputError(f"this {rule} step is malformed: {excerpt(line)}")
    parts = match.groups()
    if rule == "leaf":
        return Leaf(_terms(parts[0]))
    if rule == "empty":
        return Empty(int(parts[0]))
    if rule == "branch":
        return Branch(_new_bound(parts[0]))
    if rule == "bound":
        return Tighten(_terms(parts[0]), list(map(_new_bound, parts[1].split())))
    pairs = (term.split(":") for term in parts[0].split())
    terms = [(int(column), _number(value)) for column, value in pairs]
    below, above = (
        Case(_integer(s), _integer(t), _terms(y)) for s, t, y in (parts[4:7], parts[7:])
    )
    return Cut(terms, _number(parts[1]), _terms(parts[2]), _integer(parts[3]), below, above)


def _terms(text: str) -> Terms:
    words = text.replace(":", " ").split()
    is_short = len(text) < _ORDINARY_LENGTH or max(map(len, words)) < _ORDINARY_LENGTH
    numbers = map(int if is_short else _integer, words)
    return list(zip(numbers, numbers, strict=True))


def _new_bound(text: str) -> NewBound:
    column, _, value = text.partition("=")
    return NewBound(int(column[:-1]), "upper" if column[-1] == "<" else "lower", _number(value))


def _integer(text: str) -> int:
    return int(text) if len(text) < _ORDINARY_LENGTH else parse_ratio(text)[0]


def _number(text: str) -> Exact:
    return parse_number(text) if "/" in text else _integer(text)


class Steps:
    """Lines of text, kept compressed. Iterating parses them, one at a time."""

    def __init__(
        self, lines: Iterable[str] = (), file: str | None = None, first_line: int | None = None
    ) -> None:
        self.file, self.first_line = file, first_line
        self._chunks: list[bytes] = []
        waiting, size = [], 0
        for line in lines:
            if not isinstance(line, str) or "\n" in line or not line.isascii():
                raise InputError("each step must be one line of ASCII text")
            waiting.append(line)
            if (size := size + len(line) + 1) >= _CHUNK:
                self._chunks.append(zlib.compress("\n".join(waiting).encode(), 1))
                waiting, size = [], 0
        self._last = waiting

    def lines(self) -> Iterator[str]:
        for chunk in self._chunks:
            yield from zlib.decompress(chunk).decode().split("\n")
        yield from self._last

    def __iter__(self) -> Iterator[Step]:
        for position, line in enumerate(self.lines()):
            try:
                step = parse_step(line)
            except InputError as error:
                place = None if self.first_line is None else self.first_line + position
                raise InputError(f"step {position + 1}: {error.cause}", self.file, place) from None
            yield step

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Steps) and all(
            mine == theirs for mine, theirs in zip_longest(self.lines(), other.lines())
        )

    def __hash__(self) -> int:
        return hash(next(self.lines(), None))

    def __repr__(self) -> str:
        return "<Steps>"
