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
    """Without an optimum, `rows` and `columns` are empty, and `reason` says why.

    The checker has verified the basis, and every figure but those of the rows and columns that
    `unchecked_rows` and `unchecked_columns` name.

    For an integer model, the figures are those of the LP in which the `fixed_columns` are held at
    their optimal values. `result` is still that of the integer model.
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
        return self.result.status

    @property
    def objective(self) -> Fraction | None:
        return self.result.objective
