"""What `conflict` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.solver.answer import Answer
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.messages import counted
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

Side: TypeAlias = Literal["lower", "upper", "both"]

_LISTED = 40


@dataclass(frozen=True, kw_only=True, repr=False)
class Conflict(Answer):
    """Rows and column bounds that cannot all hold, though without any one of them the rest can.

    A positive multiplier stands on a lower side and a negative one on an upper side. Weighted so,
    the members add up to 0 ≥ `margin`, which is positive. `model` holds the members alone. For a
    feasible model there are none, and `x` is a feasible point.

    `fixed` gives the value of each fixed variable that the conflict rests on. `is_irreducible` is
    False only if the time limit came before each member was shown to be needed. `least_loosening`
    and `notes` are those of `Result`.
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
    fixed: Mapping[str, Fraction] = field(default_factory=dict)
    is_irreducible: bool = True
    least_loosening: Fraction | None = None
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        if self.status != "infeasible":
            return f"<Conflict: none, the model is {self.status}>"
        if len(self.rows) + len(self.bounds) > _LISTED:
            rows, bounds = counted(len(self.rows), "row"), counted(len(self.bounds), "bound")
            return f"<Conflict: {rows}, {bounds}>"
        return f"<Conflict: rows {list(self.rows)}, bounds {dict(self.bounds)}>"
