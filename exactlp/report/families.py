"""Names that differ only in their index form a family: `balance[3]` and `balance[4]`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from exactlp.trusted.messages import excerpt

# linopy, and our own bridges for a name that is used twice, end a name with its position.
_POSITION = re.compile(r"(?<=.)#\d+$")
_BRACKETS = re.compile(r"([^\[(]+[\[(])(.*)([\])][^\[\]()]*)", re.DOTALL)
_NUMBER = re.compile(r"\d+")
_WHOLE = re.compile(r"-?[0-9]{1,18}")
_SHOWN_RUNS = 3
_LONGEST_LABEL = 24


class Indexed(NamedTuple):
    """A name's family, with * where the index stands, and the parts of that index."""

    family: str
    parts: tuple[str, ...]


def indexed(names: Sequence[str]) -> list[Indexed]:
    """Each name's family. One that has none by brackets or digits goes by its first word."""
    found = list(map(_by_brackets_or_digits, names))
    sizes = Counter(entry.family for entry in found)
    loners = {
        k: _by_first_word(names[k]) for k, (family, _) in enumerate(found) if sizes[family] == 1
    }
    return [loners.get(k, entry) for k, entry in enumerate(found)]


def _by_brackets_or_digits(name: str) -> Indexed:
    bare = _POSITION.sub("", name)
    if match := _BRACKETS.fullmatch(bare):
        parts = tuple(part.strip() for part in match[2].split(","))
        return Indexed(f"{match[1]}{','.join('*' * len(parts))}{match[3]}", parts)
    if not _NUMBER.search(bare):
        bare = name
    return Indexed(_NUMBER.sub("*", bare), tuple(_NUMBER.findall(bare)))


def _by_first_word(name: str) -> Indexed:
    head, mark, tail = name.partition("_")
    return Indexed(f"{head}_*", (tail,)) if head and mark else _by_brackets_or_digits(name)


def index_ranges(indices: Sequence[tuple[str, ...]]) -> str:
    """The values in each place of the index, such as "north, south; 0..23"."""
    return "; ".join(_values_text(list(dict.fromkeys(v))) for v in zip(*indices, strict=False))


def _values_text(values: list[str]) -> str:
    if not all(map(_WHOLE.fullmatch, values)):
        shown = [excerpt(value, _LONGEST_LABEL) for value in values]
        if len(values) <= _SHOWN_RUNS:
            return ", ".join(shown)
        return f"{len(values):,} from {shown[0]} to {shown[-1]}"
    numbers = sorted(set(map(int, values)))
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    if len(runs) > _SHOWN_RUNS:
        return f"{numbers[0]}..{numbers[-1]} with gaps"
    return ", ".join(str(first) if first == last else f"{first}..{last}" for first, last in runs)
