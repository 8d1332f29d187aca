"""The wording that Hollatz's and Murty's methods share: active constraints and moves."""

from __future__ import annotations

from collections.abc import Sequence

from exactlp.methods.boundary.hollatz import HollatzIterate
from exactlp.methods.boundary.inequality_form import Contact
from exactlp.methods.boundary.murty import MurtyIterate
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Block, Text, paragraph, text
from exactlp.teaching.numerals import brief, size
from exactlp.teaching.stories import phrases

EQUATIONS = "The equations contradict each other, whatever the inequalities say."


def touched(model: Model, contacts: Sequence[Contact], verb: str) -> list[Block]:
    """The constraints, with their weights if the step has any."""
    if not contacts:
        return [paragraph("It {} no constraint.", verb)]
    if all(contact.multiplier is None for contact in contacts):
        return [paragraph("It {} {}.", verb, phrases.named(model, contacts))]
    shown = phrases.foremost(model, contacts, lambda contact: size(contact.multiplier or 0))
    rows = [(algebra.label(phrases.constraint(model, c)), brief(c.multiplier or 0)) for c in shown]
    return phrases.listed([f"it {verb}", "which pushes back with"], rows, len(contacts))


def move(model: Model, step: HollatzIterate | MurtyIterate, otherwise: str) -> Text:
    if step.length is None:
        return text("Nothing ever stops the direction {}.", phrases.entries(step.direction))
    until = text("{}", otherwise)
    if step.blocker is not None:
        until = text("until it meets {}", phrases.named(model, [step.blocker]))
    if not any(step.direction.values()):
        return text("Only $t$ changes, {}.", until)
    return text(
        "It moves by {} times the direction {}, {}.",
        brief(step.length),
        phrases.entries(step.direction),
        until,
    )
