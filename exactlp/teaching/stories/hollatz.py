"""Hollatz's method: down one face after another, releasing what holds the point back."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from exactlp.methods.boundary.hollatz import HollatzIterate
from exactlp.methods.iterate import Iterate
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Text, paragraph, text
from exactlp.teaching.numerals import brief, is_finite
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.stories import contacts, phrases
from exactlp.teaching.stories.phrases import StepText

TITLE = "Hollatz's method"


def caption(frames: Sequence[Frame], is_flat: bool) -> Text:
    said = text("The path of the point.")
    if any(frame.touching for frame in frames):
        said += text(" What it rests on is bold.")
    if is_flat and any(frame.shifts for frame in frames):
        said += text(" Dashed lines show the constraints while they are eased.")
    return said


def introduction(model: Model) -> list[Block]:
    return [
        paragraph(
            "Think of the objective as a force on the point. The constraints that are tight there "
            "form a face, and the point slides within it until it meets another. Where it can "
            "slide no more, the tight constraints bear the whole force. If each of them pushes, "
            "those weights are the proof. One that would have to pull is released."
        ),
        paragraph(
            "To find a first feasible point, every inequality is eased by an amount $t$, and the "
            "same descent minimises $t$. If $t$ cannot reach 0, the weights prove that too."
        ),
    ]


def describe(model: Model, step: Iterate) -> StepText:
    assert isinstance(step, HollatzIterate)
    if step.phase == "equalities":
        return contacts.contradicting_equations(model, step.active)
    blocks = [phrases.position(model, step)]
    is_eased = step.phase == "feasibility" and step.residual is not None
    if is_eased:
        blocks.append(
            paragraph("Every inequality is eased by $t = {}$.", brief(step.residual or 0))
        )
    title, ending = _action(model, step)
    blocks += [*contacts.touched(model, step.active, "rests on"), paragraph("{}", ending)]
    point = phrases.drawable(model, step.x)
    if point is None:
        return StepText(title, blocks)
    ease = (
        Fraction(step.residual) if is_eased and step.residual and is_finite(step.residual) else None
    )
    signs = {"≤": 1, "≥": -1, "=": 0}
    frame = Frame(
        point,
        phrases.drawable(model, step.direction),
        touching=[phrases.constraint(model, contact) for contact in step.active],
        shifts={side: signs[side.relation] * ease for side in model.constraints} if ease else {},
    )
    return StepText(title, blocks, frame)


def _action(model: Model, step: HollatzIterate) -> tuple[str, Text]:
    if step.action == "optimal" and not any(contact.multiplier for contact in step.active):
        return "No force is left", text("The objective has no slope here, so the point is optimal.")
    if step.action == "optimal":
        return "Nothing has to pull", text(
            "The tight constraints bear the whole force, and no inequality has to pull. So the "
            "point is optimal."
        )
    if step.action == "infeasible":
        return "Stuck", contacts.stuck()
    is_eased = step.phase == "feasibility"
    until = text("until $t = 0$" if is_eased else "to the best point that way")
    moved = contacts.move(model, step, until)
    if step.action == "ray":
        return "Nothing stops the descent", text("{} The model is unbounded.", moved)
    if step.action == "face" or not step.released:
        return (
            "Lower the easing"
            if is_eased
            else "Slide along the face"
            if step.active
            else "Move freely",
            moved,
        )
    freed = phrases.named(model, step.released)
    way = "To take the steepest way that is allowed" if step.action == "cone" else "To go on"
    if all((contact.multiplier or 0) < 0 for contact in step.released):
        way = "Since a negative weight would be a pull"
    return "Release", text("{}, it releases {}. {}", way, freed, moved)
