"""VIPR 1.0: Cheung, Gleixner and Steffy, "Verifying integer programming results" (2017)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction

from exactlp.files.export.statement import Statement
from exactlp.trusted.certificates import Certificate, Optimal, Unbounded
from exactlp.trusted.digits import exact_text
from exactlp.trusted.errors import InputError


def _vector(entries: Mapping[int, Fraction]) -> str:
    pairs = [f"{index} {exact_text(value)}" for index, value in entries.items() if value]
    return " ".join([str(len(pairs)), *pairs])


def lines(statement: Statement, certificate: Certificate) -> Iterator[str]:
    if isinstance(certificate, Unbounded):
        raise InputError("the model is unbounded, which VIPR cannot state; export .smt2 or .v")
    problem, constraints = statement.problem, statement.constraints
    yield f"% Written by exactlp: the model is {certificate.status}."
    yield from (f"% {line}" for line in statement.renamings())
    is_optimal = isinstance(certificate, Optimal)
    if problem.constant and is_optimal:
        yield f"% VIPR has no objective constant: add {exact_text(problem.constant)} to the value."
    yield f"VER 1.0\nVAR {len(statement.variables)}"
    yield from statement.variables
    yield f"INT 0\nOBJ {problem.sense}\n{_vector(statement.objective)}"
    yield f"CON {len(constraints) or 1} {statement.bound_count}"
    for constraint in constraints:
        head = f"{constraint.label} {constraint.relation} {exact_text(constraint.bound)}"
        yield f"{head} {_vector(constraint.terms)}"
    if not constraints:  # viprchk wants at least one
        yield "trivial G 0 0"
    weights = statement.multipliers(certificate)
    if not isinstance(certificate, Optimal):
        margin = sum(weight * constraints[k].bound for k, weight in weights.items())
        scaled = {k: weight / margin for k, weight in weights.items()}
        yield f"RTP infeas\nSOL 0\nDER 1\ncontradiction G 1 0 {{ lin {_vector(scaled)} }} -1"
        return
    value, relation = exact_text(certificate.objective - problem.constant), "G"
    if problem.sense == "max":
        weights, relation = {k: -weight for k, weight in weights.items()}, "L"
    yield f"RTP range {value} {value}"
    yield f"SOL 1\nbest {_vector(dict(enumerate(statement.point(certificate))))}"
    yield f"DER 1\nbound {relation} {value} OBJ {{ lin {_vector(weights)} }} -1"
