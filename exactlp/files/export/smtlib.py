"""SMT-LIB 2. The script denies the theorem, so the answer `unsat` proves it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from exactlp.files.export.statement import Statement
from exactlp.trusted.certificates import Certificate, Optimal, Unbounded
from exactlp.trusted.digits import integer_text
from exactlp.trusted.numbers import ZERO

_RELATIONS = {"G": ">=", "L": "<=", "E": "="}


def _number(value: Fraction) -> str:
    text = f"{integer_text(abs(value.numerator))}.0"
    if value.denominator != 1:
        text = f"(/ {text} {integer_text(value.denominator)}.0)"
    return f"(- {text})" if value < 0 else text


def _sum(terms: Mapping[int, Fraction], names: Sequence[str], constant: Fraction = ZERO) -> str:
    parts = [names[j] if a == 1 else f"(* {_number(a)} {names[j]})" for j, a in terms.items()]
    if constant or not parts:
        parts.append(_number(constant))
    return parts[0] if len(parts) == 1 else f"(+ {' '.join(parts)})"


def _call(function: str, arguments: Sequence[str]) -> str:
    return f"({function} {' '.join(arguments)})" if arguments else function


def lines(statement: Statement, certificate: Certificate) -> Iterator[str]:
    problem, names = statement.problem, statement.variables
    parameters = " ".join(f"({name} Real)" for name in names)
    yield f"; Written by exactlp. The answer unsat proves that the model is {certificate.status}."
    yield from (f"; {line}" for line in statement.renamings())
    yield f"(set-logic QF_LRA)\n(define-fun feasible ({parameters}) Bool (and true"
    for c in statement.constraints:
        yield f"  ({_RELATIONS[c.relation]} {_sum(c.terms, names)} {_number(c.bound)}) ; {c.label}"
    yield "  true))"
    if not isinstance(certificate, Optimal | Unbounded):
        yield from (f"(declare-const {name} Real)" for name in names)
        yield f"(assert {_call('feasible', names)})\n(check-sat)"
        return
    objective = _sum(statement.objective, names, problem.constant)
    yield f"(define-fun objective ({parameters}) Real\n  {objective})"
    better = "<" if problem.sense == "min" else ">"
    point = list(map(_number, statement.point(certificate)))
    if isinstance(certificate, Optimal):
        yield f"(define-fun optimum () Real {_number(certificate.objective)})"
        yield from (f"(declare-const {name} Real)" for name in names)
        yield "; Our point is infeasible, or has another value, or some feasible point is better."
        yield f"(assert (or\n  (not {_call('feasible', point)})"
        yield f"  (not (= {_call('objective', point)} optimum))"
        yield f"  (and {_call('feasible', names)} ({better} {_call('objective', names)} optimum))))"
    else:
        ray = map(_number, statement.point(certificate, "ray"))
        moved = [f"(+ {start} (* {step} t))" for start, step in zip(point, ray, strict=True)]
        yield "; Some point of our half-line is infeasible, or fails to improve on its start."
        yield "; The objective is linear, so if it improves at all it improves without end."
        yield "(declare-const t Real)\n(assert (> t 0.0))"
        yield f"(assert (or\n  (not {_call('feasible', moved)})"
        yield f"  (not ({better} {_call('objective', moved)} {_call('objective', point)}))))"
    yield "(check-sat)"
