"""VIPR 1.0: Cheung, Gleixner and Steffy, "Verifying integer programming results" (2017)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from exactlp.files.export.statement import Statement
from exactlp.model.constraints import Terms
from exactlp.trusted.certificates import Certificate, Optimal
from exactlp.trusted.digits import exact_text
from exactlp.trusted.errors import InputError

_RELATIONS = {"≥": "G", "≤": "L", "=": "E"}


def _vector(entries: Mapping[int, Fraction]) -> str:
    pairs = [f"{index} {exact_text(value)}" for index, value in entries.items() if value]
    return " ".join([str(len(pairs)), *pairs])


def _terms(statement: Statement, terms: Terms) -> str:
    return _vector({statement.order[name]: value for name, value in terms.items()})


def lines(statement: Statement, certificate: Certificate) -> Iterator[str]:
    if certificate.status not in _DERIVATIONS:
        raise InputError("the model is unbounded, which VIPR cannot state; export .smt2 or .v")
    problem, constraints = statement.problem, statement.constraints
    yield f"% Written by exactlp: the model is {certificate.status}."
    yield from (f"% {line}" for line in statement.renamings())
    if problem.constant and certificate.status == "optimal":
        yield f"% VIPR has no objective constant: add {exact_text(problem.constant)} to the value."
    yield f"VER 1.0\nVAR {len(statement.symbols)}"
    yield from statement.symbols.values()
    yield f"INT 0\nOBJ {problem.sense}\n{_terms(statement, statement.cost)}"
    yield f"CON {len(constraints) or 1} {len(statement.bound_sides)}"
    for c, label in statement.labels.items():
        yield f"{label} {_RELATIONS[c.relation]} {exact_text(c.bound)} {_terms(statement, c.terms)}"
    if not constraints:  # viprchk wants at least one
        yield "trivial G 0 0"
    yield from _DERIVATIONS[certificate.status](statement, certificate)


def _infeasible(statement: Statement, certificate: Certificate) -> Iterator[str]:
    weights = statement.multipliers(certificate)
    margin = sum(weight * statement.constraints[k].bound for k, weight in weights.items())
    scaled = {k: weight / margin for k, weight in weights.items()}
    yield f"RTP infeas\nSOL 0\nDER 1\ncontradiction G 1 0 {{ lin {_vector(scaled)} }} -1"


def _optimal(statement: Statement, certificate: Optimal) -> Iterator[str]:
    problem, weights = statement.problem, statement.multipliers(certificate)
    value, relation = exact_text(certificate.objective - problem.constant), "G"
    if problem.sense == "max":
        weights, relation = {k: -weight for k, weight in weights.items()}, "L"
    yield f"RTP range {value} {value}"
    yield f"SOL 1\nbest {_vector(dict(enumerate(statement.in_order(certificate.x))))}"
    yield f"DER 1\nbound {relation} {value} OBJ {{ lin {_vector(weights)} }} -1"


_DERIVATIONS: dict[str, Callable[[Statement, Any], Iterator[str]]] = {
    "optimal": _optimal,
    "infeasible": _infeasible,
}
