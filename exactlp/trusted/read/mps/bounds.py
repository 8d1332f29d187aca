"""The sections of MPS that bound the rows and columns: RHS, RANGES and BOUNDS."""

from __future__ import annotations

import math
from fractions import Fraction

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.read.conventions import Extended, Notes, Numbers, as_bound
from exactlp.trusted.read.mps.lines import (
    Lines,
    Records,
    unknown_column,
    unknown_row,
    without_comment,
)

# For each bound type, the sides that it sets (-1 is lower), and to what. None is the value given.
_BOUND_TYPES: dict[str, tuple[tuple[int, Extended | None], ...]] = {
    "LO": ((-1, None),),
    "LI": ((-1, None),),
    "UP": ((1, None),),
    "UI": ((1, None),),
    "FX": ((-1, None), (1, None)),
    "FR": ((-1, -math.inf), (1, math.inf)),
    "MI": ((-1, -math.inf),),
    "PL": ((1, math.inf),),
    "BV": ((-1, ZERO), (1, ONE)),
}


class Limits:
    """`rows` and `columns` give the indices by name. The objective is row -1.

    `integers` are the columns that a bound type makes integer.
    """

    def __init__(
        self,
        lines: Lines,
        notes: Notes,
        numbers: Numbers,
        rows: dict[str, int],
        columns: dict[str, int],
    ) -> None:
        self._lines, self._notes, self._numbers = lines, notes, numbers
        self._rows, self._columns = rows, columns
        self.integers: set[int] = set()
        self._unused = 0
        self._first_set: dict[str, str] = {}
        self._last_set: dict[str, str] = {}
        # By row: the value, and the line that gave it.
        self._rhs: dict[int, tuple[Extended, int]] = {}
        self._ranges: dict[int, tuple[Extended, int]] = {}
        # By side, and then by column.
        self._bounds: dict[int, dict[int, Bound]] = {-1: {}, 1: {}}
        self._bound_lines: dict[int, dict[int, int]] = {-1: {}, 1: {}}

    @property
    def constant(self) -> Fraction:
        return -Fraction(self._rhs[-1][0]) if -1 in self._rhs else ZERO

    def read_rhs(self, records: Records) -> None:
        self._read_row_values("RHS", self._rhs, records)

    def read_ranges(self, records: Records) -> None:
        self._read_row_values("RANGES", self._ranges, records)

    def read_bounds(self, records: Records) -> None:
        last_set, is_read = None, False
        for record in records:
            is_plain = len(record) == 4 and record[0] in _BOUND_TYPES
            kind, set_name, name, token = record if is_plain else self._bound_fields(record)
            if set_name != last_set:
                last_set, is_read = set_name, self._is_first_set("BOUNDS", set_name)
            if (column := self._columns.get(name)) is None:
                # With a field missing, another field would pass for the column.
                if not (is_read and (set_name or self._lines.has_blank_name())):
                    raise unknown_column("BOUNDS", name)
                column = self._add_unused_column(name)
            line = self._lines.number
            given = self._numbers.limit(token, line)
            if not is_read:
                continue
            if kind in ("LI", "UI", "BV"):
                self.integers.add(column)
            for side, limit in _BOUND_TYPES[kind]:
                value = given if limit is None else limit
                bound = (
                    as_bound(value, side, f"column {name}") if isinstance(value, float) else value
                )
                bounds, lines = self._bounds[side], self._bound_lines[side]
                if column in bounds and bounds[column] != bound:
                    raise InputError(
                        f"column {excerpt(name)} already has another "
                        f"{'lower' if side < 0 else 'upper'} bound, from line {lines[column]}"
                    )
                bounds[column], lines[column] = bound, line

    def _add_unused_column(self, name: str) -> int:
        """OR-Tools and lp_solve leave a column that is in no row out of COLUMNS."""
        message = (
            f"BOUNDS names column {excerpt(name)}, which COLUMNS does not have; it is read as a "
            "column that is in no row and has no cost"
        )
        # Each gets a warning of its own, up to a point: any of them may be a misspelling.
        self._unused += 1
        self._notes.add(f"unused {min(self._unused, 5)}", message, self._lines.number)
        return self._columns.setdefault(name, len(self._columns))

    def _bound_fields(self, record: list[str]) -> list[str]:
        """The type, set, column and value of a line that may omit the set or the value."""
        kind, fields = record[0].upper(), without_comment(record[1:], 3, self._rows)
        if kind in ("SC", "SI"):
            raise InputError(f"semi-continuous columns (bound type {kind}) are not supported")
        if kind not in _BOUND_TYPES:
            raise InputError(f"{excerpt(kind)} is not a bound type")
        needs_value = _BOUND_TYPES[kind][0][1] is None
        if needs_value and [field in self._columns for field in fields] == [False, True]:
            raise InputError(f"the {kind} bound of {excerpt(fields[1])} has no value")
        if len(fields) == 1 + needs_value or (
            len(fields) == 2 and fields[0] in self._columns and fields[1] not in self._columns
        ):
            fields = ["", *fields]
        if not 2 + needs_value <= len(fields) <= 3:
            raise InputError("a BOUNDS line must hold a type, a set name, a column and a value")
        return [kind, *fields, "0"][:4]

    def row_bounds(self, row: int, name: str, kind: str) -> tuple[Bound, Bound]:
        """It points `lines.number` at the line to blame for an error."""
        rhs, self._lines.number = self._rhs.get(row, (ZERO, 0))
        if row not in self._ranges and not isinstance(rhs, float):
            return None if kind == "L" else rhs, None if kind == "G" else rhs
        lower: Extended = -math.inf if kind == "L" else rhs
        upper: Extended = math.inf if kind == "G" else rhs
        if row in self._ranges:
            width, line = self._ranges[row]
            self._lines.number = self._lines.number or line
            size = -width if width < 0 else width
            if kind == "L" or (kind == "E" and width < 0):
                lower = self._numbers.range_end(rhs, -size)
            else:
                upper = self._numbers.range_end(rhs, size)
        owner = f"row {name}"
        return as_bound(lower, -1, owner), as_bound(upper, 1, owner)

    def column_bounds(
        self, names: tuple[str, ...], marked: set[int]
    ) -> tuple[list[Bound], list[Bound]]:
        """A column between integer markers is binary, unless it is given a bound."""
        lower: list[Bound] = [ZERO] * len(names)
        upper: list[Bound] = [None] * len(names)
        for column in marked - self._bounds[-1].keys():
            upper[column] = ONE
        for column, bound in self._bounds[-1].items():
            lower[column] = bound
        for column, bound in self._bounds[1].items():
            upper[column] = bound
            if bound is not None and bound.numerator < 0 and column not in self._bounds[-1]:
                lower[column] = None
                message = (
                    f"column {excerpt(names[column])} has a negative upper bound and no lower "
                    "bound, so its lower bound is read as -infinity"
                )
                self._notes.add("negative upper", message, self._bound_lines[1][column])
        return lower, upper

    def range_types(self, names: list[str], kinds: list[str]) -> dict[str, str]:
        types = {}
        for row, (width, _) in self._ranges.items():
            if row >= 0:
                kind = kinds[row]
                types[names[row]] = kind if kind != "E" else "E-" if width < 0 else "E+"
        return types

    def _read_row_values(
        self, section: str, target: dict[int, tuple[Extended, int]], records: Records
    ) -> None:
        last_set, is_read = None, False
        for record in records:
            fields = (
                record
                if len(record) == 3 and record[2][0] != "$"
                else without_comment(record, 2, self._rows)
            )
            if not 2 <= len(fields) <= 5:
                raise InputError(
                    f"a {section} line must hold a set name, then a row and a value once or twice"
                )
            # Only the count tells whether the set is named, as a set may share a row's name.
            start = len(fields) % 2
            if (named := fields[0] if start else "") != last_set:
                last_set, is_read = named, self._is_first_set(section, named)
            if not is_read:
                for token in fields[start + 1 :: 2]:  # else a damaged line would pass as a set
                    self._numbers.limit(token, self._lines.number)
                continue
            for name, token in zip(fields[start::2], fields[start + 1 :: 2], strict=True):
                row = self._rows.get(name)
                if row is None:
                    raise unknown_row(section, name)
                if row in target:
                    raise InputError(f"row {excerpt(name)} appears twice in {section}")
                is_constant = row == -1 and section == "RHS"
                value = (
                    self._numbers[token]
                    if is_constant
                    else self._numbers.limit(token, self._lines.number)
                )
                target[row] = value, self._lines.number

    def _is_first_set(self, section: str, name: str) -> bool:
        # A blank set name continues the set before it.
        name = self._last_set[section] = name or self._last_set.get(section, "")
        first = self._first_set.setdefault(section, name)
        if name != first:
            message = f"only the first {section} set is read; {excerpt(name)} is ignored"
            self._notes.add(section, message, self._lines.number)
        return name == first
