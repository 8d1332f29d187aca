"""Sums and relations as one line of algebra."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from exactlp.trusted.digits import exact_text, rounded_text
from exactlp.trusted.implication import FALSE, Comparison


def number_text(value: Fraction) -> str:
    """Exact: a decimal for tenths, hundredths and so on, or where that is the shorter."""
    decimal, is_exact = rounded_text(value.numerator, value.denominator, 17)
    fraction = exact_text(value)
    is_natural = value.denominator % 5 == 0 or len(decimal) < len(fraction)
    return decimal if is_exact and value.denominator > 1 and is_natural else fraction


def sum_text(terms: Iterable[tuple[Fraction, str]], most: int | None = None) -> str:
    """Each term is a coefficient and what it multiplies, which is "" for a constant."""
    listed = [(a, factor) for a, factor in terms if a]
    parts = []
    for a, factor in listed[:most]:
        size = "" if abs(a) == 1 and factor else number_text(abs(a))
        parts.append(f"{'-' if a < 0 else '+'} {f'{size} {factor}'.strip()}")
    if len(parts) < len(listed):
        parts.append(f"+ ({len(listed) - len(parts):,} more)")
    text = " ".join(parts)
    return "-" + text[2:] if text.startswith("-") else text[2:] or "0"


def comparison_text(relation: Comparison, most: int | None = None) -> str:
    if relation[1:] == FALSE[1:]:
        return "false"
    left = sum_text(((a, name) for name, a in relation.terms.items()), most)
    return f"{left} {relation.sign} {number_text(relation.bound)}"
