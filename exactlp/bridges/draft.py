"""Collect a library's variables and constraints into a `Problem`, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO, Bound, Floats, require_floats, to_bound, to_fraction
from exactlp.trusted.problem import Problem, Sense

# A coefficient for each monomial, which is a sorted tuple of columns: () is the constant.
Polynomial: TypeAlias = dict[tuple[int, ...], Fraction]


def total(terms: Iterable[Polynomial]) -> Polynomial:
    sums: Polynomial = {}
    for term in terms:
        for monomial, value in term.items():
            sums[monomial] = sums[monomial] + value if monomial in sums else value
    return {monomial: value for monomial, value in sums.items() if value}


def product(first: Polynomial, second: Polynomial) -> Polynomial:
    terms = total(
        {tuple(sorted(left + right)): a * b for right, b in second.items()}
        for left, a in first.items()
    )
    if any(len(monomial) > 2 for monomial in terms):
        raise InputError("it has a term of degree 3 or more")
    return terms


def power(base: Polynomial, exponent: Fraction | None) -> Polynomial:
    """An exponent of None stands for one that is not constant."""
    value = constant_of(base)
    if value is not None and exponent is not None and exponent.denominator == 1:
        if not value and exponent < 0:
            raise InputError("it divides by zero")
        return {(): value**exponent.numerator}
    if exponent not in (0, 1, 2):
        raise InputError("it is not linear or quadratic with rational coefficients")
    return {(): ONE} if exponent == 0 else base if exponent == 1 else product(base, base)


def constant_of(polynomial: Polynomial) -> Fraction | None:
    """The value, or None if it depends on a column."""
    return None if any(polynomial.keys()) else polynomial.get((), ZERO)


def unique(name: str, taken: dict[str, Any]) -> str:
    """Some libraries let two things share a name. The later one gains its position."""
    while not name or name in taken:
        name += f"#{len(taken)}"
    return name


class ProblemAssembler:
    def __init__(self, floats: Floats) -> None:
        require_floats(floats)
        self.floats = floats
        self._columns: dict[str, tuple[Bound, Bound]] = {}
        self._rows: dict[str, tuple[Bound, Bound]] = {}
        self._entries: list[Entry] = []
        self._integers: set[str] = set()
        self._doubles: dict[float, Fraction] = {}

    def number(self, value: Any) -> Fraction:
        if type(value) is not float:
            return to_fraction(value, self.floats)
        if (exact := self._doubles.get(value)) is None:
            exact = self._doubles[value] = to_fraction(value, self.floats)
        return exact

    def column(self, name: str, lower: Any, upper: Any, is_integer: bool = False) -> int:
        name = unique(name, self._columns)
        self._columns[name] = self._bounds(lower, upper, f"variable {name}")
        if is_integer:
            self._integers.add(name)
        return len(self._columns) - 1

    def row(self, name: str, body: Polynomial, lower: Any, upper: Any) -> None:
        """Add `lower <= body <= upper`."""
        name = unique(name, self._rows)
        if any(len(monomial) > 1 for monomial in body):
            raise InputError(
                f"constraint {excerpt(name)} is quadratic, and only the objective may be"
            )
        position, shift = len(self._rows), body.get((), ZERO)
        self._entries += [(position, key[0], value) for key, value in body.items() if key]
        low, high = self._bounds(lower, upper, f"constraint {name}")
        self._rows[name] = (
            None if low is None else low - shift,
            None if high is None else high - shift,
        )

    def _bounds(self, lower: Any, upper: Any, place: str) -> tuple[Bound, Bound]:
        try:
            return to_bound(lower, -1, self.floats), to_bound(upper, 1, self.floats)
        except InputError as error:
            raise placed(error, place) from None

    def problem(self, name: str, sense: Sense, objective: Polynomial) -> Problem:
        rows, columns = self._rows.values(), self._columns.values()
        return Problem(
            name=name,
            sense=sense,
            column_names=tuple(self._columns),
            row_names=tuple(self._rows),
            cost=tuple(objective.get((j,), ZERO) for j in range(len(columns))),
            constant=objective.get((), ZERO),
            quadratic=Matrix.from_entries(
                (i, j, value)
                for pair, value in objective.items()
                if len(pair) == 2
                for i, j in (pair, pair[::-1])
            ),
            matrix=Matrix.from_entries(self._entries),
            row_lower=tuple(lower for lower, _ in rows),
            row_upper=tuple(upper for _, upper in rows),
            column_lower=tuple(lower for lower, _ in columns),
            column_upper=tuple(upper for _, upper in columns),
            integer_columns=frozenset(self._integers),
        )
