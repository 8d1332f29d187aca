"""Write MPS. Free format keeps to the fixed columns wherever the fields fit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from exactlp.files import portable
from exactlp.files.number_text import number_text
from exactlp.model.change_text import change_notes
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO, Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.conventions import Notes
from exactlp.trusted.read.escapes import MARKER

_ILLEGAL_IN_FREE = re.compile(r"[\s\x00-\x1f\x7f\ud800-\udfff]|^\$|^'(?=MARKER'$)", re.IGNORECASE)
_ILLEGAL_IN_FIXED = re.compile(r"[^ -~]|^[ $]| $|^'(?=MARKER'$)|(?<=^.{8}).", re.IGNORECASE)


def mps_lines(problem: Problem, notes: Notes, fixed: bool) -> Iterator[str]:
    illegal = _ILLEGAL_IN_FIXED if fixed else _ILLEGAL_IN_FREE
    fitted = portable.encode(problem, illegal, lambda lower, upper: lower > upper)
    if fitted is not problem:
        if fixed:
            for name in problem.row_names + problem.column_names + fitted.row_names:
                if illegal.search(name):
                    raise _too_wide(f"the name {excerpt(name)}", notes)
        yield f"* {MARKER}\n"
    yield from (f"* {note}\n" for note in change_notes(problem.changes))
    yield from _Writer(fitted, notes, fixed, portable.objective_label(fitted, illegal)).lines()


def _too_wide(what: str, notes: Notes) -> InputError:
    return InputError(f"{what} does not fit a field of fixed MPS; write free MPS", notes.file)


class _Writer:
    def __init__(self, problem: Problem, notes: Notes, fixed: bool, objective: str) -> None:
        self._problem, self._notes, self._fixed, self._objective = problem, notes, fixed, objective

    def _record(self, kind: str, first: str, second: str = "", number: str = "") -> str:
        if self._fixed and len(number) > 12:
            raise _too_wide(f"the number {excerpt(number)}", self._notes)
        return f" {kind:2} {first:8}  {second:8}  {number:>12}".rstrip(" ") + "\n"

    def _entry(self, first: str, row: str, value: Fraction) -> str:
        return self._record("", first, row, number_text(value, self._notes))

    def _limit(self, kind: str, set_name: str, name: str, value: Bound) -> str:
        text = "1e30" if value is None else number_text(value, self._notes, is_limit=True)
        return self._record(kind, set_name, name, text)

    def lines(self) -> Iterator[str]:
        problem = self._problem
        rows = list(zip(problem.row_names, problem.row_lower, problem.row_upper, strict=True))
        yield f"NAME          {' '.join(problem.name.split()) or 'UNNAMED'}\n"
        if problem.sense == "max":
            yield "OBJSENSE\n    MAX\n"
        yield "ROWS\n" + self._record("N", self._objective)
        for name, lower, upper in rows:
            # A free row is an L row with an infinite bound, since readers drop further N rows.
            yield self._record("L" if lower is None else "E" if lower == upper else "G", name)
        yield "COLUMNS\n"
        yield from self._columns()
        yield "RHS\n"
        if problem.constant:
            yield self._entry("RHS", self._objective, -problem.constant)
        for name, lower, upper in rows:
            if (rhs := upper if lower is None else lower) != 0:
                yield self._limit("", "RHS", name, rhs)
        ranges = [
            self._limit("", "RANGE", name, upper - lower)
            for name, lower, upper in rows
            if lower is not None and upper is not None and lower != upper
        ]
        names = problem.column_names
        triangle = [
            self._entry(names[i], names[j], value)
            for i, j, value in sorted(problem.quadratic)
            if i <= j
        ]
        sections = {"RANGES": ranges, "BOUNDS": list(self._bounds()), "QUADOBJ": triangle}
        for header, records in sections.items():
            if records:
                yield f"{header}\n"
                yield from records
        yield "ENDATA\n"

    def _columns(self) -> Iterator[str]:
        problem = self._problem
        columns = problem.matrix.transposed().by_row(len(problem.cost))
        is_marked = False
        for name, cost, entries in zip(problem.column_names, problem.cost, columns, strict=True):
            if is_marked != (name in problem.integer_columns):
                is_marked = not is_marked
                yield _marker(is_marked)
            if cost or not entries:
                yield self._entry(name, self._objective, cost)
            for row, value in entries.items():
                yield self._entry(name, problem.row_names[row], value)
        if is_marked:
            yield _marker(False)

    def _bounds(self) -> Iterator[str]:
        problem = self._problem
        for name, lower, upper in zip(
            problem.column_names, problem.column_lower, problem.column_upper, strict=True
        ):
            if lower == upper and lower is not None:
                yield self._limit("FX", "BOUND", name, lower)
                continue
            if lower is None:
                yield self._record("FR" if upper is None else "MI", "BOUND", name)
            elif lower != ZERO or (upper is not None and upper < 0):
                yield self._limit("LO", "BOUND", name, lower)
            if upper is not None:
                yield self._limit("UP", "BOUND", name, upper)
            elif lower is not None and name in problem.integer_columns:  # else it would be binary
                yield self._record("PL", "BOUND", name)


def _marker(starts: bool) -> str:
    return f"    MARKER    'MARKER'                 '{'INTORG' if starts else 'INTEND'}'\n"
