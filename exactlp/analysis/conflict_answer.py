"""What `conflict` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.solver.answer import Answer
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

Side: TypeAlias = Literal["lower", "upper", "both"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Conflict(Answer):
    """Rows and column bounds that cannot all hold, though without any one of them the rest can.

    A positive multiplier stands on a lower side and a negative one on an upper side. Weighted so,
    the members add up to 0 ≥ `margin`, which is positive. `model` holds the members alone. For a
    feasible model there are none, and `x` is a feasible point.
    """

    status: Literal["infeasible", "feasible", "unknown"]
    rows: tuple[str, ...] = ()
    bounds: Mapping[str, Side] = field(default_factory=dict)
    row_multipliers: Mapping[str, Fraction] = field(default_factory=Vector)
    bound_multipliers: Mapping[str, Fraction] = field(default_factory=Vector)
    margin: Fraction | None = None
    model: Problem | None = None
    certificate: Farkas | CrossedBounds | None = None
    x: Mapping[str, Fraction] = field(default_factory=Vector)
    reason: str | None = None

    def __repr__(self) -> str:
        if self.status != "infeasible":
            return f"<Conflict: none, the model is {self.status}>"
        return f"<Conflict: rows {list(self.rows)}, bounds {dict(self.bounds)}>"
