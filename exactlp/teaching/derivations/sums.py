"""A weighted sum of constraints, which the proofs of optimality and infeasibility both use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from exactlp.model.constraints import Weighted
from exactlp.teaching import algebra
from exactlp.teaching.algebra import Row, Style
from exactlp.teaching.constraints import MOST_LINES, MOST_TERMS, Model, Turned
from exactlp.teaching.document import (
    Block,
    Name,
    System,
    Table,
    Text,
    formula,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.notation import in_one_style
from exactlp.teaching.numerals import brief, datum, exact, is_for_hand
from exactlp.teaching.pictures.scene import colour_of
from exactlp.trusted.numbers import ZERO

SHOWN = 12
_NAMED_IN_PROSE = 6
_SHOWN_TERMS = 3


@dataclass(frozen=True)
class Sum:
    """Every part, once multiplied, is an equation or an inequality in this `direction`."""

    model: Model
    parts: Sequence[Weighted]
    direction: Literal["≥", "≤"]

    @cached_property
    def columns(self) -> dict[str, list[Fraction]]:
        """For each variable, what the parts contribute to its coefficient."""
        used = self.model.used(side.terms for _, side in self.parts)
        columns: dict[str, list[Fraction]] = {name: [] for name in used}
        for weight, side in self.parts:
            self.model.tick()
            for name, a in side.terms.items():
                columns[name].append(weight * a)
        return columns

    @cached_property
    def terms(self) -> dict[str, Fraction]:
        return {name: sum(column, ZERO) for name, column in self.columns.items()}

    @cached_property
    def bound(self) -> Fraction:
        return sum((weight * side.bound for weight, side in self.parts), ZERO)

    @cached_property
    def is_small(self) -> bool:
        return (
            len(self.parts) <= 2 * MOST_LINES
            and sum(len(side.terms) for _, side in self.parts) <= MOST_TERMS + MOST_LINES
            and all(is_for_hand(weight) and is_for_hand(side.bound) for weight, side in self.parts)
            and all(is_for_hand(a) for _, side in self.parts for a in side.terms.values())
        )

    @cached_property
    def style(self) -> Style:
        """Decimals, unless a multiplier is a fraction."""
        return exact if any(exact(weight).denominator for weight, _ in self.parts) else datum

    @cached_property
    def shown(self) -> list[Weighted]:
        return [self.model.shown(weight, side) for weight, side in self.parts]

    def blocks(self) -> list[Block]:
        """The last is the system with its sum."""
        named = series(algebra.times(exact(weight), side) for weight, side in self.shown)
        if len(self.parts) > _NAMED_IN_PROSE:
            named = text("these multiples of {} constraints", len(self.parts))
        turn: Text = ()
        if any(weight < 0 and side.relation != "=" for weight, side in self.shown):
            turn = text(
                " A negative multiplier turns an inequality round, so that all point the same way."
            )
        elif self.model.convention == "textbook" and any(weight < 0 for weight, _ in self.shown):
            turn = text(" Only an equation may have a negative multiplier.")
        add = ", and add them up" * (len(self.parts) > 1)
        taken = in_one_style(paragraph("Take {}{}.{}", named, add, turn))
        return [*self._turning(), taken, self._system()]

    def _turning(self) -> list[Block]:
        """A bound that is turned needs no line, since its multiple spells it out."""
        sides = [side for _, side in self.shown if isinstance(side, Turned)]
        rows = [algebra.row_of(side) for side in sides if side.kind == "row"]
        if not rows:
            return []
        said = "Write every inequality with {}. Multiplying by $-1$ turns {} round:"
        which = "this row" if len(rows) == 1 else "these rows"
        return [paragraph(said, self.direction, which), algebra.system(self.model, rows)]

    def _system(self) -> System:
        rows = [
            Row(
                algebra.times(exact(weight), side),
                {name: weight * a for name, a in side.terms.items()},
                "=" if side.relation == "=" else self.direction,
                weight * side.bound,
                self.style,
                colour_of(side),
            )
            for weight, side in self.shown
        ]
        total = Row(("sum",), self.terms, self.direction, self.bound, self.style)
        return algebra.system(self.model, rows, total)

    def by_variable(self, system: Block) -> list[Block]:
        """The additions one by one, where the columns of the system do not already show them."""
        if not isinstance(system, System) or len(system.lines[0].left) >= len(self.columns):
            return []
        rows = []
        for name, column in self.columns.items():
            added = algebra.signed_sum((self.style(a), None) for a in column)
            rows.append((Name(name), formula("{} = {}", added, self.style(self.terms[name]))))
        return [table(["variable", "its coefficients add up"], rows)]


def leading(model: Model, parts: Sequence[Weighted], title: str) -> Table:
    return table(
        [title, "constraint", "which says"],
        (
            (
                brief(weight),
                Name(side.name) if side.kind == "row" else "bound",
                algebra.statement(side, _SHOWN_TERMS),
            )
            for weight, side in (model.shown(*part) for part in parts)
        ),
    )
