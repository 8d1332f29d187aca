"""DOcplex's printed solution and its JSON. Both omit zeros. Its XML is read as CPLEX's."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from exactlp.files.solutions.listing import Entry, Listing, Precision, cut_to, numbered_lines
from exactlp.files.solutions.precision import at_least
from exactlp.trusted.errors import InputError

_HEADING = re.compile(r"(solution for|objective|status): ?(.*)")
_KPI = re.compile(r"(kpi: |\* +KPI: )", re.IGNORECASE)


def parse_text(text: str) -> Listing:
    listing = Listing(source="DOcplex report", status="optimal", omits_zeros=True)
    places, is_whole = 0, False
    for number, line in numbered_lines(text):
        name, equals, token = (part.strip() for part in line.rpartition("="))
        if heading := _HEADING.fullmatch(line.strip()):
            label, rest = heading[1], heading[2].strip()
            is_whole |= label == "solution for"
            if label == "status":
                listing.state(rest)
            elif label == "objective":
                listing.objective = listing.number(rest, number)
                # As a string it has six digits, and from print_solution so many decimals.
                decimals = _to_places(_places(rest))
                listing.objective_precision = at_least(6, [rest]) if is_whole else decimals
        elif not (equals and name):
            raise listing.unexpected(line, number)
        elif not _KPI.match(name):
            name = name[1:-1] if len(name) > 2 and name[0] == name[-1] == '"' else name
            listing.columns.append(Entry(name, number, listing.number(token, number)))
            places = max(places, _places(token))
    listing.value_precision = _to_places(places)
    listing.has_point = bool(listing.columns) or listing.objective is not None
    return listing


def _places(token: str) -> int:
    return len(token.partition(".")[2])


def _to_places(places: int) -> Precision:
    """It prints three decimals unless told otherwise, so fewer than two are a person's."""
    return Precision(floor=Fraction(5, 10 ** (places + 1))) if places > 1 else Precision()


def parse_json(document: dict[str, Any]) -> Listing:
    listing = Listing(source="DOcplex JSON solution", status="optimal", omits_zeros=True)
    listing.print_all_with(cut_to(17))

    def number(members: Any, key: str) -> Fraction | None:
        is_given = isinstance(members, dict) and key in members
        return listing.number(str(members[key]), None) if is_given else None

    def entries(key: str, prefix: str, price: str) -> list[Entry]:
        found = document.get(key, [])
        if not isinstance(found, list) or not all(isinstance(item, dict) for item in found):
            raise InputError(f'"{key}" must be a list of objects')
        made = [indexed(item, prefix, None) for item in found]
        for entry, item in zip(made, found, strict=True):
            entry.value, entry.price = number(item, "value"), number(item, price)
        return made

    listing.objective = number(document.get("header"), "objectiveValue")
    listing.columns = entries("variables", "x", "reducedCost")
    if any(entry.value is None for entry in listing.columns):
        raise InputError('each of the "variables" must have a "value"')
    listing.rows = entries("linearConstraints", "c", "dual")
    listing.has_point = bool(listing.columns) or listing.objective is not None
    listing.has_duals = any(entry.price is not None for entry in listing.rows)
    return listing


def indexed(members: dict[str, Any], prefix: str, line: int | None) -> Entry:
    """What has an index and no name is called as in the model's files."""
    name, text = members.get("name"), str(members.get("index"))
    index = int(text) if re.fullmatch("[0-9]{1,9}", text) else None
    if not isinstance(name, str):
        name = None if index is None else f"{prefix}{index + 1}"
    return Entry(name, line, index=index)
