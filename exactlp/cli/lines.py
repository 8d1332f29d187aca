"""The lines in which several commands tell a person what was proved."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from exactlp.cli.terminal import decimal_text, field, fraction_text, number_text, table
from exactlp.trusted.certificates import Certificate, CrossedBounds, Farkas, Optimal
from exactlp.trusted.vector import Vector

SHOWN_ENTRIES = 40


def unknown_lines(reason: str | None) -> list[str]:
    return [field("status", "unknown"), field("proof", f"none: {reason}")]


def proof_line(saved_as: str | None) -> str:
    saved = f", and written to {saved_as}" if saved_as else ""
    return field("proof", f"checked in exact arithmetic{saved}")


def objective_lines(objective: Fraction | None) -> list[str]:
    return [] if objective is None else [field("objective", number_text(objective))]


def more_lines(hidden: int, what: str = "more") -> list[str]:
    return [f"  and {hidden:,} {what}; --all shows them"] if hidden else []


def evidence_lines(certificate: Certificate, show_all: bool, rows: str = "rows") -> list[str]:
    if isinstance(certificate, CrossedBounds):
        owner = f"{certificate.kind} {certificate.name}"
        return ["", f"The lower bound of {owner} is above its upper bound."]
    if isinstance(certificate, Farkas):
        demand = "a demand that no point within the bounds meets"
        return nonzero_table(
            f"Weighted so, these {rows} add up to {demand}", certificate.y, show_all
        )
    if isinstance(certificate, Optimal):
        return nonzero_table("Values", certificate.x, show_all)
    ray = "A ray along which the objective improves for ever"
    return [
        *nonzero_table("A feasible point", certificate.x, show_all),
        *nonzero_table(ray, certificate.ray, show_all),
    ]


def nonzero_table(title: str, values: Mapping[str, Fraction], show_all: bool) -> list[str]:
    names = list(Vector.of(values).nonzero_numerators())
    if not names:
        return ["", f"{title}: all zero"]
    rows = []
    for name in names if show_all else names[:SHOWN_ENTRIES]:
        value = values[name]
        decimal, exact = decimal_text(value), fraction_text(value)
        rows.append((name, decimal, "" if exact == decimal else exact))
    head = f"{title} ({len(names):,} of {len(values):,} nonzero)"
    return ["", head, *table(rows), *more_lines(len(names) - len(rows))]
