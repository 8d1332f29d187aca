"""The report of `explain`, around the text of the derivation."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from exactlp.report.documents import members
from exactlp.report.lines import (
    proof_line,
    unknown_lines,
)
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.solver.answer import Answer


@dataclass(frozen=True, kw_only=True)
class Explained(Answer):
    """The parts of an `Explanation` that are reported. It lives in a layer above this one."""

    status: str = "unknown"
    objective: Fraction | None = None
    text: str | None = None
    pictures: tuple[str, ...] = ()
    reason: str | None = None


def document(found: Explained, options: Options) -> dict[str, object]:
    output = None if found.text is None else options.output
    keys = ("status", "objective", "text", "pictures", "reason")
    return members(found, keys) | {"output": output}


def lines(found: Explained, options: Options) -> list[str]:
    """What is printed in place of a derivation that went to a file, or was not found."""
    if found.text is None:
        return unknown_lines(found.reason)
    return [field("status", found.status), proof_line(options.output)]
