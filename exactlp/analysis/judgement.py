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
    """A verdict on a claim, and the truth behind it.

    `result` is the proved answer, if one was reached. `violations` come worst first. `gap` is how
    much worse than the optimum the claimed point's objective is; an infeasible point can make it
    negative. `basis_is_optimal` is None where no basis was claimed. For an integer model,
    `feasible_point` is exactly feasible and has the claimed integer values.

    The checker has verified the status and the optimum, and the point's objective and violations.
    `unchecked` names any further comparison that the verdict rests on.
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
        """Of an integer model: the best point that was proved feasible, as `objective` and `x`."""
        return None if self.result is None else self.result.best

    @property
    def bound(self) -> Fraction | None:
        """Of an integer model: a value that no feasible point is better than, as proved."""
        return None if self.result is None else self.result.bound

    @property
    def least_loosening(self) -> Fraction | None:
        """As for `Result`, if the model is infeasible."""
        return None if self.result is None else self.result.least_loosening

    @property
    def certificate(self) -> Certificate | IntegerCertificate | None:
        return None if self.result is None else self.result.certificate

    def __bool__(self) -> bool:
        """True if the claim stands, so that `assert certify(...)` can fail."""
        return self.verdict in ("exact", "confirmed", "feasible")

    def __repr__(self) -> str:
        return f"<Judgement: {self.verdict}, {self.reason}>"
