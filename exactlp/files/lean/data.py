"""A model or an implication, and its certificate, transcribed into the types of the Lean checker.

Names become positions, and nothing is checked or mended here. A name that the model lacks becomes
a position that it lacks, which Lean rejects.

A value is a bool, an int for a Lean `Nat`, a `Fraction` or `Quotient` for a `Rat`, a list, a tuple
for a structure or a pair, a `Variant` for a constructor, or the `Steps` of a tree.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exactlp.files.lean.squares import sum_of_squares
from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal, Proof, Unbounded
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.integer_certificates import (
    IntegerBound,
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.numbers import to_fraction
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

_SIGNS = {"<": "lt", "<=": "le", "=": "eq", ">=": "ge", ">": "gt"}
_CONTINUOUS = (Optimal, Farkas, CrossedBounds, Unbounded, IntegerUnbounded)
_INTEGER = (IntegerOptimal, IntegerInfeasible, IntegerBound)


@dataclass(frozen=True, slots=True)
class Quotient:
    """A fraction that is not reduced, since that would cost a gcd of long numbers."""

    numerator: int
    denominator: int = 1


@dataclass(frozen=True, slots=True)
class Variant:
    name: str
    fields: tuple[Any, ...] = ()


class Case(NamedTuple):
    """`kind` is the Lean type of the certificate."""

    kind: str
    subject: tuple[Any, ...]
    certificate: Variant


class Positions:
    def __init__(self, names: Iterable[str]) -> None:
        self._positions = {name: position for position, name in enumerate(names)}

    def __call__(self, name: str) -> int:
        return self._positions.get(name, len(self._positions))

    def form(self, values: Mapping[str, Fraction]) -> list[tuple[int, Fraction]]:
        return [(self(name), to_fraction(value)) for name, value in values.items()]

    def vector(self, values: Mapping[str, Fraction]) -> tuple[Any, ...]:
        """Over one denominator, unless that would take far more room."""
        vector = Vector.of(values)
        ratios = Vector.from_ratios(vector.ratios()).ratios()
        denominators = {q for _, q in ratios.values()}
        common = denominators.pop() if len(denominators) == 1 else 1
        entries = [(self(name), Quotient(p, q // common)) for name, (p, q) in ratios.items()]
        entries += [(self(name), Quotient(0)) for name in vector if name not in self._positions]
        return Quotient(common), entries


def require_covered(proof: Proof) -> None:
    if not isinstance(proof, (*_CONTINUOUS, *_INTEGER, ImplicationProof)):
        claim = getattr(proof, "claim", type(proof).__name__)
        raise InputError(
            f"the Lean checker does not cover the claim '{claim}'. It covers optimal, infeasible "
            "and unbounded, the bounds of an integer model, and implications"
        )


def transcribed(subject: Problem | Implication, proof: Proof) -> Case:
    require_covered(proof)
    if isinstance(subject, Implication) != isinstance(proof, ImplicationProof):
        raise InputError("a model and an implication cannot take each other's certificates")
    if isinstance(subject, Implication):
        assert isinstance(proof, ImplicationProof)
        return Case("Verdict", _implication(subject), _verdict(subject, proof))
    if isinstance(proof, _INTEGER):
        return Case("IntegerCertificate", _model(subject), _integer_certificate(subject, proof))
    return Case("Certificate", _model(subject), _certificate(subject, proof))


def _option(value: Any) -> Variant:
    return Variant("none") if value is None else Variant("some", (value,))


def _model(problem: Problem) -> tuple[Any, ...]:
    cost = [(j, c) for j, c in enumerate(problem.cost) if c]
    bounds = zip(problem.column_names, problem.column_lower, problem.column_upper, strict=True)
    columns = [
        ((_option(lower), _option(upper)), name in problem.integer_columns)
        for name, lower, upper in bounds
    ]
    terms = problem.matrix.by_row(len(problem.row_names))
    rows = [
        (sorted(row.items()), (_option(lower), _option(upper)))
        for row, lower, upper in zip(terms, problem.row_lower, problem.row_upper, strict=True)
    ]
    return problem.sense == "max", problem.constant, cost, curvature(problem), columns, rows


def curvature(problem: Problem) -> list[tuple[int, int, Fraction]]:
    """The terms of ½xᵀQx, for a symmetric Q."""
    return sorted((i, j, q / 2 if i == j else q) for i, j, q in problem.quadratic if i <= j)


def _certificate(problem: Problem, proof: Any) -> Variant:
    rows, columns = Positions(problem.row_names), Positions(problem.column_names)
    if isinstance(proof, Optimal):
        squares = sum_of_squares(problem, proof.dependent_columns)
        x, y = columns.vector(proof.x), rows.vector(proof.y)
        return Variant("optimal", (proof.objective, x, y, squares))
    if isinstance(proof, Farkas):
        return Variant("farkas", (rows.vector(proof.y),))
    if isinstance(proof, CrossedBounds):
        is_row = proof.kind == "row"
        return Variant("crossed", (is_row, (rows if is_row else columns)(proof.name)))
    return Variant("unbounded", (columns.vector(proof.x), columns.vector(proof.ray)))


def _integer_certificate(problem: Problem, proof: Any) -> Variant:
    rows, columns = Positions(problem.row_names), Positions(problem.column_names)
    tree = None if proof.tree is None else _tree(proof.tree, rows, columns)
    if isinstance(proof, IntegerOptimal):
        return Variant("optimal", (to_fraction(proof.objective), columns.vector(proof.x), tree))
    if isinstance(proof, IntegerInfeasible):
        return Variant("infeasible", (tree,))
    best = proof.best and (to_fraction(proof.best.objective), columns.vector(proof.best.x))
    no_steps: tuple[Any, ...] = ([], [], _option(None), [], [])
    bound = None if proof.bound is None else (to_fraction(proof.bound), tree or no_steps)
    return Variant("unknown", (_option(best), _option(bound)))


def _tree(tree: Tree, rows: Positions, columns: Positions) -> tuple[Any, ...]:
    step = None if tree.objective_step is None else to_fraction(tree.objective_step)
    listed = list(map(rows, tree.rows)), list(map(columns, tree.columns))
    return *listed, _option(step), rows.form(tree.step_multipliers), tree.steps


def _implication(claim: Implication) -> tuple[Any, ...]:
    variables = Positions(claim.variables)

    def relation(given: Comparison) -> tuple[Any, ...]:
        return variables.form(given.terms), Variant(_SIGNS[given.sign]), given.bound

    integer = [name in claim.integers for name in claim.variables]
    return integer, list(map(relation, claim.premises)), list(map(relation, claim.goals))


def _verdict(claim: Implication, proof: ImplicationProof) -> Variant:
    variables = Positions(claim.variables)
    if proof.status == "fails":
        return Variant("fails", (variables.vector(proof.x or {}),))
    size = len(claim.premises) + (proof.status == "holds")
    refutations = [_refutation(claim, size, refutation) for refutation in proof.refutations]
    example = None if proof.x is None else variables.vector(proof.x)
    return Variant(proof.status, (refutations, _option(example)))


def _refutation(claim: Implication, size: int, refutation: Refutation | TreeRefutation) -> Variant:
    """`size` counts the relations that it refutes."""
    if isinstance(refutation, Refutation):
        premises = Positions(premise.name for premise in claim.premises)
        return Variant("sum", (premises.form(refutation.multipliers), refutation.goal))
    variables, forms = Positions(claim.variables), _numbered("f", len(refutation.forms))
    rows = Positions([*_numbered("r", size), *forms])
    columns = Positions([*_numbered("v", len(claim.variables)), "margin", *forms])
    tree = _tree(refutation.tree, rows, columns)
    return Variant("tree", (list(map(variables.form, refutation.forms)), tree))


def _numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]
