"""The solution file of CBC and CLP."""

from __future__ import annotations

import re
from fractions import Fraction

from exactlp.files.solutions.listing import Entry, Listing, cut_to, numbered_lines

_HEAD = re.compile(r"\s*(.*?)\s+-\s+objective\s+value\s+(\S+)", re.IGNORECASE)


def parse(text: str) -> Listing:
    # From an LP file, CBC drops the constant and CLP may flip its sign.
    listing = Listing(source="CBC or CLP solution", omits_zeros=True, constants=(1, 0, -1))
    listing.print_all_with(cut_to(8, "1e-8"))
    lines = numbered_lines(text)
    number, line = next(lines)
    if (head := _HEAD.match(line)) is None:
        raise listing.unexpected(line, number)
    listing.state(head[1])
    listing.has_point = listing.status == "optimal" or (
        listing.status is None and "no integer solution" not in line
    )
    if listing.has_point:
        listing.objective = listing.number(head[2], number)
    last = Fraction(-1)
    for number, line in lines:
        words = line.strip().removeprefix("**").split()
        if len(words) < 4 or not words[0].isdigit():
            raise listing.unexpected(line, number)
        index = listing.number(words[0], number)
        if index <= last:  # only this shows that the rows came first
            if listing.rows:
                raise listing.unexpected(line, number)
            listing.rows, listing.columns, listing.has_duals = listing.columns, [], True
        last = index
        value, price = (listing.number(word, number) for word in words[-2:])
        listing.columns.append(Entry(" ".join(words[1:-2]), number, value, price))
    return listing
