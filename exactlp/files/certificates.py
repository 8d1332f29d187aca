"""Write the certificate file. `docs/reference/certificates.md` specifies it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any

from exactlp.files.fraction_text import nonzero_texts
from exactlp.files.integer_certificates import bound_document, integer_text_pieces
from exactlp.files.writing import write_text
from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal, Proof, Unbounded
from exactlp.trusted.changes import Change
from exactlp.trusted.checker import require_no_mix_up
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.claims.interior import InteriorProof
from exactlp.trusted.claims.repair import RepairProof
from exactlp.trusted.digits import exact_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.integer_certificates import (
    IntegerBound,
    IntegerCertificate,
)
from exactlp.trusted.read.certificates import FORMAT, VERSION, WITNESS
from exactlp.trusted.read.paths import Path


def write_certificate(certificate: Proof, path: Path) -> None:
    """Write a certificate as JSON, atomically; compressed if the name ends in .gz, .bz2 or .xz."""
    write_text(path, certificate_text(certificate))


def certificate_text(certificate: Proof) -> Iterable[str]:
    """The file, in pieces."""
    changes = list(map(change_document, getattr(certificate, "changes", ())))
    if isinstance(certificate, IntegerCertificate | IntegerBound):
        return integer_text_pieces(certificate, changes)
    if type(certificate) not in _MEMBERS:
        require_no_mix_up(certificate)
        raise InputError(f"expected a certificate, not {type(certificate).__name__}")
    head = f'{{"format": "{FORMAT}", "version": {VERSION}, '
    return chain([head], _own_members(certificate), [_member("changes", changes), "}\n"])


def change_document(change: Change) -> dict[str, str]:
    return {"change": change.name, "size": exact_text(change.size), "flag": change.flag}


def _own_members(proof: Any) -> Iterator[str]:
    if hasattr(proof, "claim"):
        yield f'"claim": "{proof.claim}", '
    yield f'"status": "{proof.status}"'
    yield from _MEMBERS[type(proof)](proof)


def _member(key: str, value: object) -> str:
    return f',\n "{key}": {json.dumps(value)}'


def _vectors(**vectors: Mapping[str, Fraction]) -> Iterator[str]:
    for key, values in vectors.items():
        yield f',\n "{key}": {{'
        for position, (name, text) in enumerate(nonzero_texts(values, for_checking=True)):
            yield f'{"," if position else ""}\n  {json.dumps(name)}: "{text}"'
        yield "}"


def _optimal(proof: Optimal) -> Iterator[str]:
    yield _member("objective", exact_text(proof.objective))
    yield from _vectors(x=proof.x, y=proof.y)
    if proof.dependent_columns:
        yield f',\n "{WITNESS}": {{'
        for position, (name, weights) in enumerate(proof.dependent_columns.items()):
            texts = json.dumps(dict(nonzero_texts(weights)))
            yield f"{',' if position else ''}\n  {json.dumps(name)}: {texts}"
        yield "}"


def _interior(proof: InteriorProof) -> Iterator[str]:
    yield _member("always_tight", {"rows": dict(proof.rows), "columns": dict(proof.columns)})
    yield from _vectors(x=proof.x, y=proof.y)


def _repair(proof: RepairProof) -> Iterator[str]:
    yield _member("held", sorted(proof.held))
    yield from _vectors(weights=proof.weights)
    if proof.norm == "2":
        yield _member("norm_squared", exact_text(proof.norm_squared))
    else:
        yield _member("norm", proof.norm)
    yield from _vectors(correction=proof.correction, multipliers=proof.multipliers)
    if proof.bounds:
        yield _member("bounds", True) + _member("held_bounds", sorted(proof.held_bounds))
        yield from _vectors(
            bound_weights=proof.bound_weights, bound_correction=proof.bound_correction
        )
    if proof.conflicts:
        conflicts = (f"\n  {json.dumps(dict(nonzero_texts(y)))}" for y in proof.conflicts)
        yield f',\n "conflicts": [{",".join(conflicts)}]'
    if proof.cover is not None:
        yield _member("cover", bound_document(proof.cover))
    yield from chain([',\n "certificate": {'], _own_members(proof.certificate), ["}"])


def _implication(proof: ImplicationProof) -> Iterator[str]:
    parts = (f"\n  {json.dumps(_refutation(part))}" for part in proof.refutations)
    yield f',\n "refutations": [{",".join(parts)}]'
    if proof.x is not None:
        yield from _vectors(x=proof.x)


def _refutation(part: Refutation | TreeRefutation) -> dict[str, object]:
    if isinstance(part, Refutation):
        return {"multipliers": dict(nonzero_texts(part.multipliers)), "goal": exact_text(part.goal)}
    return {
        "forms": [dict(nonzero_texts(form)) for form in part.forms],
        "rows": part.tree.rows,
        "columns": part.tree.columns,
        "steps": list(part.tree.steps.lines()),
    }


# By the kind of proof, its members after "status", each led by a comma.
_MEMBERS: dict[type[Proof], Callable[[Any], Iterable[str]]] = {
    Optimal: _optimal,
    Farkas: lambda proof: _vectors(y=proof.y),
    CrossedBounds: lambda proof: [_member("crossed", {proof.kind: proof.name})],
    Unbounded: lambda proof: _vectors(x=proof.x, ray=proof.ray),
    ImplicationProof: _implication,
    InteriorProof: _interior,
    RepairProof: _repair,
}
