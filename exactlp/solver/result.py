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
    """What `solve` returns: a checked certificate, or the `reason` why there is none.

    The status and the values are read from the certificate. A vector maps names to Fractions, and
    is empty if the outcome does not have it. An integer model has no `y`.

    Attributes:
        certificate: The proof that the checker accepted, or None.
        reason: Why the status is "unknown".
        run: The `method`, `iterations` and `objective` of the float run. These prove nothing.
        exact: The `refinements` and `pivots` that were needed after the float run. Its `rung` names
            the stage that gave the proof.
        nodes: How many nodes the search of an integer model took.
        partial: The checked certificate of `best` and `bound`, if that search stopped early.
        least_loosening: For an infeasible model, the least t for which `Problem.loosened(t)` is
            feasible, if t is at most 1e-6. It is proved, and refers to the model before any
            loosening.
        notes: Whether rounding in the data can explain the status, and what to do about it.
        changes: The changes that were made to the model on request. The answer is about the changed
            model. Every kind of answer has this attribute.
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
        """One of "optimal", "infeasible" and "unbounded", each proved; or else "unknown"."""
        return "unknown" if self.certificate is None else self.certificate.status

    @property
    def objective(self) -> Fraction | None:
        """The optimal value, in the model's own sense and with its constant."""
        proof = self.certificate
        return proof.objective if isinstance(proof, Optimal | IntegerOptimal) else None

    @property
    def x(self) -> Vector:
        """By column: the optimal point, or a feasible point of an unbounded model.

        Like `y` and `ray`, it is a mapping from names to Fractions. Its `to_numpy()` and
        `to_pandas()` give the nearest floats, and `np.array` of it keeps the exact values.
        """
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
        """For an integer model: the best point that was proved feasible, as `objective` and `x`.

        It is None if no point was found, and for a continuous model.
        """
        if isinstance(self.certificate, IntegerOptimal):
            return BestPoint(self.certificate.objective, self.certificate.x)
        return None if self.partial is None else self.partial.best

    @property
    def bound(self) -> Fraction | None:
        """For an integer model: a proved bound on the objective of every feasible point.

        It equals the optimum if that was proved. It is None if no bound was proved, and for a
        continuous model.
        """
        if isinstance(self.certificate, IntegerOptimal):
            return self.certificate.objective
        return None if self.partial is None else self.partial.bound

    def __repr__(self) -> str:
        if self.objective is not None:
            return f"<Result: optimal, objective {brief(self.objective)}>"
        return f"<Result: {self.status}{f', {self.reason}' if self.reason else ''}>"
