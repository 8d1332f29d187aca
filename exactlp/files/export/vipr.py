"""VIPR 1.0: Cheung, Gleixner and Steffy, "Verifying integer programming results" (2017)."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from typing import Any

from exactlp.files.export.statement import Statement
from exactlp.files.export.vipr_facts import Derivations, vector_text
from exactlp.files.export.vipr_tree import derive
from exactlp.model.constraints import Terms
from exactlp.trusted.certificates import Certificate, Optimal
from exactlp.trusted.digits import exact_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.integer_certificates import (
    IntegerCertificate,
    IntegerInfeasible,
    IntegerOptimal,
)

_RELATIONS = {"≥": "G", "≤": "L", "=": "E"}
_HELD_IN_MEMORY = 2**24


def _terms(statement: Statement, terms: Terms) -> str:
    return vector_text({statement.order[name]: value for name, value in terms.items()})


def lines(statement: Statement, certificate: Certificate | IntegerCertificate) -> Iterator[str]:
    if certificate.status not in _DERIVATIONS:
        others = ".smt2" if statement.integers else ".smt2 or .v"
        raise InputError(f"the model is unbounded, which VIPR cannot state; export {others}")
    problem, constraints = statement.problem, statement.constraints
    yield f"% Written by exactlp: the model is {certificate.status}."
    yield from (f"% {line}" for line in statement.renamings())
    if problem.constant and certificate.status == "optimal":
        yield f"% VIPR has no objective constant: add {exact_text(problem.constant)} to the value."
    yield f"VER 1.0\nVAR {len(statement.symbols)}"
    yield from statement.symbols.values()
    yield f"INT {len(statement.integers)}"
    yield from (str(statement.order[name]) for name in statement.integers)
    yield f"OBJ {problem.sense}\n{_terms(statement, statement.cost)}"
    yield f"CON {len(constraints) or 1} {len(statement.bound_sides)}"
    for c, label in statement.labels.items():
        yield f"{label} {_RELATIONS[c.relation]} {exact_text(c.bound)} {_terms(statement, c.terms)}"
    if not constraints:  # viprchk wants at least one
        yield "trivial G 0 0"
    if isinstance(certificate, IntegerOptimal | IntegerInfeasible):
        yield from _tree(statement, certificate)
    else:
        yield from _DERIVATIONS[certificate.status](statement, certificate)


def _tree(statement: Statement, certificate: IntegerOptimal | IntegerInfeasible) -> Iterator[str]:
    optimum = None
    if isinstance(certificate, IntegerOptimal):
        optimum = certificate.objective
        yield from _attained(statement, certificate)
    else:
        yield "RTP infeas\nSOL 0"
    with tempfile.SpooledTemporaryFile(_HELD_IN_MEMORY, "w+", encoding="ascii") as file:
        derivations = Derivations(len(statement.constraints) or 1, file)
        derive(statement, certificate.tree, optimum, derivations)
        yield f"DER {derivations.count}"
        file.seek(0)
        yield from (line.rstrip("\n") for line in file)


def _attained(statement: Statement, certificate: Optimal | IntegerOptimal) -> Iterator[str]:
    value = exact_text(certificate.objective - statement.problem.constant)
    yield f"RTP range {value} {value}"
    yield f"SOL 1\nbest {vector_text(dict(enumerate(statement.in_order(certificate.x))))}"


def _infeasible(statement: Statement, certificate: Certificate) -> Iterator[str]:
    weights = statement.multipliers(certificate)
    margin = sum(weight * statement.constraints[k].bound for k, weight in weights.items())
    scaled = {k: weight / margin for k, weight in weights.items()}
    yield f"RTP infeas\nSOL 0\nDER 1\ncontradiction G 1 0 {{ lin {vector_text(scaled)} }} -1"


def _optimal(statement: Statement, certificate: Optimal) -> Iterator[str]:
    problem, weights = statement.problem, statement.multipliers(certificate)
    value, relation = exact_text(certificate.objective - problem.constant), "G"
    if problem.sense == "max":
        weights, relation = {k: -weight for k, weight in weights.items()}, "L"
    yield from _attained(statement, certificate)
    yield f"DER 1\nbound {relation} {value} OBJ {{ lin {vector_text(weights)} }} -1"


_DERIVATIONS: dict[str, Callable[[Statement, Any], Iterator[str]]] = {
    "optimal": _optimal,
    "infeasible": _infeasible,
}
