"""The lines above a table's values. They are skipped, unless that would lose part of the answer."""

from __future__ import annotations

import re

from exactlp.files.solutions.cells import Row, is_number
from exactlp.files.solutions.listing import Listing
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt

VALUE_HEADS = ("value", "x", "primal", "level", "solution", "activity", "final value")

_STATUS = re.compile(r"(?:(?:model|solver|solution) )?status[ :=]+(.+)", re.IGNORECASE)
_SENTENCE = re.compile(
    r"(?:(?:the |this )?(?:problem|model|lp) (?:is )?)?(infeasible|unbounded)[.!]?", re.IGNORECASE
)
_NO_OPTIMUM = re.compile(
    r"\b(infeasible|unbounded|sub-?optimal|stopped|aborted|interrupted|failed"
    r"|not? (feasible|optimal|solution|solved)|(time|iteration|node) ?limit)\b",
    re.IGNORECASE,
)
_FORMATTED_NUMBER = re.compile(r"\W*[0-9]")


def stated_status(cells: list[str], known: dict[str, int]) -> str | None:
    """The words for the status, if this line states one."""
    if cells[0] in known:
        return None
    text = " ".join(cells)
    match = _STATUS.fullmatch(text) or _SENTENCE.fullmatch(text)
    return None if match is None else match[1]


def state(listing: Listing, statuses: list[str]) -> None:
    read = set()
    for status in statuses:
        listing.state(status)
        read.add(listing.status)
    if len(read) > 1:
        raise InputError(f"the file states several statuses: {excerpt(', '.join(statuses))}")


def require_no_hidden_status(titles: list[Row], known: dict[str, int]) -> None:
    """Values with no status are taken as optimal, so no title may say otherwise."""
    for line, cells in titles:
        text = " ".join(cell for cell in cells if cell not in known)
        if _NO_OPTIMUM.search(text):
            raise InputError(
                f"'{excerpt(text)}' may state a status; remove it, or add a line such as "
                "'status optimal' or 'status infeasible'",
                line=line,
            )


def require_no_lost_value(
    listing: Listing, titles: list[Row], body: list[Row], known: dict[str, int], name_at: int
) -> None:
    """A column whose number is unreadable must not pass for a title, and so count as zero."""
    given = {name for _, cells in body for name in cells[name_at : name_at + 1]}
    for line, cells in titles:
        name, *rest = cells[name_at:] or [""]
        if any(cell.lower() in VALUE_HEADS for cell in rest):
            continue
        is_formatted = bool(name and body and rest and _FORMATTED_NUMBER.match(rest[-1]))
        is_next_to_body = line == titles[-1][0] and not all(map(is_number, rest))
        if (name in known and name not in given) or (is_formatted and is_next_to_body):
            found = f", but {excerpt(' '.join(rest))}" if rest else ""
            raise InputError(f"{excerpt(name)} has no plain number beside it{found}", line=line)
        if is_formatted and not listing.notes:
            note_heading(listing, line)


def note_heading(listing: Listing, line: int) -> None:
    listing.notes[:] = [f"Up to line {line}, the file is taken as a heading."]
