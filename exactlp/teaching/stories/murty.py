"""Murty's method: a drop falls, halts, and shrinks until it can land."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.methods.boundary.murty import MurtyIterate
from exactlp.methods.iterate import Iterate
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Text, paragraph, text
from exactlp.teaching.numerals import brief
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.stories import contacts, phrases
from exactlp.teaching.stories.phrases import StepText

TITLE = "Murty's method"
# In floats, a smaller t is rounding error.
_NO_SHIFT = 1e-9


def caption(frames: Sequence[Frame], _is_flat: bool) -> Text:
    if not any(frame.axes for frame in frames):
        return text("The path of the drop's centre. The walls are drawn before they are moved.")
    said = text("The drop, the path of its centre, and in bold the walls that it touches.")
    if not frames[0].axes:
        said += text(" While the walls are moved, only the centre is drawn.")
    return said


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
    if step.phase == "equalities":
        return contacts.contradicting_equations(model, step.touching)
    is_projected = step.action in ("miss", "landing", "infeasible")
    blocks = [
        phrases.position(model, step, "The projected centre" if is_projected else "The centre")
    ]
    facts: Text = ()
    if step.radius:
        size = "radius" if step.shape == "ball" else "half-width"
        facts += text("The drop's {} is {}. ", size, brief(step.radius))
    if step.residual is not None:
        facts += text("The walls are moved by $t = {}$", brief(step.residual))
        cost = text(", at a cost of {} a unit", brief(step.penalty)) if step.penalty else ()
        facts += text("{}{}.", cost, ", which is inward" * (step.residual < 0))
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
        is_drop=True,
        is_aside=step.action == "miss",
        touching=[phrases.constraint(model, contact) for contact in step.touching],
    )
    return StepText(title, blocks, frame)


def _action(model: Model, step: MurtyIterate) -> tuple[str, Text]:
    is_placing, is_inside = step.phase == "placing", step.phase == "falling"
    if step.action == "fall":
        is_rolling = any(contact.side != "both" for contact in step.touching)
        title = "Make room" if is_placing else "Roll" if is_rolling else "Fall"
        return title, contacts.move(model, step, text("until $t$ is as low as it may go"))
    if step.action == "ray" and is_inside:
        return "Fall for ever", text("{} The model is unbounded.", contacts.move(model, step, ()))
    if step.action == "ray":
        said = "While the walls may move, nothing stops the direction {}."
        return "Fall for ever", text(said, phrases.entries(step.direction))
    if step.action == "halt":
        return "Halt", _halt(step)
    if step.action == "miss":
        walls = "a constraint" if is_inside else "a moved wall, or the limit on $t$"
        return "Miss, and shrink", text(
            "This point breaks {}, so the drop was too large to reach the bottom. It shrinks, and "
            "falls on from where it halted.",
            text(walls),
        )
    if step.action == "landing":
        return "Land", _landing(step)
    if step.action == "loop":
        return "A loop", text(
            "The paper's procedure finds no direction here, so a projection gives it."
        )
    return "Stuck", contacts.stuck()


def _halt(step: MurtyIterate) -> Text:
    if step.phase == "placing" and not any(contact.multiplier for contact in step.touching):
        return text("No wall carries any weight: $t$ is as low as it may go.")
    if step.phase != "falling":
        return text("With the walls moved, the drop can sink no further.")
    if not any(contact.multiplier for contact in step.touching):
        return text("The objective has no slope, so the drop stays where it is.")
    said = text("The walls carry the drop's whole weight.")
    if step.gap is not None:
        said += text(" By weak duality, the objective is within {} of its best.", brief(step.gap))
    return said


def _landing(step: MurtyIterate) -> Text:
    if step.phase == "placing":
        return text("No point has a smaller $t$.")
    if step.residual is not None and step.residual > _NO_SHIFT * isinstance(step.residual, float):
        return text("This point is the best at this cost of $t$. But $t > 0$, so the cost grows.")
    return text(
        "This point is feasible and lies on every wall that carries weight, so it is optimal."
    )
