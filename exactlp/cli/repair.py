"""`exactlp repair`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import members, result_document
from exactlp.cli.lines import (
    SHOWN_ENTRIES,
    evidence_lines,
    more_lines,
    objective_lines,
    proof_line,
    unknown_lines,
)
from exactlp.cli.paths import require_files, require_model_name
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import decimal_text, field, fraction_text, number_text, table
from exactlp.files.certificates import write_certificate
from exactlp.files.models import write
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import largest_first

if TYPE_CHECKING:
    from exactlp.analysis.repair import Repair

_UNKNOWN: dict[str, object] = {
    "status": "unknown",
    "correction": {},
    "norm_squared": None,
    "objective": None,
    "x": {},
    "y": {},
    "ray": {},
    "crossed": None,
    "reason": TIME_IS_UP,
    "shift": None,
    "run": None,
    "exact": None,
}


@click.command("repair")
@click.option(
    "--weight",
    "weights",
    multiple=True,
    metavar="ROW=WEIGHT",
    callback=options.named_values,
    help="Count this row's squared shift so many times; a heavier row gives less.",
)
@click.option("--hold", multiple=True, metavar="ROW", help="Do not shift this row.")
@click.option("-o", "--output", metavar="FILE", help="Write the repaired model, as .mps or .lp.")
@options.method_option("What solves the model before and after the shift.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def repair_command(
    model: options.ModelFile,
    weights: dict[str, str],
    hold: tuple[str, ...],
    output: str | None,
    method: str,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Make a model feasible by the least shift of its rows, and solve it.

    The shift has the least sum of squares, and column bounds do not move. Give --weight and --hold
    any number of times. In a ROW, * stands for any text.
    """
    require_files([model.path], [output, certificate_path])
    require_model_name(output)
    with answering(as_json, time_limit, _UNKNOWN) as (watch, reply):
        problem = model.read()
        from exactlp.analysis.repair import repair

        found = repair(
            problem,
            weights={row: w for text, w in weights.items() for row in _rows(problem, text)},
            hold=[row for text in hold for row in _rows(problem, text)],
            method=method,
            time_limit=watch.remaining,
            progress=watch.report,
        )
        watch.report("writing the answer")
        reply.status = NO_PROOF if found.certificate is None else 0
        if as_json:
            reply.document = _document(found)
        else:
            reply.lines = _lines(problem, found, output, certificate_path, show_all)
        if output is not None and found.problem is not None:
            write(found.problem, output)
        if certificate_path is not None and found.certificate is not None:
            write_certificate(found.certificate, certificate_path)


def _rows(problem: Problem, text: str) -> list[str]:
    """The rows that a name or pattern means. One that means none is left for `repair` to refuse."""
    if "*" not in text or text in problem.row_names:
        return [text]
    *leading, last = map(re.escape, text.split("*"))
    # Atomic groups take each piece at its first place, so matching cannot take exponential time.
    middle = "".join(f"(?>.*?{piece})" for piece in leading[1:])
    pattern = re.compile(f"{leading[0]}{middle}.*{last}", re.DOTALL)
    return list(filter(pattern.fullmatch, problem.row_names)) or [text]


def _document(found: Repair) -> dict[str, object]:
    if found.result is None:
        return _UNKNOWN | {"reason": found.reason}
    shift = {"shift": members(found, ("found_by", "iterations"))}
    return result_document(found.result) | members(found, ("correction", "norm_squared")) | shift


def _lines(
    problem: Problem, found: Repair, output: str | None, saved_as: str | None, show_all: bool
) -> list[str]:
    if found.result is None or found.result.certificate is None:
        return unknown_lines(found.reason)
    proof = proof_line(saved_as)
    if found.problem is None or found.norm_squared is None:
        lines = [
            field("repair", "none: no shift of the rows can help"),
            field("status", found.status),
            proof,
        ]
        if output is not None:
            lines.append(field("written", f"nothing to {output}"))
        return lines + evidence_lines(found.result.certificate, show_all, "held rows")
    moved = largest_first(found.correction)
    if moved:
        size = f"{len(moved):,} of {counted(len(problem.row_names), 'row')}"
        lines = [field("repair", f"shift {size}"), field("norm^2", number_text(found.norm_squared))]
    else:
        lines = [field("repair", "none needed: the model is feasible")]
    lines.append(field("status", found.status + (" once repaired" if moved else "")))
    lines += [*objective_lines(found.objective), proof, field("work", _work(found))]
    if output is not None:
        lines.append(field("written", output))
    if moved:
        lines += _shift_table(problem, found.problem, found.correction, moved, show_all)
    return lines + evidence_lines(found.result.certificate, show_all)


def _shift_table(
    before: Problem,
    after: Problem,
    correction: Mapping[str, Fraction],
    moved: list[str],
    show_all: bool,
) -> list[str]:
    index = {name: i for i, name in enumerate(before.row_names)}
    shown = moved if show_all else moved[:SHOWN_ENTRIES]
    rows = [("row", "shift", "was", "becomes", "")]
    for name in shown:
        shift, i = correction[name], index[name]
        was, becomes = (_range(model.row_lower[i], model.row_upper[i]) for model in (before, after))
        decimal, exact = decimal_text(shift, 9), fraction_text(shift, 30)
        rows.append((name, decimal, was, becomes, "" if exact == decimal else exact))
    if any(row[-1] for row in rows):
        rows[0] = (*rows[0][:4], "exact shift")
    title = "The rows that must give, largest shift first"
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
