"""The claim of a repair: no shorter shift of the row bounds makes the model feasible.

It reduces to certificates for two problems. `shift_problem` is the convex QP

    minimise  Σ wᵢuᵢ²   subject to   L ≤ Ax - u ≤ U,   the bounds on x,   uᵢ = 0 on held rows,

and `shifted` is the user's model with L + u and U + u as its row bounds. One x serves both.
"""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import lcm
from typing import Any, ClassVar, Self

from exactlp import checker
from exactlp.certificate import Certificate, Optimal, Unbounded
from exactlp.claims.claim import DerivedProof
from exactlp.digits import exact_text
from exactlp.errors import InputError, InvalidCertificate, fault
from exactlp.formats import certificates
from exactlp.matrix import Matrix
from exactlp.problem import Problem, constraints_only, require_continuous
from exactlp.rationals import ONE, ZERO, Bound, parse_number
from exactlp.vector import Vector


@dataclass(frozen=True, kw_only=True, repr=False)
class RepairProof(DerivedProof):
    """`certificate` is for the shifted model, and `multipliers` is the y of the shift problem.

    If `certificate` is one of infeasibility, it is for the held rows alone: no shift can help.
    A row that `weights` omits has weight 1.
    """

    claim: ClassVar[str] = "repair"
    certificate: Certificate
    correction: Mapping[str, Fraction] = field(default_factory=Vector)
    norm_squared: Fraction = ZERO
    multipliers: Mapping[str, Fraction] = field(default_factory=Vector)
    weights: Mapping[str, Fraction] = field(default_factory=Vector)
    held: frozenset[str] = frozenset()

    @property
    def status(self) -> str:
        """That of the model as it was given: one that needs a shift is infeasible."""
        return "infeasible" if self.norm_squared else self.certificate.status

    @property
    def objective(self) -> Fraction | None:
        """That of the model as it was given."""
        return None if self.norm_squared else self._repaired_objective

    @property
    def _repaired_objective(self) -> Fraction | None:
        return self.certificate.objective if isinstance(self.certificate, Optimal) else None

    def facts(self) -> dict[str, object]:
        helps = isinstance(self.certificate, Optimal | Unbounded)
        return {
            "objective": self.objective,
            "claim": self.claim,
            "repaired_status": self.certificate.status,
            "repaired_objective": self._repaired_objective,
            "norm_squared": self.norm_squared if helps else None,
            "held": sorted(self.held),
            "weights": dict(self.weights),
        }

    def check(self, problem: Problem) -> None:
        require_continuous(problem)
        for name in sorted({*self.weights, *self.held, *self.correction} - {*problem.row_names}):
            raise fault("row", name, "is not in the model")
        for name in (name for name, weight in self.weights.items() if weight <= 0):
            raise fault("row", name, "needs a positive weight")
        if not isinstance(self.certificate, Optimal | Unbounded):
            if self.norm_squared or any(self.correction.values()):
                raise InvalidCertificate("a shift is stated, though none is said to help")
            _check("in the held rows", held_rows(problem, self.held), self.certificate)
            return
        _check("in the repaired model", shifted(problem, self.correction), self.certificate)
        point = _joined(Vector.of(self.certificate.x), Vector.of(self.correction))
        shortest = Optimal(self.norm_squared, point, self.multipliers)
        _check("in the shift problem", shift_problem(problem, self.weights, self.held), shortest)

    def members(self) -> Iterator[str]:
        yield f',\n "held": {json.dumps(sorted(self.held))}'
        yield from certificates.vector_member("weights", self.weights)
        yield f',\n "norm_squared": "{exact_text(self.norm_squared)}"'
        yield from certificates.vector_member("correction", self.correction)
        yield from certificates.vector_member("multipliers", self.multipliers)
        yield from certificates.certificate_member("certificate", self.certificate)

    @classmethod
    def parse(cls, document: dict[str, Any]) -> Self:
        held = document.get("held", [])
        if not isinstance(held, list) or any(type(name) is not str for name in held):
            raise InputError('"held" must be a list of row names')
        if not isinstance(document.get("certificate"), dict):
            raise InputError('"certificate" must be an object')
        proof = cls(
            certificate=certificates.parse_certificate(
                certificates.keywords(document["certificate"])
            ),
            correction=certificates.parse_vector(document, "correction"),
            norm_squared=_norm_squared(document),
            multipliers=certificates.parse_vector(document, "multipliers"),
            weights=certificates.parse_vector(document, "weights"),
            held=frozenset(held),
        )
        if document.get("status") != proof.status:
            raise InputError(f'with this repair, "status" must be "{proof.status}"')
        return proof


def shifted(problem: Problem, correction: Mapping[str, Fraction]) -> Problem:
    shifts = [correction.get(name, ZERO) for name in problem.row_names]

    def moved(bounds: Iterable[Bound]) -> tuple[Bound, ...]:
        return tuple(
            b + u if u and b is not None else b for b, u in zip(bounds, shifts, strict=True)
        )

    return replace(problem, row_lower=moved(problem.row_lower), row_upper=moved(problem.row_upper))


def shift_problem(
    problem: Problem, weights: Mapping[str, Fraction], held: frozenset[str]
) -> Problem:
    """Its columns are the model's, and then one shift for each row."""
    names, width = problem.row_names, len(problem.column_names)
    shifts = [(i, width + i, -ONE) for i in range(len(names))]
    squares = [(j, j, 2 * weights.get(name, ONE)) for j, name in enumerate(names, width)]
    limits = tuple(ZERO if name in held else None for name in names)
    return Problem(
        sense="min",
        column_names=(*map(value_of, problem.column_names), *map(shift_of, names)),
        row_names=names,
        cost=(ZERO,) * (width + len(names)),
        quadratic=Matrix.from_entries(squares),
        matrix=Matrix.from_entries([*problem.matrix, *shifts]),
        row_lower=problem.row_lower,
        row_upper=problem.row_upper,
        column_lower=problem.column_lower + limits,
        column_upper=problem.column_upper + limits,
    )


def held_rows(problem: Problem, held: frozenset[str]) -> Problem:
    """What no shift changes: the column bounds, the held rows, and bounds that cross."""
    rows = zip(problem.row_names, problem.row_lower, problem.row_upper, strict=True)
    bounds = [
        (lower, upper)
        if name in held or (lower is not None and upper is not None and lower > upper)
        else (None, None)
        for name, lower, upper in rows
    ]
    return replace(
        constraints_only(problem),
        row_lower=tuple(lower for lower, _ in bounds),
        row_upper=tuple(upper for _, upper in bounds),
    )


def value_of(column: str) -> str:
    return f"value of {column}"


def shift_of(row: str) -> str:
    return f"shift of {row}"


def _norm_squared(document: dict[str, Any]) -> Fraction:
    if type(text := document.get("norm_squared")) is str:
        with contextlib.suppress(InputError):
            return parse_number(text)
    raise InputError('"norm_squared" must be an exact number in a string, such as "3/4"')


def _joined(x: Vector, u: Vector) -> Vector:
    """The point (x, u) of the shift problem."""
    common = lcm(x.denominator, u.denominator)
    numerators: dict[str, int] = {}
    for part, label in ((x, value_of), (u, shift_of)):
        factor = common // part.denominator
        numerators |= {label(name): n * factor for name, n in part.nonzero_numerators().items()}
    return Vector(numerators, common)


def _check(where: str, problem: Problem, certificate: Certificate) -> None:
    try:
        checker.check(problem, certificate)
    except InvalidCertificate as error:
        raise InvalidCertificate(f"{where}, {error}", error.row, error.column) from None
