"""Read MPS, free or fixed.

Nothing in a file says which it is, and many aligned files overflow their fields. So a file is
read as free first, and by columns only if that fails.
"""

from __future__ import annotations

from collections.abc import Callable, Container
from fractions import Fraction
from itertools import compress, count

from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO, Floats
from exactlp.trusted.problem import Problem, Sense
from exactlp.trusted.read.conventions import Notes, Numbers
from exactlp.trusted.read.mps.bounds import Limits
from exactlp.trusted.read.mps.diagnosis import why_no_entry, why_no_row
from exactlp.trusted.read.mps.lines import (
    SENSES,
    Lines,
    Records,
    split_by_columns,
    unknown_row,
    without_comment,
)
from exactlp.trusted.read.mps.quadratic import read_quadratic
from exactlp.trusted.read.writers import mps_origin

_QUADRATIC = ("QUADOBJ", "QMATRIX", "QSECTION")
_UNSUPPORTED = {
    **dict.fromkeys(("QCMATRIX", "CSECTION"), "quadratic or conic constraints"),
    **dict.fromkeys(("SOS", "SETS"), "SOS constraints (special ordered sets)"),
    **dict.fromkeys(("INDICATORS", "GENCONS"), "logical constraints"),
    **dict.fromkeys(("LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"), "a pool of cuts"),
    "PWLOBJ": "a piecewise-linear objective",
}


def parse_mps(
    text: str, file: str, floats: Floats, threshold: Fraction | None, sense: Sense | None
) -> tuple[Problem, Notes]:
    lines = text.removesuffix("\n").split("\n")
    failures = []
    for split in (str.split, split_by_columns):
        source, notes = Lines(lines, split), Notes(file)
        try:
            reader = _Reader(source, notes, Numbers(notes, floats, threshold))
            return reader.read(sense, text), notes
        except InputError as error:
            failures.append(InputError(error.cause, file, error.line or source.number))
    # The reading that got further is the one that the file meant.
    raise max(failures, key=lambda error: error.line or 0)


class _Reader:
    def __init__(self, lines: Lines, notes: Notes, numbers: Numbers) -> None:
        self._lines, self._notes, self._numbers = lines, notes, numbers
        self._name = ""
        self._sense: Sense | None = None
        self._objective = ""
        # Constraints count from 0. N rows get negative indices, and the objective gets -1.
        self._rows: dict[str, int] = {}
        self._row_names: list[str] = []
        self._row_types: list[str] = []
        self._columns: dict[str, int] = {}
        self._cost: list[Fraction] = []
        self._matrix = Matrix()
        self._quadratic: Matrix | None = None
        self._marked: set[int] = set()
        self._limits = Limits(lines, notes, numbers, self._rows, self._columns)

    def read(self, sense: Sense | None, text: str) -> Problem:
        sections: dict[str, Callable[[Records], None]] = {
            "NAME": self._read_nothing,
            "OBJSENSE": self._read_sense,
            "OBJNAME": self._read_objective_name,
            "ROWS": self._read_rows,
            "COLUMNS": self._read_columns,
            "RHS": self._limits.read_rhs,
            "RANGES": self._limits.read_ranges,
            "BOUNDS": self._limits.read_bounds,
        }
        seen: set[str] = set()
        self._read_nothing(self._lines.records())
        while self._lines.header is not None:
            word, *rest = self._lines.header.split()
            keyword = {"OBJSENS": "OBJSENSE"}.get(word.upper(), word.upper())
            if keyword == "ENDATA":
                self._look_past_the_end(sections)
                return self._problem(sense, text)
            if keyword in _QUADRATIC:
                self._read_quadratic(keyword, " ".join(rest))
                continue
            if keyword in _UNSUPPORTED:
                raise InputError(f"{keyword} holds {_UNSUPPORTED[keyword]}, which is not supported")
            if keyword not in sections:
                raise InputError(
                    f"{excerpt(word)} is not a section of MPS (a data line starts with a blank)"
                )
            if keyword in seen:
                raise InputError(f"the section {keyword} appears twice")
            if keyword == "OBJNAME" and "ROWS" in seen:
                raise InputError("OBJNAME must come before ROWS")
            seen.add(keyword)
            if keyword == "NAME":
                self._name = " ".join(rest).removesuffix(" FREE")
            elif rest and keyword in ("OBJSENSE", "OBJNAME"):
                sections[keyword](iter([[" ".join(rest)]]))
            elif rest and (len(rest) > 1 or keyword in ("ROWS", "COLUMNS")):
                raise InputError(
                    f"unexpected text after {keyword} (a data line starts with a blank)"
                )
            sections[keyword](self._lines.records())
        raise InputError("the file ends with no ENDATA, so it may be cut short")

    def _read_nothing(self, records: Records) -> None:
        for fields in records:
            if len(fields) == 8 and "".join(fields).isdigit():
                raise InputError("this is Netlib's packed MPS; expand it with Netlib's emps first")
            raise InputError(
                f"{excerpt(fields[0])} is outside any section (a header starts in column 1)"
            )

    def _read_sense(self, records: Records) -> None:
        for fields in records:
            word = " ".join(fields)
            if word.upper() not in SENSES or self._sense is not None:
                raise InputError(f"OBJSENSE takes one MIN or MAX, not {excerpt(word)}")
            self._sense = SENSES[word.upper()]

    def _read_objective_name(self, records: Records) -> None:
        for fields in records:
            if self._objective:
                raise InputError("OBJNAME takes one row name")
            self._objective = " ".join(fields)

    def _read_rows(self, records: Records) -> None:
        for fields in records:
            if len(fields) != 2 and not (len(fields) > 2 and fields[2].startswith("$")):
                raise why_no_row(fields)
            kind, name = fields[0].upper(), fields[1]
            if kind not in ("N", "L", "G", "E"):
                raise InputError(f"{excerpt(fields[0])} is not a row type (N, L, G or E)")
            if name in self._rows:
                raise InputError(f"the row name {excerpt(name)} is declared twice")
            if kind == "N":
                self._objective = self._objective or name
                self._rows[name] = -1 if name == self._objective else -2 - len(self._rows)
            else:
                self._rows[name] = len(self._row_names)
                self._row_names.append(name)
                self._row_types.append(kind)
        if self._objective and self._rows.get(self._objective) != -1:
            raise InputError(f"OBJNAME names {excerpt(self._objective)}, which is not an N row")

    def _read_columns(self, records: Records) -> None:
        # Nearly all of a file passes through this loop.
        known, row_of, numbers = self._rows, self._rows.get, self._numbers
        rows: list[int] = []
        columns: list[int] = []
        values: list[Fraction] = []
        last_column_in = [-1] * (2 * len(known) + 2)  # negative indices use the far half
        name, column, is_marked = "", -1, False
        for fields in records:
            if len(fields) == 5 and fields[3] in known:
                first, row_name, token, next_name, next_token = fields
            elif len(fields) == 3:
                (first, row_name, token), next_name = fields, ""
            else:
                fields = self._entry_fields(fields, name)
                first, row_name, token, next_name, next_token = [*fields, "", ""][:5]
            row = row_of(row_name)
            if row is None and row_name.upper() == "'MARKER'":
                is_marked = _marks_integers(token)
                continue
            if first != name:
                name, column = first, self._add_column(first, is_marked)
            while True:
                if row is None:
                    raise why_no_entry(fields, known, row_name)
                if last_column_in[row] == column:
                    raise InputError(
                        f"column {excerpt(name)} has two entries in row {excerpt(row_name)}"
                    )
                last_column_in[row] = column
                value = numbers[token]
                if row >= 0:
                    rows.append(row)
                    columns.append(column)
                    values.append(value)
                elif row == -1:
                    self._cost[column] = value
                if not next_name:
                    break
                row, row_name, token, next_name = row_of(next_name), next_name, next_token, ""
        if numbers.has_zero:
            zeros = {id(value) for value in numbers.values() if not value}
            keep = [key not in zeros for key in map(id, values)]
            rows, columns = list(compress(rows, keep)), list(compress(columns, keep))
            values = list(compress(values, keep))
        self._matrix = Matrix.from_reader(rows, columns, values)

    def _entry_fields(self, fields: list[str], name: str) -> list[str]:
        """The fields of a line that ends in a comment, or continues the column `name`."""
        is_continued = len(without_comment(fields, 2, self._rows)) in (2, 4)
        if name and is_continued and self._lines.has_blank_name():
            fields = [name, *fields]
        fields = without_comment(fields, 3, self._rows)
        if len(fields) not in (3, 5):
            raise why_no_entry(fields, self._rows)
        return fields

    def _add_column(self, name: str, is_marked: bool) -> int:
        if name in self._columns:
            raise InputError(
                f"column {excerpt(name)} resumes after another column; keep its entries together"
            )
        if len(self._columns) != len(self._cost):
            raise InputError("BOUNDS must come after COLUMNS")
        column = self._columns[name] = len(self._cost)
        self._cost.append(ZERO)
        if is_marked:
            self._marked.add(column)
        return column

    def _read_quadratic(self, section: str, row: str) -> None:
        if row and (section == "QSECTION" or row in self._rows) and row != self._objective:
            if row not in self._rows:
                raise unknown_row(section, row)
            raise InputError(
                f"{section} {excerpt(row)} holds a quadratic constraint, which is not supported"
            )
        if row != self._objective and len(row.split()) > 1:
            raise InputError(f"unexpected text after {section} (a data line starts with a blank)")
        if self._quadratic is not None:
            raise InputError(f"{section} gives the quadratic objective a second time")
        records = ((fields, self._lines.number) for fields in self._lines.records())
        self._quadratic = read_quadratic(section, records, self._columns, self._numbers)

    def _look_past_the_end(self, sections: Container[str]) -> None:
        """Old files append Q as a second model. To stop at ENDATA would read an LP instead."""
        for number, text in self._lines.rest:
            if text.upper().startswith(_QUADRATIC):
                cause = f"{excerpt(text.split()[0])} comes after ENDATA; move it before"
                raise InputError(cause, line=number)
            if text[:1].isalpha() and (word := text.split()[0]).upper() in sections:
                self._notes.add(
                    "after the end", f"{word} comes after ENDATA, and is ignored", number
                )

    def _problem(self, sense: Sense | None, text: str) -> Problem:
        if sense is None and self._sense is None and self._lines.sense_comment:
            sense = "max"
            message = (
                "only a comment says to maximise; it is obeyed, though most solvers ignore it "
                "(--sense min overrides it)"
            )
            self._notes.add("sense", message, self._lines.sense_comment)
        names, limits = tuple(self._columns), self._limits
        row_bounds = list(map(limits.row_bounds, count(), self._row_names, self._row_types))
        column_lower, column_upper = limits.column_bounds(names, self._marked)
        return Problem(
            sense=sense or self._sense or "min",
            column_names=names,
            row_names=tuple(self._row_names),
            cost=(*self._cost, *[ZERO] * (len(names) - len(self._cost))),
            constant=limits.constant,
            quadratic=self._quadratic or Matrix(),
            matrix=self._matrix,
            row_lower=tuple(lower for lower, _ in row_bounds),
            row_upper=tuple(upper for _, upper in row_bounds),
            column_lower=tuple(column_lower),
            column_upper=tuple(column_upper),
            integer_columns=frozenset(names[column] for column in self._marked | limits.integers),
            name=self._name,
            objective_name=self._objective,
            _range_types=limits.range_types(self._row_names, self._row_types),
            _origin=mps_origin(text, bool(sense or self._sense), self._notes),
        )


def _marks_integers(word: str) -> bool:
    if "SOS" in word.upper():
        raise InputError("SOS constraints (special ordered sets) are not supported")
    if word.upper() not in ("'INTORG'", "'INTEND'"):
        raise InputError(f"the marker {excerpt(word)} is not supported")
    return word.upper() == "'INTORG'"
