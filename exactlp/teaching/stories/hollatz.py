"""Hollatz's method: down one face after another, releasing what holds the point back."""

from __future__ import annotations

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
CAPTION = text(
    "The path over the faces, and in bold what the point rests on. In the plane, dashed lines show "
    "constraints while they are eased."
)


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
    if step.action == "optimal":
        return "Every constraint pushes", text(
            "The tight constraints bear the whole force, and no inequality has to pull. So the "
            "point is optimal."
        )
    if step.action == "infeasible":
        stuck = "No move lowers $t$, and it is above 0. With these weights, every variable cancels."
        return "Stuck", text(contacts.EQUATIONS if step.phase == "equalities" else stuck)
    is_eased = step.phase == "feasibility"
    moved = contacts.move(model, step, "until t is 0" if is_eased else "to the best point that way")
    if step.action == "ray":
        return "Nothing stops the descent", moved
    if step.action == "face":
        return (
            "Lower the easing"
            if is_eased
            else "Slide along the face"
            if step.active
            else "Move freely",
            moved,
        )
    freed = phrases.named(model, step.released) or ("nothing",)
    way = "the steepest way that is allowed" if step.action == "cone" else "the rule of release"
    return "Release", text("This face offers no more. By {}, it releases {}. {}", way, freed, moved)
