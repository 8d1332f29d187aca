"""The document for a model with integer columns."""

from __future__ import annotations

from dataclasses import replace

from exactlp.model.constraints import dot
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.teaching import algebra
from exactlp.teaching.branching.sections import leaf_sum, tree_sections
from exactlp.teaching.branching.summary import summary_section
from exactlp.teaching.branching.textbook import checked, small_tree
from exactlp.teaching.constraints import Model, largest, support
from exactlp.teaching.derivations import statement, unbounded
from exactlp.teaching.derivations.sums import SHOWN
from exactlp.teaching.document import (
    Block,
    Document,
    Name,
    Section,
    Text,
    claim,
    formula,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.numerals import brief, datum, exact
from exactlp.trusted.certificates import Unbounded
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal, IntegerUnbounded
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ZERO

_MOST_NODES, _MOST_NODES_IN_FULL = 25, 301


def integer_document(
    model: Model, result: Result, is_full: bool, budget: Budget
) -> tuple[Result, Document]:
    """For a result with a status. It comes back with the certificate that the document shows."""
    proof, is_shown = result.certificate, is_full or model.is_small
    opening = statement.model_section(model, is_full)
    names = [Name(name) for name in model.variables if name in model.problem.integer_columns]
    whole = series(names, None if is_shown else SHOWN)
    opening.blocks.append(paragraph("Only whole numbers are allowed for {}.", whole))
    budget.report("writing the proof")
    if isinstance(proof, IntegerUnbounded):
        found = unbounded.derive(model, Unbounded(proof.x, proof.ray), is_full)
        said = paragraph(
            "The point and the ray are whole in each integer variable. So are the points that a "
            "whole number of steps along the ray reaches, and those are enough."
        )
        found.sections[0].blocks.append(said)
        return result, Document(found.title, _size(model), [opening, found.sections[0]])
    assert isinstance(proof, IntegerOptimal | IntegerInfeasible)
    title, sections = text("Why this model has no integer solution"), [opening]
    if isinstance(proof, IntegerOptimal):
        extreme = "minimum" if model.problem.sense == "min" else "maximum"
        value = brief(proof.objective, 15)
        title = text("Why the {} of {} is {}", extreme, Name(model.objective_name), value)
        sections.append(_point_section(model, proof, is_shown))
    most = _MOST_NODES_IN_FULL if is_full else _MOST_NODES
    if is_shown and (tree := small_tree(model.problem, result, most, budget)):
        sums = {node.number: leaf_sum(model, node) for node in tree.nodes if not node.children}
        if is_full or all(total.is_small for total in sums.values()):
            result = replace(result, certificate=checked(tree, proof, budget))
            sections += tree_sections(model, tree, sums)
            return result, Document(title, _size(model), sections)
    sections.append(summary_section(model, proof, is_full))
    return result, Document(title, _size(model), sections)


def _size(model: Model) -> Text:
    problem = model.problem
    kind = "n " if len(problem.integer_columns) == len(model.variables) else " mixed-"
    counts = counted(len(model.variables), "variable"), counted(len(problem.row_names), "row")
    described = text("{}integer program with {} and {}", kind, *counts)
    return (
        text("{}: a{}", Name(problem.name), described) if problem.name else text("A{}", described)
    )


def _point_section(model: Model, proof: IntegerOptimal, is_shown: bool) -> Section:
    name, x = Name(model.objective_name), proof.x
    blocks: list[Block]
    if is_shown:
        values = {variable: x.get(variable, ZERO) for variable in model.variables}
        checks = [
            (
                algebra.label(side),
                formula(f"{{}} {side.relation} {{}}", datum(dot(side.terms, x)), datum(side.bound)),
            )
            for side in model.row_sides
        ]
        blocks = [paragraph("Take {}.", algebra.assignments(values, exact))]
        blocks += [table(["row", "at this point"], checks)] if checks else []
    else:
        rows = [(Name(variable), brief(x[variable])) for variable in largest(x, SHOWN)]
        nonzero = counted(support(x), "nonzero value")
        blocks = [paragraph("The point has {}.{}", nonzero, " These are the largest:" * bool(rows))]
        blocks += [table(["variable", "value"], rows)] if rows else []
    said = "It meets every row and bound, is whole where it must be, and gives ${} = {}$."
    value = exact(proof.objective) if is_shown else brief(proof.objective, 15)
    return Section("A point that reaches it", [*blocks, claim(said, name, value)])
