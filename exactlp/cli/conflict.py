"""`exactlp conflict`."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import members
from exactlp.cli.lines import SHOWN_ENTRIES, evidence_lines, more_lines, proof_line, unknown_lines
from exactlp.cli.paths import require_files, require_model_name
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import decimal_text, field, table
from exactlp.files.certificates import write_certificate
from exactlp.files.models import write
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.certificates import CrossedBounds
from exactlp.trusted.digits import brief, exact_text
from exactlp.trusted.messages import counted
from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from exactlp.analysis.conflict import Conflict

_SHOWN_TERMS = 6
_SMALL = 10**9
_KEYS = ("status", "rows", "bounds", "row_multipliers", "bound_multipliers", "margin", "reason")


@click.command("conflict")
@click.option("-o", "--output", metavar="FILE", help="Write the conflict as a .lp or .mps model.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def conflict_command(
    model: options.ModelFile,
    output: str | None,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Show why a model is infeasible.

    It finds a small set of rows and bounds that cannot all hold, though without any one of them
    the rest can.
    """
    require_files([model.path], [output, certificate_path])
    require_model_name(output)
    late = dict.fromkeys(_KEYS) | {
        "status": "unknown",
        "rows": [],
        "bounds": {},
        "reason": TIME_IS_UP,
    }
    with answering(as_json, time_limit, late) as (watch, reply):
        problem = model.read()
        from exactlp.analysis.conflict import conflict

        found = conflict(problem, time_limit=watch.remaining, progress=watch.report)
        reply.status = NO_PROOF if found.status == "unknown" else 0
        if as_json:
            reply.document = members(found, _KEYS)
        else:
            reply.lines = _lines(problem, found, certificate_path, show_all)
            if found.model is None:
                unwritten = filter(None, (output, certificate_path))
                reply.lines += [field("note", f"{path} is not written") for path in unwritten]
        if output is not None and found.model is not None:
            write(found.model, output)
        if certificate_path is not None and found.certificate is not None:
            write_certificate(found.certificate, certificate_path)


def _lines(problem: Problem, found: Conflict, saved_as: str | None, show_all: bool) -> list[str]:
    if found.status == "unknown":
        return unknown_lines(found.reason)
    if found.model is None:
        return [field("status", "feasible, so there is no conflict"), proof_line(None)]
    size = f"{len(found.rows):,} of {counted(len(problem.row_names), 'row')}"
    bounds = sum(1 + (side == "both") for side in found.bounds.values())
    lines = [
        field("status", "infeasible"),
        field("conflict", f"{size} and {counted(bounds, 'bound')}, each one needed"),
        proof_line(saved_as),
    ]
    if isinstance(found.certificate, CrossedBounds):
        return lines + evidence_lines(found.certificate, show_all)
    return [*lines, "", *_sum_lines(found, found.model, show_all)]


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
        times = exact_text(weight) if unit == 1 else decimal_text(weight / unit, 6)
        statement = f"{left} {'=' if lower == upper else relation} {_number(bound)}"
        rows.append((f"{times:>4} x", f"{name}:", statement))
    lines = ["Multiply and add these, and every variable cancels:", *table(rows)]
    lines += more_lines(len(parts) - len(rows))
    return [*lines, f"What is left is 0 >= {_number(found.margin / unit)}, which is false."]


def _number(value: Fraction) -> str:
    decimal = decimal_text(value)
    return brief(value, 6) if decimal[0] == "~" else decimal


def _expression(terms: dict[str, Fraction], show_all: bool) -> str:
    parts = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else _number(abs(value)) + ' '}{name}"
        for name, value in list(terms.items())[: None if show_all else _SHOWN_TERMS]
    ]
    if len(parts) < len(terms):
        parts.append(f"+ ({len(terms) - len(parts):,} more)")
    return " ".join(parts).removeprefix("+ ") or "0"
