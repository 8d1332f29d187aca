"""The sections of MPS that give Q, for the objective cᵀx + ½xᵀQx.

QMATRIX lists all of Q. QUADOBJ and QSECTION list each pair of columns once, in either order.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.read.conventions import Numbers
from exactlp.trusted.read.mps.lines import unknown_column


def read_quadratic(
    section: str,
    records: Iterable[tuple[list[str], int]],
    columns: dict[str, int],
    numbers: Numbers,
) -> Matrix:
    """`records` gives the fields of each data line, and its number."""
    entries: dict[tuple[str, str], tuple[Fraction, int]] = {}
    for fields, line in records:
        for at in (3, 5):
            if at < len(fields) and fields[at].startswith("$") and fields[at] not in columns:
                del fields[at:]
        if len(fields) not in (3, 5):
            raise InputError(
                f"a {section} line must hold a column, then a column and a value once or twice"
            )
        first = fields[0]
        for second, token in zip(fields[1::2], fields[2::2], strict=True):
            for name in (first, second):
                if name not in columns:
                    raise unknown_column(section, name)
            if (first, second) in entries:
                rule = "" if section == "QMATRIX" else "; it lists one triangle, and QMATRIX both"
                raise InputError(
                    f"{section} already has the entry {_pair(first, second)}, "
                    f"from line {entries[first, second][1]}{'' if first == second else rule}"
                )
            entries[first, second] = numbers[token], line
            if section != "QMATRIX":
                entries[second, first] = entries[first, second]
    for (first, second), (value, line) in entries.items():
        if entries.get((second, first), (ZERO, 0))[0] != value:
            raise InputError(
                f"QMATRIX must be symmetric, but the entry {_pair(first, second)} has no equal "
                f"entry {_pair(second, first)}; to list one triangle, use QUADOBJ",
                line=line,
            )
    return Matrix.from_entries(
        (columns[first], columns[second], value) for (first, second), (value, _) in entries.items()
    )


def _pair(first: str, second: str) -> str:
    return f"({excerpt(first)}, {excerpt(second)})"
