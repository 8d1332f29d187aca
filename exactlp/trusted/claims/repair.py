"""The claim of a repair: no smaller shift of the bounds makes the model feasible.

It has a certificate for the shifted model, and a proof that the shift is the least. For a sum of
squares or of sizes, that is the optimum of `shift_problem`, with the same x.

For the fewest changes it is a list of conflicts. A shift that leaves each member of a conflict
where it was leaves the contradiction too. So every repair moves a member of each, and weighs at
least as much as the optimum of `cover_problem`. No bound on the size of a shift is assumed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar

from exactlp.trusted.certificates import Certificate, Optimal, Proof, Unbounded
from exactlp.trusted.claims.integer import check_integer_bound
from exactlp.trusted.claims.repair_problems import (
    NORMS,
    Member,
    Movable,
    Norm,
    by_member,
    cover_problem,
    freed,
    shift_columns,
    shift_problem,
    shifted,
    value_of,
)
from exactlp.trusted.claims.status import STATUS_CHECKS, check_optimal, require_contradiction
from exactlp.trusted.conditions import Constraints, Tick, as_part
from exactlp.trusted.errors import InvalidCertificate, fault
from exactlp.trusted.integer_certificates import IntegerBound
from exactlp.trusted.numbers import ONE, ZERO, fraction, to_fraction
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True, repr=False)
class RepairTerms:
    """What may move, and how a shift is measured. An omitted weight is 1.

    Column bounds may move only with `bounds`, and then those of `held_bounds` still may not.
    """

    norm: Norm = "2"
    weights: Mapping[str, Fraction] = field(default_factory=Vector)
    held: frozenset[str] = frozenset()
    bounds: bool = False
    bound_weights: Mapping[str, Fraction] = field(default_factory=Vector)
    held_bounds: frozenset[str] = frozenset()

    def weight(self, member: Member) -> Fraction:
        weights = self.weights if member.kind == "row" else self.bound_weights
        return to_fraction(weights.get(member.name, ONE))

    def movable(self, problem: Problem) -> Movable:
        members = [Member("row", name) for name in problem.row_names if name not in self.held]
        if self.bounds:
            columns = (name for name in problem.column_names if name not in self.held_bounds)
            members += [Member("column", name) for name in columns]
        return {member: self.weight(member) for member in members}


@dataclass(frozen=True, kw_only=True, repr=False)
class RepairProof(Proof, RepairTerms):
    """`certificate` is for the shifted model, and `multipliers` is the y of the shift problem.

    If `certificate` is one of infeasibility, it is for what is held alone: no shift can help.
    `norm_squared` is stated for the norm "2". For "count", `conflicts` are Farkas vectors of the
    model, and `cover` bounds their cover problem.
    """

    claim: ClassVar[str] = "repair"
    certificate: Certificate
    correction: Mapping[str, Fraction] = field(default_factory=Vector)
    bound_correction: Mapping[str, Fraction] = field(default_factory=Vector)
    norm_squared: Fraction = ZERO
    multipliers: Mapping[str, Fraction] = field(default_factory=Vector)
    conflicts: tuple[Mapping[str, Fraction], ...] = ()
    cover: IntegerBound | None = None

    @property
    def shifts(self) -> dict[Member, Fraction]:
        return by_member(self.correction, self.bound_correction)

    @property
    def size(self) -> Fraction:
        """The weighted sum that the norm minimises: of squares, of sizes, or of ones."""
        if self.norm == "2":
            return self.norm_squared
        terms = self.shifts.items()
        total = sum((self.weight(m) * (abs(s) if self.norm == "1" else 1) for m, s in terms), ZERO)
        return fraction(total.numerator, total.denominator)

    @property
    def least_possible(self) -> Fraction:
        """No repair has a smaller size than this."""
        if self.norm != "count":
            return self.size
        return ZERO if self.cover is None or self.cover.bound is None else self.cover.bound

    @property
    def status(self) -> str:
        """That of the model as it was given: one that needs a shift is infeasible."""
        return "infeasible" if self.size else self.certificate.status

    @property
    def objective(self) -> Fraction | None:
        """That of the model as it was given."""
        return None if self.size else self.repaired_objective

    @property
    def repaired_objective(self) -> Fraction | None:
        return self.certificate.objective if isinstance(self.certificate, Optimal) else None


def check_repair(problem: Problem, claim: RepairProof, tick: Tick) -> None:
    _require_terms(problem, claim)
    movable, shifts, inner = claim.movable(problem), claim.shifts, claim.certificate
    if not isinstance(inner, Optimal | Unbounded):
        if claim.norm_squared or shifts or claim.cover is not None:
            raise InvalidCertificate("a shift is stated, though none is said to help")
        with as_part("in the held rows"):
            STATUS_CHECKS[type(inner)](freed(problem, movable), inner, tick)
        return
    for member in (member for member in shifts if member not in movable):
        raise fault(member.kind, member.name, "is shifted, but may not move")
    with as_part("in the repaired model"):
        STATUS_CHECKS[type(inner)](shifted(problem, shifts), inner, tick)
    if claim.norm == "count":
        _require_cover(problem, claim, movable, tick)
        return
    shortest = Optimal(
        claim.size, _joined(Vector.of(inner.x), shifts, claim.norm), claim.multipliers
    )
    with as_part("in the shift problem"):
        check_optimal(shift_problem(problem, movable, claim.norm), shortest, tick)


def _require_terms(problem: Problem, claim: RepairProof) -> None:
    if claim.norm not in NORMS:
        raise InvalidCertificate('the norm must be "2", "1" or "count"')
    _, rows, columns = Constraints.of(problem)
    rows.indices(sorted({*claim.weights, *claim.held, *claim.correction}))
    columns.indices(sorted({*claim.bound_weights, *claim.held_bounds, *claim.bound_correction}))
    for kind, weights in ("row", claim.weights), ("column", claim.bound_weights):
        for name in (name for name, weight in weights.items() if weight <= 0):
            raise fault(kind, name, "needs a positive weight")


def _require_cover(problem: Problem, claim: RepairProof, movable: Movable, tick: Tick) -> None:
    if claim.shifts and not claim.conflicts:
        raise InvalidCertificate("a shift is stated, but no conflict shows that one is needed")
    _, rows, columns = constraints = Constraints.of(problem)
    conflicts = []
    for number, y in enumerate(claim.conflicts, 1):
        tick()
        with as_part(f"in conflict {number}"):
            bound = require_contradiction(constraints, rows.read(y))
        members = [Member("row", rows.names[i]) for i, _ in bound.rows.nonzeros()]
        members += [Member("column", columns.names[j]) for j, _ in bound.columns.nonzeros()]
        conflicts.append([member for member in members if member in movable])
    if claim.cover is not None:
        with as_part("in the cover of the conflicts"):
            check_integer_bound(cover_problem(conflicts, movable), claim.cover, tick)


def _joined(x: Vector, shifts: Mapping[Member, Fraction], norm: Norm) -> Vector:
    """The point (z, u, v) of the shift problem, where z = x - v."""
    ratios = {value_of(name): ratio for name, ratio in x.ratios().items()}
    for member, shift in shifts.items():
        if member.kind == "column":
            ratios[value_of(member.name)] = (x.get(member.name, ZERO) - shift).as_integer_ratio()
        for name, sign in shift_columns(member, norm):
            if norm == "2" or sign * shift > 0:
                ratios[name] = (sign * shift).as_integer_ratio()
    return Vector.from_ratios(ratios)
