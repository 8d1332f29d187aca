"""The model itself, in full or by its size."""

from __future__ import annotations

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
    goal = "Minimise" if problem.sense == "min" else "Maximise"
    name = Name(model.objective_name)
    if not (is_full or model.is_small):
        said = paragraph(
            "{} {}, over {} and {} with {}. The model is too long to print here.",
            goal,
            name,
            counted(len(model.variables), "variable"),
            counted(len(problem.row_names), "row"),
            counted(len(problem.matrix), "nonzero coefficient"),
        )
        return Section("The model", [said])
    blocks: list[Block] = [paragraph("Find a point that meets these constraints.")]
    if model.cost or problem.quadratic or problem.constant:
        blocks = [paragraph("{} ${} = {}$", goal, name, algebra.objective(model))]
    rows = [algebra.row_of(side) for side in model.constraints if side.kind == "row"]
    if rows:
        blocks.append(algebra.system(model, rows))
    if model.variables:
        blocks.append(paragraph("with {}.", series(_bounds(model, v) for v in model.variables)))
    return Section("The model", blocks)


def _bounds(model: Model, name: str) -> Math | Text:
    sides = model.sides("column", name)
    if len(sides) == 2:
        return formula("{} ≤ {}", datum(sides[0].bound), algebra.statement(sides[1]))
    return algebra.statement(sides[0]) if sides else text("${}$ free", Name(name))


def summary_note() -> Paragraph:
    return note(
        "This is a summary, and ≈ marks a rounded number. The whole proof was checked in exact "
        "arithmetic, and --all (in Python, full=True) prints it."
    )
