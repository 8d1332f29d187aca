"""SMT-LIB 2. The script denies the theorem, so the answer `unsat` proves it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactlp.files.export.statement import Statement
from exactlp.model.constraints import Terms
from exactlp.trusted.certificates import Certificate, Optimal, Unbounded
from exactlp.trusted.digits import integer_text
from exactlp.trusted.integer_certificates import IntegerCertificate
from exactlp.trusted.numbers import ZERO

_RELATIONS = {"≥": ">=", "≤": "<=", "=": "="}
_BETTER = {"min": "<", "max": ">"}


def number(value: Fraction) -> str:
    text = f"{integer_text(abs(value.numerator))}.0"
    if value.denominator != 1:
        text = f"(/ {text} {integer_text(value.denominator)}.0)"
    return f"(- {text})" if value < 0 else text


def linear(terms: Terms, names: Mapping[str, str], constant: Fraction = ZERO) -> str:
    parts = [names[v] if a == 1 else f"(* {number(a)} {names[v]})" for v, a in terms.items()]
    if constant or not parts:
        parts.append(number(constant))
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"


def call(function: str, arguments: Sequence[str]) -> str:
    return f"({function} {' '.join(arguments)})" if arguments else function


def lines(statement: Statement, certificate: Certificate | IntegerCertificate) -> Iterator[str]:
    yield f"; Written by exactlp. The answer unsat proves that the model is {certificate.status}."
    yield from (f"; {line}" for line in statement.renamings())
    integers = [statement.symbols[name] for name in statement.integers]
    yield f"(set-logic {'QF_LIRA' if integers else 'QF_LRA'})"
    if integers:
        whole = " ".join(f"(is_int {name})" for name in integers)
        yield f"(define-fun integral ({_parameters(statement)}) Bool (and true {whole}))"
    yield f"(define-fun feasible ({_parameters(statement)}) Bool (and true"
    for c, label in statement.labels.items():
        left = linear(c.terms, statement.symbols)
        yield f"  ({_RELATIONS[c.relation]} {left} {number(c.bound)}) ; {label}"
    yield "  true))"
    yield from _DENIALS[certificate.status](statement, certificate)
    yield "(check-sat)"


def _parameters(statement: Statement) -> str:
    return " ".join(f"({name} Real)" for name in statement.symbols.values())


def _objective(statement: Statement) -> str:
    body = linear(statement.cost, statement.symbols, statement.problem.constant)
    return f"(define-fun objective ({_parameters(statement)}) Real\n  {body})"


def _unknowns(statement: Statement) -> tuple[list[str], list[str]]:
    """The declarations of a point, and its coordinates as reals."""
    declarations, values = [], []
    for name, symbol in statement.symbols.items():
        is_integer = name in statement.problem.integer_columns
        declarations.append(f"(declare-const {symbol} {'Int' if is_integer else 'Real'})")
        values.append(f"(to_real {symbol})" if is_integer else symbol)
    return declarations, values


def _not_integral(statement: Statement, *vectors: list[str]) -> Iterator[str]:
    if statement.integers:
        yield from (f"  (not {call('integral', vector)})" for vector in vectors)


def _infeasible(statement: Statement, _certificate: Certificate) -> Iterator[str]:
    declarations, names = _unknowns(statement)
    yield from declarations
    yield f"(assert {call('feasible', names)})"


def _optimal(statement: Statement, certificate: Optimal) -> Iterator[str]:
    (declarations, names), better = _unknowns(statement), _BETTER[statement.problem.sense]
    point = list(map(number, statement.in_order(certificate.x)))
    yield _objective(statement)
    yield f"(define-fun optimum () Real {number(certificate.objective)})"
    yield from declarations
    yield "; Our point is infeasible, or has another value, or some feasible point is better."
    yield f"(assert (or\n  (not {call('feasible', point)})"
    yield from _not_integral(statement, point)
    yield f"  (not (= {call('objective', point)} optimum))"
    yield f"  (and {call('feasible', names)} ({better} {call('objective', names)} optimum))))"


def _unbounded(statement: Statement, certificate: Unbounded) -> Iterator[str]:
    better = _BETTER[statement.problem.sense]
    point = list(map(number, statement.in_order(certificate.x)))
    ray = list(map(number, statement.in_order(certificate.ray)))
    moved = [f"(+ {start} (* {step} t))" for start, step in zip(point, ray, strict=True)]
    yield _objective(statement)
    yield "; Some point of our half-line is infeasible, or fails to improve on its start."
    yield "; The objective is linear, so if it improves at all it improves without end."
    if statement.integers:
        yield "; Or its start or its direction is not integral. If both are, each whole t will do."
    yield "(declare-const t Real)\n(assert (> t 0.0))"
    yield f"(assert (or\n  (not {call('feasible', moved)})"
    yield from _not_integral(statement, point, ray)
    yield f"  (not ({better} {call('objective', moved)} {call('objective', point)}))))"


_DENIALS: dict[str, Callable[[Statement, Any], Iterator[str]]] = {
    "optimal": _optimal,
    "infeasible": _infeasible,
    "unbounded": _unbounded,
}
