"""Collect columns, rows and an objective into a `Problem`, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from exactlp.model.polynomial import Polynomial, degree
from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO, Bound, Floats, require_floats, to_bound, to_fraction
from exactlp.trusted.problem import Problem, Sense, with_simplest_recorded
from exactlp.trusted.simplest import Simplified


def unique(name: str, taken: dict[str, Any]) -> str:
    """Some libraries let two things share a name. The later one gains its position."""
    while not name or name in taken:
        name += f"#{len(taken)}"
    return name


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Lead an `InputError` of the block with the constraint or objective that it is about."""
    try:
        yield
    except InputError as error:
        raise placed(error, place) from None


class ProblemAssembler:
    """A name that is used twice is made unique, or with `keeps_names` is an error."""

    def __init__(self, floats: Floats, *, keeps_names: bool = False) -> None:
        require_floats(floats)
        self.floats, self._keeps_names = floats, keeps_names
        self._columns: dict[str, tuple[Bound, Bound]] = {}
        self._rows: dict[str, tuple[Bound, Bound]] = {}
        self.column_names: list[str] = []
        self._entries: list[Entry] = []
        self._integers: set[str] = set()
        self._doubles: dict[float, Fraction] = {}
        self.simplified = 0

    @property
    def row_names(self) -> Collection[str]:
        return self._rows.keys()

    def number(self, value: Any) -> Fraction:
        if type(value) is not float:
            return self._counted(to_fraction(value, self.floats))
        if (exact := self._doubles.get(value)) is None:
            exact = self._doubles[value] = to_fraction(value, self.floats)
        return self._counted(exact)

    def bounds(self, lower: Any, upper: Any) -> tuple[Bound, Bound]:
        low, high = to_bound(lower, -1, self.floats), to_bound(upper, 1, self.floats)
        if type(low) is Simplified and low == high:
            return (self._counted(low),) * 2
        return low and self._counted(low), high and self._counted(high)

    def _counted(self, number: Fraction) -> Fraction:
        if type(number) is not Simplified:
            return number
        self.simplified += 1
        return Fraction(number)

    def column(self, name: str, lower: Any, upper: Any, is_integer: bool = False) -> int:
        name = self._new_name("column", name, self._columns)
        self._columns[name] = self._bounds(lower, upper, f"variable {name}")
        self.column_names.append(name)
        if is_integer:
            self._integers.add(name)
        return len(self._columns) - 1

    def row(self, name: str, body: Polynomial, lower: Any, upper: Any) -> None:
        """Add `lower <= body <= upper`."""
        name = self._new_name("row", name, self._rows)
        if degree(body) > 1:
            raise InputError(
                f"constraint {excerpt(name)} is quadratic, and only the objective may be"
            )
        position, shift = len(self._rows), body.get((), ZERO)
        self._entries += [(position, key[0], value) for key, value in body.items() if key]
        low, high = self._bounds(lower, upper, f"constraint {name}")
        if shift:
            low, high = (None if bound is None else bound - shift for bound in (low, high))
        self._rows[name] = low, high

    def _new_name(self, kind: str, name: str, taken: dict[str, Any]) -> str:
        if not self._keeps_names:
            return unique(name, taken)
        if name in taken:
            raise InputError(f"two {kind}s are named {name}")
        return name

    def _bounds(self, lower: Any, upper: Any, place: str) -> tuple[Bound, Bound]:
        try:
            return self.bounds(lower, upper)
        except InputError as error:
            raise placed(error, place) from None

    def problem(self, name: str, sense: Sense, objective: Polynomial) -> Problem:
        rows, columns = self._rows.values(), self._columns.values()
        problem = Problem(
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
        if self.floats != "simplest":
            return problem
        return with_simplest_recorded(problem, self.simplified)
