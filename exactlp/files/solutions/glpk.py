"""GLPK's plain solution file (-w) and its printed report (-o), and HiGHS's imitations of both."""

from __future__ import annotations

import re

from exactlp.files.solutions import highs
from exactlp.files.solutions.listing import Entry, Listing, cut_to, numbered_lines
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.trusted.problem import Sense

# GLPK reads the constant of an MPS file with the other sign, and its LP writer loses it.
_CONSTANTS = (1, -1, 0)
_PLACES = {"b": BASIC, "l": AT_LOWER, "s": AT_LOWER, "u": AT_UPPER, "f": AT_ZERO}
_STATUSES = {"ff": "OPTIMAL", "fn": "UNBOUNDED", "o": "OPTIMAL", "n": "INFEASIBLE (FINAL)"}
_CELL = 14

# It starts only at the start of a word, or a long word would take quadratic time.
_OBJECTIVE = re.compile(r"(?<!\S)(\S+) \(\w+\)$")
_SENSES: dict[str, Sense] = {"(maximum)": "max", "(minimum)": "min"}


def parse_plain(text: str) -> Listing:
    listing = Listing(source="GLPK solution", constants=_CONSTANTS)
    listing.print_all_with(highs.PRECISION)
    is_stated, is_ended, sizes = False, False, [0, 0]
    for number, line in numbered_lines(text):
        kind, *words = line.lower().split()
        if kind == "c":
            if words[:1] == ["status:"]:
                listing.state(line.partition(":")[2].strip())
                is_stated = True
            elif words[:1] == ["objective:"]:
                listing.sense = _SENSES.get(words[-1])
            elif words[:1] == ["problem:"]:
                listing.model_name = " ".join(words[1:])
        elif kind == "s" and len(words) >= 5 and all(map(_is_count, words[1:3])):
            sizes, letters = [int(words[1]), int(words[2])], "".join(words[3:-1])
            if not is_stated:
                listing.state(_STATUSES.get(letters) or _STATUSES.get(letters[0], "UNDEFINED"))
            listing.objective = listing.number(words[-1], number)
        elif kind in ("i", "j") and len(words) >= 2:
            entries = listing.rows if kind == "i" else listing.columns
            place = _PLACES[words.pop(1)] if words[1] in _PLACES else None
            if words[0] != str(len(entries) + 1) or len(words) not in (2, 3):
                raise listing.unexpected(line, number)
            value, price = [*(listing.number(word, number) for word in words[1:]), None][:2]
            entries.append(Entry(None, number, value, price, place))
        elif kind == "e":
            is_ended = True
        else:
            raise listing.unexpected(line, number)
    is_whole = is_ended and sizes == [len(listing.rows), len(listing.columns)]
    if listing.status == "optimal" and not is_whole:
        raise listing.cut_short("some of its rows and columns, or its last line", text)
    if not is_whole:
        listing.rows, listing.columns = [], []
    return _finished(listing)


def _is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 12


def parse_report(text: str) -> Listing:
    listing = Listing(source="GLPK report", constants=_CONSTANTS)
    listing.print_all_with(cut_to(6, "1e-9"))
    listing.objective_precision = cut_to(10)
    lines, entries, has_duals = numbered_lines(text), None, False
    for number, line in lines:
        label, _, rest = line.strip().partition(":")
        if label.lower() == "status":
            listing.state(rest.strip())
        elif label.lower() == "objective" and (match := _OBJECTIVE.search(rest)):
            listing.objective = listing.number(match[1], number)
            listing.sense = _SENSES.get(rest.split()[-1].lower())
        elif label.lower().startswith("no."):
            entries = listing.rows if "row" in label.lower() else listing.columns
            has_duals = "marginal" in label.lower()
        elif label.lower().endswith("conditions"):
            break
        elif entries is not None and line[:6].strip().isdigit():
            name, cells = line[7:19].strip(), line
            if line[19:20].strip():  # a long name pushes the cells to the next line
                name, (number, cells) = line[7:], next(lines, (number, ""))
            entries.append(_report_entry(listing, name, cells, number, has_duals))
    return _finished(listing)


def _report_entry(listing: Listing, name: str, line: str, number: int, has_duals: bool) -> Entry:
    """Cells may be blank, so they are cut by position."""
    value, *_, marginal = (line[start : start + _CELL].strip() for start in range(22, 78, _CELL))
    if not value:
        raise listing.unexpected(line, number)
    entry = Entry(name, number, listing.number(value, number))
    entry.place = _PLACES.get(line[20:22].strip().lower().removeprefix("n"))
    if has_duals:
        entry.price = listing.number("0" if marginal in ("", "< eps") else marginal, number)
    return entry


def _finished(listing: Listing) -> Listing:
    # With the status UNDEFINED the values are placeholders.
    listing.has_point = bool(listing.columns) and "UNDEFINED" not in listing.wording.upper()
    listing.has_duals = any(entry.price is not None for entry in listing.rows)
    return listing
