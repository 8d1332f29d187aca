"""Names, numbers, sums and data as Lean source text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from exactlp.files.lean.data import Quotient, Variant
from exactlp.trusted.digits import ratio_text
from exactlp.trusted.steps import Branch, Empty, Leaf, NewBound, Step, Steps, Tighten

# A variable of such a name would hide what an exported statement means by it.
_IN_USE = {"_", "Rat", "True", "Whole", "feasible", "objective", "premises", "goal", "target"}


@cache
def keywords() -> frozenset[str]:
    return frozenset(Path(__file__).with_name("keywords.txt").read_text().split())


def escaped(name: str) -> str:
    """One line of visible text that cannot end «». No two names give the same."""
    return "".join(c if c.isprintable() and c not in "«»#" else f"#{ord(c):X}#" for c in name)


def identifier(name: str) -> str:
    if name in _IN_USE:
        return f"«{name}#»"
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) and name not in keywords():
        return name
    return f"«{escaped(name)}»"


def number(value: Fraction | Quotient) -> str:
    size = ratio_text(abs(value.numerator), value.denominator)
    if value.numerator >= 0:
        return size
    return f"-{size}" if value.denominator == 1 else f"-({size})"


def signed_sum(terms: Iterable[tuple[Fraction, str]]) -> str:
    """Each term is a coefficient and a product of variables, which is "" for a constant."""
    text = ""
    for coefficient, product in terms:
        if text:
            text += " - " if coefficient < 0 else " + "
            coefficient = abs(coefficient)
        if product and abs(coefficient) == 1:
            text += "-" * (coefficient < 0) + product
        else:
            text += number(coefficient) + (product and f" * {product}")
    return text or "(0 : Rat)"


def term(value: Any, depth: int = 0) -> str:
    """A value of `data.py`. Members of the outer structure and of its lists get a line each."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(value)
    if isinstance(value, Fraction | Quotient):
        return number(value)
    if isinstance(value, Variant):
        gap = "\n  " if depth == 0 else " "
        return gap.join([f".{value.name}", *(_argument(f, depth + 2) for f in value.fields)])
    if isinstance(value, Steps):
        return "ExactLP.Steps.of [" + ",".join(f"\n    {term(_step(s), 2)}" for s in value) + "]"
    gap = ",\n" + "  " * (depth + 1) if depth < 1 + isinstance(value, list) else ", "
    members = gap.join(term(member, depth + 1) for member in value)
    return f"[{members}]" if isinstance(value, list) else f"⟨{members}⟩"


def _argument(value: Any, depth: int) -> str:
    text = term(value, depth)
    return text if isinstance(value, list | tuple) or text.isalnum() else f"({text})"


def _step(step: Step) -> Variant:
    if isinstance(step, Leaf):
        return Variant("leaf", (_form(step.y),))
    if isinstance(step, Empty):
        return Variant("empty", (step.column,))
    if isinstance(step, Branch):
        return Variant("branch", (_bound(step.first),))
    if isinstance(step, Tighten):
        return Variant("bound", (_form(step.y), list(map(_bound, step.bounds))))
    cases = [(s, t, _form(y)) for s, t, y in (step.below, step.above)]
    row = _form(step.terms), Fraction(step.lower)
    return Variant("cut", (*row, _form(step.split), Fraction(step.at), *cases))


def _form(terms: Iterable[tuple[int, int | Fraction]]) -> list[tuple[int, Fraction]]:
    return [(index, Fraction(value)) for index, value in terms]


def _bound(bound: NewBound) -> tuple[int, bool, Fraction]:
    return bound.column, bound.side == "lower", Fraction(bound.value)
