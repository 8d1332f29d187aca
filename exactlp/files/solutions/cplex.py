"""CPLEX's XML solution file."""

from __future__ import annotations

from xml.parsers import expat

from exactlp.files.solutions.listing import Entry, Listing, cut_to
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.trusted import limits
from exactlp.trusted.errors import InputError

_PLACES = {"BS": BASIC, "LL": AT_LOWER, "UL": AT_UPPER}
_CODES = {"1": "optimal", "2": "unbounded", "3": "infeasible", "4": "infeasible or unbounded"}


def parse(text: str) -> Listing:
    listing = Listing(source="CPLEX solution")
    listing.print_all_with(cut_to(17))
    parser = expat.ParserCreate("utf-8")
    solutions = depth = 0

    def start(tag: str, members: dict[str, str]) -> None:
        nonlocal solutions, depth
        solutions, depth = solutions + (tag == "CPLEXSolution"), depth + 1
        limits.NESTING.require(depth, "the nesting of the XML", parser.CurrentLineNumber)
        if solutions == 1:
            _take(listing, tag, members, parser.CurrentLineNumber)

    def end(_tag: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse_doctype(*_: object) -> None:
        cause = "a solution file has no DOCTYPE, and XML entities are not expanded"
        raise InputError(cause, line=parser.CurrentLineNumber)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.StartDoctypeDeclHandler = refuse_doctype
    skipped = text[: len(text) - len(text.lstrip())].count("\n")
    try:
        parser.Parse(text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML: {expat.ErrorString(error.code)}"
        raise InputError(cause, line=error.lineno + skipped) from None
    if not solutions:
        raise InputError("this is XML, but not a CPLEX solution")
    if solutions > 1:
        listing.notes.append(f"The file holds {solutions} solutions. The first is judged.")
    listing.has_point = bool(listing.columns)
    listing.has_duals = any(entry.price is not None for entry in listing.rows)
    return listing


def _take(listing: Listing, tag: str, members: dict[str, str], line: int) -> None:
    if tag == "header":
        stated = members.get("solutionStatusString", "missing")
        listing.state(_CODES.get(members.get("solutionStatusValue", ""), stated))
        listing.omits_zeros = members.get("writeLevel") in ("3", "4")
        if "objectiveValue" in members:
            listing.objective = listing.number(members["objectiveValue"], line)
    elif tag in ("variable", "constraint"):
        if tag == "variable" and "value" not in members:
            raise InputError("this variable has no value", line=line)
        entry = Entry(members.get("name"), line, place=_PLACES.get(members.get("status", "")))
        price = members.get("reducedCost" if tag == "variable" else "dual")
        entry.price = None if price is None else listing.number(price, line)
        if tag == "variable":
            entry.value = listing.number(members["value"], line)
        (listing.columns if tag == "variable" else listing.rows).append(entry)
