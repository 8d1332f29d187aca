"""What became of one model of a batch."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactlp.solver.answer import Answer
from exactlp.solver.result import Result
from exactlp.trusted.digits import brief
from exactlp.trusted.integer_certificates import BestPoint


@dataclass(frozen=True, kw_only=True, repr=False)
class Outcome(Answer):
    """One line of a batch.

    The status is "error" for a file that cannot be used. It is "unknown" if nothing was proved:
    then `reason` says why, or `error` tells of a crash. `verdict` judges the `solution` file, and
    `certificate_file` is where the proof was written. `is_resumed` marks an outcome that was read
    back from the output file. `result` is there only if the batch has no output file.
    `least_loosening` is that of `Result`. So are `best` and `bound`, which are given only for an
    integer model whose search stopped early.

    `unchecked` names what the checker did not verify in this run. For a resumed outcome that is
    "status" unless its certificate was checked again, and "verdict" if it has one.
    """

    model: str
    status: Literal["optimal", "infeasible", "unbounded", "unknown", "error"]
    objective: Fraction | None = None
    least_loosening: Fraction | None = None
    best: BestPoint | None = None
    bound: Fraction | None = None
    error: str | None = None
    verdict: str | None = None
    reason: str | None = None
    solution: str | None = None
    certificate_file: str | None = None
    warnings: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = field(default=(), compare=False)
    seconds: float = field(default=0.0, compare=False)
    is_resumed: bool = field(default=False, compare=False)
    result: Result | None = field(default=None, compare=False)
    # By their keys in the line, the digests and settings that decide whether it can be resumed.
    _inputs: Mapping[str, object] = field(default_factory=dict, compare=False)

    def __repr__(self) -> str:
        value = None if self.objective is None else f"objective {brief(self.objective)}"
        parts = filter(None, (self.status, value, self.verdict, self.error))
        return f"<Outcome of {self.model}: {', '.join(parts)}>"


def has_proof(outcome: Outcome) -> bool:
    """Of its status, or else of its best point or its bound."""
    is_partial = outcome.best is not None or outcome.bound is not None
    return is_partial or outcome.status not in ("unknown", "error")


def is_undecided(outcome: Outcome) -> bool:
    """A verdict can stand without a status, as for an integer model."""
    return (outcome.verdict or outcome.status) == "unknown"
