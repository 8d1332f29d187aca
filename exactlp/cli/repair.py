"""`exactlp repair`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction
from typing import TYPE_CHECKING

import click

from exactlp.budget import TIME_IS_UP
from exactlp.certificate import CrossedBounds
from exactlp.claims import write_certificate
from exactlp.cli import options
from exactlp.cli.answering import answering, proof_line, unknown_lines
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import (
    SHOWN_ENTRIES,
    decimal_text,
    field,
    fraction_text,
    nonzero_table,
    number_text,
    table,
)
from exactlp.digits import exact_text
from exactlp.formats.fraction_text import all_texts
from exactlp.formats.models import write
from exactlp.methods import METHODS
from exactlp.problem import Problem
from exactlp.rationals import Bound
from exactlp.vector import Vector
from exactlp.wording import counted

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
@click.option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="auto",
    show_default=True,
    help="What solves the model before and after the shift.",
)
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
    options.require_outputs([output, certificate_path], model.path)
    options.require_model_name(output)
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
    proof = found.result.certificate
    return {
        "status": found.status,
        "correction": all_texts(found.correction),
        "norm_squared": None if found.norm_squared is None else exact_text(found.norm_squared),
        "objective": None if found.objective is None else exact_text(found.objective),
        "x": all_texts(found.x),
        "y": all_texts(found.y),
        "ray": all_texts(found.ray),
        "crossed": {proof.kind: proof.name} if isinstance(proof, CrossedBounds) else None,
        "reason": None,
        "shift": {"found_by": found.found_by, "iterations": found.iterations},
        "run": asdict(found.result.run),
        "exact": asdict(found.result.exact),
    }


def _lines(
    problem: Problem, found: Repair, output: str | None, saved_as: str | None, show_all: bool
) -> list[str]:
    if found.result is None:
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
        if isinstance(crossed := found.result.certificate, CrossedBounds):
            return [
                *lines,
                "",
                f"The lower bound of {crossed.kind} {crossed.name} is above its upper bound.",
            ]
        title = (
            "Weighted so, these held rows add up to a demand that no point within the bounds meets"
        )
        return lines + nonzero_table(title, found.y, show_all)
    moved = _largest_first(found.correction)
    if moved:
        size = f"{len(moved):,} of {counted(len(problem.row_names), 'row')}"
        lines = [field("repair", f"shift {size}"), field("norm^2", number_text(found.norm_squared))]
    else:
        lines = [field("repair", "none needed: the model is feasible")]
    lines.append(field("status", found.status + (" once repaired" if moved else "")))
    if found.objective is not None:
        lines.append(field("objective", number_text(found.objective)))
    lines += [proof, field("work", _work(found))]
    if output is not None:
        lines.append(field("written", output))
    if moved:
        lines += _shift_table(problem, found.problem, found.correction, moved, show_all)
    if found.status == "optimal":
        return lines + nonzero_table("Values", found.x, show_all)
    return [
        *lines,
        *nonzero_table("A feasible point", found.x, show_all),
        *nonzero_table("A ray along which the objective improves for ever", found.ray, show_all),
    ]


def _largest_first(correction: Mapping[str, Fraction]) -> list[str]:
    numerators = Vector.of(correction).nonzero_numerators()
    return sorted(numerators, key=lambda name: -abs(numerators[name]))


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
    lines = ["", "The rows that must give, largest shift first", *table(rows)]
    if len(shown) < len(moved):
        lines.append(f"  and {len(moved) - len(shown):,} more; --all shows them")
    return lines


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
