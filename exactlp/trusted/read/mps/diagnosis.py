"""The real cause of a line that does not fit its section."""

from __future__ import annotations

import re
from collections.abc import Container

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.read.mps.lines import unknown_row

_NUMBER = re.compile(r"[-+]?\.?[0-9][-+.0-9eEdD/]*")


def why_no_row(fields: list[str]) -> InputError:
    # Gurobi, CPLEX and Xpress give each objective a priority, a weight and two tolerances.
    if fields[0].upper() == "N" and len(fields) == 6 and all(map(_NUMBER.fullmatch, fields[2:])):
        return InputError("the model has several objectives, which is not supported")
    cause = "a ROWS line must hold a type and a name"
    return _blank_in_name(fields[1:], cause) if len(fields) > 2 else InputError(cause)


def why_no_entry(fields: list[str], rows: Container[str], stranger: str = "") -> InputError:
    """`stranger` is a word that stands where a row should."""
    cause = "a COLUMNS line must hold a column, then a row and a value once or twice"
    if "'SOSORG'" in fields:
        return InputError("SOS constraints (special ordered sets) are not supported")
    for at in range(2, len(fields) - 1):
        if _NUMBER.fullmatch(fields[at]) and fields[at] not in rows:
            break
        if fields[at] in rows and _NUMBER.fullmatch(fields[at + 1]):
            return _blank_in_name(fields[:at], cause)
    return unknown_row("COLUMNS", stranger) if stranger else InputError(cause)


def _blank_in_name(words: list[str], cause: str) -> InputError:
    name = excerpt(" ".join(words))
    return InputError(
        f"the name {name} holds a blank, and the file is not in fixed columns; {cause}"
    )
