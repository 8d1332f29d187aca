"""Xpress's `.slx` file, its printed report (`.prt`) and its table (`.asc`)."""

from __future__ import annotations

import re
from fractions import Fraction

from exactlp.files.solutions.listing import Entry, Listing, Precision, cut_to, numbered_lines

_STATUS = re.compile(r"(?:problem is )?(.*?) after +[0-9]+ iterations", re.IGNORECASE)
_REPORTED = re.compile(r" *[A-Z] +[0-9]+ +(\S.*?) +(?:[A-Z]{2}|\*\*)((?: +[-.0-9]\S*){3,4})")
_TABULATED = re.compile(r' *[0-9]+, *"(.*)", *"(.)", *"..",(.*)')


def parse_slx(text: str) -> Listing:
    """It has no status. A line gives a column (C), slack (S), dual (D) or reduced cost (R)."""
    listing = Listing(source="Xpress solution", status="optimal", omits_zeros=True)
    listing.print_all_with(cut_to(15))
    columns: dict[str, Entry] = {}
    for number, line in numbered_lines(text):
        kind, *words = line.split()
        kind = kind.upper()
        if kind == "ENDATA":
            listing.has_point, listing.has_duals = bool(listing.columns), bool(listing.rows)
            return listing
        if kind == "NAME" or kind.startswith("*"):
            continue
        if kind not in ("C", "S", "D", "R") or len(words) < 2:
            raise listing.unexpected(line, number)
        name, value = " ".join(words[:-1]), listing.number(words[-1], number)
        if kind == "C":
            columns[name] = Entry(name, number, value)
            listing.columns.append(columns[name])
        elif kind == "D":
            listing.rows.append(Entry(name, number, price=value))
        elif kind == "R" and name in columns:
            columns[name].price = value
        elif kind == "R":
            listing.columns.append(Entry(name, number, price=value))
    raise listing.cut_short("ENDATA", text)


def parse_report(text: str) -> Listing:
    listing = Listing(source="Xpress report")
    listing.print_all_with(Precision(15, Fraction("5e-7")))
    entries = None
    for number, line in numbered_lines(text):
        title = " ".join(line.lower().split())
        if title in ("rows section", "columns section"):
            entries = listing.rows if title == "rows section" else listing.columns
        elif entries is None:
            if title in ("maximization performed", "minimization performed"):
                listing.sense = "max" if title.startswith("max") else "min"
            elif title.startswith("objective function value is"):
                listing.objective = listing.number(title.split()[-1], number)
            elif match := _STATUS.fullmatch(title):
                listing.state(match[1])
        elif match := _REPORTED.fullmatch(line):
            value, _, price = (listing.number(word, number) for word in match[2].split()[:3])
            entries.append(Entry(match[1], number, value, price))
        elif not title.startswith("number "):
            raise listing.unexpected(line, number)
    if not listing.columns:
        raise listing.cut_short("its columns", text)
    listing.has_point = listing.has_duals = True
    return listing


def parse_table(text: str) -> Listing:
    """The status is in a second file, so this one is taken as optimal."""
    listing = Listing(source="Xpress table", status="optimal", has_point=True, has_duals=True)
    listing.print_all_with(cut_to(15))
    for number, line in numbered_lines(text):
        match = _TABULATED.fullmatch(line)
        if match is None or len(cells := match[3].split(",")) < 5:
            raise listing.unexpected(line, number)
        value, price = (listing.number(cells[at].strip(), number) for at in (0, 4))
        entries = listing.rows if len(cells) > 5 else listing.columns  # a row adds its side
        entries.append(Entry(match[1].strip(), number, value, price))
    return listing
