"""The certificate file. `docs/certificates.md` specifies it."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any

from exactlp import limits
from exactlp.certificate import Certificate, CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.digits import exact_text
from exactlp.errors import InputError, placed
from exactlp.formats.files import Path
from exactlp.formats.fraction_text import nonzero_texts
from exactlp.formats.writing import write_text
from exactlp.rationals import fraction, parse_ratio
from exactlp.vector import Vector
from exactlp.wording import excerpt

FORMAT = "exactlp-certificate"
VERSION = 1
_NESTING = "the nesting of the JSON"
_WITNESS = "dependent_columns"
_WORDS = ("format", "claim", "status")


def write_document(members: Iterable[str], path: Path) -> None:
    """Write the file around the given JSON members."""
    write_text(path, chain([f'{{"format": "{FORMAT}", "version": {VERSION}, '], members, ["}\n"]))


def certificate_members(certificate: Certificate) -> Iterator[str]:
    yield f'"status": "{certificate.status}"'
    if isinstance(certificate, CrossedBounds):
        yield f',\n "crossed": {json.dumps({certificate.kind: certificate.name})}'
    if isinstance(certificate, Optimal):
        yield f',\n "objective": "{exact_text(certificate.objective)}"'
    for key in ("x", "y", "ray"):
        values: Mapping[str, Fraction] | None = getattr(certificate, key, None)
        if values is not None:
            yield from vector_member(key, values)
    if isinstance(certificate, Optimal) and certificate.dependent_columns:
        yield f',\n "{_WITNESS}": {{'
        for position, (name, weights) in enumerate(certificate.dependent_columns.items()):
            texts = json.dumps(dict(nonzero_texts(weights)))
            yield f"{',' if position else ''}\n  {json.dumps(name)}: {texts}"
        yield "}"


def vector_member(key: str, values: Mapping[str, Fraction]) -> Iterator[str]:
    yield f',\n "{key}": {{'
    for position, (name, text) in enumerate(nonzero_texts(values, for_checking=True)):
        yield f'{"," if position else ""}\n  {json.dumps(name)}: "{text}"'
    yield "}"


def certificate_member(key: str, certificate: Certificate) -> Iterator[str]:
    """A certificate as one part of a larger proof."""
    yield f',\n "{key}": {{'
    yield from certificate_members(certificate)
    yield "}"


class JsonNumber(str):
    """A bare JSON number, kept as its text so that it never passes through a float."""


def load_json(text: str) -> Any:
    try:
        document = json.loads(
            text,
            object_pairs_hook=_without_duplicates,
            parse_float=JsonNumber,
            parse_int=JsonNumber,
            parse_constant=JsonNumber,
        )
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", line=error.lineno) from None
    except RecursionError:
        limits.NESTING.require(sys.getrecursionlimit(), _NESTING)
        raise InputError(f"{_NESTING} is more than Python can follow") from None
    level, depth = [document], 0
    while level := [part for part in level if isinstance(part, dict | list)]:
        limits.NESTING.require(depth := depth + 1, _NESTING)
        level = [
            inner for part in level for inner in (part.values() if isinstance(part, dict) else part)
        ]
    return document


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {excerpt(key)} appears twice in one object")
        members[key] = value
    return members


def keywords(members: Any) -> Any:
    """An object whose keys are ours and not the model's, with them and its words in lower case."""
    if not isinstance(members, dict):
        return members
    folded = _without_duplicates([(key.lower(), value) for key, value in members.items()])
    return folded | {key: folded[key].lower() for key in _WORDS if type(folded.get(key)) is str}


def load_document(text: str) -> dict[str, Any]:
    """The members of a certificate file in a version that this release reads."""
    document = keywords(load_json(text))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a certificate: it lacks "format": "{FORMAT}"')
    version = document.get("version")
    if not isinstance(version, JsonNumber):
        raise InputError('"version" must be a number')
    if version != str(VERSION):
        raise InputError(
            f"the certificate has version {excerpt(version)}, "
            f"and this release of exactlp reads version {VERSION}"
        )
    return document


def parse_certificate(document: Any) -> Certificate:
    status = document.get("status") if isinstance(document, dict) else None
    if status == "optimal":
        objective = fraction(*_ratio(document.get("objective"), '"objective"', {}))
        x, y = parse_vector(document, "x"), parse_vector(document, "y")
        witness = document.get(_WITNESS, {})
        if not isinstance(witness, dict):
            raise InputError(f'"{_WITNESS}" must be an object that maps names to vectors')
        return Optimal(objective, x, y, {name: parse_vector(witness, name) for name in witness})
    if status == "unbounded":
        return Unbounded(parse_vector(document, "x"), parse_vector(document, "ray"))
    if status != "infeasible":
        raise InputError('"status" must be "optimal", "infeasible" or "unbounded"')
    if "crossed" not in document:
        return Farkas(parse_vector(document, "y"))
    crossed = keywords(document["crossed"])
    if isinstance(crossed, dict) and len(kinds := crossed.keys() & {"row", "column"}) == 1:
        (kind,) = kinds
        if type(crossed[kind]) is str:
            return CrossedBounds("row" if kind == "row" else "column", crossed[kind])
    raise InputError('"crossed" must be {"row": name} or {"column": name}')


def parse_vector(document: dict[str, Any], key: str) -> Vector:
    entries = document.get(key, {})
    if not isinstance(entries, dict):
        raise InputError(f'"{key}" must be an object that maps names to numbers')
    denominators: dict[str, int] = {}
    return Vector.from_ratios(
        {
            name: _ratio(text, f"{key}[{excerpt(name)}]", denominators)
            for name, text in entries.items()
        }
    )


def _ratio(text: Any, label: str, denominators: dict[str, int]) -> tuple[int, int]:
    if type(text) is not str:
        raise InputError(f'{label} must be an exact number in a string, such as "3/4"')
    # Long denominators repeat, and parsing them again would double the time to read.
    top, slash, bottom = text.partition("/")
    try:
        if slash and bottom in denominators:
            return parse_ratio(f"{top}/1")[0], denominators[bottom]
        numerator, denominator = parse_ratio(text)
    except InputError as error:
        raise placed(error, label) from None
    if slash:
        denominators[bottom] = denominator
    return numerator, denominator
