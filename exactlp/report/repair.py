"""The report of `repair`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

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


def document(found: Repair, _options: Options) -> dict[str, object]:
    result = found.result
    return {
        **members(found, ("status", "correction", "norm_squared", "objective", "x", "y", "ray")),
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
    if found.problem is None or found.norm_squared is None:
        lines = [
            field("repair", "none: no shift of the rows can help"),
            field("status", found.status),
            proof,
        ]
        if output is not None:
            lines.append(field("written", f"nothing to {output}"))
        if isinstance(found.result.certificate, Farkas):
            return lines + farkas_lines(found.result.certificate, show_all, "held rows")
        return lines + evidence_lines(found.result.certificate, show_all)
    moved = largest_first(found.correction)
    if moved:
        size = f"{len(moved):,} of {counted(found._summary.rows, 'row')}"
        lines = [field("repair", f"shift {size}"), field("norm^2", number_text(found.norm_squared))]
    else:
        lines = [field("repair", "none needed: the model is feasible")]
    lines.append(field("status", found.status + (" once repaired" if moved else "")))
    lines += [*objective_lines(found.objective), proof, field("work", _work(found))]
    if output is not None:
        lines.append(field("written", output))
    if moved:
        lines += _shift_table(found.problem, found.correction, moved, show_all)
    return lines + evidence_lines(found.result.certificate, show_all)


def _shift_table(
    repaired: Problem, correction: Mapping[str, Fraction], moved: list[str], show_all: bool
) -> list[str]:
    index = {name: i for i, name in enumerate(repaired.row_names)}
    shown = moved if show_all else moved[:SHOWN_ENTRIES]
    rows = [("row", "shift", "was", "becomes", "")]
    for name in shown:
        shift, i = correction[name], index[name]
        bounds = repaired.row_lower[i], repaired.row_upper[i]
        was = _range(*(None if bound is None else bound - shift for bound in bounds))
        decimal, exact = decimal_text(shift, 9), fraction_text(shift, 30)
        rows.append((name, decimal, was, _range(*bounds), "" if exact == decimal else exact))
    if any(row[-1] for row in rows):
        rows[0] = (*rows[0][:4], "exact shift")
    title = "The rows that must move, largest shift first"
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
    is_finished = found.result.exact.rung == "simplex" and found.result.run.method != "simplex"
    finish = ", finished by the exact simplex" if is_finished else ""
    return "; ".join([*steps, f"solved by {found.result.run.method}{finish}"])
