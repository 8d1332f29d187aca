"""What `sensitivity` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exactlp.solver.answer import Answer
from exactlp.solver.result import Result, Status
from exactlp.trusted.claims.ranges import ColumnSensitivity, RowSensitivity


@dataclass(frozen=True, kw_only=True)
class Sensitivity(Answer):
    """What `sensitivity` returns: the prices and ranges of an optimal basis.

    A price is the change in the objective, in the model's own sense, for each unit that the bound
    rises. The basis stays optimal while one number moves within its range. An end of None is
    infinite. `place` is "basic", or else "lower", "upper", "fixed", or "free" at zero.

    Attributes:
        rows: By name, each with `place`, `activity`, `shadow_price`, `rhs` and `rhs_range`. `rhs`
            is the bound that is tight, or else the nearer one. Both sides of an equality move
            together.
        columns: By name, each with `place`, `value`, `reduced_cost`, `cost` and `cost_range`.
        result: The model's `Result`.
        notes: Remarks, such as that the optimum is degenerate.
        reason: Why `rows` and `columns` are empty, as when there is no optimum.
        unchecked_rows: The rows whose figures the checker did not verify.
        unchecked_columns: The same for columns.
        fixed_columns: For an integer model, the columns that were fixed at their optimal values.
            The figures are those of the LP that is left, but `result` is the integer model's.
    """

    result: Result
    rows: Mapping[str, RowSensitivity] = field(default_factory=dict)
    columns: Mapping[str, ColumnSensitivity] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    reason: str | None = None
    unchecked_rows: tuple[str, ...] = ()
    unchecked_columns: tuple[str, ...] = ()
    fixed_columns: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        """The model's status."""
        return self.result.status

    @property
    def objective(self) -> Fraction | None:
        """The optimal value, or None."""
        return self.result.objective
