"""The report of `repair`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.analysis.repair_answer import Repair
from exactlp.report.documents import crossed_member, members, plain
from exactlp.report.lines import (
    SHOWN_ENTRIES,
    evidence_lines,
    farkas_lines,
    more_lines,
    objective_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.numbers import decimal_text, fraction_text, number_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.certificates import Farkas
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import largest_first

Kind: TypeAlias = Literal["row", "column"]


def document(found: Repair, _options: Options) -> dict[str, object]:
    result = found.result
    return {
        **members(found, ("status", "correction", "norm_squared", "objective", "x", "y", "ray")),
        **members(found, ("bound_correction", "norm", "size", "least_possible", "is_least")),
        **crossed_member(result and result.certificate),
        "reason": found.reason,
        "shift": result and members(found, ("found_by", "iterations")),
        "run": result and plain(result.run),
        "exact": result and plain(result.exact),
    }


def lines(found: Repair, options: Options) -> list[str]:
    if found.result is None or found.result.certificate is None:
        return unknown_lines(found.reason)
    proof, output, show_all = proof_line(options.saved_as), options.output, options.show_all
    if found.problem is None or found.size is None:
        what = "rows and bounds" if found.certificate and found.certificate.bounds else "rows"
        lines = [
            field("repair", f"none: no shift of the {what} can help"),
            field("status", found.status),
            proof,
        ]
        if output is not None:
            lines.append(field("written", f"nothing to {output}"))
        if isinstance(found.result.certificate, Farkas):
            return lines + farkas_lines(found.result.certificate, show_all, "held rows")
        return lines + evidence_lines(found.result.certificate, show_all)
    shifts: dict[Kind, Mapping[str, Fraction]]
    shifts = {"row": found.correction, "column": found.bound_correction}
    moved = {kind: largest_first(values) for kind, values in shifts.items()}
    if found.size:
        lines = _size_lines(found, moved)
    else:
        lines = [field("repair", "none needed: the model is feasible")]
    lines.append(field("status", found.status + (" once repaired" if found.size else "")))
    lines += [*objective_lines(found.objective), proof, field("work", _work(found))]
    if output is not None:
        lines.append(field("written", output))
    for kind in (kind for kind in shifts if moved[kind]):
        lines += _shift_table(found.problem, kind, shifts[kind], moved[kind], show_all)
    return lines + evidence_lines(found.result.certificate, show_all)


def _size_lines(found: Repair, moved: dict[Kind, list[str]]) -> list[str]:
    assert found.size is not None
    parts = []
    if moved["row"] or not moved["column"]:
        parts.append(f"{len(moved['row']):,} of {counted(found._summary.rows, 'row')}")
    if moved["column"]:
        columns = counted(found._summary.columns, "column")
        parts.append(f"the bounds of {len(moved['column']):,} of {columns}")
    label = {"2": "norm^2", "1": "total", "count": "count"}[found.norm]
    size = number_text(found.size)
    if found.norm == "count":
        size += ", proved the least" if found.is_least else ", not proved the least"
    lines = [field("repair", f"shift {' and '.join(parts)}"), field(label, size)]
    if not found.is_least and found.least_possible is not None:
        lines.append(field("at least", number_text(found.least_possible)))
        lines.append(field("stopped", str(found.reason)))
    return lines


def _shift_table(
    repaired: Problem, kind: Kind, shifts: Mapping[str, Fraction], moved: list[str], show_all: bool
) -> list[str]:
    names, lower, upper = repaired.row_names, repaired.row_lower, repaired.row_upper
    if kind == "column":
        names, lower, upper = repaired.column_names, repaired.column_lower, repaired.column_upper
    limits = dict(zip(names, zip(lower, upper, strict=True), strict=True))
    shown = moved if show_all else moved[:SHOWN_ENTRIES]
    rows = [(str(kind), "shift", "was", "becomes", "")]
    for name in shown:
        shift, (low, high) = shifts[name], limits[name]
        if kind == "column" and low != high:  # only the side that gives is of any use
            low, high = (low, None) if shift < 0 else (None, high)
        was = _range(*(None if bound is None else bound - shift for bound in (low, high)))
        decimal, exact = decimal_text(shift, 9), fraction_text(shift, 30)
        rows.append((name, decimal, was, _range(low, high), "" if exact == decimal else exact))
    if any(row[-1] for row in rows):
        rows[0] = (*rows[0][:4], "exact shift")
    title = f"The {'rows' if kind == 'row' else 'bounds'} that must move, largest shift first"
    return ["", title, *table(rows), *more_lines(len(moved) - len(shown))]


def _range(lower: Bound, upper: Bound) -> str:
    low, high = (None if bound is None else decimal_text(bound) for bound in (lower, upper))
    if low is None or high is None:
        return f"<= {high}" if low is None else f">= {low}"
    return f"= {low}" if lower == upper else f"{low} to {high}"


def _work(found: Repair) -> str:
    assert found.result is not None
    steps = []
    if found.found_by == "popov":
        steps.append(f"shift by popov, {counted(found.iterations, 'iteration')}")
    elif found.found_by == "qp":
        steps.append("shift by the QP solver, as popov did not finish")
    elif found.found_by == "lp":
        steps.append("shift by an LP")
    elif found.found_by == "cover":
        steps.append(f"shift by a cover of {counted(found.iterations, 'conflict')}")
    is_finished = found.result.exact.rung == "simplex" and found.result.run.method != "simplex"
    finish = ", finished by the exact simplex" if is_finished else ""
    return "; ".join([*steps, f"solved by {found.result.run.method}{finish}"])
