"""The data of the forms in which a reader tries other numbers. `exercise.js` judges them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactlp.model.constraints import Constraint, Terms
from exactlp.teaching.constraints import Model, Turned
from exactlp.teaching.derivations.sums import Sum
from exactlp.teaching.document import Section, paragraph
from exactlp.teaching.numerals import datum, exact, typeset
from exactlp.teaching.pictures.scene import colour_of
from exactlp.trusted.numbers import ZERO

_MOST_OFFERED = 24


def multipliers(proof: Sum, target: Terms | None = None, offset: Fraction = ZERO) -> Section:
    """With a `target`, the sum must have those terms, and `offset` is added to its bound."""
    model, weights = proof.model, {side: weight for weight, side in proof.parts}
    is_whole = model.is_small and len(model.constraints) <= _MOST_OFFERED
    offered = model.constraints if is_whole else list(weights)
    variables = model.used([target or {}, *(side.terms for side in offered)])
    lines = [
        _line(model.facing(side, proof.direction), variables)
        | {"weight": typeset(exact(model.shown(weights.get(side, ZERO), side)[0]))}
        for side in offered
    ]
    data: dict[str, object] = {
        "kind": "sum",
        "variables": variables,
        "lines": lines,
        "direction": proof.direction,
        "target": None if target is None else _dense(target, variables),
        "best": typeset(exact(proof.bound)),
        "offset": typeset(exact(offset)),
        "objective": model.objective_name,
    }
    goal = "a contradiction" if target is None else "the same bound"
    said = paragraph(
        "Change any multiplier to a whole number, a decimal or a fraction such as 2/3. The page "
        "adds the constraints in exact arithmetic, and says whether they still prove {}.",
        goal,
    )
    return Section("Try other multipliers", [said], exercise=data)


def values(model: Model, start: Terms, is_ray: bool) -> Section:
    """A point must meet the constraints. A ray must meet them with 0 on the right, and improve."""
    variables = model.variables
    lines = [_line(side, variables) for side in model.constraints]
    data: dict[str, object] = {
        "kind": "ray" if is_ray else "point",
        "variables": variables,
        "lines": lines,
        "values": [typeset(exact(start.get(name, ZERO))) for name in variables],
        "cost": _dense(model.cost, variables),
        "curvature": [[i, j, typeset(datum(q))] for i, j, q in model.problem.quadratic],
        "direction": "≥" if model.problem.sense == "min" else "≤",
        "objective": model.objective_name,
    }
    said = paragraph(
        "Change any entry to a whole number, a decimal or a fraction such as 2/3. The page tests "
        "every constraint in exact arithmetic."
    )
    return Section(f"Try another {'direction' if is_ray else 'point'}", [said], exercise=data)


def _line(side: Constraint, variables: Sequence[str]) -> dict[str, object]:
    return {
        "name": side.name,
        "isBound": side.kind == "column",
        "isTurned": isinstance(side, Turned),
        "terms": _dense(side.terms, variables),
        "relation": side.relation,
        "bound": typeset(datum(side.bound)),
        "colour": colour_of(side),
    }


def _dense(terms: Terms, variables: Sequence[str]) -> list[str]:
    return [typeset(datum(terms.get(name, ZERO))) for name in variables]
