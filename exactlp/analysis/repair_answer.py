"""What `repair` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactlp.solver.answer import Answer
from exactlp.solver.result import Result, Status
from exactlp.trusted.claims.repair import RepairProof
from exactlp.trusted.claims.repair_problems import Norm
from exactlp.trusted.digits import brief
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True, repr=False)
class Repair(Answer):
    """What `repair` returns: the least shift, and the solution of the shifted model.

    Attributes:
        problem: The repaired model.
        result: Its `Result`. Its shadow prices are never unique, and `y` is one valid choice.
        certificate: The proof that the checker accepted, or None.
        norm: What was minimised: "2", "1" or "count".
        found_by: The search that gave the shift: "popov", "qp", "lp" or "cover". None if no shift
            was needed.
        iterations: The steps on Popov's path, or the number of conflicts that "cover" used.
        reason: Why there is no repair, or why the repair is not proved to be the least.
    """

    certificate: RepairProof | None
    problem: Problem | None = None
    result: Result | None = None
    found_by: Literal["popov", "qp", "lp", "cover"] | None = None
    iterations: int = 0
    reason: str | None = None
    norm: Norm = "2"

    @property
    def status(self) -> Status:
        """The status of the repaired model. It is "infeasible" if no shift can help."""
        return "unknown" if self.result is None else self.result.status

    @property
    def correction(self) -> Mapping[str, Fraction]:
        """By row: what is added to both of its bounds. It is empty if there is no repair."""
        return Vector() if self.certificate is None else self.certificate.correction

    @property
    def bound_correction(self) -> Mapping[str, Fraction]:
        """By column: what is added to both of its bounds. It is empty unless bounds may move."""
        return Vector() if self.certificate is None else self.certificate.bound_correction

    @property
    def size(self) -> Fraction | None:
        """The weighted sum that was minimised: of squares, of absolute values, or of changes."""
        return None if self.certificate is None or self.problem is None else self.certificate.size

    @property
    def least_possible(self) -> Fraction | None:
        """A proved lower bound on the `size` of any repair."""
        proof = self.certificate
        return None if proof is None or self.problem is None else proof.least_possible

    @property
    def is_least(self) -> bool:
        """Whether no repair is smaller, as proved. It can be False only for the norm "count"."""
        return self.size is not None and self.size == self.least_possible

    @property
    def norm_squared(self) -> Fraction | None:
        """For the norm "2", the sum of weight · correction². No repair has a smaller one."""
        return self.size if self.norm == "2" else None

    @property
    def objective(self) -> Fraction | None:
        """The repaired model's optimal value, in its own sense and with its constant."""
        return None if self.result is None else self.result.objective

    @property
    def x(self) -> Mapping[str, Fraction]:
        """By column: the repaired model's optimum, or a feasible point if it is unbounded."""
        return Vector() if self.result is None else self.result.x

    @property
    def y(self) -> Mapping[str, Fraction]:
        """By row: the repaired model's shadow prices, or Farkas multipliers for the held rows."""
        return Vector() if self.result is None else self.result.y

    @property
    def ray(self) -> Mapping[str, Fraction]:
        """By column: a direction in which the repaired model improves for ever."""
        return Vector() if self.result is None else self.result.ray

    def __repr__(self) -> str:
        if self.size is None:
            return f"<Repair: {self.status}, {self.reason or 'no shift can help'}>"
        value = "" if self.objective is None else f", objective {brief(self.objective)}"
        label = {"2": "norm squared", "1": "total shift", "count": "count"}[self.norm]
        doubt = "" if self.is_least else ", not proved least"
        return f"<Repair: {self.status}{value}, {label} {brief(self.size)}{doubt}>"
