"""The problems that the claim of a repair reduces to.

A repair adds uᵢ to both bounds of row i, and vⱼ to both bounds of column j.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem, constraints_only
from exactlp.trusted.vector import Vector

Norm: TypeAlias = Literal["2", "1", "count"]
NORMS: tuple[Norm, ...] = ("2", "1", "count")


class Member(NamedTuple):
    """A row, or a column's bounds."""

    kind: Literal["row", "column"]
    name: str

    @property
    def label(self) -> str:
        """Distinct for distinct members, whatever their names."""
        return f"{self.kind} {self.name}"


# The members that may move, each with its weight.
Movable: TypeAlias = Mapping[Member, Fraction]


def by_member(
    by_row: Mapping[str, Fraction], by_column: Mapping[str, Fraction]
) -> dict[Member, Fraction]:
    """The shifts that are not 0."""
    rows, columns = Vector.of(by_row), Vector.of(by_column)
    shifts = {Member("row", name): rows[name] for name in rows.ratios()}
    return shifts | {Member("column", name): columns[name] for name in columns.ratios()}


def shifted(problem: Problem, shifts: Mapping[Member, Fraction]) -> Problem:
    def moved(kind: str, names: Sequence[str], bounds: Iterable[Bound]) -> tuple[Bound, ...]:
        by_name = {member.name: shift for member, shift in shifts.items() if member.kind == kind}
        pairs = zip(names, bounds, strict=True)
        return tuple(b + by_name[n] if b is not None and n in by_name else b for n, b in pairs)

    return replace(
        problem,
        row_lower=moved("row", problem.row_names, problem.row_lower),
        row_upper=moved("row", problem.row_names, problem.row_upper),
        column_lower=moved("column", problem.column_names, problem.column_lower),
        column_upper=moved("column", problem.column_names, problem.column_upper),
    )


def freed(problem: Problem, members: Container[Member]) -> Problem:
    """What no shift of these members changes: the others, and bounds that cross."""

    def kept(member: Member, lower: Bound, upper: Bound) -> tuple[Bound, Bound]:
        is_crossed = lower is not None and upper is not None and lower > upper
        return (None, None) if member in members and not is_crossed else (lower, upper)

    row_members = (Member("row", name) for name in problem.row_names)
    column_members = (Member("column", name) for name in problem.column_names)
    rows = list(map(kept, row_members, problem.row_lower, problem.row_upper))
    columns = list(map(kept, column_members, problem.column_lower, problem.column_upper))
    return replace(
        constraints_only(problem),
        row_lower=tuple(lower for lower, _ in rows),
        row_upper=tuple(upper for _, upper in rows),
        column_lower=tuple(lower for lower, _ in columns),
        column_upper=tuple(upper for _, upper in columns),
    )


def shift_problem(problem: Problem, movable: Movable, norm: Norm) -> Problem:
    """Minimise Σ w·shift², or Σ w·|shift|, subject to L ≤ A(z + v) - u ≤ U and the bounds on z.

    Its columns are z, and then the shifts. For the sum of sizes, each shift is the difference of
    two columns that are not negative: see `shift_columns`.
    """
    row_of = {name: i for i, name in enumerate(problem.row_names)}
    lines = problem.matrix.transposed().by_row(len(problem.cost))
    line_of = dict(zip(problem.column_names, lines, strict=True))
    names = list(map(value_of, problem.column_names))
    entries: list[Entry] = list(problem.matrix)
    weights: list[Fraction] = []
    for member, weight in movable.items():
        effect = {row_of[member.name]: -ONE} if member.kind == "row" else line_of[member.name]
        for name, sign in shift_columns(member, norm):
            entries += [(i, len(names), sign * value) for i, value in effect.items()]
            names.append(name)
            weights.append(weight)
    width, count, is_squared = len(problem.cost), len(weights), norm == "2"
    squares = [(j, j, 2 * weight) for j, weight in enumerate(weights, width)]
    return Problem(
        sense="min",
        column_names=tuple(names),
        row_names=problem.row_names,
        cost=(ZERO,) * width + ((ZERO,) * count if is_squared else tuple(weights)),
        quadratic=Matrix.from_entries(squares if is_squared else ()),
        matrix=Matrix.from_entries(entries),
        row_lower=problem.row_lower,
        row_upper=problem.row_upper,
        column_lower=problem.column_lower + (None if is_squared else ZERO,) * count,
        column_upper=problem.column_upper + (None,) * count,
    )


def shift_columns(member: Member, norm: Norm) -> list[tuple[str, int]]:
    """The columns of the shift problem that make up this member's shift, each with its sign."""
    if norm == "2":
        return [(f"shift of {member.label}", 1)]
    return [(f"rise of {member.label}", 1), (f"fall of {member.label}", -1)]


def value_of(column: str) -> str:
    return f"value of {column}"


def cover_problem(conflicts: Sequence[Iterable[Member]], movable: Movable) -> Problem:
    """Choose members of the least total weight, with at least one from each conflict."""
    members = sorted({member for conflict in conflicts for member in conflict})
    column_of = {member: j for j, member in enumerate(members)}
    names = tuple(member.label for member in members)
    return Problem(
        sense="min",
        column_names=names,
        row_names=tuple(f"conflict {k + 1}" for k in range(len(conflicts))),
        cost=tuple(movable[member] for member in members),
        matrix=Matrix.from_entries(
            (k, column_of[member], ONE)
            for k, conflict in enumerate(conflicts)
            for member in sorted(conflict)
        ),
        row_lower=(ONE,) * len(conflicts),
        row_upper=(None,) * len(conflicts),
        column_lower=(ZERO,) * len(names),
        column_upper=(ONE,) * len(names),
        integer_columns=frozenset(names),
    )
