"""What is to be done with every model of a batch."""

from __future__ import annotations

from dataclasses import dataclass

from exactlp.methods.registry import require_method
from exactlp.runtime.budget import Budget
from exactlp.trusted.digits import exact_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Floats, Number, require_floats, to_fraction, to_tolerance
from exactlp.trusted.problem import Sense, require_sense, to_loosening
from exactlp.trusted.read.conventions import infinity_threshold

DEFAULT_GAP = "1e-4"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """With a `solution_suffix`, solution files are certified. `certificates` is a folder."""

    method: str
    time_limit: float | None
    solution_suffix: str | None
    tolerance: Number
    sense: Sense | None
    relax: bool
    infinity: Number | None
    floats: Floats
    certificates: str | None
    keeps_results: bool
    loosen: Number = 0
    convexify: bool = False
    strict: bool = False
    prove: bool = False
    gap: Number = DEFAULT_GAP

    def __post_init__(self) -> None:
        # A mistake here would otherwise come back once for every model.
        require_method(self.method)
        if Budget(self.time_limit).remaining == float("inf"):
            object.__setattr__(self, "time_limit", None)
        require_floats(self.floats)
        if self.sense is not None:
            require_sense(self.sense)
        to_tolerance(self.tolerance)
        to_loosening(self.loosen)
        to_tolerance(self.gap, "gap")
        infinity_threshold(self.infinity)
        if self.solution_suffix is not None and not self.solution_suffix:
            raise InputError("the suffix of the solution files must not be empty")
        if self.solution_suffix is not None and self.method != "auto":
            raise InputError("certifying starts from the solution file, so it takes no method")

    def decisive(self) -> dict[str, object]:
        """As a line records them, the settings under which a finished model must be redone."""
        size = infinity_threshold(self.infinity)
        recorded: dict[str, object] = {
            "method": self.method,
            "sense": self.sense,
            "relax": bool(self.relax),
            "infinity": None if size is None else exact_text(size),
            "floats": self.floats,
        }
        # Left out when unset, so that the lines of the first release still match.
        if loosening := to_loosening(self.loosen):
            recorded["loosen"] = exact_text(loosening)
        if self.convexify:
            recorded["convexify"] = True
        if self.solution_suffix is not None:
            recorded["tolerance"] = exact_text(to_fraction(self.tolerance))
            if self.strict:
                recorded["strict"] = True
            if self.prove:
                recorded["prove"] = True
            if to_fraction(self.gap) != to_fraction(DEFAULT_GAP):
                recorded["gap"] = exact_text(to_fraction(self.gap))
        return recorded
