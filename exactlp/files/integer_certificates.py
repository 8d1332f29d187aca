"""The text of an integer certificate. `docs/reference/integer-certificates.md` specifies it."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from fractions import Fraction

from exactlp.files.fraction_text import nonzero_texts
from exactlp.trusted.digits import exact_text
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerCertificate,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.numbers import to_fraction
from exactlp.trusted.read.certificates import FORMAT, INTEGER_VERSION
from exactlp.trusted.read.steps import CLOSING, OPENING


def integer_text_pieces(
    proof: IntegerCertificate | IntegerBound, changes: list[dict[str, str]]
) -> Iterator[str]:
    """All but the steps goes on the first line, so that the steps can be read one at a time."""
    head = {"format": FORMAT, "version": INTEGER_VERSION, "claim": "integer"}
    head |= {"status": proof.status, **_values(proof), "changes": changes}
    if isinstance(proof, IntegerUnbounded) or proof.tree is None:
        yield json.dumps(head) + "\n"
        return
    yield f"{json.dumps(head | _tree(proof.tree))[:-1]}, {OPENING}"
    for position, line in enumerate(proof.tree.steps.lines()):
        yield f"{',' if position else ''}\n{json.dumps(line)}"
    yield f"\n{CLOSING}\n"


def bound_document(proof: IntegerBound) -> dict[str, object]:
    """A bound and its tree, as one object within another certificate."""
    assert proof.tree is not None
    return _values(proof) | _tree(proof.tree) | {"steps": list(proof.tree.steps.lines())}


def _values(proof: IntegerCertificate | IntegerBound) -> dict[str, object]:
    if isinstance(proof, IntegerOptimal):
        return _point(proof)
    if isinstance(proof, IntegerUnbounded):
        return {"x": _vector(proof.x), "ray": _vector(proof.ray)}
    if isinstance(proof, IntegerBound):
        point = {} if proof.best is None else _point(proof.best)
        return point | ({} if proof.bound is None else {"bound": _number(proof.bound)})
    return {}


def _point(point: IntegerOptimal | BestPoint) -> dict[str, object]:
    return {"objective": _number(point.objective), "x": _vector(point.x)}


def _tree(tree: Tree) -> dict[str, object]:
    members: dict[str, object] = {}
    if tree.objective_step is not None:
        members["objective_step"] = _number(tree.objective_step)
    if multipliers := _vector(tree.step_multipliers):
        members["step_multipliers"] = multipliers
    return members | {"rows": tree.rows, "columns": tree.columns}


def _number(value: Fraction) -> str:
    return exact_text(to_fraction(value))


def _vector(values: Mapping[str, Fraction]) -> dict[str, str]:
    return dict(nonzero_texts(values))
