"""A refutation of an implication, read forward: weighted premises that add up to the goal."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.implication import Comparison, Implication, Sign
from exactlp.trusted.integer_implication import rounded
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem

VERDICTS = {
    "holds": "the premises imply the goal",
    "vacuous": "the premises contradict each other",
    "fails": "the premises do not imply the goal",
}
_NEGATIONS: dict[Sign, Sign] = {"<": ">=", "<=": ">", ">=": "<", ">": "<="}
_TURNED: dict[Sign, Sign] = {"<": ">", "<=": ">=", "=": "=", ">=": "<=", ">": "<"}


class Part(NamedTuple):
    """A weighted relation. It is `used` as it was `given`, unless the proof needs it rounded."""

    weight: Fraction
    given: Comparison
    used: Comparison


def refuted(
    claim: Implication, proof: ImplicationProof
) -> list[tuple[Comparison | None, Refutation | TreeRefutation]]:
    """Each refutation, after the denial that it refutes, or None for the premises alone."""
    if proof.status == "fails":
        return []
    denials = (None,) if proof.status == "vacuous" else claim.denials
    return list(zip(denials, proof.refutations, strict=True))


def negation(inequality: Comparison) -> Comparison:
    return inequality._replace(sign=_NEGATIONS[inequality.sign])


def scaled(relation: Comparison, factor: Fraction) -> Comparison:
    terms = {name: factor * a for name, a in relation.terms.items()}
    sign = _TURNED[relation.sign] if factor < 0 else relation.sign
    return Comparison(relation.name, terms, sign, factor * relation.bound)


def parts_of(claim: Implication, denial: Comparison | None, refutation: Refutation) -> list[Part]:
    """The premises in order, and last the denial if it has weight."""
    weighted = [(refutation.multipliers.get(p.name, ZERO), p) for p in claim.premises]
    weighted += [] if denial is None else [(refutation.goal, denial)]
    parts = [Part(weight, given, given) for weight, given in weighted if weight]
    tight = [part._replace(used=rounded(part.given, claim.integers)) for part in parts]
    for choice in (parts, tight[:-1] + parts[-1:]):
        whole = total(choice)
        if whole.bound > 0 or (whole.is_strict and not whole.bound):
            return choice
    return tight


def total(parts: Sequence[Part], direction: int = 1) -> Comparison:
    """The sum, with its greater side on the left, or for the direction -1 on the right."""
    terms: dict[str, Fraction] = {}
    bound = ZERO
    for weight, _, relation in parts:
        bound += weight * relation.direction * relation.bound
        for name, a in relation.terms.items():
            terms[name] = terms.get(name, ZERO) + weight * relation.direction * a
    signs = {part.used.sign for part in parts}
    sign: Sign = ">" if signs & {"<", ">"} else "=" if signs == {"="} else ">="
    whole = Comparison("sum", {name: a for name, a in terms.items() if a}, sign, bound)
    return scaled(whole, Fraction(direction))


def split_off_goal(parts: list[Part], denial: Comparison | None) -> tuple[list[Part], Part | None]:
    """The premises' parts, and the denial's if it has weight."""
    has_goal = denial is not None and parts[-1].given is denial
    return (parts[:-1], parts[-1]) if has_goal else (parts, None)


def turn(part: Part, direction: int) -> Fraction:
    """1 or -1: what makes this part point in the direction of the sum, with a positive weight."""
    return Fraction(direction * part.used.direction * (1 if part.weight > 0 else -1))


def variables_only(claim: Implication) -> Problem:
    """For what names and orders the columns of a model."""
    return Problem.from_arrays([0] * len(claim.variables), column_names=claim.variables)
