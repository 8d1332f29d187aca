"""The members of a conflict: as a sum if they are few, and else grouped by family."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from exactlp.analysis.conflict_answer import Conflict
from exactlp.report.families import index_ranges, indexed
from exactlp.report.lines import SHOWN_ENTRIES, more_lines
from exactlp.report.numbers import decimal_text, short_text
from exactlp.report.text import table
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem

_SHOWN_TERMS = 6
_SMALL = 10**9
# A family of at most so many members stands apart, and they are shown one by one.
_FEW = 2
_SHOWN_APART, _SHOWN_FAMILIES = 6, 8


class _Member(NamedTuple):
    """A row with its `terms`, or a column's bound."""

    name: str
    terms: Mapping[str, Fraction] | None
    relation: str
    bound: Fraction
    weight: Fraction

    @property
    def kind(self) -> str:
        if self.terms is not None:
            return "row"
        return {">=": "lower bound", "<=": "upper bound", "=": "fixed value"}[self.relation]

    def cells(self, show_all: bool = False) -> tuple[str, str]:
        side = f"{self.relation} {short_text(self.bound)}"
        if self.terms is None:
            return "fixed:" if self.relation == "=" else "bound:", f"{self.name} {side}"
        return f"{self.name}:", f"{expression(self.terms, show_all)} {side}"


def member_lines(found: Conflict, model: Problem, show_all: bool) -> list[str]:
    assert found.margin is not None
    members = _members(found, model)
    is_long = len(members) > SHOWN_ENTRIES and not show_all
    return (_family_lines(members) if is_long else []) or _sum_lines(
        members, found.margin, show_all
    )


def _members(found: Conflict, model: Problem) -> list[_Member]:
    """Each as the model has it. A <= side needs a negative multiplier to become >=."""

    def side(weight: Fraction, lower: Bound, upper: Bound) -> tuple[str, Fraction, Fraction]:
        relation, bound = (">=", lower) if weight > 0 else ("<=", upper)
        assert bound is not None
        return "=" if lower == upper else relation, bound, weight

    members = []
    lines = model.matrix.by_row(len(model.row_names))
    for i, name in enumerate(model.row_names):
        terms = {model.column_names[j]: a for j, a in lines[i].items()}
        limits = model.row_lower[i], model.row_upper[i]
        members.append(_Member(name, terms, *side(found.row_multipliers[name], *limits)))
    for j, name in enumerate(model.column_names):
        if name in found.bounds:
            limits = model.column_lower[j], model.column_upper[j]
            if name in found.fixed:
                limits = found.fixed[name], found.fixed[name]
            members.append(_Member(name, None, *side(found.bound_multipliers[name], *limits)))
    return members


def _sum_lines(members: list[_Member], margin: Fraction, show_all: bool) -> list[str]:
    largest = max(abs(member.weight) for member in members)
    unit = 1 if largest < _SMALL else largest
    rows = []
    for member in members if show_all else members[:SHOWN_ENTRIES]:
        times = short_text(member.weight) if unit == 1 else decimal_text(member.weight / unit, 6)
        rows.append((f"{times:>4} x", *member.cells(show_all)))
    lines = ["Multiply and add these, and every variable cancels:", *table(rows)]
    lines += more_lines(len(members) - len(rows))
    return [*lines, f"What is left is 0 >= {short_text(margin / unit)}, which is false."]


def _family_lines(members: list[_Member]) -> list[str]:
    """Nothing, if most members have no family."""
    groups: dict[tuple[str, str], list[tuple[_Member, tuple[str, ...]]]] = {}
    for member, (family, index) in zip(members, indexed([m.name for m in members]), strict=True):
        groups.setdefault((family, member.kind), []).append((member, index))
    apart = [member for group in groups.values() if len(group) <= _FEW for member, _ in group]
    if 2 * len(apart) > len(members):
        return []
    lines = []
    if apart:
        apart.sort(key=lambda member: member.kind != "fixed value")
        shown = [member.cells() for member in apart[:_SHOWN_APART]]
        lines = ["These are unlike the others, so look at them first:", *table(shown)]
        lines += [*more_lines(len(apart) - len(shown)), ""]
    families = [
        (family, counted(len(group), kind), index_ranges([index for _, index in group]))
        for (family, kind), group in sorted(groups.items(), key=lambda pair: -len(pair[1]))
        if len(group) > _FEW
    ]
    lines.append(f"The {'other ' * bool(apart)}members, by family and index; --all shows each:")
    lines += table(families[:_SHOWN_FAMILIES])
    return lines + more_lines(max(0, len(families) - _SHOWN_FAMILIES), "more families")


def expression(terms: Mapping[str, Fraction], show_all: bool) -> str:
    parts = []
    for name, value in list(terms.items())[: None if show_all else _SHOWN_TERMS]:
        size = "" if abs(value) == 1 else f"{short_text(abs(value))} "
        parts.append(f"{'-' if value < 0 else '+'} {size}{name}")
    if len(parts) < len(terms):
        parts.append(f"+ ({len(terms) - len(parts):,} more)")
    return " ".join(parts).removeprefix("+ ") or "0"
