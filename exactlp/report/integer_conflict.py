"""The report of `conflict` for a model with integer columns."""

from __future__ import annotations

from dataclasses import replace

from exactlp.analysis.integer_conflict_answer import IntegerConflict, Member
from exactlp.report import conflict
from exactlp.report.conflict_members import expression
from exactlp.report.documents import members
from exactlp.report.lines import SHOWN_ENTRIES, more_lines, proof_line
from exactlp.report.near_miss import note_lines
from exactlp.report.numbers import short_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.messages import counted, listing
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem

_RELAXATION = "it holds even with the integer variables made continuous"


def document(found: IntegerConflict, options: Options) -> dict[str, object]:
    own = members(found, ("integer_columns",))
    own["undecided"] = [member._asdict() for member in found.undecided]
    return conflict.document(found, options) | own


def lines(found: IntegerConflict, options: Options) -> list[str]:
    if found._of_relaxation is not None:
        relaxed = replace(found._of_relaxation, _summary=found._summary, notes=found.notes)
        shown = conflict.lines(relaxed, options)
        return [*shown[:2], field("note", _RELAXATION), *shown[2:]]
    if (model := found.model) is None:
        return conflict.lines(found, options)
    size = f"{len(found.rows):,} of {counted(found._summary.rows, 'row')}"
    bounds = counted(sum(1 + (side == "both") for side in found.bounds.values()), "bound")
    needed = ", each one needed"
    if found.undecided:
        needed = f"; not proved irreducible, since {found.reason}"
    rows = _member_rows(found, model, options.show_all)
    shown_rows = rows if options.show_all else rows[:SHOWN_ENTRIES]
    names = list(found.integer_columns)
    whole = ", ".join(names) if options.show_all else listing(names)
    return [
        field("status", "infeasible"),
        field("conflict", f"{size} and {bounds}{needed}"),
        proof_line(options.saved_as),
        *note_lines(found.notes),
        "",
        f"These cannot all hold with whole values for {whole}:",
        *table(shown_rows),
        *more_lines(len(rows) - len(shown_rows)),
    ]


def _member_rows(found: IntegerConflict, model: Problem, show_all: bool) -> list[tuple[str, ...]]:
    undecided, names = set(found.undecided), model.column_names

    def row(label: str, statement: str, *parts: Member) -> tuple[str, ...]:
        return f"{label}:", statement, "may not be needed" * any(p in undecided for p in parts)

    rows = []
    for i, terms in enumerate(model.matrix.by_row(len(model.row_names))):
        left = expression({names[j]: a for j, a in terms.items()}, show_all)
        name, statement = model.row_names[i], _within(left, model.row_lower[i], model.row_upper[i])
        rows.append(row(name, statement, Member("row", name)))
    for name, lower, upper in zip(names, model.column_lower, model.column_upper, strict=True):
        if name in found.bounds:
            sides = Member("lower", name), Member("upper", name)
            rows.append(row("bound", _within(name, lower, upper), *sides))
    return rows


def _within(left: str, lower: Bound, upper: Bound) -> str:
    if upper is None:
        return f"{left} is free" if lower is None else f"{left} >= {short_text(lower)}"
    if lower == upper:
        return f"{left} = {short_text(upper)}"
    return f"{'' if lower is None else f'{short_text(lower)} <= '}{left} <= {short_text(upper)}"
