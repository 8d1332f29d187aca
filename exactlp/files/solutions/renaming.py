"""Match names that a writer changed in the model's file, or in the answer, but not in both.

A name is matched only where it fits no column as it stands, and exactly one once changed.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import TypeAlias

from exactlp.files.solutions.added import added_columns
from exactlp.files.solutions.listing import Entry, Listing
from exactlp.trusted.messages import excerpt
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.escapes import unescaped

# The position in the answer, and that in the model.
_Pairs: TypeAlias = list[tuple[int, int]]

_BRACKETS = str.maketrans("[]", "()")
_CPLEX = str.maketrans("*+-/:<=>[\\]^| ", "apmd.leg(_)cb_")
_DOCPLEX = str.maketrans(" -+/\\<>", "_mp____")
_CPLEX_INDEX = re.compile(r"(?:#([0-9]{1,9}))+$")
_WORD = re.compile(r'(?:[^\s=,;"|\[(]|\[[^\s\[\]]*\]|\([^\s()]*\))+')
_XPRESS_ESCAPE = re.compile(r"^@_|@([0-9A-F]{2})")
# By writer: what it calls a row or column whose name it cannot use, and the first number.
_NUMBERED = {
    "DOcplex": (r"[xc]([0-9]{1,9})", 1),
    "GLPK": (r"(?:[xyzr]_|[CR](?=[0-9]{7}))([0-9]{1,9})", 1),
    "Gurobi": (r"[CIBRc]([0-9]{1,9})(?:\([0-9]+\))?", 0),
    "lp_solve": (r"[CR]([0-9]{1,9})", 1),
    "PuLP": (r"[XC]([0-9]{7})", 0),
}


def spellings(names: tuple[str, ...]) -> dict[str, int]:
    """The position of each name, also as spelt by solvers that replace or drop its blanks."""
    positions = {name: position for position, name in enumerate(names)}
    for position, name in enumerate(names):
        if not name.isascii():  # an accent can be a character of its own
            positions.setdefault(unicodedata.normalize("NFC", name), position)
            positions.setdefault(unicodedata.normalize("NFD", name), position)
        if " " in name:
            positions.setdefault(name.replace(" ", "_"), position)
            positions.setdefault(name.replace(" ", ""), position)
    return positions


def _without_punctuation(name: str) -> str:
    """What is left by GLPK, Gurobi, OR-Tools, PuLP and Pyomo, whichever signs they put in."""
    return re.sub(r"\W", "_", name).lstrip("_") or name


def _as_cplex(name: str) -> str:
    return _CPLEX_INDEX.sub("", name).translate(_CPLEX).lstrip("_") or name


def _as_docplex(name: str) -> str:
    return name.translate(_DOCPLEX).lstrip("_") or name


def _in_fixed_field(name: str) -> str:
    return name[:8]


def _from_xpress(name: str) -> str:
    return _XPRESS_ESCAPE.sub(lambda match: chr(int(match[1], 16)) if match[1] else "", name)


# Each maps a name and its changed form to the same text. Those that lose least come first.
_KEYS: tuple[Callable[[str], str], ...] = (
    _from_xpress,
    lambda name: name.translate(_BRACKETS),
    _as_cplex,
    _as_docplex,
    _without_punctuation,
)


def changed_spellings(names: tuple[str, ...], text: str) -> dict[str, int]:
    """`spellings`, and the words of a free text that may be names that a writer changed."""
    positions = spellings(names)
    words = {word.rstrip(",;:=") for word in _WORD.findall(text)}
    for line in text.split("\n"):  # all before the number, for a name with blanks
        words.add(line.rstrip().rstrip("0123456789.eE+-").strip(' \t"=:,;|'))
    words -= positions.keys()
    words = {word for word in words if not word.lstrip("-+.")[:1].isdigit() and word}
    for key in _KEYS if words else ():
        own = {key(name): position for position, name in enumerate(names)}
        for word in words:
            if key(word) in own:
                positions.setdefault(word, own[key(word)])
    return positions


def respelt(
    answer: Listing, entries: list[Entry], names: tuple[str, ...], problem: Problem
) -> list[Entry]:
    """The entries under the model's `names`, as far as they can be matched."""
    entries = _unescaped(entries, names)
    positions = spellings(names)
    strangers = {k: e for k, e in enumerate(entries) if e.name and e.name not in positions}
    if not strangers:
        return entries
    if not answer.omits_zeros:
        strangers = {
            k: e if e.index is not None else replace(e, index=k) for k, e in strangers.items()
        }
    taken = {positions[entry.name] for entry in entries if entry.name in positions}
    free = {j: name for j, name in enumerate(names) if j not in taken}
    result = list(entries)
    for pairs in _matches(answer, strangers, free, names, problem):
        for k, j in pairs:
            given, name = str(strangers.pop(k).name), free.pop(j)
            result[k] = replace(entries[k], name=name)
            if not any(note.startswith("A writer changed names") for note in answer.notes):
                pair = f"{excerpt(given)} is taken for {excerpt(name)}"
                answer.notes.append(f"A writer changed names, so {pair}, and so on.")
        if not strangers or not free:
            break
    return result


def _unescaped(entries: list[Entry], names: tuple[str, ...]) -> list[Entry]:
    """A solver that read a file of ours repeats the names as we had to write them."""
    given = {entry.name for entry in entries if entry.name and "#" in entry.name}
    if not given or given.issubset(names):
        return entries
    return [replace(entry, name=entry.name and unescaped(entry.name)) for entry in entries]


def _matches(
    answer: Listing,
    strangers: dict[int, Entry],
    free: dict[int, str],
    names: tuple[str, ...],
    problem: Problem,
) -> Iterator[_Pairs]:
    """The caller removes each batch from `strangers` and `free` before it asks for the next."""
    writer = problem._origin.writer
    # CPLEX adds the index, since its changes can make two names equal.
    indices = ((j, name, _CPLEX_INDEX.search(name)) for j, name in free.items())
    yield _unique(
        ((k, (_as_cplex(str(entry.name)), entry.index)) for k, entry in strangers.items()),
        ((j, (_as_cplex(name), int(match[1]))) for j, name, match in indices if match),
    )
    for key in (*_KEYS, _in_fixed_field) if writer == "lp_solve" else _KEYS:
        given = ((k, key(str(entry.name))) for k, entry in strangers.items())
        yield _unique(given, ((j, key(name)) for j, name in free.items()))
    yield _numbered_in_model(answer, strangers, free, problem)
    yield _numbered_in_answer(answer, strangers, free, names, problem)


def _unique(given: Iterable[tuple[int, Hashable]], own: Iterable[tuple[int, Hashable]]) -> _Pairs:
    """The pairs whose key each side has just once."""
    groups: dict[Hashable, tuple[list[int], list[int]]] = {}
    for side, keyed in enumerate((given, own)):
        for position, key in keyed:
            groups.setdefault(key, ([], []))[side].append(position)
    return [(ks[0], js[0]) for ks, js in groups.values() if len(ks) == len(js) == 1]


def _numbers(names: Iterable[tuple[int, str]], writer: str) -> list[tuple[int, int]]:
    if writer not in _NUMBERED:
        return []
    pattern, first = _NUMBERED[writer]
    matches = ((position, re.fullmatch(pattern, name)) for position, name in names)
    return [(position, int(match[1]) - first) for position, match in matches if match]


def _numbered_in_model(
    answer: Listing, strangers: dict[int, Entry], free: dict[int, str], problem: Problem
) -> _Pairs:
    writer = problem._origin.writer
    own = _numbers(free.items(), writer)
    if all(entry.index is not None for entry in strangers.values()):
        return _unique(((k, entry.index) for k, entry in strangers.items()), own)
    if len(own) != len(strangers) or not answer.source.startswith(writer):
        return []
    # The writer's own answer lists them in the order of their numbers.
    return list(zip(strangers, (j for j, _ in sorted(own, key=lambda pair: pair[1])), strict=True))


def _numbered_in_answer(
    answer: Listing,
    strangers: dict[int, Entry],
    free: dict[int, str],
    names: tuple[str, ...],
    problem: Problem,
) -> _Pairs:
    """The number is a position in the writer's model, which an LP file does not keep."""
    writer, is_lp = problem._origin.writer, problem._origin.format == "LP"
    if answer.source.startswith("DOcplex") and writer == "CPLEX" and not is_lp:
        writer = "DOcplex"
    elif writer not in ("Gurobi", "PuLP") or len(free) != len(names):
        return []
    order, are_columns = list(range(len(names))), names is problem.column_names
    given = _numbers(((k, str(entry.name)) for k, entry in strangers.items()), writer)
    if writer == "PuLP" and are_columns:
        order.sort(key=names.__getitem__)
    elif is_lp and not (are_columns and given):
        return []
    elif is_lp:
        added = added_columns(problem)
        order = [j for j in order if j not in added]
        order += [j for j, row in added.items() if row is not None]
        answer.doubt = (
            "Gurobi numbered the columns, since a name holds a blank or stands twice, and an LP "
            "file does not keep their order; certify against its MPS file"
        )
    return _unique(given, ((j, number) for number, j in enumerate(order) if j in free))
