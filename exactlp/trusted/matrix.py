"""A sparse rational matrix, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from operator import add, mul
from typing import TypeAlias

Entry: TypeAlias = tuple[int, int, Fraction]


@dataclass(frozen=True, eq=False, repr=False)
class Matrix:
    """Nonzero entries in three parallel tuples, in any order, no position twice.

    Iterating gives (row index, column index, value).
    """

    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()
    values: tuple[Fraction, ...] = ()

    def __post_init__(self) -> None:
        for label in ("rows", "columns", "values"):  # a list could change after it was validated
            object.__setattr__(self, label, tuple(getattr(self, label)))

    @cached_property
    def flaw(self) -> str | None:
        """Why no problem can have this matrix. It is cached, since derived problems share one."""
        if not len(self.rows) == len(self.columns) == len(self.values):
            return "needs a row and a column for each value"
        if not all(issubclass(found, Fraction) for found in set(map(type, self.values))):
            return "holds a number that is no Fraction; Problem.from_arrays converts other numbers"
        if min(self.rows, default=0) < 0 or min(self.columns, default=0) < 0:
            return "has an entry outside the rows and columns"
        # One integer for each position is far quicker to hash and to free than a pair.
        positions = map(add, self.rows, map(mul, self.columns, repeat(self.extent[0])))
        if len(set(positions)) < len(self.values):
            return "holds one position twice"
        return None

    @cached_property
    def extent(self) -> tuple[int, int]:
        """The least height and width that hold every entry."""
        return max(self.rows, default=-1) + 1, max(self.columns, default=-1) + 1

    @classmethod
    def from_reader(cls, rows: list[int], columns: list[int], values: list[Fraction]) -> Matrix:
        """For a reader that made the values, and has itself refused any repeated position."""
        matrix = cls(tuple(rows), tuple(columns), tuple(values))
        object.__setattr__(matrix, "flaw", None)
        return matrix

    @classmethod
    def from_entries(cls, entries: Iterable[Entry]) -> Matrix:
        """Entries at the same position add up, and zeros are left out."""
        sums: dict[tuple[int, int], Fraction] = {}
        for row, column, value in entries:
            position = row, column
            sums[position] = sums[position] + value if position in sums else value
        kept = [(row, column, value) for (row, column), value in sums.items() if value]
        return cls(*zip(*kept, strict=True))

    def __iter__(self) -> Iterator[Entry]:
        return zip(self.rows, self.columns, self.values, strict=True)

    def __len__(self) -> int:
        return len(self.values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and sorted(self) == sorted(other)

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return f"<Matrix with {len(self)} nonzeros>"

    def transposed(self) -> Matrix:
        return Matrix(self.columns, self.rows, self.values)

    def by_row(self, count: int) -> list[dict[int, Fraction]]:
        """For each of `count` rows, its entries by column index."""
        lines: list[dict[int, Fraction]] = [{} for _ in range(count)]
        for row, column, value in self:
            lines[row][column] = value
        return lines
