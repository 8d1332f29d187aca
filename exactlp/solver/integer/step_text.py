"""The steps of a proof as text. `docs/reference/integer-certificates.md` specifies it."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from exactlp.trusted.digits import integer_text, ratio_text
from exactlp.trusted.steps import Cut, Exact, NewBound, Terms


def leaf(y: Terms) -> str:
    return f"leaf{_terms(y)}"


def empty(column: int) -> str:
    return f"empty {column}"


def branch(first: NewBound) -> str:
    return f"branch {_bound(first)}"


def tighten(y: Terms, bounds: Iterable[NewBound]) -> str:
    return f"bound{_terms(y)} | {' '.join(map(_bound, bounds))}"


def cut(step: Cut) -> str:
    terms = "".join(f" {j}:{_number(value)}" for j, value in step.terms)
    cases = (
        f"{integer_text(case.cut_weight)} {integer_text(case.split_weight)}{_terms(case.y)}"
        for case in (step.below, step.above)
    )
    split = f"{_terms(step.split)} <= {integer_text(step.at)}"
    return f"cut{terms} >= {_number(step.lower)} |{split} | {' | '.join(cases)}"


def _terms(terms: Terms) -> str:
    try:
        return "".join([f" {index}:{value}" for index, value in terms])
    except ValueError:  # Python refuses to print a very long integer
        return "".join([f" {index}:{integer_text(value)}" for index, value in terms])


def _bound(bound: NewBound) -> str:
    return f"{bound.column}{'<=' if bound.side == 'upper' else '>='}{_number(bound.value)}"


def _number(value: Fraction | Exact) -> str:
    return ratio_text(value.numerator, value.denominator)
