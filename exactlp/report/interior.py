"""The report of `interior`."""

from __future__ import annotations

from exactlp.analysis.interior_answer import Interior
from exactlp.report.documents import crossed_member, members
from exactlp.report.lines import (
    SHOWN_ENTRIES,
    evidence_lines,
    more_lines,
    nonzero_table,
    proof_line,
    unknown_lines,
)
from exactlp.report.numbers import decimal_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.messages import counted


def document(found: Interior, _options: Options) -> dict[str, object]:
    return {
        **members(found, ("status", "x", "always_tight", "tight_rows", "tight_columns", "y")),
        **members(found, ("reason", "found_by", "iterations")),
        **crossed_member(found.certificate),
    }


def lines(found: Interior, options: Options) -> list[str]:
    proof, show_all = found.certificate, options.show_all
    if proof is None:
        return unknown_lines(found.reason)
    work = f"wei, {counted(found.iterations, 'iteration')}"
    if found.found_by != "wei":
        is_direct = found.found_by == "bounds"
        work = "compared the bounds" if is_direct else f"{work}; finished by an auxiliary LP"
    lines = [field("status", found.status), proof_line(options.saved_as), field("work", work)]
    if found.status == "infeasible":
        return lines + evidence_lines(proof, show_all)
    if found.status == "interior":
        return lines + nonzero_table("A point strictly inside every inequality", found.x, show_all)
    return [
        *lines,
        *_tight_lines(found, show_all),
        *nonzero_table("This weighted sum of rows shows that they are tight", found.y, show_all),
        *nonzero_table("A point strictly inside every other inequality", found.x, show_all),
    ]


def _tight_lines(found: Interior, show_all: bool) -> list[str]:
    problem, rows = found._problem, []
    for kind, tight in ("row", found.tight_rows), ("column", found.tight_columns):
        for index, name in enumerate(getattr(problem, f"{kind}_names")):
            if name in tight:
                bound = getattr(problem, f"{kind}_{tight[name]}")[index]
                rows.append((kind, name, f"at its {tight[name]} bound {decimal_text(bound)}"))
    shown = rows if show_all else rows[:SHOWN_ENTRIES]
    title = f"Tight at every feasible point ({len(rows):,})"
    return ["", title, *table(shown), *more_lines(len(rows) - len(shown))]
