"""Popov's method: a path that exists for every model, and leads to the least shift."""

from __future__ import annotations

from exactlp.methods.interior.popov.record import PopovIterate
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Filler, Name, paragraph, text
from exactlp.teaching.numerals import brief, size
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.stories import phrases
from exactlp.teaching.stories.phrases import StepText

TITLE = "Popov's method"
CAPTION = text("The path. In the plane, dashed lines show the rows shifted to admit the point.")

_SETTLED = 0.2
_BY_EXPONENT = {-1: "runs off", 0: "stays slack", 1: "tight", 2: "in the conflict"}


def introduction(model: Model) -> list[Block]:
    return [
        paragraph(
            "Let every row shift by some $u$, at a price of $|u|²/(2ε)$, and keep off the bounds "
            "with a barrier of weight $ε$. For each $ε > 0$ that has a best point, whether or not "
            "the model has a solution. The method follows these points as $ε$ falls to 0."
        ),
        paragraph(
            "The shift tends to the least that makes the model feasible. If that is 0, the point "
            "tends to an optimum, or runs off along a ray. If it is not, the shifts are themselves "
            "the multipliers of a contradiction. Each distance from a bound comes to behave like "
            "$εᵏ$, and the exponent $k$ shows whether that bound is active in the end."
        ),
    ]


def describe(model: Model, step: Iterate) -> StepText:
    assert isinstance(step, PopovIterate)
    eps, length = brief(step.eps), brief(step.step or 0)
    title, opening = {
        "newton": (
            "Return to the path",
            text("A Newton step of length {} at $ε = {}$ moves toward the path.", length, eps),
        ),
        "predictor": (
            "Follow the path",
            text("A step along the path multiplies $ε$ by {}, so that $ε = {}$.", length, eps),
        ),
    }.get(step.phase, ("Start", text("The path starts at $ε = {}$.", eps)))
    if step.phase == "start" and step.number:
        why = "with no objective, to see if any point is feasible"
        title = "Start again"
        opening = text(
            "A new path starts at $ε = {}$, {}.", eps, "rescaled" if step.cost_scale else why
        )
    names = phrases.foremost(model, step.shift, lambda name: size(step.shift[name]))
    rows = [
        (Name(n), brief(step.shift[n]), *_exponent_cells(step.row_exponents.get(n))) for n in names
    ]
    blocks = [
        paragraph("{}", opening),
        phrases.position(model, step),
        *phrases.listed(["row", "shift $u$", "exponent $k$", "in the end"], rows, len(step.shift)),
    ]
    if step.column_exponents:
        exponents = {name: float(k) for name, k in step.column_exponents.items() if size(k) < 1e300}
        blocks.append(paragraph("The bounds have the exponents {}.", phrases.entries(exponents)))
    if step.is_rounded:
        blocks.append(phrases.SHORTENED)
    point = phrases.drawable(model, step.x)
    shifts = (point and phrases.exactly(step.shift)) or {}
    moved = {side: u for name, u in shifts.items() for side in model.sides("row", name)}
    return StepText(title, blocks, Frame(point, is_start=step.phase == "start", shifts=moved))


def _exponent_cells(exponent: Scalar | None) -> tuple[Filler, Filler]:
    if exponent is None:
        return "", ""
    meanings = (meaning for k, meaning in _BY_EXPONENT.items() if size(exponent - k) < _SETTLED)
    return brief(exponent, 3), next(meanings, "open")
