"""Write a model file."""

from __future__ import annotations

from typing import Literal

from exactlp.files.extensions import extension
from exactlp.files.lp_writer import lp_lines
from exactlp.files.mps_writer import mps_lines
from exactlp.files.writing import write_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import Problem, require_problem
from exactlp.trusted.read.conventions import Notes
from exactlp.trusted.read.paths import Path, source_name

# By extension, the format that is written.
MODEL_FORMATS = {".mps": "mps", ".qps": "mps", ".lp": "lp"}


def write(
    problem: Problem, path: Path, *, format: Literal["mps", "fixed-mps", "lp"] | None = None
) -> None:
    """Write a model, atomically, so that `read` gives back an equal problem.

    The extension chooses the format: .mps, .qps or .lp, then optionally .gz, .bz2 or .xz. `format`
    overrides it, and "fixed-mps" gives MPS in fixed columns. A number that has no exact decimal is
    written as p/q, with a `FormatWarning`.
    """
    require_problem(problem)
    notes = Notes(source_name(path))
    chosen = format or MODEL_FORMATS.get(extension(path))
    if chosen == "lp":
        write_text(path, lp_lines(problem, notes))
    elif chosen in ("mps", "fixed-mps"):
        write_text(path, mps_lines(problem, notes, fixed=chosen == "fixed-mps"))
    elif format:
        raise InputError(f"format must be 'mps', 'fixed-mps' or 'lp', not {format!r}")
    else:
        raise InputError("the name must end in .mps, .qps or .lp, to choose a format", notes.file)
    notes.warn()
