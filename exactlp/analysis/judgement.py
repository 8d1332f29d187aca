"""What `certify` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.solver.answer import Answer
from exactlp.solver.result import Result, Status
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.integer_certificates import BestPoint, IntegerCertificate

Verdict: TypeAlias = Literal["exact", "confirmed", "refuted", "feasible", "unknown"]


@dataclass(frozen=True)
class Violation:
    """The claimed point, as printed, misses this bound by `amount`."""

    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper", "integer"]
    amount: Fraction
    is_tolerated: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class Judgement(Answer):
    """What `certify` returns: a verdict on a solver's answer. It is true if that answer stands.

    Attributes:
        verdict: "exact", "confirmed", "feasible", "refuted" or "unknown".
        reason: Why that is the verdict.
        result: The model's proved `Result`, if one was reached.
        source: The kind of file or object that the answer came from.
        claimed_status: The status that the answer states.
        claimed_objective: The objective that the answer states.
        point_objective: The exact objective at the claimed point.
        gap: How much worse that is than the optimum. An infeasible point can make it negative.
        violations: What the point violates, worst first. Each has `kind`, `name`, `side`, `amount`
            and `is_tolerated`.
        basis_is_optimal: None if no basis was claimed.
        feasible_point: For an integer model, an exactly feasible point with the claimed integer
            values.
        notes: Any allowance that decided the verdict, and other remarks.
        unchecked: The checker verifies the status, the optimum, and the point's objective and
            violations. This names any other test that the verdict rests on.
    """

    verdict: Verdict
    reason: str
    result: Result | None = None
    source: str
    claimed_status: str | None = None
    claimed_objective: Fraction | None = None
    point_objective: Fraction | None = None
    gap: Fraction | None = None
    violations: tuple[Violation, ...] = ()
    basis_is_optimal: bool | None = None
    feasible_point: Mapping[str, Fraction] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()
    _tolerance: Fraction = Fraction(0)
    _is_strict: bool = False

    @property
    def status(self) -> Status:
        """The model's true status."""
        return "unknown" if self.result is None else self.result.status

    @property
    def objective(self) -> Fraction | None:
        """The model's true optimal value."""
        return None if self.result is None else self.result.objective

    @property
    def best(self) -> BestPoint | None:
        """For an integer model: the best point that was proved feasible, as `objective` and `x`."""
        return None if self.result is None else self.result.best

    @property
    def bound(self) -> Fraction | None:
        """For an integer model: a proved bound on the objective of every feasible point."""
        return None if self.result is None else self.result.bound

    @property
    def least_loosening(self) -> Fraction | None:
        """As for `Result`, if the model is infeasible."""
        return None if self.result is None else self.result.least_loosening

    @property
    def certificate(self) -> Certificate | IntegerCertificate | None:
        """The proof of the model's true status, whatever the verdict is."""
        return None if self.result is None else self.result.certificate

    def __bool__(self) -> bool:
        """True if the claim stands, so that `assert certify(...)` can fail."""
        return self.verdict in ("exact", "confirmed", "feasible")

    def __repr__(self) -> str:
        return f"<Judgement: {self.verdict}, {self.reason}>"
