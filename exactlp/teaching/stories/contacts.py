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
from exactlp.teaching.stories.phrases import StepText


def touched(model: Model, contacts: Sequence[Contact], verb: str) -> list[Block]:
    """The constraints, with their weights if the step has any."""
    if not contacts:
        return [paragraph("It {} no constraint.", verb)]
    if all(contact.multiplier is None for contact in contacts):
        return [paragraph("It {} {}.", verb, phrases.named(model, contacts))]
    return _weights(model, contacts, [f"it {verb}", "with the weight"])


def _weights(model: Model, contacts: Sequence[Contact], head: Sequence[str]) -> list[Block]:
    shown = phrases.foremost(model, contacts, lambda contact: size(contact.multiplier or 0))
    rows = [(algebra.label(phrases.constraint(model, c)), brief(c.multiplier or 0)) for c in shown]
    return phrases.listed(head, rows, len(contacts))


def contradicting_equations(model: Model, contacts: Sequence[Contact]) -> StepText:
    """The step of the phase "equalities", which is taken only if they have no solution."""
    said = paragraph(
        "The equations have no solution, whatever the inequalities say. With these multipliers, "
        "their left sides cancel and their right sides do not."
    )
    return StepText("No start", [said, *_weights(model, contacts, ["equation", "multiplier"])])


def stuck() -> Text:
    return text(
        "No move lowers $t$, and it is above 0. With these weights every variable cancels, as in "
        "Farkas' lemma, so the model is infeasible."
    )


def move(model: Model, step: HollatzIterate | MurtyIterate, otherwise: Text) -> Text:
    if step.length is None:
        return text("Nothing ever stops the direction {}.", phrases.entries(step.direction))
    until = otherwise
    if step.blocker is not None:
        until = text("until it meets {}", phrases.named(model, [step.blocker]))
    if not step.length:
        return text("It has no room to move in the direction {}.", phrases.entries(step.direction))
    if not any(step.direction.values()):
        return text("Only $t$ changes, {}.", until)
    return text(
        "It moves by {} times the direction {}, {}.",
        brief(step.length),
        phrases.entries(step.direction),
        until,
    )
