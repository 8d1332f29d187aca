"""VIPR's constraints as inequalities that can be added up, and the list of its derivations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import IO, NamedTuple

from exactlp.trusted.digits import ratio_text
from exactlp.trusted.steps import Exact


def exact(value: Exact) -> Exact:
    """Integers are far quicker than whole fractions."""
    return value.numerator if value.denominator == 1 else value


def size_of(value: Exact) -> Exact:
    return -value if value < 0 else value


def negated(terms: Mapping[int, Exact]) -> dict[int, Exact]:
    return {j: -a for j, a in terms.items()}


def vector_text(entries: Mapping[int, Exact]) -> str:
    pairs = [f"{index} {_text(value)}" for index, value in entries.items() if value]
    return " ".join([str(len(pairs)), *pairs])


def _text(value: Exact) -> str:
    return ratio_text(value.numerator, value.denominator)


class Fact(NamedTuple):
    """`sign` times the constraint with this `number` says termsᵀx + objective_weight·f ≥ bound.

    f is how much worse than the optimum x is. One with no number adds nothing to a derivation.
    """

    number: int | None
    sign: int
    terms: Mapping[int, Exact]
    bound: Exact
    objective_weight: Exact = 0


class Sum:
    """A weighted sum of facts, with the multiplier of each constraint."""

    def __init__(self, weighted: Iterable[tuple[Exact, Fact]]) -> None:
        self.multipliers: dict[int, Exact] = {}
        self.terms: dict[int, Exact] = {}
        self.bound: Exact = 0
        self.objective_weight: Exact = 0
        for weight, fact in weighted:
            self.add(weight, fact)

    def add(self, weight: Exact, fact: Fact) -> None:
        self._add(weight, {} if fact.number is None else {fact.number: fact.sign}, fact)

    def add_sum(self, weight: Exact, other: Sum) -> None:
        self._add(weight, other.multipliers, other)

    def _add(self, weight: Exact, multipliers: Mapping[int, Exact], part: Fact | Sum) -> None:
        for total, entries in (self.multipliers, multipliers), (self.terms, part.terms):
            for key, value in entries.items():
                total[key] = total.get(key, 0) + weight * value
        self.bound += weight * part.bound
        self.objective_weight += weight * part.objective_weight

    def reason(self, divisor: Exact = 1) -> str:
        """The `lin` reason for this sum over `divisor`."""
        weights = self.multipliers
        if divisor != 1:
            weights = {index: Fraction(weight, divisor) for index, weight in weights.items()}
        return f"lin {vector_text(weights)}"


class Derivations:
    """The lines go to a file, since VIPR states their count first and they may be very many."""

    def __init__(self, first_index: int, file: IO[str]) -> None:
        self._first_index, self._file, self.count = first_index, file, 0

    def add(self, relation: str, bound: Exact, left: str, reason: str) -> int:
        index = self._first_index + self.count
        self._file.write(f"d{index} {relation} {_text(bound)} {left} {{ {reason} }} -1\n")
        self.count += 1
        return index

    def split(self, terms: Mapping[int, Exact], at: Exact) -> tuple[Fact, Fact]:
        """The assumptions termsᵀx ≤ at and termsᵀx ≥ at + 1."""
        left = vector_text(terms)
        below, above = self.add("L", at, left, "asm"), self.add("G", at + 1, left, "asm")
        return Fact(below, -1, negated(terms), -at), Fact(above, 1, terms, at + 1)
