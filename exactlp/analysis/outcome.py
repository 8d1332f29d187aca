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
    """What `solve_many` returns for one model. `to_dict()` gives its JSON line.

    Attributes:
        model: The path, or the problem's name. Unnamed problems are called #0, #1, ...
        status: As for `Result`, or "error" for a file that cannot be used.
        objective: The optimal value, or None.
        result: The whole `Result`, but only if the batch has no output file.
        error: What was wrong with the file, or how the worker crashed.
        reason: Why nothing was proved, or the reason for the verdict.
        verdict: With `certify`, the verdict on the solution file.
        solution: The path of that file.
        certificate_file: Where the proof was written.
        best: As for `Result`, but only if the search of an integer model stopped early.
        bound: Likewise.
        least_loosening: As for `Result`.
        warnings: The reader's warnings.
        seconds: The wall time in the worker.
        is_resumed: Whether this outcome was read back from the output file. The dict calls this
            `resumed`.
        unchecked: What the checker did not verify in this run. For a resumed outcome that is
            "status", unless its certificate was checked again, and "verdict" if it has one.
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
