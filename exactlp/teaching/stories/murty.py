"""Murty's method: a drop falls, halts, and shrinks until it can land."""

from __future__ import annotations

from exactlp.methods.boundary.murty import MurtyIterate
from exactlp.methods.iterate import Iterate
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Text, paragraph, text
from exactlp.teaching.numerals import brief
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.stories import contacts, phrases
from exactlp.teaching.stories.phrases import StepText

TITLE = "Murty's method"
CAPTION = text(
    "The drop, the path of its centre, and in bold the walls that it touches. While the walls are "
    "moved out, only the centre is drawn."
)


def introduction(model: Model) -> list[Block]:
    return [
        paragraph(
            "Let the objective be gravity, and release a drop inside the region. It falls, rolls "
            "along the walls that it meets, and halts where they carry its whole weight. What each "
            "wall carries is a multiplier."
        ),
        paragraph(
            "Then the centre is projected onto the walls that carry the drop. If that point is "
            "feasible it is optimal, and if not, the drop shrinks and falls on. To make room for "
            "the drop, the walls may first be moved out by an amount $t$, which a first drop "
            "minimises. If $t$ stays above 0, the model is infeasible."
        ),
    ]


def describe(model: Model, step: Iterate) -> StepText:
    assert isinstance(step, MurtyIterate)
    is_projected = step.action in ("miss", "landing")
    blocks = [
        phrases.position(model, step, "The projected centre" if is_projected else "The centre")
    ]
    facts: Text = ()
    if step.radius:
        size = "radius" if step.shape == "ball" else "half-width"
        facts += text("The drop's {} is {}. ", size, brief(step.radius))
    if step.residual is not None:
        facts += text("The walls are moved out by $t = {}$", brief(step.residual))
        cost = text(", at a cost of {} a unit", brief(step.penalty)) if step.penalty else ()
        facts += text("{}{}.", cost, ", so the centre is inside already" * (step.residual < 0))
    title, ending = _action(model, step)
    blocks += [paragraph("{}", facts)] if facts else []
    blocks += [*contacts.touched(model, step.touching, "touches"), paragraph("{}", ending)]
    point = phrases.drawable(model, step.x)
    if point is None:
        return StepText(title, blocks)
    if step.phase != "falling":
        return StepText(title, blocks, Frame(point, phrases.drawable(model, step.direction)))
    reach = phrases.exactly({name: step.radius * s for name, s in step.stretch.items()}) or {}
    frame = Frame(
        point,
        phrases.drawable(model, step.direction),
        axes=[{name: size} for name, size in reach.items() if size],
        is_round=step.shape == "ball",
        is_aside=step.action == "miss",
        touching=[phrases.constraint(model, contact) for contact in step.touching],
    )
    return StepText(title, blocks, frame)


def _action(model: Model, step: MurtyIterate) -> tuple[str, Text]:
    is_placing = step.phase == "placing"
    if step.action == "fall":
        title = "Make room" if is_placing else "Roll" if step.touching else "Fall"
        return title, contacts.move(model, step, "until t is as low as it may go")
    if step.action == "ray":
        return "Fall for ever", contacts.move(model, step, "")
    if step.action == "halt":
        gap: Text = ()
        if step.gap is not None:
            gap = text(" By those weights, the optimum is at most {} away.", brief(step.gap))
        return "Halt", text("The walls carry the drop's whole weight.{}", gap)
    if step.action == "miss":
        return "Miss, and shrink", text(
            "This point breaks another constraint, so the drop was too large to reach the bottom. "
            "It shrinks, and falls on from where it halted."
        )
    if step.action == "landing":
        said = (
            "This point is feasible and lies on every wall that carries weight, so it is optimal."
        )
        if is_placing:
            said = "No $t$ is less. If this one is above 0, these weights cancel every variable."
        return "Land", text(said)
    if step.action == "loop":
        return "A loop", text(
            "The paper's procedure finds no direction here, so a projection gives it."
        )
    return "Stuck", text(contacts.EQUATIONS)
