"""Wei's method: the residual shrinks, and then the dual estimate settles."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exactlp.methods.interior.wei import Distance, WeiIterate
from exactlp.methods.iterate import Iterate
from exactlp.model.constraints import Terms
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Name, Text, paragraph, text
from exactlp.teaching.numerals import brief, size
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.stories import phrases
from exactlp.teaching.stories.phrases import StepText

TITLE = "Wei's method"


def caption(frames: Sequence[Frame], is_flat: bool) -> Text:
    if not any(frame.axes for frame in frames):
        return text("The iterates.")
    return text(
        "The iterates. In the descent, each {} holds the points that the scaling puts within "
        "distance 1, and so it never leaves the region.",
        "ellipse" if is_flat else "ellipsoid",
    )


def introduction(model: Model) -> list[Block]:
    return [
        paragraph(
            "Give every inequality a distance $z > 0$ from its bound, so that the model reads "
            "$Az = b$, and let $D$ be the diagonal matrix of $z$. Algorithm A solves "
            "$AD²Aᵀy = b - Az$ and changes each distance in the proportion $p = DAᵀy$. The "
            "residual $b - Az$ shrinks to 0, or else $y$ becomes a proof that it cannot."
        ),
        paragraph(
            "Then affine scaling descends. It estimates the multipliers by $AD²Aᵀy = AD²c$, which "
            "gives each distance a price $v = c - Aᵀy$. In the end $z$ or $v$ goes to 0 on each "
            "line, and the smaller of the two shows which.{}",
            text(" To maximise, $c$ and $y$ change sign.") * (model.problem.sense == "max"),
        ),
    ]


def describe(model: Model, step: Iterate) -> StepText:
    assert isinstance(step, WeiIterate)
    described = _descent(model, step) if step.phase == "descent" else _correction(model, step)
    if step.is_rounded:
        described.blocks.append(phrases.SHORTENED)
    return described


def _name(model: Model, distance: Distance) -> Text:
    if distance.side in ("positive", "negative"):
        return text("{} ({} part)", Name(distance.name), distance.side)
    if distance.kind == "row" and distance.name not in model.problem.row_names:
        return text("the row that sets the slope")
    return algebra.label(phrases.constraint(model, distance))


def _correction(model: Model, step: WeiIterate) -> StepText:
    is_ray, residual = step.phase == "ray", brief(step.residual or 0)
    shown = phrases.foremost(model, step.distances, lambda z: -z.change)
    rows = [(_name(model, z), brief(z.value), brief(z.change)) for z in shown]
    blocks = [
        phrases.position(model, step, "The search for a ray" if is_ray else "The point"),
        paragraph(
            "The residual's largest entry is {}. The multipliers $y$ are {}.",
            residual,
            phrases.by_row(step.y),
        ),
        *phrases.listed(["constraint", "distance $z$", "change $p$"], rows, len(step.distances)),
    ]
    title, ending = "No more progress", text("The method stops here without a proof.")
    if step.outcome == "step" and step.length is not None:
        title = "Shrink the residual"
        ending = text(
            "A full step would come too near a bound, or cross it. A step of {} keeps every "
            "distance positive, and multiplies the residual by {}.",
            brief(step.length),
            brief(1 - step.length),
        )
    elif step.outcome == "interior":
        title = "Remove the residual"
        ending = text(
            "Every $p$ is above $-1$, so a full step keeps every distance positive and makes the "
            "residual 0. It ends {}.",
            "on a ray" if is_ray else "at a feasible point",
        )
    elif step.outcome == "tight":
        title = "Some bounds leave no room"
        ending = text(
            "The multipliers prove that {} can only hold with equality. Those are fixed, and the "
            "search goes on.",
            phrases.named(model, [z for z in step.distances if z.is_tight]),
        )
    elif step.outcome == "infeasible":
        title = "The multipliers are a proof"
        sign = "No $p$ is positive, so $Aᵀy ≤ 0$"
        if any(z.change > 0 for z in step.distances):
            sign = "The positive $p$ are fading, and an exact $y$ nearby has $Aᵀy ≤ 0$"
        ending = text(sign + ", while $bᵀy > 0$. As in Farkas' lemma, no $z ≥ 0$ has $Az = b$.")
        ending += text(" So there is no ray.") * is_ray
    point = None if is_ray else phrases.drawable(model, step.x)
    return StepText(title, [*blocks, paragraph("{}", ending)], Frame(point))


def _descent(model: Model, step: WeiIterate) -> StepText:
    shown = phrases.foremost(model, step.distances, lambda z: size(z.change))
    rows = [
        (_name(model, z), brief(z.value), brief(z.price or 0), "keep" if z.is_kept else "to 0")
        for z in shown
    ]
    head = ["constraint", "distance $z$", "price $v$", "guess"]
    blocks = [
        phrases.position(model, step),
        paragraph(
            "The dual estimate $y$ is {}. The gap, the sum of all $|zv|$, is {}.",
            phrases.by_row(step.y),
            brief(step.gap or 0),
        ),
        *phrases.listed(head, rows, len(step.distances)),
    ]
    zeros = sum(not z.is_kept for z in step.distances)
    title, ending = {
        "step": (
            "Descend",
            text("Each distance now changes by a share proportional to $-zv$. None reaches 0."),
        ),
        "optimal": (
            "The guess is right",
            text("With {} of the distances set to 0, an exact solve gives the optimum.", zeros),
        ),
        "unbounded": (
            "Nothing stops the descent",
            text("The direction of descent is close to an exact ray, so the model is unbounded."),
        ),
    }.get(step.outcome, ("No more progress", text("The descent stops here without a proof.")))
    point = phrases.drawable(model, step.x)
    frame = Frame(point, axes=_ellipse(model, step) if point else ())
    return StepText(title, [*blocks, paragraph("{}", ending)], frame)


def _ellipse(model: Model, step: WeiIterate) -> list[Terms]:
    """The half-axes of Σ (Δz/z)² ≤ 1, where the distances alone determine it."""
    if any(z.side not in ("lower", "upper") or not z.value for z in step.distances):
        return []
    if len(step.distances) != len(model.constraints):
        return []
    rows = []
    for z in step.distances:
        terms = phrases.constraint(model, z).terms
        rows.append([terms.get(name, 0) / Fraction(z.value) for name in model.variables])
    if not rows or max(abs(a) for row in rows for a in row) > 10**100:
        return []
    _, sizes, ways = np.linalg.svd(np.array(rows, dtype=float), full_matrices=False)
    axes = (ways / np.maximum(sizes, 1e-100)[:, None]).tolist()
    return [dict(zip(model.variables, map(Fraction, axis), strict=True)) for axis in axes]
