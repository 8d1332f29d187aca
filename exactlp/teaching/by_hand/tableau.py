"""The two-phase simplex method on a full tableau.

Each row is an equation that is solved for its basic variable. The objective's row stands for
z + Σ dⱼxⱼ = value, so raising a variable raises z if dⱼ < 0. That row is always the objective's
definition plus a combination of the first rows, and the columns of the slacks show its weights.
Phase 1 minimises the sum of the artificial variables, which never enter again once they have left.

Dantzig's rule can return to a basis. Bland's rule cannot, so it takes over if that happens.

Bland, "New finite pivoting rules for the simplex method", Mathematics of Operations Research 2
(1977).
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.model.constraints import Constraint, Terms
from exactlp.teaching.by_hand.standard_form import StandardForm
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import sense_sign

Rule: TypeAlias = Literal["dantzig", "bland"]


class Row(NamedTuple):
    entries: Mapping[str, Fraction]
    value: Fraction

    def without(self, column: str, pivot: Row) -> Row:
        """Less the multiple of the pivot's row that makes this column 0."""
        factor = self.entries[column]
        entries = {name: a - factor * pivot.entries[name] for name, a in self.entries.items()}
        return Row(entries, self.value - factor * pivot.value)


@dataclass(frozen=True)
class Tableau:
    basis: Sequence[str]
    rows: Sequence[Row]
    objective: Row

    @property
    def columns(self) -> list[str]:
        return list(self.objective.entries)

    @property
    def values(self) -> dict[str, Fraction]:
        return {name: row.value for name, row in zip(self.basis, self.rows, strict=True)}

    def ratios(self, column: str) -> dict[int, Fraction]:
        """How far the column can rise before each row's basic variable is 0."""
        rows = enumerate(self.rows)
        return {i: r.value / r.entries[column] for i, r in rows if r.entries[column] > 0}

    def edge(self, column: str) -> dict[str, Fraction]:
        """How the variables change as this one rises by 1."""
        pairs = zip(self.basis, self.rows, strict=True)
        return {column: ONE} | {name: -row.entries[column] for name, row in pairs}

    def pivoted(self, i: int, column: str) -> Tableau:
        entries, value = self.rows[i]
        size = entries[column]
        pivot = Row({name: a / size for name, a in entries.items()}, value / size)
        rows = [pivot if k == i else row.without(column, pivot) for k, row in enumerate(self.rows)]
        basis = [column if k == i else name for k, name in enumerate(self.basis)]
        return Tableau(basis, rows, self.objective.without(column, pivot))


@dataclass(frozen=True)
class Move:
    """A tableau, and what is done there. This basis was met before if it `repeats` moves ago.

    "clear" is a pivot that takes an artificial variable at 0 out of the basis.
    """

    tableau: Tableau
    phase: Literal[1, 2]
    action: Literal["pivot", "clear", "feasible", "infeasible", "optimal", "unbounded"]
    rule: Rule
    column: str | None = None
    row: int | None = None
    repeats: int = 0


def moves(form: StandardForm, rule: Rule) -> Iterator[Move]:
    """The last is "optimal", "infeasible" or "unbounded"."""
    every = [*form.columns, *form.artificials]
    basis = [str(e.artificial or e.slack) for e in form.equations]
    rows = [Row({name: e.terms.get(name, ZERO) for name in every}, e.bound) for e in form.equations]
    if form.artificials:
        first = _priced(basis, rows, every, dict.fromkeys(form.artificials, ONE), ZERO)
        last = yield from _improve(form, first, 1, rule)
        if last.tableau.objective.value:
            yield replace(last, action="infeasible")
            return
        tableau, rule = last.tableau, last.rule
        for i, name in enumerate(tableau.basis):
            column = next((c for c in form.columns if tableau.rows[i].entries[c]), None)
            if name in form.artificials and column is not None:
                yield Move(tableau, 1, "clear", rule, column, i)
                tableau = tableau.pivoted(i, column)
        yield Move(tableau, 1, "feasible", rule)
        # An equation has no slack, so its artificial column stays, to show its multiplier.
        kept = [str(e.artificial) for e in form.equations if e.slack is None]
        every, basis = [*form.columns, *kept], list(tableau.basis)
        rows = [Row({name: r.entries[name] for name in every}, r.value) for r in tableau.rows]
    constant, cost = form.substituted(form.model.cost)
    second = _priced(basis, rows, every, cost, constant + form.model.problem.constant)
    yield (yield from _improve(form, second, 2, rule))


def _priced(
    basis: list[str], rows: list[Row], columns: list[str], cost: Terms, constant: Fraction
) -> Tableau:
    objective = Row({name: -cost.get(name, ZERO) for name in columns}, constant)
    for name, row in zip(basis, rows, strict=True):
        objective = objective.without(name, row)
    return Tableau(basis, rows, objective)


def _improve(
    form: StandardForm, tableau: Tableau, phase: Literal[1, 2], rule: Rule
) -> Generator[Move, None, Move]:
    """Yields the pivots of one phase, and returns its end."""
    sign = 1 if phase == 1 else sense_sign(form.model.problem)
    position = {name: j for j, name in enumerate([*form.columns, *form.artificials])}
    history: dict[frozenset[str], int] = {}
    while True:
        form.model.tick()
        repeats = 0
        if rule == "dantzig":
            count = len(history)
            repeats = count - history.setdefault(frozenset(tableau.basis), count)
            rule = "bland" if repeats else rule
        gains = {c: gain for c in form.columns if (gain := sign * tableau.objective.entries[c]) > 0}
        if not gains or (phase == 1 and not tableau.objective.value):
            return Move(tableau, phase, "optimal", rule)
        column = next(iter(gains)) if rule == "bland" else max(gains, key=gains.__getitem__)
        if not (ratios := tableau.ratios(column)):
            return Move(tableau, phase, "unbounded", rule, column, repeats=repeats)
        _, _, row = min((ratio, position[tableau.basis[i]], i) for i, ratio in ratios.items())
        yield Move(tableau, phase, "pivot", rule, column, row, repeats)
        tableau = tableau.pivoted(row, column)


def multipliers(form: StandardForm, last: Move) -> dict[Constraint, Fraction]:
    """Of each constraint as the model states it, from the objective's row."""
    entries, found = last.tableau.objective.entries, {}
    for equation in form.equations:
        if equation.slack is not None:
            entry = entries[equation.slack]
            found[equation.side] = entry if equation.side.relation == "≤" else -entry
        else:  # in phase 1 this entry began at -1
            entry = entries[str(equation.artificial)] + (last.phase == 1)
            found[equation.side] = equation.sign * entry
    return found


def certificate(form: StandardForm, last: Move) -> Optimal | Farkas | Unbounded:
    """What the last tableau offers to the checker."""
    x = form.original(last.tableau.values)
    if last.column is not None:
        return Unbounded(x, form.original(last.tableau.edge(last.column), is_ray=True))
    y = form.model.by_row(multipliers(form, last))
    return Farkas(y) if last.phase == 1 else Optimal(last.tableau.objective.value, x, y)
