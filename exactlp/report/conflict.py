"""The report of `conflict`."""

from __future__ import annotations

from exactlp.analysis.conflict_answer import Conflict
from exactlp.report.conflict_members import member_lines
from exactlp.report.documents import members
from exactlp.report.lines import (
    evidence_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.near_miss import loosening_lines, note_lines
from exactlp.report.numbers import short_text
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.trusted.certificates import CrossedBounds
from exactlp.trusted.messages import counted, listing

_KEYS = ("status", "rows", "bounds", "row_multipliers", "bound_multipliers", "margin", "reason")


def document(found: Conflict, _options: Options) -> dict[str, object]:
    return members(found, (*_KEYS, "fixed", "is_irreducible", "least_loosening", "notes"))


def lines(found: Conflict, options: Options) -> list[str]:
    if found.model is None:
        unwritten = filter(None, (options.output, options.saved_as))
        return _no_conflict(found) + [field("note", f"{path} is not written") for path in unwritten]
    size = f"{len(found.rows):,} of {counted(found._summary.rows, 'row')}"
    bounds = sum(1 + (side == "both") for side in found.bounds.values())
    needed = (
        "each one needed" if found.is_irreducible else "but time ran out, so not all may be needed"
    )
    lines = [
        field("status", "infeasible"),
        field("conflict", f"{size} and {counted(bounds, 'bound')}, {needed}"),
        *_fixed_lines(found),
        *loosening_lines(found.least_loosening),
        proof_line(options.saved_as),
        *note_lines(found.notes),
    ]
    if isinstance(found.certificate, CrossedBounds):
        return lines + evidence_lines(found.certificate, options.show_all)
    return [*lines, "", *member_lines(found, found.model, options.show_all)]


def _fixed_lines(found: Conflict) -> list[str]:
    values = [f"{name} = {short_text(value)}" for name, value in found.fixed.items()]
    return [field("fixed", f"it rests on {listing(values, 3)}")] if values else []


def _no_conflict(found: Conflict) -> list[str]:
    if found.status == "unknown":
        return unknown_lines(found.reason)
    status = "feasible, so there is no conflict"
    if any(change.name == "relax" for change in found.changes):
        status = "the relaxation is feasible and has no conflict; the integer model may have one"
    return [field("status", status), proof_line(None)]
