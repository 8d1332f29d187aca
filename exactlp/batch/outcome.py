"""What became of one model."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from exactlp.solver.result import Result
from exactlp.trusted.digits import brief


@dataclass(frozen=True, kw_only=True, slots=True, repr=False)
class Outcome:
    """One line of a batch.

    The status is "error" for a file that cannot be used. It is "unknown" if nothing was proved:
    then `reason` says why, or `error` tells of a crash. `verdict` judges the `solution` file, and
    `certificate_file` is where the proof was written. `is_resumed` marks an outcome that was read
    back from the output file. `result` is there only if the batch has no output file.
    """

    model: str
    status: Literal["optimal", "infeasible", "unbounded", "unknown", "error"]
    objective: Fraction | None = None
    error: str | None = None
    verdict: str | None = None
    reason: str | None = None
    solution: str | None = None
    certificate_file: str | None = None
    warnings: tuple[str, ...] = ()
    seconds: float = field(default=0.0, compare=False)
    is_resumed: bool = field(default=False, compare=False)
    result: Result | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        value = None if self.objective is None else f"objective {brief(self.objective)}"
        parts = filter(None, (self.status, value, self.verdict, self.error))
        return f"<Outcome of {self.model}: {', '.join(parts)}>"


def has_proof(outcome: Outcome) -> bool:
    return outcome.status not in ("unknown", "error")


def is_undecided(outcome: Outcome) -> bool:
    """A verdict can stand without a status, as for an integer model."""
    return (outcome.verdict or outcome.status) == "unknown"
