"""`exactlp sensitivity`."""

from __future__ import annotations

import textwrap
from fractions import Fraction
from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import members
from exactlp.cli.lines import SHOWN_ENTRIES, more_lines, objective_lines, proof_line, unknown_lines
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import decimal_text, field, table
from exactlp.files.certificates import write_certificate
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.digits import exact_text

if TYPE_CHECKING:
    from exactlp.analysis.sensitivity import Sensitivity

_KEYS = ("status", "objective", "rows", "columns", "notes", "reason")


@click.command("sensitivity")
@click.option("--row", "rows", multiple=True, metavar="NAME", help="Report this row; repeatable.")
@click.option("--column", "columns", multiple=True, metavar="NAME", help="Report this column.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def sensitivity_command(
    model: options.ModelFile,
    rows: tuple[str, ...],
    columns: tuple[str, ...],
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Give exact shadow prices, reduced costs and ranges."""
    require_files([model.path], [certificate_path])
    late: dict[str, object] = dict(
        zip(_KEYS, ("unknown", None, {}, {}, [], TIME_IS_UP), strict=True)
    )
    with answering(as_json, time_limit, late) as (watch, reply):
        problem = model.read()
        from exactlp.analysis.sensitivity import sensitivity

        hidden = 0
        if not rows and not columns:  # what will not be shown is not worked out
            most = None if show_all or as_json else SHOWN_ENTRIES
            rows, columns = problem.row_names[:most], problem.column_names[:most]
            hidden = len(problem.row_names) + len(problem.cost) - len(rows) - len(columns)
        found = sensitivity(
            problem, rows=rows, columns=columns, time_limit=watch.remaining, progress=watch.report
        )
        is_unfinished = found.reason is not None and found.status in ("optimal", "unknown")
        reply.status = NO_PROOF if is_unfinished else 0
        if as_json:
            reply.document = members(found, _KEYS)
        else:
            reply.lines = _lines(found, certificate_path, hidden)
        if certificate_path is not None and found.result.certificate is not None:
            write_certificate(found.result.certificate, certificate_path)


def _lines(found: Sensitivity, saved_as: str | None, hidden: int) -> list[str]:
    if found.status == "unknown":
        return unknown_lines(found.reason)
    lines = [field("status", found.status), *objective_lines(found.objective), proof_line(saved_as)]
    if found.reason is not None:
        return [*lines, field("ranges", f"none: {found.reason}")]
    rows = [
        (
            name,
            row.place,
            *map(_cell, (row.activity, row.shadow_price, row.rhs)),
            _range(row.rhs_range),
        )
        for name, row in found.rows.items()
    ]
    columns = [
        (name, c.place, *map(_cell, (c.value, c.reduced_cost, c.cost)), _range(c.cost_range))
        for name, c in found.columns.items()
    ]
    if rows:
        head = ("row", "place", "activity", "shadow price", "rhs", "rhs range")
        lines += ["", *table([head, *rows])]
    if columns:
        head = ("column", "place", "value", "reduced cost", "cost", "cost range")
        lines += ["", *table([head, *columns])]
    lines += more_lines(hidden, "more rows and columns")
    for note in found.notes:
        lines += ["", *textwrap.wrap(note, 96)]
    return lines


def _cell(value: Fraction | None, infinite: str = "") -> str:
    """Exact while that is short; --json is always exact."""
    if value is None:
        return infinite
    decimal = decimal_text(value, 9)
    is_short = max(abs(value.numerator), value.denominator) < 10**6
    return exact_text(value) if decimal[0] == "~" and is_short else decimal


def _range(ends: tuple[Fraction | None, Fraction | None]) -> str:
    return f"{_cell(ends[0], '-inf')} to {_cell(ends[1], 'inf')}"
