"""HiGHS's raw, sparse and pretty solution files, and its basis file."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import islice

from exactlp.files.solutions.listing import Entry, Listing, cut_to, numbered_lines
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.trusted.errors import InputError

PRECISION = cut_to(15, "1e-13")

_COUNT = re.compile(r"#\s*(columns|rows)\s+(-?)([0-9]{1,10})\b(\s+sparse)?", re.IGNORECASE)
_PART = re.compile(r"#\s*(primal|dual|basis)\b|(highs)(_basis_file)?\s+v[0-9]", re.IGNORECASE)
_CODES = {"0": AT_LOWER, "1": BASIC, "2": AT_UPPER, "3": AT_ZERO, "4": AT_ZERO}
_WORDS = {"BS": BASIC, "LB": AT_LOWER, "FX": AT_LOWER, "UB": AT_UPPER, "FR": AT_ZERO, "NB": AT_ZERO}


def parse_raw(text: str) -> Listing:
    listing = Listing(source="HiGHS solution")
    listing.print_all_with(PRECISION)
    lines, part, has_bare_codes = numbered_lines(text), "", False
    promises_point = False
    for number, line in lines:
        words = line.lower().split()
        if words == ["model", "status"]:
            listing.state(next(lines, (0, "missing"))[1].strip())
        elif match := _PART.match(line.strip()):
            if not part and match[2]:
                listing.source, listing.is_basis = "HiGHS basis", True
            part, has_bare_codes = (match[1] or "basis").lower(), words[-1] == "v1"
        elif words == ["feasible"] and not listing.has_point:
            promises_point = True
        elif words[0] == "objective" and len(words) == 2:
            if listing.status == "optimal":
                listing.objective = listing.number(words[1], number)
        elif match := _COUNT.match(line.strip()):
            count = int(match[3])
            if has_bare_codes:  # all on one line
                block = [
                    (at, code)
                    for at, codes in islice(lines, min(count, 1))
                    for code in codes.split()
                ]
            else:
                block = list(islice(lines, count))
            if len(block) < count:
                raise listing.cut_short(f"{count - len(block)} of its {match[1].lower()}", text)
            entries = listing.columns if match[1].lower() == "columns" else listing.rows
            _read_block(listing, entries, block, part, is_sparse=bool(match[2] or match[4]))
    if promises_point and not listing.has_point:
        raise listing.cut_short("the values of its columns", text)
    return listing


def _read_block(
    listing: Listing, entries: list[Entry], block: list[tuple[int, str]], part: str, is_sparse: bool
) -> None:
    is_first = not entries
    if not is_first and len(entries) != len(block):
        if listing.omits_zeros:
            return
        at = block[0][0] if block else entries[-1].line
        raise InputError("the blocks of this file differ in length", line=at)
    if is_first:
        entries += [Entry(None, number) for number, _ in block]
    name: str | None
    token: str | None
    splits = 2 if is_sparse else 1
    for entry, (number, line) in zip(entries, block, strict=True):
        fields = line.lstrip().rsplit(None, splits)
        if len(fields) > splits:
            name, token = fields[0], fields[1]
            if is_first:
                entry.name = name
        else:
            name, token = entry.name, line if part == "basis" else None
        if name != entry.name or token is None or (part == "basis" and token not in _CODES):
            raise listing.unexpected(line, number)
        if part == "basis":
            entry.place = _CODES[token]
        elif part == "dual":
            entry.price = listing.number(token, number)
        elif entries is listing.columns:  # the rows' activities are worked out afresh
            entry.value = listing.number(token, number)
    listing.omits_zeros |= is_sparse
    listing.has_point |= part == "primal"
    listing.has_duals |= part == "dual" and entries is listing.rows


def parse_pretty(text: str) -> Listing:
    listing = Listing(source="HiGHS table")
    listing.print_all_with(cut_to(6))
    listing.objective_precision = PRECISION
    entries, has_types = listing.columns, False
    for number, line in numbered_lines(text):
        words = line.split()
        label, _, rest = line.strip().lower().partition(":")
        if label in ("columns", "rows"):
            entries = listing.columns if label == "columns" else listing.rows
        elif words[0].lower() == "index":
            has_types = "Type" in words
        elif label == "model status":
            listing.state(line.partition(":")[2].strip())
        elif label == "objective value" and listing.status == "optimal":
            listing.objective = listing.number(rest.strip(), number)
        elif words[0].isdigit():
            entries.append(_table_entry(listing, words[1:], number, has_types))
    if "model status" not in text.lower():
        raise listing.cut_short("the model status", text)
    listing.has_point = any(entry.value is not None for entry in listing.columns)
    listing.has_duals = any(entry.price is not None for entry in listing.rows)
    return listing


def _table_entry(listing: Listing, words: list[str], number: int, has_types: bool) -> Entry:
    place = _WORDS[words.pop(0)] if words and words[0] in _WORDS else None
    if len(words) < 3 + has_types:
        raise listing.unexpected(" ".join(words), number)
    cells = words[2:]
    values: list[Fraction] = []
    while len(values) < 2 and len(cells) > 1 + has_types and cells[0][0] in "+-.0123456789":
        values.append(listing.number(cells.pop(0), number))
    value, price = [*values, None, None][:2]
    return Entry(" ".join(cells[has_types:]), number, value, price, place)
