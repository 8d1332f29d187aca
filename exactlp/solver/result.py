"""What `solve` returns."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from exactlp.model.expression import value_at
from exactlp.solver.answer import Answer
from exactlp.trusted.certificates import Certificate, Farkas, Optimal, Unbounded
from exactlp.trusted.digits import brief
from exactlp.trusted.display import Displayed
from exactlp.trusted.errors import InputError
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerCertificate,
    IntegerOptimal,
    IntegerUnbounded,
)
from exactlp.trusted.vector import Vector

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "unknown"]


@dataclass(frozen=True, kw_only=True)
class FloatRun:
    """What the float method did. Its `objective` is its own, and proves nothing."""

    method: str
    iterations: int = 0
    objective: float | None = None


@dataclass(frozen=True, kw_only=True)
class ExactWork:
    """What was needed after the float run.

    `refinements` counts further float runs, and `pivots` both their pivots and exact ones. `rung`
    is the stage that gave the proof, or None if none did.
    """

    refinements: int = 0
    pivots: int = 0
    rung: str | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Answer, Displayed):
    """A certificate that the checker accepted, or else the `reason` why there is none.

    The status and the values are read off the certificate. A vector that the outcome does not
    have is empty. An integer model has no `y`, and `nodes` counts the nodes of its search. If that
    search stopped early, `partial` is the checked certificate of `best` and `bound`.

    For an infeasible model, `least_loosening` is the least t for which `Problem.loosened(t)` is
    feasible, if that is at most 1e-6. It is exact and proved, and is counted from the model before
    any loosening. `notes` say when rounding in the data can explain the status, and what helps.
    """

    certificate: Certificate | IntegerCertificate | None
    run: FloatRun
    exact: ExactWork
    reason: str | None = None
    partial: IntegerBound | None = None
    nodes: int = 0
    least_loosening: Fraction | None = None
    notes: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        return "unknown" if self.certificate is None else self.certificate.status

    @property
    def objective(self) -> Fraction | None:
        """The optimal value, in the model's own sense and with its constant."""
        proof = self.certificate
        return proof.objective if isinstance(proof, Optimal | IntegerOptimal) else None

    @property
    def x(self) -> Vector:
        """By column: the optimal point, or a feasible point of an unbounded model."""
        if isinstance(self.certificate, Optimal | Unbounded | IntegerOptimal | IntegerUnbounded):
            return Vector.of(self.certificate.x)
        return Vector()

    @property
    def y(self) -> Vector:
        """By row: the shadow prices, or the Farkas multipliers of an infeasible model."""
        proof = self.certificate
        return Vector.of(proof.y) if isinstance(proof, Optimal | Farkas) else Vector()

    @property
    def ray(self) -> Vector:
        """By column: a direction in which an unbounded model improves for ever."""
        proof = self.certificate
        return Vector.of(proof.ray) if isinstance(proof, Unbounded | IntegerUnbounded) else Vector()

    def value(self, expression: Any) -> Any:
        """At `x`, the exact value of a `Builder`'s expression, or of each in an array or dict."""
        if self.status not in ("optimal", "unbounded"):
            raise InputError(f"the status is {self.status}, so there is no point to evaluate at")
        return value_at(expression, self.x)

    @property
    def best(self) -> BestPoint | None:
        """Of an integer model: the best point that was proved feasible, as `objective` and `x`."""
        if isinstance(self.certificate, IntegerOptimal):
            return BestPoint(self.certificate.objective, self.certificate.x)
        return None if self.partial is None else self.partial.best

    @property
    def bound(self) -> Fraction | None:
        """Of an integer model: a value that no feasible point is better than, as proved."""
        if isinstance(self.certificate, IntegerOptimal):
            return self.certificate.objective
        return None if self.partial is None else self.partial.bound

    def __repr__(self) -> str:
        if self.objective is not None:
            return f"<Result: optimal, objective {brief(self.objective)}>"
        return f"<Result: {self.status}{f', {self.reason}' if self.reason else ''}>"
