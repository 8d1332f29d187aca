"""A claim that some linear relations imply others, as plain data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import counted, excerpt
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import Problem

Sign: TypeAlias = Literal["<", "<=", "=", ">=", ">"]
# The ways in which a relation can be false.
_DENIALS: dict[Sign, tuple[Sign, ...]] = {
    "<": (">=",),
    "<=": (">",),
    "=": ("<", ">"),
    ">=": ("<",),
    ">": ("<=",),
}


class Comparison(NamedTuple):
    """The sum of `terms`, which are coefficients by variable, stands in `sign` to `bound`."""

    name: str
    terms: Mapping[str, Fraction]
    sign: Sign
    bound: Fraction

    @property
    def is_strict(self) -> bool:
        return self.sign in ("<", ">")

    @property
    def direction(self) -> int:
        """What multiplies both sides to put the greater one on the left."""
        return -1 if self.sign in ("<", "<=") else 1


FALSE = Comparison("", {}, ">", ZERO)
TRUE = Comparison("", {}, ">=", ZERO)


@dataclass(frozen=True, kw_only=True, repr=False)
class Implication:
    """Every point that meets all the `premises` meets all the `goals`.

    The variables are free rationals, except that the `integers` among them are whole.
    """

    variables: tuple[str, ...]
    premises: tuple[Comparison, ...]
    goals: tuple[Comparison, ...]
    integers: frozenset[str] = frozenset()
    changes: tuple[Change, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        known = set(self.variables)
        if len(known) < len(self.variables) or not self.integers <= known:
            raise InputError("each variable must be listed once")
        for name, count in Counter(premise.name for premise in self.premises).most_common(1):
            if count > 1:
                raise InputError(f"two premises are named {excerpt(name)}")
        for name, terms, sign, bound in (*self.premises, *self.goals):
            is_exact = all(isinstance(number, Fraction) for number in (bound, *terms.values()))
            if sign not in _DENIALS or not is_exact or not known.issuperset(terms):
                raise InputError(f"{excerpt(name)} is no exact relation of the listed variables")

    @property
    def denials(self) -> tuple[Comparison, ...]:
        """Each way for a goal to be false, in order. An equation has two: < and then >."""
        return tuple(
            goal._replace(sign=sign) for goal in self.goals for sign in _DENIALS[goal.sign]
        )

    def __repr__(self) -> str:
        sizes = counted(len(self.premises), "premise"), counted(len(self.variables), "variable")
        return f"<Implication: {', '.join(sizes)}>"


def row_comparisons(problem: Problem) -> Iterator[tuple[str, list[Comparison]]]:
    """Each row by name, as relations. A range gives two, NAME.lower and NAME.upper."""
    rows = problem.matrix.by_row(len(problem.row_names))
    for name, row, lower, upper in zip(
        problem.row_names, rows, problem.row_lower, problem.row_upper, strict=True
    ):
        terms = {problem.column_names[j]: a for j, a in sorted(row.items()) if a}
        sides = _sides(name, terms, lower, upper)
        yield name, [sides[0]._replace(name=name)] if len(sides) == 1 else sides


def bound_comparisons(problem: Problem) -> Iterator[Comparison]:
    """The columns' bounds, as NAME.lower, NAME.upper or NAME.fixed."""
    for name, lower, upper in zip(
        problem.column_names, problem.column_lower, problem.column_upper, strict=True
    ):
        yield from _sides(name, {name: ONE}, lower, upper)


def _sides(
    name: str, terms: Mapping[str, Fraction], lower: Fraction | None, upper: Fraction | None
) -> list[Comparison]:
    if lower is not None and lower == upper:
        return [Comparison(f"{name}.fixed", terms, "=", lower)]
    sides = []
    if lower is not None:
        sides.append(Comparison(f"{name}.lower", terms, ">=", lower))
    if upper is not None:
        sides.append(Comparison(f"{name}.upper", terms, "<=", upper))
    return sides
