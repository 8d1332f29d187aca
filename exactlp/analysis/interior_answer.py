"""What `interior` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactlp.solver.answer import Answer
from exactlp.trusted.certificates import CrossedBounds, Farkas, Side
from exactlp.trusted.claims.interior import InteriorProof
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True, repr=False)
class Interior(Answer):
    """What `interior` returns: a point in the relative interior, and what is always tight.

    Attributes:
        certificate: The proof that the checker accepted, or None.
        found_by: "wei" for Wei's Algorithm A; "auxiliary" if that stalled and an auxiliary LP was
            solved instead; or "bounds" if a lower bound exceeds its upper bound.
        iterations: The steps of Algorithm A.
        reason: Why the status is "unknown".
    """

    certificate: InteriorProof | Farkas | CrossedBounds | None
    found_by: Literal["wei", "auxiliary", "bounds"] | None = None
    iterations: int = 0
    reason: str | None = None
    # For the report, which gives the value of each tight bound.
    _problem: Problem | None = field(default=None, compare=False)

    @property
    def status(self) -> Literal["interior", "boundary", "infeasible", "unknown"]:
        """One of "interior", "boundary", "infeasible" and "unknown"."""
        return "unknown" if self.certificate is None else self.certificate.status

    @property
    def x(self) -> Mapping[str, Fraction]:
        """By column: a feasible point, strictly inside every inequality but those always tight."""
        return self.certificate.x if isinstance(self.certificate, InteriorProof) else Vector()

    @property
    def y(self) -> Mapping[str, Fraction]:
        """By row: the multipliers that prove what is always tight, or that nothing is feasible."""
        has_y = isinstance(self.certificate, InteriorProof | Farkas)
        return self.certificate.y if has_y else Vector()  # type: ignore[union-attr]

    @property
    def tight_rows(self) -> Mapping[str, Side]:
        """By row: the bound, "lower" or "upper", that every feasible point meets."""
        return self.certificate.rows if isinstance(self.certificate, InteriorProof) else {}

    @property
    def tight_columns(self) -> Mapping[str, Side]:
        """The same by column."""
        return self.certificate.columns if isinstance(self.certificate, InteriorProof) else {}

    @property
    def always_tight(self) -> tuple[str, ...]:
        """The names of the tight rows, and then of the tight columns."""
        return (*self.tight_rows, *self.tight_columns)

    def __repr__(self) -> str:
        if self.always_tight:
            return f"<Interior: boundary, {len(self.always_tight)} always tight>"
        return f"<Interior: {self.status}{f', {self.reason}' if self.reason else ''}>"
