"""Read the CPLEX LP format, with rows taken as ordinary algebra."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO, Bound, Floats
from exactlp.trusted.origin import Origin
from exactlp.trusted.problem import Problem, Sense
from exactlp.trusted.read.conventions import Extended, Notes, Numbers, as_bound, plus
from exactlp.trusted.read.lp.algebra import Algebra, Sum
from exactlp.trusted.read.lp.columns import shared_name
from exactlp.trusted.read.lp.diagnosis import joined_name, real_cause
from exactlp.trusted.read.lp.tokens import Tokens
from exactlp.trusted.read.lp.words import SPACING_WRITERS, word_tokens
from exactlp.trusted.read.writers import lp_origin, writer_of

_DIRECTIONS = {"<=": 1, "=<": 1, "<": 1, ">=": -1, "=>": -1, ">": -1, "=": 0, "==": 0}
_HEADINGS = re.compile(r"bounds?|generals?|integers?|binary|binaries", re.IGNORECASE)


def parse_lp(
    text: str, file: str, floats: Floats, threshold: Fraction | None, sense: Sense | None
) -> tuple[Problem, Notes]:
    writer, notes = writer_of(text), Notes(file)
    numbers = Numbers(notes, floats, threshold)
    is_spaced = writer in SPACING_WRITERS
    tokens = Tokens(text, partial(word_tokens, writer=writer) if is_spaced else None)
    try:
        reader = _Reader(tokens, notes, numbers, lp_origin(text, writer, notes, numbers))
        problem = reader.read(sense)
    except InputError as error:
        cause, line = real_cause(error, text, error.line or tokens.last_line, writer)
        raise InputError(cause, file, line) from None
    if not is_spaced and (joined := joined_name(text)):
        message = (
            f"{excerpt(joined[0])} is read as algebra; if it is one name, as Gurobi and SCIP may "
            "write, rename it, and otherwise put blanks round its signs"
        )
        notes.add("joined", message, joined[1])
    return problem, notes


@dataclass
class _Row:
    name: str | None
    terms: dict[int, Fraction]
    bounds: dict[int, Bound]  # by side: -1 lower, 1 upper
    line: int


class _Reader:
    def __init__(self, tokens: Tokens, notes: Notes, numbers: Numbers, origin: Origin) -> None:
        self._tokens, self._notes, self._numbers = tokens, notes, numbers
        self._origin, self._is_spaced = origin, origin.writer in SPACING_WRITERS
        self._algebra = Algebra(tokens, notes, numbers, origin.writer)
        self._columns = self._algebra.columns
        self._rows: list[_Row] = []
        # By side and column: the bound, and the line that gave it.
        self._bounds: dict[int, dict[int, tuple[Bound, int]]] = {-1: {}, 1: {}}
        self._integers: set[int] = set()
        self._binaries: set[int] = set()

    def read(self, sense: Sense | None) -> Problem:
        tokens = self._tokens
        tokens.take()
        if tokens.kind != "section" or tokens.text not in ("min", "max"):
            raise InputError("an LP file starts with Minimize or Maximize", line=tokens.line)
        stated: Sense = "min" if tokens.take() == "min" else "max"
        objective_name = tokens.take() if tokens.kind == "label" else ""
        objective = self._algebra.read_sum("the objective", is_objective=True)
        if tokens.kind == "relation" and len(objective.terms) == 1:
            cause = "the objective takes no relation; to name it, write z: in place of z ="
            raise InputError(cause, line=tokens.line)
        if tokens.kind not in ("section", "eof"):
            raise tokens.unexpected("Subject To", "the objective")
        self._columns.used = len(self._columns)
        while tokens.kind == "section" and tokens.text != "end":
            self._read_section(tokens.take())
        if tokens.kind == "eof":
            raise InputError("the file ends with no End, so it may be cut short", line=tokens.line)
        tokens.take()
        if tokens.kind != "eof":
            raise InputError(f"unexpected {excerpt(tokens.text)} after End", line=tokens.line)
        return self._problem(sense or stated, objective_name, objective)

    def _read_section(self, section: str) -> None:
        tokens = self._tokens
        if section not in ("rows", "bounds", "generals", "binaries", "semi"):
            name = section.upper() if section.lower().startswith("sos") else section
            raise InputError(f"the section {name} is not supported")
        while tokens.kind not in ("section", "eof"):
            if section == "rows":
                self._read_row()
                self._columns.used = len(self._columns)
            elif section == "bounds":
                self._read_bound()
            elif section == "semi":
                raise InputError("semi-continuous columns are not supported", line=tokens.line)
            elif tokens.kind == "name":
                listed = self._integers if section == "generals" else self._binaries
                listed.add(self._take_listed_column())
            else:
                raise tokens.unexpected("a name", f"the list of {section}")

    def _take_listed_column(self) -> int:
        column = self._algebra.take_column()
        self._columns.met_elsewhere([column])
        return column

    def _read_row(self) -> None:
        tokens = self._tokens
        line = tokens.line
        name = tokens.take() if tokens.kind == "label" else None
        place = f"row {excerpt(name)}" if name else "a row"
        self._review_start(name, line)
        left = self._algebra.read_sum(place)
        if left.is_empty and name is None:
            raise tokens.unexpected("a term", place)
        known = len(self._columns)
        direction, right = self._relation_and_side(place)
        self._columns.met_elsewhere(left.terms or right.terms)
        if left.terms and right.terms:
            self._columns.met_on_right(known)
        bounds: dict[int, Bound] = {}
        if tokens.kind == "relation" and tokens.line == tokens.last_line:
            second, last = self._relation_and_side(place)
            if direction != second or not direction or left.terms or last.terms:
                raise InputError(
                    f"{place} has two relations, so it must read number <= terms <= number"
                )
            terms = right.terms
            self._limit(bounds, -direction, plus(left.constant, -right.constant), place)
            self._limit(bounds, direction, plus(last.constant, -right.constant), place)
        else:
            if right.terms and not left.terms:  # keep the signs of the terms as written
                left, right, direction = right, left, -direction
            for column, value in right.terms.items():
                left.add(column, -value)
            terms = left.terms
            self._limit(bounds, direction, plus(right.constant, -left.constant), place)
        self._rows.append(_Row(name, terms, bounds, line))

    def _review_start(self, name: str | None, line: int) -> None:
        """A slide's heading or numbering is legal at the start of a row, with another meaning."""
        ahead, position = self._tokens.text, len(self._rows) + 1
        if name is None and ahead == f"{position}.":
            message = f"{ahead} is read as a coefficient; to number the row, write {position}:"
            self._notes.add("numbered", message, line)
        elif name is not None and self._tokens.line != line and _HEADINGS.fullmatch(name):
            message = f"{name}: names the next row; to start a section, leave out the colon"
            self._notes.add("heading", message, line)

    def _relation_and_side(self, place: str) -> tuple[int, Sum]:
        tokens = self._tokens
        if tokens.kind != "relation":
            raise tokens.unexpected("its <=, >= or =", place)
        direction = self._take_direction()
        side = self._algebra.read_sum(place, ends_with_line=True)
        if side.is_empty:
            raise tokens.unexpected("its right-hand side", place)
        return direction, side

    def _take_direction(self) -> int:
        relation = self._tokens.take()
        if relation in ("<", ">"):
            message = (
                f"{relation} is read as {relation}=, as by every solver; for strict inequalities, "
                "use exactlp prove"
            )
            self._notes.add("strict", message, self._tokens.last_line)
        return _DIRECTIONS[relation]

    @staticmethod
    def _limit(bounds: dict[int, Bound], direction: int, value: Extended, owner: str) -> None:
        for side in (direction,) if direction else (-1, 1):
            bounds[side] = as_bound(value, side, owner)

    def _bound_value(self) -> Extended:
        tokens = self._tokens
        negated = tokens.take_signs()
        if tokens.kind != "number" and not tokens.at_infinity():
            raise tokens.unexpected("a number", "a bound")
        value = self._numbers.limit(tokens.take(), tokens.last_line)
        return -value if negated else value

    def _read_bound(self) -> None:
        tokens = self._tokens
        stated: list[tuple[int, Extended]] = []
        if tokens.kind != "name" or tokens.at_infinity():
            value = self._bound_value()
            if tokens.kind != "relation":
                raise tokens.unexpected("<=, >= or =", "a bound")
            stated.append((-self._take_direction(), value))
        if tokens.kind != "name":
            raise tokens.unexpected("a variable", "a bound")
        name, column = tokens.text, self._take_listed_column()
        if tokens.kind == "relation":
            stated.append((self._take_direction(), self._bound_value()))
        elif not stated and tokens.text.lower() == "free":
            tokens.take()
            stated = [(-1, -math.inf), (1, math.inf)]
        if not stated:
            raise tokens.unexpected("<=, >=, = or free", f"the bound on {excerpt(name)}")
        if len(stated) == 2 and stated[0][0] * stated[1][0] != -1:
            raise InputError(f"the two relations around {excerpt(name)} must point the same way")
        if tokens.kind != "eof" and tokens.line == tokens.last_line:
            raise tokens.unexpected("a new line", f"the bound on {excerpt(name)}")
        bounds: dict[int, Bound] = {}
        for direction, value in stated:
            self._limit(bounds, direction, value, f"column {excerpt(name)}")
        for side, bound in bounds.items():
            earlier, line = self._bounds[side].get(column, (None, 0))
            if line and self._is_spaced:
                raise shared_name(name, "the bounds", self._origin.writer)
            if earlier not in (None, bound):
                which = f"the {'lower' if side < 0 else 'upper'} bound of {excerpt(name)}"
                message = f"this replaces {which} from line {line}"
                self._notes.add("bound twice", message, tokens.last_line)
            self._bounds[side][column] = bound, tokens.last_line

    def _row_names(self) -> tuple[str, ...]:
        """Certificates speak by name, so every row needs one of its own."""
        reserved = {row.name for row in self._rows}
        names: dict[str, None] = {}
        for position, row in enumerate(self._rows, 1):
            name = row.name
            if name is None or name in names:
                name = f"{name}_{position}" if name else f"r{position}"
                while name in reserved or name in names:
                    name += "_"
                if row.name:
                    message = f"a second row is named {excerpt(row.name)}; it becomes {name}"
                    self._notes.add("row name", message, row.line)
            names[name] = None
        return tuple(names)

    def _column_bounds(self, names: tuple[str, ...]) -> tuple[list[Bound], list[Bound]]:
        lower = [self._bounds[-1].get(column, (ZERO, 0))[0] for column in range(len(names))]
        upper: list[Bound] = [None] * len(names)
        for column, (bound, line) in self._bounds[1].items():
            upper[column] = bound
            if bound is None or column in self._bounds[-1]:
                continue
            if self._origin.writer == "OR-Tools":
                lower[column] = None
                message = (
                    f"column {excerpt(names[column])} is read with no lower bound, as OR-Tools "
                    "means it, though other solvers would take 0"
                )
                self._notes.add("no lower", message, line)
            elif bound < 0:
                message = (
                    f"column {excerpt(names[column])} has a negative upper bound, and in the LP "
                    "format its lower bound stays 0; state a lower bound, such as -inf"
                )
                self._notes.add("negative upper", message, line)
        for column in self._binaries:
            low, high = lower[column], upper[column]
            lower[column] = ZERO if low is None else max(low, ZERO)
            upper[column] = ONE if high is None else min(high, ONE)
        return lower, upper

    def _problem(self, sense: Sense, objective_name: str, objective: Sum) -> Problem:
        if self._is_spaced:
            names = self._columns.written_names(self._notes, self._origin.writer)
        else:
            names = self._columns.reviewed_names(self._notes)
        lower, upper = self._column_bounds(names)
        entries = [
            (i, j, value)
            for i, row in enumerate(self._rows)
            for j, value in row.terms.items()
            if value
        ]
        return Problem(
            sense=sense,
            column_names=names,
            row_names=self._row_names(),
            cost=tuple(objective.terms.get(column, ZERO) for column in range(len(names))),
            constant=Fraction(objective.constant),
            quadratic=Matrix.from_entries(self._algebra.quadratic),
            matrix=Matrix(*zip(*entries, strict=True)),
            row_lower=tuple(row.bounds.get(-1) for row in self._rows),
            row_upper=tuple(row.bounds.get(1) for row in self._rows),
            column_lower=tuple(lower),
            column_upper=tuple(upper),
            integer_columns=frozenset(names[j] for j in self._integers | self._binaries),
            objective_name=objective_name,
            _origin=self._origin,
        )
