"""The claim of a repair: no shorter shift of the row bounds makes the model feasible.

It reduces to certificates for two problems. `shift_problem` is the convex QP

    minimise  Σ wᵢuᵢ²   subject to   L ≤ Ax - u ≤ U,   the bounds on x,   uᵢ = 0 on held rows,

and `shifted` is the user's model with L + u and U + u as its row bounds. One x serves both.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import ClassVar

from exactlp.trusted.certificates import Certificate, Optimal, Proof, Unbounded
from exactlp.trusted.claims.status import STATUS_CHECKS, check_optimal
from exactlp.trusted.conditions import Constraints, Tick, as_part
from exactlp.trusted.errors import InvalidCertificate, fault
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem, constraints_only
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True, repr=False)
class RepairProof(Proof):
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
        return None if self.norm_squared else self.repaired_objective

    @property
    def repaired_objective(self) -> Fraction | None:
        return self.certificate.objective if isinstance(self.certificate, Optimal) else None


def check_repair(problem: Problem, claim: RepairProof, tick: Tick) -> None:
    Constraints.of(problem).rows.indices(sorted({*claim.weights, *claim.held, *claim.correction}))
    for name in (name for name, weight in claim.weights.items() if weight <= 0):
        raise fault("row", name, "needs a positive weight")
    inner = claim.certificate
    if not isinstance(inner, Optimal | Unbounded):
        if claim.norm_squared or any(claim.correction.values()):
            raise InvalidCertificate("a shift is stated, though none is said to help")
        with as_part("in the held rows"):
            STATUS_CHECKS[type(inner)](held_rows(problem, claim.held), inner, tick)
        return
    with as_part("in the repaired model"):
        STATUS_CHECKS[type(inner)](shifted(problem, claim.correction), inner, tick)
    point = _joined(Vector.of(inner.x), Vector.of(claim.correction))
    shortest = Optimal(claim.norm_squared, point, claim.multipliers)
    with as_part("in the shift problem"):
        check_optimal(shift_problem(problem, claim.weights, claim.held), shortest, tick)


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


def _joined(x: Vector, u: Vector) -> Vector:
    """The point (x, u) of the shift problem."""
    ratios = {value_of(name): ratio for name, ratio in x.ratios().items()}
    ratios |= {shift_of(name): ratio for name, ratio in u.ratios().items()}
    return Vector(
        {name: p for name, (p, _) in ratios.items()}, {name: q for name, (_, q) in ratios.items()}
    )
