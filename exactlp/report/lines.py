"""The lines that several reports share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from exactlp.report.numbers import decimal_text, fraction_text, number_text
from exactlp.report.text import field, table
from exactlp.trusted.certificates import (
    CrossedBounds,
    Farkas,
    Optimal,
    Proof,
    Unbounded,
)
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal, IntegerUnbounded
from exactlp.trusted.vector import Vector

SHOWN_ENTRIES = 40


def unknown_lines(reason: str | None) -> list[str]:
    return [field("status", "unknown"), field("proof", f"none: {reason}")]


def proof_line(saved_as: str | None, is_partial: bool = False) -> str:
    saved = f", and written to {saved_as}" if saved_as else ""
    limit = "; it does not cover what is marked unchecked" if is_partial else ""
    return field("proof", f"checked in exact arithmetic{saved}{limit}")


def objective_lines(objective: Fraction | None) -> list[str]:
    return [] if objective is None else [field("objective", number_text(objective))]


def more_lines(hidden: int, what: str = "more") -> list[str]:
    return [f"  and {hidden:,} {what}; --all shows them"] if hidden else []


def nonzero_table(title: str, values: Mapping[str, Fraction], show_all: bool) -> list[str]:
    names = list(Vector.of(values).ratios())
    if not names:
        return ["", f"{title}: all zero"]
    rows = []
    for name in names if show_all else names[:SHOWN_ENTRIES]:
        value = values[name]
        decimal, exact = decimal_text(value), fraction_text(value)
        rows.append((name, decimal, "" if exact == decimal else exact))
    head = f"{title} ({len(names):,} of {len(values):,} nonzero)"
    return ["", head, *table(rows), *more_lines(len(names) - len(rows))]


def evidence_lines(certificate: Proof, show_all: bool) -> list[str]:
    return _EVIDENCE[type(certificate)](certificate, show_all)


def farkas_lines(proof: Farkas, show_all: bool, rows: str = "rows") -> list[str]:
    title = f"No point within the bounds meets this weighted sum of {rows}"
    return nonzero_table(title, proof.y, show_all)


def _crossed_lines(proof: CrossedBounds, _show_all: bool) -> list[str]:
    return ["", f"The lower bound of {proof.kind} {proof.name} is above its upper bound."]


def _optimal_lines(proof: Optimal | IntegerOptimal, show_all: bool) -> list[str]:
    return nonzero_table("Values", proof.x, show_all)


def _integer_infeasible_lines(_proof: IntegerInfeasible, _show_all: bool) -> list[str]:
    return ["", "No point that is whole in each integer variable meets the rows and bounds."]


def _unbounded_lines(proof: Unbounded | IntegerUnbounded, show_all: bool) -> list[str]:
    return [
        *nonzero_table("A feasible point", proof.x, show_all),
        *nonzero_table("A ray along which the objective improves for ever", proof.ray, show_all),
    ]


_EVIDENCE: dict[type[Proof], Callable[[Any, bool], list[str]]] = {
    CrossedBounds: _crossed_lines,
    Farkas: farkas_lines,
    IntegerInfeasible: _integer_infeasible_lines,
    IntegerOptimal: _optimal_lines,
    IntegerUnbounded: _unbounded_lines,
    Optimal: _optimal_lines,
    Unbounded: _unbounded_lines,
}
