"""The sections that set out a small tree: the tree itself, then the proof at each leaf."""

from __future__ import annotations

from fractions import Fraction

from exactlp.teaching.branching.picture import tree_scene
from exactlp.teaching.branching.textbook import Node, SmallTree
from exactlp.teaching.constraints import Model
from exactlp.teaching.derivations.sums import Sum
from exactlp.teaching.document import (
    Block,
    Figure,
    Math,
    Name,
    Outline,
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
from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal
from exactlp.trusted.numbers import ONE
from exactlp.trusted.problem import sense_sign
from exactlp.trusted.steps import NewBound
from exactlp.trusted.vector import Vector


def leaf_sum(whole: Model, node: Node) -> Sum:
    """The node's constraints, weighted so that they add up to its objective, or to 0."""
    model, proof = Model(node.lp, whole.tick, whole.convention), node.proof
    if isinstance(proof, CrossedBounds):
        lower, upper = model.sides(proof.kind, proof.name)
        return Sum(model, [(ONE, lower), (-ONE, upper)], "≥")
    if isinstance(proof, Farkas):
        rows = Vector(Vector.of(proof.y).nonzero_numerators())
        return Sum(model, model.weighted(rows, model.remainder({}, rows)), "≥")
    assert isinstance(proof, Optimal)
    sign = sense_sign(node.lp)
    parts = model.weighted(proof.y, model.remainder(model.cost, proof.y), sign)
    return Sum(model, parts, "≥" if sign > 0 else "≤")


def tree_sections(model: Model, tree: SmallTree, sums: dict[int, Sum]) -> list[Section]:
    """`sums` has that of each leaf, by the leaf's number."""
    goal = "holds no point" if tree.optimum is None else "holds no better point"
    said = paragraph(
        "A node's relaxation is the model with that node's bounds, and with fractions allowed. "
        "If it gives an integer variable a fraction, we split the node between the two whole "
        "numbers on either side. That loses no point, so it is enough to show that each leaf {}.",
        goal,
    )
    if len(tree.nodes) == 1:
        said = paragraph("No branch is needed, since the proof holds even with fractions allowed.")
    first = Section("The tree", [said, _outline(model, tree)])
    if (scene := tree_scene(tree)) is not None:
        first.figures.append(Figure("tree", scene, _caption(model, tree)))
    leaves = [node for node in tree.nodes if not node.children]
    sections = [first, *(_leaf(model, tree, node, sums[node.number]) for node in leaves)]
    ending = claim("Every feasible point would lie in one of the leaves. So there is none.")
    if tree.optimum is not None:
        ending = claim(
            "Every feasible point lies in one of the leaves. So none is better than {}, and the "
            "point above is optimal.",
            exact(tree.optimum),
        )
    return [*sections, Section("The conclusion", [ending])]


def _caption(model: Model, tree: SmallTree) -> Text:
    if tree.optimum is None:
        return text("Each node adds one bound. At every leaf, even the relaxation is infeasible.")
    return text(
        "Each node adds one bound, and shows the best {} of its relaxation. The green leaf holds "
        "the optimal point, a blue one no better point, and a red one no point at all.",
        Name(model.objective_name),
    )


def _bound(model: Model, bound: NewBound) -> Math:
    relation = "≥" if bound.side == "lower" else "≤"
    return formula(f"{{}} {relation} {{}}", Name(model.variables[bound.column]), exact(bound.value))


def _outcome(model: Model, tree: SmallTree, node: Node) -> Text:
    if not isinstance(node.proof, Optimal):
        return text("infeasible")
    value = text("${} = {}$", Name(model.objective_name), brief(node.proof.objective))
    if not node.children:
        return text("{}, so no better point", value)
    name = model.variables[node.children[0].path[-1].column]
    fraction = text("${} = {}$", Name(name), brief(node.proof.x[name]))
    return (
        text("feasible with {}", fraction)
        if tree.optimum is None
        else text("{} with {}", value, fraction)
    )


def _outline(model: Model, tree: SmallTree) -> Outline:
    rows, lines, stems = [], [], {1: ("", "")}
    parents = {child.number: node.number for node in tree.nodes for child in node.children}
    for node in tree.nodes:
        own, below = stems[node.number]
        for child, more in zip(node.children, ("|  ", "   "), strict=False):
            stems[child.number] = below + "+- ", below + more
        added = text("{}", _bound(model, node.path[-1]) if node.path else "all points")
        outcome = _outcome(model, tree, node)
        rows.append((node.number, parents.get(node.number, ""), added, outcome))
        lines.append(text("{}({}) {}: {}", own, node.number, added, outcome))
    listed = table(["node", "parent", "its bound", "its relaxation"], rows)
    return Outline(listed.head, listed.rows, lines)


def _leaf(model: Model, tree: SmallTree, node: Node, proof: Sum) -> Section:
    blocks: list[Block] = []
    if node.path:
        blocks.append(paragraph("Here {}.", series(_bound(model, bound) for bound in node.path)))
    if proof.parts:
        added = proof.blocks()
        blocks += [*added, *proof.by_variable(added[-1])]
    if node.value is None:
        said = "Every variable cancels, which leaves $0 ≥ {}$. So this leaf holds no point."
        blocks.append(claim(said, proof.style(proof.bound)))
    else:
        blocks.append(claim("{}", _no_better(model, tree, node, node.value, proof.direction)))
    return Section(f"The proof at node {node.number}", blocks)


def _no_better(model: Model, tree: SmallTree, node: Node, value: Fraction, relation: str) -> Text:
    assert tree.optimum is not None
    name, constant, optimum = (
        Name(model.objective_name),
        model.problem.constant,
        exact(tree.optimum),
    )
    added = text(", once its constant {} is added", datum(constant)) if constant else ()
    bound = text(f"So ${{}} {relation} {{}}$ in this leaf{{}}", name, exact(value), added)
    if tree.gain(node) <= 0:
        return text("{}. No point here is better than {}.", bound, optimum)
    assert tree.step is not None
    return text(
        "{}. At whole values it moves in steps of {}, so a better point would need {}. "
        "No point here has that.",
        bound,
        datum(tree.step),
        exact(tree.optimum - sense_sign(tree.problem) * tree.step),
    )
