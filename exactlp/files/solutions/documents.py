"""Answers in JSON: Gurobi's, and plain ones. A Python dict or list is read the same way."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from exactlp.files.solutions import docplex
from exactlp.files.solutions.added import GUROBI_RANGE
from exactlp.files.solutions.listing import Entry, Listing, cut_to
from exactlp.files.solutions.precision import set_apparent_precisions
from exactlp.files.solutions.tables import OBJECTIVE
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.messages import excerpt
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.json_text import load_json

_GUROBI_STATUSES = {"2": "optimal", "3": "infeasible", "4": "infeasible or unbounded"}
_GUROBI_STATUSES |= {"5": "unbounded"}
_GUROBI_PLACES = {"0": BASIC, "-1": AT_LOWER, "-2": AT_UPPER, "-3": AT_ZERO}
# The part of an answer that each key gives, in any case.
_PARTS = dict.fromkeys(("x", "variables", "values", "solution", "primal"), "x")
_PARTS |= dict.fromkeys(("y", "duals", "dual", "farkas"), "y")
_PARTS |= {key: key for key in ("ray", "status", "success", "format", "version")}
_VECTORS = ("x", "y", "ray")


def parse(text: str, problem: Problem) -> Listing:
    document = load_json(text)
    if isinstance(document, dict) and isinstance(document.get("SolutionInfo"), dict):
        return _gurobi(document)
    if isinstance(document, dict) and isinstance(document.get("CPLEXSolution"), dict):
        return docplex.parse_json(document["CPLEXSolution"])
    listing = Listing(source="JSON answer")
    tokens: dict[int, str] = {}  # by the id of the number, of which each token has its own

    def number(token: Any) -> Fraction:
        if not isinstance(token, str):
            raise InputError(f"{excerpt(repr(token))} is not a number")
        value = listing.number(token.strip(), None)
        tokens[id(value)] = token.strip()
        return value

    def printed(numbers: Iterable[Fraction | None]) -> list[str]:
        return [tokens[id(value)] for value in numbers if value is not None]

    fill(listing, document, problem, number)
    entries = listing.columns + listing.rows
    values = printed(value for entry in entries for value in (entry.value, entry.ray))
    prices = printed(entry.price for entry in entries)
    set_apparent_precisions(listing, values, printed([listing.objective]), prices)
    return listing


def fill(
    listing: Listing, document: Any, problem: Problem, number: Callable[[Any], Fraction]
) -> None:
    """From a point alone, or from a mapping with `status`, `objective`, `x`, `y` and `ray`."""
    parts, ignored = _parts(document, problem)
    if lost := [key for key in ignored if key in problem.column_names and not _gives(parts, key)]:
        raise InputError(f"column {excerpt(lost[0])} stands outside the values of the others")
    if ignored:
        listing.notes.append(f"These keys are not judged: {excerpt(', '.join(ignored))}.")
    listing.omits_zeros = True
    listing.state(str(parts.get("status", "optimal")))
    listing.is_stated = "status" in parts or "success" in parts
    if listing.status == "optimal" and not parts.get("success", True):
        listing.status, listing.wording = None, "it reports no success"
    listing.objective = number(parts["objective"]) if "objective" in parts else None
    point, duals = parts.get("x"), parts.get("y")
    listing.columns = [Entry(name, value=value) for name, value in _vector(point, "x", number)]
    listing.has_point = point is not None and (bool(listing.columns) or point is not document)
    for name, value in _vector(duals, "y", number):
        is_farkas = listing.status == "infeasible"
        listing.rows.append(Entry(name, ray=value) if is_farkas else Entry(name, price=value))
        listing.has_duals = not is_farkas
    if ray := list(_vector(parts.get("ray"), "ray", number)):
        if listing.status == "infeasible":
            listing.rows = [Entry(name, ray=value) for name, value in ray]
        else:
            _add_ray(listing, ray, problem)


def _parts(document: Any, problem: Problem) -> tuple[dict[str, Any], list[str]]:
    """What the document gives, by part, and the keys that give none."""
    if not isinstance(document, Mapping):
        return {"x": document}, []
    is_nested = any(
        _is_collection(value) and _part(key, value) in _VECTORS for key, value in document.items()
    )
    columns = set() if is_nested else set(problem.column_names)
    parts: dict[str, Any] = {}
    rest = {}
    for key, value in sorted(document.items(), key=lambda item: item[0] not in ("x", "y")):
        part = None if key in columns else _part(key, value)
        if part is not None and value is None:
            continue
        if part is None or part in parts or (part in _VECTORS and not _is_collection(value)):
            rest[key] = value
        else:
            parts[part] = value
    if len(rest) == len(document):
        return {"x": document}, []
    if is_nested or (columns.isdisjoint(rest) and (not rest or "status" in parts)):
        return parts, [str(key) for key, value in rest.items() if value is not None]
    return parts | {"x": rest}, []


def _gives(parts: dict[str, Any], column: str) -> bool:
    """Whether the point has a value for the column, as a list has for all."""
    return not isinstance(parts.get("x"), Mapping) or column in parts["x"]


def _part(key: object, value: object) -> str | None:
    word = str(key).lower()
    if word == "optimal" and isinstance(value, bool):
        return "success"
    return "objective" if OBJECTIVE.fullmatch(word) else _PARTS.get(word)


def _is_collection(value: Any) -> bool:
    is_text = isinstance(value, str | bytes)
    return hasattr(value, "__len__") and not is_text and getattr(value, "shape", None) != ()


def _vector(
    values: Any, label: str, number: Callable[[Any], Fraction]
) -> Iterator[tuple[str | None, Fraction]]:
    if values is None:
        return
    if not _is_collection(values):
        raise InputError(f"{label} must be a list, or a mapping from names to numbers")
    if len(getattr(values, "shape", ())) == 2 and 1 in values.shape:
        values = [value for line in values.tolist() for value in line]
    is_named = isinstance(values, Mapping) or all(isinstance(k, str) for k in _labels(values))
    for key, value in values.items() if is_named else enumerate(values):
        name = str(key) if is_named else None
        if isinstance(value, Mapping) and {"name", "value"} <= value.keys():
            name, value = str(value["name"]), value["value"]
        try:
            yield name, number(value)
        except InputError as error:
            raise placed(error, f"{label}[{excerpt(name or str(key))}]") from None


def _labels(values: Any) -> Any:
    """A pandas Series counts as named if its labels are text."""
    return values.keys() if hasattr(values, "keys") else [None]


def _add_ray(listing: Listing, ray: list[tuple[str | None, Fraction]], problem: Problem) -> None:
    names = problem.column_names
    for vector in (ray, [(entry.name, entry.value) for entry in listing.columns]):
        if vector and vector[0][0] is None and len(vector) != len(names):
            raise InputError(f"a vector has {len(vector)} entries, but {len(names)} are needed")
    for position, entry in enumerate(listing.columns):
        entry.name = names[position] if entry.name is None else entry.name
    known = {entry.name: entry for entry in listing.columns}
    for position, (given, value) in enumerate(ray):
        name = names[position] if given is None else given
        if name not in known:
            listing.columns.append(known.setdefault(name, Entry(name)))
        known[name].ray = value


def _gurobi(document: dict[str, Any]) -> Listing:
    listing = Listing(source="Gurobi JSON solution", omits_zeros=True)
    listing.print_all_with(cut_to(17))
    info = document["SolutionInfo"]
    code = str(info.get("Status"))
    listing.state(_GUROBI_STATUSES.get(code, f"Gurobi's code {code}"))

    def number(members: dict[str, Any], key: str) -> Fraction | None:
        return listing.number(str(members[key]), None) if key in members else None

    listing.objective, listing.has_point = number(info, "ObjVal"), "Vars" in document
    for members in _objects(document, "Vars", "VarName"):
        place = _GUROBI_PLACES.get(str(members.get("VBasis")))
        value, price = number(members, "X"), number(members, "RC")
        listing.columns.append(Entry(members["VarName"], None, value, price, place))
    basic_ranges = {
        match[1]
        for entry in listing.columns
        if entry.place == BASIC and (match := GUROBI_RANGE.match(str(entry.name)))
    }
    for members in _objects(document, "Constrs", "ConstrName"):
        name, place = members["ConstrName"], _GUROBI_PLACES.get(str(members.get("CBasis")))
        place = BASIC if name in basic_ranges else place
        listing.rows.append(Entry(name, price=number(members, "Pi"), place=place))
    listing.has_duals = any(entry.price is not None for entry in listing.rows)
    return listing


def _objects(document: dict[str, Any], key: str, label: str) -> list[dict[str, Any]]:
    found = document.get(key, [])
    if not isinstance(found, list) or not all(
        isinstance(members, dict) and isinstance(members.get(label), str) for members in found
    ):
        raise InputError(f'"{key}" must be a list of objects, each with its "{label}"')
    return found
