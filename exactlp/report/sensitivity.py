"""The report of `sensitivity`."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice

from exactlp.analysis.sensitivity_answer import Sensitivity
from exactlp.report.documents import members
from exactlp.report.lines import (
    SHOWN_ENTRIES,
    more_lines,
    objective_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.near_miss import note_lines
from exactlp.report.numbers import short_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.messages import counted

_KEYS = ("status", "objective", "rows", "columns", "notes", "reason")
_ROW_HEAD = ("row", "place", "activity", "shadow price", "rhs", "rhs range")
_COLUMN_HEAD = ("column", "place", "value", "reduced cost", "cost", "cost range")


def document(found: Sensitivity, _options: Options) -> dict[str, object]:
    return members(found, (*_KEYS, "unchecked_rows", "unchecked_columns", "fixed_columns"))


def lines(found: Sensitivity, options: Options) -> list[str]:
    if found.status == "unknown":
        return unknown_lines(found.reason)
    is_partial = bool(found.unchecked_rows or found.unchecked_columns)
    lines = [field("status", found.status), *objective_lines(found.objective)]
    lines.append(proof_line(options.saved_as, is_partial))
    if found.reason is not None:
        return [*lines, field("ranges", f"none: {found.reason}"), *note_lines(found.notes)]
    if found.fixed_columns:
        held = counted(len(found.fixed_columns), "integer column")
        lines.append(
            field("fixed", f"{held}, at the optimum; the figures hold only for that choice")
        )
    if is_partial:
        size = counted(len(found.unchecked_rows), "row")
        size += f" and {counted(len(found.unchecked_columns), 'column')}"
        lines.append(field("unchecked", f"the figures of {size}; --check-all checks them"))
    most = None if options.show_all else SHOWN_ENTRIES
    rows = [
        (name, r.place, *map(_cell, (r.activity, r.shadow_price, r.rhs)), _range(r.rhs_range))
        for name, r in islice(found.rows.items(), most)
    ]
    columns = [
        (name, c.place, *map(_cell, (c.value, c.reduced_cost, c.cost)), _range(c.cost_range))
        for name, c in islice(found.columns.items(), most)
    ]
    lines += _table(_ROW_HEAD, rows, set(found.unchecked_rows))
    lines += _table(_COLUMN_HEAD, columns, set(found.unchecked_columns))
    hidden = options.left_out + len(found.rows) + len(found.columns) - len(rows) - len(columns)
    lines += more_lines(hidden, "more rows and columns")
    for note in found.notes:
        lines += ["", *textwrap.wrap(note, 96)]
    return lines


def _table(head: Sequence[str], rows: Sequence[Sequence[str]], unchecked: set[str]) -> list[str]:
    marked = [(*row, "unchecked" if row[0] in unchecked else "") for row in rows]
    return ["", *table([(*head, ""), *marked])] if rows else []


def _cell(value: Fraction | None, infinite: str = "") -> str:
    return infinite if value is None else short_text(value, 9)


def _range(ends: tuple[Fraction | None, Fraction | None]) -> str:
    return f"{_cell(ends[0], '-inf')} to {_cell(ends[1], 'inf')}"
