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
    """Rows and column bounds that cannot all hold, but can if any one of them is dropped.

    For an integer model it has three more attributes. `integer_columns` names those in the
    conflict, and is empty if even the relaxation is infeasible. `witnesses` gives, for each member
    that is needed, an integer point that meets all the others. `undecided` lists the members that
    may not be needed, each as a `kind` ("row", "lower" or "upper") and a `name`.

    For a CVXPY model, `rows` lists only your constraints. The `model`, multipliers and certificate
    also hold CVXPY's auxiliary rows, and the conflict is irreducible among rows of both kinds.

    Attributes:
        status: "infeasible"; "feasible", so that there is no conflict; or "unknown".
        rows: The names of the rows in the conflict.
        bounds: By column: "lower", "upper" or "both".
        row_multipliers: By row. A positive one is for the lower bound, a negative one for the
            upper.
        bound_multipliers: The same by column.
        margin: With these multipliers the members add up to 0 ≥ `margin`, which is positive.
        fixed: The value of each fixed variable that the conflict depends on.
        is_irreducible: False if the search stopped before each member was shown to be needed.
        model: A `Problem` that has only the members.
        certificate: The proof that they are infeasible.
        x: A feasible point, if the model has one.
        reason: Why the search did not finish.
        least_loosening: As for `Result`.
        notes: As for `Result`.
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
