"""Popov's method: a path that exists for every model, and leads to the least shift."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from exactlp.methods.interior.popov.record import PopovIterate
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.report.numbers import Numeral, rounded
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Filler, Name, Text, paragraph, series, text
from exactlp.teaching.numerals import brief, is_finite, size
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.stories import phrases
from exactlp.teaching.stories.phrases import StepText

TITLE = "Popov's method"


def caption(frames: Sequence[Frame], is_flat: bool) -> Text:
    said = text("The path of the point.")
    if is_flat and any(frame.shifts for frame in frames):
        said += text(" Dashed lines show the rows, shifted to admit it.")
    return said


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
            "$εᵏ$. As $ε$ falls, the exponent $k$ tends to 0 if the bound keeps room, to 1 if it "
            "becomes tight, to 2 if it is in a conflict, and to $-1$ along a ray."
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
    head = ["row", "before its shift", "shift $u$", *["exponent $k$"] * bool(step.row_exponents)]
    rows: list[tuple[Filler, ...]] = []
    for name in names:
        exponent = step.row_exponents.get(name)
        standing = phrases.standing(model.sides("row", name), step.x)
        shown = "" if exponent is None else _exponent(exponent)
        rows.append((Name(name), standing, brief(step.shift[name], 3), shown)[: len(head)])
    blocks = [
        paragraph("{}", opening),
        phrases.position(model, step),
        *phrases.listed(head, rows, len(step.shift)),
    ]
    if step.column_exponents:
        exponents = step.column_exponents.items()
        each = (text("{} for {}", _exponent(k), Name(name)) for name, k in exponents)
        said = "The exponent of the nearer bound is {}."
        blocks.append(paragraph(said, series(each, phrases.MOST_NAMED)))
    if step.is_rounded:
        blocks.append(phrases.SHORTENED)
    point = phrases.drawable(model, step.x)
    shifts = (point and phrases.exactly(step.shift)) or {}
    moved = {side: u for name, u in shifts.items() for side in model.sides("row", name)}
    return StepText(title, blocks, Frame(point, is_start=step.phase == "start", shifts=moved))


def _exponent(value: Scalar) -> Numeral:
    """To two places, since only the whole number that it approaches matters."""
    if not is_finite(value):
        return brief(value)
    near = round(Fraction(value), 2)
    shown = rounded(near, 4)
    return replace(shown, is_rounded=shown.is_rounded or near != value)
