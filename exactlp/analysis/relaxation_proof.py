"""A proof that the relaxation is infeasible, restated for the integer model."""

from __future__ import annotations

from exactlp.solver.integer import step_text
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.integer_certificates import IntegerInfeasible, Tree
from exactlp.trusted.steps import Steps
from exactlp.trusted.vector import Vector


def as_tree(proof: Farkas | CrossedBounds) -> IntegerInfeasible:
    """The tree has one step."""
    if isinstance(proof, Farkas):
        y = Vector.of(proof.y).nonzero_numerators()
        rows, columns, step = tuple(y), tuple[str](), step_text.leaf([*enumerate(y.values(), 1)])
    elif proof.kind == "row":
        rows, columns, step = (proof.name,), (), step_text.leaf([(1, 1), (1, -1)])
    else:
        rows, columns, step = (), (proof.name,), step_text.empty(0)
    return IntegerInfeasible(Tree(rows=rows, columns=columns, steps=Steps([step])))
