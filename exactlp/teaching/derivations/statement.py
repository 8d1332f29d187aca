"""The model itself, in full or by its size."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from exactlp.model.constraints import Constraint
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import (
    Block,
    Math,
    Name,
    Paragraph,
    Section,
    Text,
    formula,
    note,
    paragraph,
    series,
    text,
)
from exactlp.teaching.numerals import datum
from exactlp.trusted.messages import counted

_GOALS = {"min": "Minimise", "max": "Maximise"}


def size(model: Model) -> Text:
    problem = model.problem
    counts = counted(len(model.variables), "variable"), counted(len(problem.row_names), "row")
    kind = "quadratic" if problem.quadratic else "linear"
    described = text("{} program with {} and {}", kind, *counts)
    if problem.name:
        return text("{}: a {}", Name(problem.name), described)
    return text("A {}", described)


def model_section(model: Model, is_full: bool) -> Section:
    problem = model.problem
    if not (is_full or model.is_small):
        said = paragraph(
            "{} {}, over {} and {} with {}. The model is too long to print here.",
            _GOALS[problem.sense],
            Name(model.objective_name),
            counted(len(model.variables), "variable"),
            counted(len(problem.row_names), "row"),
            counted(len(problem.matrix), "nonzero coefficient"),
        )
        return Section("The model", [said])
    return Section("The model", stated(model, list(map(algebra.row_of, model.row_sides))))


def stated(
    model: Model, rows: Sequence[algebra.Row], leaving_out: Collection[Constraint] = ()
) -> list[Block]:
    """The objective, these rows, and the variables' bounds except those that are left out."""
    problem = model.problem
    blocks: list[Block] = [paragraph("Find a point that meets these constraints.")]
    if model.cost or problem.quadratic or problem.constant:
        name = Name(model.objective_name)
        blocks = [paragraph("{} ${} = {}$", _GOALS[problem.sense], name, algebra.objective(model))]
    if rows:
        blocks.append(algebra.system(model, rows))
    bounds = []
    for variable in model.variables:
        sides = model.sides("column", variable)
        if (kept := [side for side in sides if side not in leaving_out]) or not sides:
            bounds.append(_bounds(variable, kept))
    return blocks + [paragraph("with {}.", series(bounds))] * bool(bounds)


def _bounds(name: str, sides: Sequence[Constraint]) -> Math | Text:
    if len(sides) == 2:
        return formula("{} ≤ {}", datum(sides[0].bound), algebra.statement(sides[1]))
    return algebra.statement(sides[0]) if sides else text("${}$ free", Name(name))


def summary_note() -> Paragraph:
    return note(
        "This is a summary, and ≈ marks a rounded number. The whole proof was checked in exact "
        "arithmetic, and --all (in Python, full=True) prints it."
    )
