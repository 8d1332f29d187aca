"""What `conflict` returns for a model with integer columns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from exactlp.analysis.conflict_answer import Conflict
from exactlp.trusted.integer_certificates import IntegerInfeasible


class Member(NamedTuple):
    """A row, or the lower or upper bound of a column."""

    kind: Literal["row", "lower", "upper"]
    name: str


@dataclass(frozen=True, kw_only=True, repr=False)
class IntegerConflict(Conflict):
    """Rows and bounds that cannot all hold while the `integer_columns` are whole.

    Where even the relaxation is infeasible, this is its conflict, with multipliers and with no
    integer columns. Otherwise `witnesses` has, for each member that is proved to be needed, an
    integral point that meets all the others. The rest are `undecided`, and if there are any then
    `is_irreducible` is False and `reason` says why.
    """

    certificate: IntegerInfeasible | None = None  # type: ignore[assignment]
    integer_columns: tuple[str, ...] = ()
    witnesses: Mapping[Member, Mapping[str, Fraction]] = field(default_factory=dict)
    undecided: tuple[Member, ...] = ()
    _of_relaxation: Conflict | None = None
