"""`exactlp interior`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import crossed_member, members
from exactlp.cli.lines import (
    SHOWN_ENTRIES,
    evidence_lines,
    more_lines,
    nonzero_table,
    proof_line,
    unknown_lines,
)
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import decimal_text, field, table
from exactlp.files.certificates import write_certificate
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.messages import counted
from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from exactlp.analysis.interior import Interior

_LATE: dict[str, object] = {
    "status": "unknown",
    "x": {},
    "always_tight": [],
    "tight_rows": {},
    "tight_columns": {},
    "y": {},
    "crossed": None,
    "reason": TIME_IS_UP,
    "found_by": None,
    "iterations": 0,
}


@click.command("interior")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def interior_command(
    model: options.ModelFile,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Find a strictly feasible point, or what is always tight.

    The point is strictly inside every inequality and bound, except those that are proved tight at
    every feasible point. The objective is ignored.
    """
    require_files([model.path], [certificate_path])
    with answering(as_json, time_limit, _LATE) as (watch, reply):
        problem = model.read()
        from exactlp.analysis.interior import interior

        found = interior(problem, time_limit=watch.remaining, progress=watch.report)
        watch.report("writing the answer")
        if as_json:
            reply.document = _document(found)
        else:
            reply.lines = _lines(problem, found, certificate_path, show_all)
        if found.certificate is None:
            reply.status = NO_PROOF
        elif certificate_path is not None:
            write_certificate(found.certificate, certificate_path)


def _document(found: Interior) -> dict[str, object]:
    keys = (key for key in _LATE if key != "crossed")
    return members(found, keys) | crossed_member(found.certificate)


def _lines(problem: Problem, found: Interior, saved_as: str | None, show_all: bool) -> list[str]:
    proof = found.certificate
    if proof is None:
        return unknown_lines(found.reason)
    work = f"wei, {counted(found.iterations, 'iteration')}"
    if found.found_by != "wei":
        is_direct = found.found_by == "bounds"
        work = "compared the bounds" if is_direct else f"{work}; finished by an auxiliary LP"
    lines = [field("status", found.status), proof_line(saved_as), field("work", work)]
    if isinstance(proof, Farkas | CrossedBounds):
        return lines + evidence_lines(proof, show_all)
    if found.status == "interior":
        return lines + nonzero_table("A point strictly inside every inequality", found.x, show_all)
    return [
        *lines,
        *_tight_lines(problem, found, show_all),
        *nonzero_table("Weighted so, these rows leave none of those any slack", found.y, show_all),
        *nonzero_table("A point strictly inside every other inequality", found.x, show_all),
    ]


def _tight_lines(problem: Problem, found: Interior, show_all: bool) -> list[str]:
    rows = []
    for kind, tight in ("row", found.tight_rows), ("column", found.tight_columns):
        for index, name in enumerate(getattr(problem, f"{kind}_names")):
            if name in tight:
                bound = getattr(problem, f"{kind}_{tight[name]}")[index]
                rows.append((kind, name, f"at its {tight[name]} bound {decimal_text(bound)}"))
    shown = rows if show_all else rows[:SHOWN_ENTRIES]
    title = f"Tight at every feasible point ({len(rows):,})"
    return ["", title, *table(shown), *more_lines(len(rows) - len(shown))]
