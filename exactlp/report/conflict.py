"""The report of `conflict`."""

from __future__ import annotations

from fractions import Fraction

from exactlp.analysis.conflict_answer import Conflict
from exactlp.report.documents import members
from exactlp.report.lines import (
    SHOWN_ENTRIES,
    evidence_lines,
    more_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.numbers import decimal_text, short_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.certificates import CrossedBounds
from exactlp.trusted.messages import counted
from exactlp.trusted.problem import Problem

_SHOWN_TERMS = 6
_SMALL = 10**9
_KEYS = ("status", "rows", "bounds", "row_multipliers", "bound_multipliers", "margin", "reason")


def document(found: Conflict, _options: Options) -> dict[str, object]:
    return members(found, _KEYS)


def lines(found: Conflict, options: Options) -> list[str]:
    if found.model is None:
        unwritten = filter(None, (options.output, options.saved_as))
        return _no_conflict(found) + [field("note", f"{path} is not written") for path in unwritten]
    size = f"{len(found.rows):,} of {counted(found._summary.rows, 'row')}"
    bounds = sum(1 + (side == "both") for side in found.bounds.values())
    lines = [
        field("status", "infeasible"),
        field("conflict", f"{size} and {counted(bounds, 'bound')}, each one needed"),
        proof_line(options.saved_as),
    ]
    if isinstance(found.certificate, CrossedBounds):
        return lines + evidence_lines(found.certificate, options.show_all)
    return [*lines, "", *_sum_lines(found, found.model, options.show_all)]


def _no_conflict(found: Conflict) -> list[str]:
    if found.status == "unknown":
        return unknown_lines(found.reason)
    status = "feasible, so there is no conflict"
    if any(change.name == "relax" for change in found.changes):
        status = "the relaxation is feasible and has no conflict; the integer model may have one"
    return [field("status", status), proof_line(None)]


def _sum_lines(found: Conflict, model: Problem, show_all: bool) -> list[str]:
    """Each member as the model has it. A <= side needs a negative multiplier to become >=."""
    assert found.margin is not None
    terms = model.matrix.by_row(len(model.row_names))
    parts = []
    for i, name in enumerate(model.row_names):
        left = _expression({model.column_names[j]: a for j, a in terms[i].items()}, show_all)
        weight = found.row_multipliers[name]
        parts.append((weight, name, left, model.row_lower[i], model.row_upper[i]))
    for j, name in enumerate(model.column_names):
        if name in found.bounds:
            weight = found.bound_multipliers[name]
            parts.append((weight, "bound", name, model.column_lower[j], model.column_upper[j]))
    largest = max(abs(member[0]) for member in parts)
    unit = 1 if largest < _SMALL else largest
    rows = []
    for weight, name, left, lower, upper in parts if show_all else parts[:SHOWN_ENTRIES]:
        relation, bound = (">=", lower) if weight > 0 else ("<=", upper)
        assert bound is not None
        times = short_text(weight) if unit == 1 else decimal_text(weight / unit, 6)
        statement = f"{left} {'=' if lower == upper else relation} {short_text(bound)}"
        rows.append((f"{times:>4} x", f"{name}:", statement))
    lines = ["Multiply and add these, and every variable cancels:", *table(rows)]
    lines += more_lines(len(parts) - len(rows))
    return [*lines, f"What is left is 0 >= {short_text(found.margin / unit)}, which is false."]


def _expression(terms: dict[str, Fraction], show_all: bool) -> str:
    parts = []
    for name, value in list(terms.items())[: None if show_all else _SHOWN_TERMS]:
        size = "" if abs(value) == 1 else f"{short_text(abs(value))} "
        parts.append(f"{'-' if value < 0 else '+'} {size}{name}")
    if len(parts) < len(terms):
        parts.append(f"+ ({len(terms) - len(parts):,} more)")
    return " ".join(parts).removeprefix("+ ") or "0"
