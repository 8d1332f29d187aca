"""CPLEX's XML solution file, and DOcplex's, which has no status, no zeros and fewer digits."""

from __future__ import annotations

import re
from fractions import Fraction
from xml.parsers import expat

from exactlp.files.solutions.added import added_columns
from exactlp.files.solutions.docplex import indexed
from exactlp.files.solutions.listing import Listing, Precision, cut_to
from exactlp.files.solutions.precision import at_least
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.trusted import limits
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import Problem

_PLACES = {"BS": BASIC, "LL": AT_LOWER, "UL": AT_UPPER}
_CODES = {"1": "optimal", "2": "unbounded", "3": "infeasible", "4": "infeasible or unbounded"}
_DOCPLEX = "DOcplex solution"
_INTEGERS_ONLY = re.compile(r'writeLevel *= *"[24]"|WriteLevel\.(Auto|\w*Discrete)')
_VALUE = re.compile(r'\bvalue *= *"([^"]*)"')


def parse(text: str, problem: Problem) -> Listing:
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
    if listing.source == _DOCPLEX:
        listing.has_point |= listing.objective is not None
        values = _VALUE.findall(text)
        is_fixed = all(re.fullmatch(r"-?[0-9]+\.[0-9]{5}", value) for value in values)
        listing.value_precision = (
            Precision(floor=Fraction("5e-6")) if is_fixed else at_least(6, values)
        )
    continuous = len(problem.column_names) - len(problem.integer_columns)
    if _INTEGERS_ONLY.search(text) and continuous > len(added_columns(problem)):
        raise InputError("the file lists only the integer variables; write it with all of them")
    listing.has_duals = any(entry.price is not None for entry in listing.rows)
    return listing


def _take(listing: Listing, tag: str, members: dict[str, str], line: int) -> None:
    if tag == "header":
        stated = members.get("solutionStatusString", "missing")
        listing.state(_CODES.get(members.get("solutionStatusValue", ""), stated))
        listing.omits_zeros = members.get("writeLevel") in ("3", "4")
        if "objectiveValue" in members:
            listing.objective = listing.number(members["objectiveValue"], line)
        if not any(key.startswith("solutionStatus") for key in members):
            listing.source, listing.status, listing.omits_zeros = _DOCPLEX, "optimal", True
            listing.objective_precision = at_least(6, [members.get("objectiveValue", "")])
    elif tag in ("variable", "constraint"):
        if tag == "variable" and "value" not in members:
            raise InputError("this variable has no value", line=line)
        entry = indexed(members, "x" if tag == "variable" else "c", line)
        if "name" not in members and not listing.omits_zeros:
            entry.name = None
        entry.place = _PLACES.get(members.get("status", ""))
        price = members.get("reducedCost" if tag == "variable" else "dual")
        entry.price = None if price is None else listing.number(price, line)
        if tag == "variable":
            entry.value = listing.number(members["value"], line)
        (listing.columns if tag == "variable" else listing.rows).append(entry)
