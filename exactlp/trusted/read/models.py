"""Read a model file in whichever format it has."""

from __future__ import annotations

import re
from dataclasses import replace

from exactlp.trusted.errors import InputError, located
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import Floats, Number, require_floats
from exactlp.trusted.problem import Problem, Sense, changed, require_sense, with_simplest_recorded
from exactlp.trusted.read import escapes
from exactlp.trusted.read.conventions import INFINITE_FROM, Notes, infinity_threshold
from exactlp.trusted.read.paths import Source, source_name
from exactlp.trusted.read.text import read_text, require_short_lines

_FIRST_STATEMENT = re.compile(r"^[^\S\n]*([^\s*\\].*)", re.MULTILINE)
_LP_START = re.compile(r"(min|max)(imi[sz]e|imum)?\b(?!\s*:)", re.IGNORECASE)
_MPS_START = re.compile(r"(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)", re.IGNORECASE)
# Our writers open a loosened model with this comment, and its certificates then need no flag.
_EARLIER_LOOSENING = re.compile(r"^[*\\] The model was changed: (--loosen \S+)", re.MULTILINE)
_OPENING_LENGTH = 2000
_OTHER_LANGUAGES = {
    r"<(!doctype html|html|head|body)": "this is an HTML page, not a model",
    r"<": "this is XML, not an MPS or LP model",
    r"[{\[]": "this is JSON, not an MPS or LP model",
    r"(min|max)[a-z]*\s*:|/\*|//": "this is not the CPLEX LP format, which starts with "
    "Minimize or Maximize and no colon; lp_solve's LP converts with lp_solve -parse -wfmps, and "
    "GMPL with glpsol --check --wlp",
    r"(var|set|param)\s": "this is a GMPL or AMPL model; convert it with glpsol --check --wlp",
}


def read(
    source: Source,
    *,
    sense: Sense | None = None,
    relax: bool = False,
    infinity: Number | None = INFINITE_FROM,
    floats: Floats = "decimal",
    loosen: Number = 0,
    convexify: bool = False,
) -> Problem:
    """Read an MPS, QPS or CPLEX LP model.

    The format and any gz, bz2 or xz compression are recognised by content. Bad input raises
    `InputError`. Anything that solvers read in different ways gives a `FormatWarning`.

    Args:
        source: A path, an open file, or "-" for standard input.
        sense: "min" or "max", to override the file.
        relax: Make the integer columns continuous.
        infinity: A bound of this size or more, by default 1e20, is infinite. None takes every
            number literally.
        floats: "decimal" reads each decimal exactly. "binary" rounds it to the double that a float
            solver sees. "simplest" replaces it by a much shorter fraction, if one is within
            rounding of it.
        loosen: Apply `Problem.loosened` with this amount.
        convexify: Apply `Problem.convexified`.
    """
    problem, notes = read_with_notes(source, sense, relax, infinity, floats)
    notes.warn()
    return changed(problem, loosen=loosen, convexify=convexify)


def read_with_notes(
    source: Source,
    sense: Sense | None = None,
    relax: bool = False,
    infinity: Number | None = INFINITE_FROM,
    floats: Floats = "decimal",
) -> tuple[Problem, Notes]:
    """`read`, for a caller that collects the warnings: catching them would affect every thread."""
    require_floats(floats)
    if sense is not None:
        require_sense(sense)
    threshold = infinity_threshold(infinity)
    file, text = source_name(source), read_text(source)
    require_short_lines(text, file)
    # Imported on use: compiling the LP patterns would slow every start.
    if _is_lp(text, file):
        from exactlp.trusted.read.lp.reader import parse_lp as parse
    else:
        from exactlp.trusted.read.mps.reader import parse_mps as parse
    problem, notes = parse(text, file, floats, threshold, sense)
    if text.lstrip()[2:].startswith(escapes.MARKER):
        with located(file, 1):
            problem = escapes.decode(problem)
    if flags := _EARLIER_LOOSENING.findall(text, 0, _OPENING_LENGTH):
        problem = replace(problem, _earlier_flags=tuple(flags))
    if notes.simplified:
        problem = with_simplest_recorded(problem, notes.simplified)
    return problem.relaxed() if relax else problem, notes


def _is_lp(text: str, file: str) -> bool:
    first = _FIRST_STATEMENT.search(text)
    if first is None:
        raise InputError("the file holds no model: it is empty, or all comments", file, 1)
    statement = first[1].strip()
    if _MPS_START.match(statement):
        return False
    if _LP_START.match(statement) or text.lstrip().startswith("\\"):
        return True
    causes = (
        cause for start, cause in _OTHER_LANGUAGES.items() if re.match(start, statement, re.I)
    )
    unknown = (
        f"this is not a model: it starts with '{excerpt(statement, 30)}', but MPS starts with "
        "NAME or ROWS, and LP with Minimize or Maximize"
    )
    raise InputError(next(causes, unknown), file, text.count("\n", 0, first.start()) + 1)
