"""Read the certificate file. `docs/reference/certificates.md` specifies it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias

from exactlp.trusted.certificates import (
    SIDES,
    Certificate,
    CrossedBounds,
    Farkas,
    Optimal,
    Unbounded,
)
from exactlp.trusted.changes import Change
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.claims.interior import InteriorProof
from exactlp.trusted.claims.repair import RepairProof
from exactlp.trusted.claims.repair_problems import NORMS
from exactlp.trusted.errors import InputError, located, placed
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerCertificate,
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import fraction, parse_ratio
from exactlp.trusted.read.json_text import JsonNumber, load_json, without_duplicates
from exactlp.trusted.read.paths import Source, source_name
from exactlp.trusted.read.steps import streamed
from exactlp.trusted.read.text import read_text
from exactlp.trusted.steps import Steps
from exactlp.trusted.vector import Vector

FORMAT = "exactlp-certificate"
VERSION = 1
# Version 2 is version 1 with the integer claim. Only that claim is written in it.
INTEGER_VERSION = 2
WITNESS = "dependent_columns"
_WORDS = ("format", "claim", "status", "change")
Document: TypeAlias = dict[str, Any]
# The proofs that have a file.
Stored: TypeAlias = (
    Certificate | ImplicationProof | InteriorProof | RepairProof | IntegerCertificate | IntegerBound
)


def read_certificate(source: Source) -> Stored:
    """Read a certificate file. That proves nothing yet: pass the result to `check`.

    The steps of a long integer certificate stay in its file, and are read as they are checked.
    """
    text, steps = streamed(source) or (read_text(source), None)
    with located(source_name(source)):
        document = _load_document(text)
        if document["version"] == str(INTEGER_VERSION):
            proof = _integer(document, steps, source_name(source))
        elif steps is not None:  # the list that was left open is no part of this claim
            proof = _version_one(_load_document(read_text(source)))
        else:
            proof = _version_one(document)
        return replace(proof, changes=changes_in(document))


def _keywords(members: Any) -> Any:
    """An object whose keys are ours and not the model's, with them and its words in lower case."""
    if not isinstance(members, dict):
        return members
    folded = without_duplicates([(key.lower(), value) for key, value in members.items()])
    return folded | {key: folded[key].lower() for key in _WORDS if type(folded.get(key)) is str}


def _load_document(text: str) -> Document:
    """The members of a certificate file in a version that this release reads."""
    document = _keywords(load_json(text))
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a certificate: it lacks "format": "{FORMAT}"')
    version = document.get("version")
    if not isinstance(version, JsonNumber):
        raise InputError('"version" must be a number')
    if version not in (str(VERSION), str(INTEGER_VERSION)):
        raise InputError(
            f"the certificate has version {excerpt(version)}, "
            f"and this release of exactlp reads versions {VERSION} and {INTEGER_VERSION}"
        )
    return document


def changes_in(document: Document) -> tuple[Change, ...]:
    listed = document.get("changes", [])
    changes: list[Any] = list(map(_keywords, listed)) if isinstance(listed, list) else [None]
    if not all(isinstance(c, dict) and type(c.get("change")) is str for c in changes):
        raise InputError('"changes" must be a list of objects, each with a "change" and a "size"')
    return tuple(Change(change["change"], _number(change, "size")) for change in changes)


def _version_one(document: Document) -> Stored:
    return _claim(document) if "claim" in document else _status(document)


def _status(document: Document) -> Certificate:
    status = document.get("status")
    if status == "optimal":
        objective = _number(document, "objective")
        x, y = _vector(document, "x"), _vector(document, "y")
        witness = document.get(WITNESS, {})
        if not isinstance(witness, dict):
            raise InputError(f'"{WITNESS}" must be an object that maps names to vectors')
        return Optimal(objective, x, y, {name: _vector(witness, name) for name in witness})
    if status == "unbounded":
        return Unbounded(_vector(document, "x"), _vector(document, "ray"))
    if status != "infeasible":
        raise InputError('"status" must be "optimal", "infeasible" or "unbounded"')
    if "crossed" not in document:
        return Farkas(_vector(document, "y"))
    crossed = _keywords(document["crossed"])
    if isinstance(crossed, dict) and len(kinds := crossed.keys() & {"row", "column"}) == 1:
        (kind,) = kinds
        if type(crossed[kind]) is str:
            return CrossedBounds("row" if kind == "row" else "column", crossed[kind])
    raise InputError('"crossed" must be {"row": name} or {"column": name}')


def _interior(document: Document) -> InteriorProof:
    tight = _keywords(document.get("always_tight", {}))
    parts = [tight.get(key, {}) for key in ("rows", "columns")] if type(tight) is dict else []
    if not parts or not all(type(part) is dict and _are_sides(part) for part in parts):
        raise InputError(
            '"always_tight" must hold "rows" and "columns", '
            'each an object that maps names to "lower" or "upper"'
        )
    rows, columns = ({name: side.lower() for name, side in part.items()} for part in parts)
    x, y = _vector(document, "x"), _vector(document, "y")
    return InteriorProof(x=x, y=y, rows=rows, columns=columns)


def _are_sides(part: dict[str, object]) -> bool:
    return all(type(side) is str and side.lower() in SIDES for side in part.values())


def _repair(document: Document) -> RepairProof:
    document = {"held": [], "held_bounds": [], "norm": "2", "bounds": False} | document
    norm, conflicts, cover = document["norm"], document.get("conflicts", []), document.get("cover")
    if type(norm) is not str or norm not in NORMS:
        raise InputError('"norm" must be "2", "1" or "count", as a string')
    if type(document["bounds"]) is not bool:
        raise InputError('"bounds" must be true or false')
    if not isinstance(conflicts, list):
        raise InputError('"conflicts" must be a list of objects')
    if not isinstance(document.get("certificate"), dict):
        raise InputError('"certificate" must be an object')
    return RepairProof(
        certificate=_status(_keywords(document["certificate"])),
        norm=norm,
        correction=_vector(document, "correction"),
        bound_correction=_vector(document, "bound_correction"),
        norm_squared=_number(document, "norm_squared") if norm == "2" else fraction(0),
        multipliers=_vector(document, "multipliers"),
        conflicts=tuple(_vector({"conflicts": y}, "conflicts") for y in conflicts),
        cover=None if cover is None else _cover(_keywords(cover)),
        weights=_vector(document, "weights"),
        held=frozenset(_strings(document, "held")),
        bounds=document["bounds"],
        bound_weights=_vector(document, "bound_weights"),
        held_bounds=frozenset(_strings(document, "held_bounds")),
    )


def _cover(part: Any) -> IntegerBound:
    if not isinstance(part, dict):
        raise InputError('"cover" must be an object')
    return IntegerBound(None, _number(part, "bound"), _tree(part, None, "the certificate"))


def _implication(document: Document) -> ImplicationProof:
    status, listed = document.get("status"), document.get("refutations", [])
    if status not in ("holds", "vacuous", "fails"):
        raise InputError('"status" must be "holds", "vacuous" or "fails"')
    if not isinstance(listed, list) or not all(isinstance(part, dict) for part in listed):
        raise InputError('"refutations" must be a list of objects')
    return ImplicationProof(
        status=status,
        refutations=tuple(_refutation(_keywords(part)) for part in listed),
        x=_vector(document, "x") if "x" in document else None,
    )


def _refutation(part: Document) -> Refutation | TreeRefutation:
    if "steps" not in part:
        return Refutation(_vector(part, "multipliers"), _number({"goal": "0"} | part, "goal"))
    if not isinstance(forms := part.get("forms", []), list):
        raise InputError('"forms" must be a list of objects')
    vectors = tuple(_vector({"forms": form}, "forms") for form in forms)
    return TreeRefutation(vectors, _tree(part, None, "the certificate"))


# By a file's "claim", what reads it.
_CLAIMS: dict[str, Callable[[Document], Stored]] = {
    "implication": _implication,
    "interior": _interior,
    "repair": _repair,
}


def _claim(document: Document) -> Stored:
    claim = document["claim"]
    if not isinstance(claim, str) or claim not in _CLAIMS:
        raise InputError(f"this release of exactlp knows no claim {excerpt(repr(claim))}")
    proof = _CLAIMS[claim](document)
    if document.get("status") != proof.status:
        raise InputError(f'with this {claim} claim, "status" must be "{proof.status}"')
    return proof


def _integer(document: Document, steps: Steps | None, file: str) -> Stored:
    if document.get("claim") != "integer":
        raise InputError(f'a certificate of version {INTEGER_VERSION} must have "claim": "integer"')
    status = document.get("status")
    if status == "optimal":
        tree = _tree(document, steps, file)
        return IntegerOptimal(_number(document, "objective"), _vector(document, "x"), tree)
    if status == "infeasible":
        return IntegerInfeasible(_tree(document, steps, file))
    if status == "unbounded":
        return IntegerUnbounded(_vector(document, "x"), _vector(document, "ray"))
    if status != "unknown":
        raise InputError('"status" must be "optimal", "infeasible", "unbounded" or "unknown"')
    best = None
    if "objective" in document:
        best = BestPoint(_number(document, "objective"), _vector(document, "x"))
    if "bound" not in document:
        return IntegerBound(best)
    return IntegerBound(best, _number(document, "bound"), _tree(document, steps, file))


def _tree(document: Document, steps: Steps | None, file: str) -> Tree:
    return Tree(
        rows=_strings(document, "rows"),
        columns=_strings(document, "columns"),
        steps=steps or Steps(_strings(document, "steps"), file),
        objective_step=(
            _number(document, "objective_step") if "objective_step" in document else None
        ),
        step_multipliers=_vector(document, "step_multipliers"),
    )


def _strings(document: Document, key: str) -> tuple[str, ...]:
    listed = document.get(key)
    if not isinstance(listed, list) or any(type(entry) is not str for entry in listed):
        raise InputError(f'"{key}" must be a list of strings')
    return tuple(listed)


def _number(document: Document, key: str) -> Fraction:
    return fraction(*_ratio(document.get(key), f'"{key}"', {}))


def _vector(document: Document, key: str) -> Vector:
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
