"""What `repair` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from exactlp.solver.answer import Answer
from exactlp.solver.result import Result, Status
from exactlp.trusted.claims.repair import RepairProof
from exactlp.trusted.digits import brief
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True, repr=False)
class Repair(Answer):
    """A proof that the checker accepted, or else the `reason` why there is none.

    The status is that of the repaired model, and "infeasible" if no shift can help. `problem` is
    the repaired model, and `result` its solution, whose `run` and `exact` say what solved it.
    `found_by` is "popov" or "qp" for the search that gave the shift, or None if none was needed,
    and `iterations` counts the steps on Popov's path.
    """

    certificate: RepairProof | None
    problem: Problem | None = None
    result: Result | None = None
    found_by: Literal["popov", "qp"] | None = None
    iterations: int = 0
    reason: str | None = None

    @property
    def status(self) -> Status:
        return "unknown" if self.result is None else self.result.status

    @property
    def correction(self) -> Mapping[str, Fraction]:
        """By row: what is added to both of its bounds. It is empty if there is no repair."""
        return Vector() if self.certificate is None else self.certificate.correction

    @property
    def norm_squared(self) -> Fraction | None:
        """The sum of weight · correction². No repair has a smaller one."""
        is_repaired = self.certificate is not None and self.problem is not None
        return self.certificate.norm_squared if self.certificate and is_repaired else None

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
        if self.norm_squared is None:
            return f"<Repair: {self.status}, {self.reason or 'no shift can help'}>"
        value = "" if self.objective is None else f", objective {brief(self.objective)}"
        return f"<Repair: {self.status}{value}, norm squared {brief(self.norm_squared)}>"
