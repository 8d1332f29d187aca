"""No point exists: a few constraints add up to 0 ≥ 1."""

from __future__ import annotations

from fractions import Fraction

from exactlp.analysis.conflict import Conflict
from exactlp.model.constraints import Terms
from exactlp.teaching import algebra
from exactlp.teaching.constraints import MOST_LINES, Model, largest, smallest_whole, support
from exactlp.teaching.derivations import exercises
from exactlp.teaching.derivations.derivation import Derivation
from exactlp.teaching.derivations.statement import summary_note
from exactlp.teaching.derivations.sums import SHOWN, Sum, leading
from exactlp.teaching.document import Block, Section, Text, claim, paragraph, text
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ONE
from exactlp.trusted.vector import Vector

_TITLE = text("Why this model is infeasible")
_LEMMA = paragraph(
    "By Farkas' lemma, every infeasible system of linear constraints has such multipliers."
)


def derive(
    model: Model, certificate: Farkas | CrossedBounds, found: Conflict | None, is_full: bool
) -> Derivation:
    """Without a conflict, the certificate's own multipliers are used, scaled to integers."""
    if isinstance(certificate, CrossedBounds):
        lower, upper = model.sides(certificate.kind, certificate.name)
        crossed = Sum(model, [(ONE, lower), (-ONE, upper)], "≥")
        return _in_full(crossed, text("A lower bound lies above its own upper bound."))
    if found is not None and found.status == "infeasible" and found.is_irreducible:
        rows, bounds = found.row_multipliers, found.bound_multipliers
        verdict = "The set is irreducible: drop any one member, and the others can all hold."
        if len(rows) + len(bounds) == 1:
            verdict = "It fails all by itself."
    else:
        rows = Vector(Vector.of(certificate.y).nonzero_numerators())
        bounds = model.remainder({}, rows)
        verdict = "There was no time to reduce the set, so a part of it may conflict already."
    kinds = [(support(rows), "row"), (support(bounds), "bound")]
    members = " and ".join(counted(count, noun) for count, noun in kinds if count)
    opening = text("The conflict lies in {}. {}", members, verdict)
    if is_full or support(rows) + support(bounds) <= 2 * MOST_LINES:
        proof = Sum(model, model.weighted(rows, bounds), "≥")
        if is_full or proof.is_small:
            return _in_full(proof, opening)
    return _summary(model, rows, bounds, opening)


def from_multipliers(model: Model, certificate: Farkas, method: str) -> Derivation:
    """The proof with a method's own multipliers, in the smallest whole numbers."""
    parts = model.weighted(certificate.y, model.remainder({}, certificate.y))
    whole = smallest_whole({str(k): weight for k, (weight, _) in enumerate(parts)})
    scaled = [(weight, side) for weight, (_, side) in zip(whole.values(), parts, strict=True)]
    said = text("These are the multipliers that {} finds below, in whole numbers.", method)
    return _in_full(Sum(model, scaled, "≥"), said)


def _in_full(proof: Sum, opening: Text) -> Derivation:
    model, sides = proof.model, [side for _, side in proof.parts]
    is_just_above = model.is_small and sides == [s for s in model.constraints if s.kind == "row"]
    members = [] if is_just_above else [algebra.system(model, list(map(algebra.row_of, sides)))]
    added = proof.blocks()
    margin = proof.style(proof.bound)
    divided = text(" Divided by {}, that is $0 ≥ 1$.", margin) if proof.bound != 1 else ()
    blocks: list[Block] = [
        paragraph("{}", opening),
        *members,
        *added,
        *proof.by_variable(added[-1]),
        claim(
            "Every variable cancels, which leaves $0 ≥ {}$.{} A point that met the constraints "
            "would meet their sum too, so there is no such point.",
            margin,
            divided,
        ),
        _LEMMA,
    ]
    sections = [Section("The proof", blocks)]
    if proof.is_small:
        sections.append(exercises.multipliers(proof))
    return Derivation(_TITLE, sections, proof.parts)


def _summary(model: Model, rows: Terms, bounds: Terms, opening: Text) -> Derivation:
    """The multipliers are scaled so that the sum is 0 ≥ 1, since whole ones would be long."""
    margin = _margin(model, rows, bounds)
    blocks: list[Block] = [paragraph("{}", opening)]
    for noun, weights in (("rows", rows), ("bounds", bounds)):
        chosen = {name: weights[name] / margin for name in largest(weights, SHOWN)}
        if chosen:
            parts = model.weighted(chosen, {}) if noun == "rows" else model.weighted({}, chosen)
            which = "" if support(weights) <= SHOWN else f" with the {SHOWN} largest multipliers"
            blocks += [paragraph("The {}{}:", noun, which), leading(model, parts, "multiplier")]
    blocks += [
        claim(
            "Multiply every member by its multiplier, and add them up. Every variable cancels, "
            "which leaves $0 ≥ 1$. So no point meets them all."
        ),
        _LEMMA,
        summary_note(),
    ]
    return Derivation(_TITLE, [Section("The proof, in summary", blocks)])


def _margin(model: Model, rows: Terms, bounds: Terms) -> Fraction:
    return Sum(model, model.weighted(rows, bounds), "≥").bound
