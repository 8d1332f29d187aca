"""A claim's verdict in SMT-LIB 2. The script denies it, so the answer `unsat` proves it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from exactlp.files.export.smtlib import call, linear, number
from exactlp.files.export.statement import Statement, inert
from exactlp.model.weighted_sums import VERDICTS, Part, parts_of, refuted, total, variables_only
from exactlp.trusted.claims.implication import ImplicationProof, Refutation
from exactlp.trusted.implication import Implication


def lines(claim: Implication, proof: ImplicationProof) -> Iterator[str]:
    statement = Statement(variables_only(claim))
    symbols = statement.symbols
    yield f"; Written by exactlp. The answer unsat proves that {VERDICTS[proof.status]}."
    yield from (f"; {line}" for line in statement.renamings())
    yield f"(set-logic {'QF_LIRA' if claim.integers else 'QF_LRA'})"
    parameters = " ".join(f"({symbol} Real)" for symbol in symbols.values())
    for function, relations in ("premises", claim.premises), ("goal", claim.goals):
        yield f"(define-fun {function} ({parameters}) Bool (and true"
        for name, terms, sign, bound in relations:
            yield f"  ({sign} {linear(terms, symbols)} {number(bound)}) ; {inert(name)}"
        yield "  true))"
    values = {}
    for name, symbol in symbols.items():
        yield f"(declare-const {symbol} {'Int' if name in claim.integers else 'Real'})"
        values[name] = f"(to_real {symbol})" if name in claim.integers else symbol
    yield "(assert (or false"
    if proof.status != "fails":
        yield from _refutations(claim, proof, values)
    if proof.x is not None:
        yield from _point(claim, proof, list(map(number, statement.in_order(proof.x))))
    yield "))\n(check-sat)"


def _refutations(
    claim: Implication, proof: ImplicationProof, values: Mapping[str, str]
) -> Iterator[str]:
    premises, goal = (call(function, list(values.values())) for function in ("premises", "goal"))
    if proof.status == "vacuous":
        yield f"  ; Some point meets the premises,\n  {premises}"
    else:
        yield "  ; Some point meets the premises but not the goal,"
        yield f"  (and {premises} (not {goal}))"
    for denial, refutation in refuted(claim, proof):
        if isinstance(refutation, Refutation):
            yield "  ; or our multipliers do not add up as stated,"
            yield _wrong_sum(parts_of(claim, denial, refutation), values)


def _wrong_sum(parts: list[Part], values: Mapping[str, str]) -> str:
    products = (
        f"    (* {number(weight * used.direction)} {linear(used.terms, values, -used.bound)})\n"
        for weight, _, used in parts
    )
    return f"  (not (= (+ 0.0\n{''.join(products)}    ) {number(-total(parts).bound)}))"


def _point(claim: Implication, proof: ImplicationProof, point: list[str]) -> Iterator[str]:
    facts = [call("premises", point)]
    facts += [
        f"(is_int {value})"
        for name, value in zip(claim.variables, point, strict=True)
        if name in claim.integers
    ]
    if proof.status == "fails":
        yield "  ; Our point is no counterexample."
        facts.append(f"(not {call('goal', point)})")
    else:
        yield "  ; or our point does not meet the premises."
    yield f"  (not (and true {' '.join(facts)}))"
