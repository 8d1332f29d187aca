"""A tree that is too large to set out, by its counts."""

from __future__ import annotations

from collections import Counter

from exactlp.teaching.constraints import Model
from exactlp.teaching.derivations.sums import SHOWN
from exactlp.teaching.document import Block, Name, Section, claim, note, paragraph, table
from exactlp.teaching.numerals import brief
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal
from exactlp.trusted.steps import Branch, Cut, Empty, Leaf, Tighten


def summary_section(
    model: Model, proof: IntegerOptimal | IntegerInfeasible, is_full: bool
) -> Section:
    counts, branched = Counter[type](), Counter[str]()
    depth, deepest, open_depths = 0, 0, []
    for step in proof.tree.steps:
        model.tick()
        counts[type(step)] += 1
        if isinstance(step, Branch):
            branched[proof.tree.columns[step.first.column]] += 1
            open_depths.append(depth := depth + 1)
            deepest = max(deepest, depth)
        elif isinstance(step, Leaf | Empty) and open_depths:
            depth = open_depths.pop()
    supposed = "a feasible point" if isinstance(proof, IntegerInfeasible) else "a better point"
    kinds = [
        (counts[Cut], "cuts", "a new row follows on both sides of a split"),
        (counts[Tighten], "tightenings", "a sum of rows narrows some variables' bounds"),
        (counts[Branch], "branches", "an integer variable is split between two whole numbers"),
        (counts[Leaf] + counts[Empty], "leaves", "the rows and the bounds contradict each other"),
    ]
    blocks: list[Block] = [
        paragraph(
            "The proof supposes {}, and refutes that in a tree of depth {}.", supposed, deepest
        ),
        table(["count", "steps", "in each"], [kind for kind in kinds if kind[0]]),
    ]
    if branched:
        rows = [(Name(name), count) for name, count in branched.most_common(SHOWN)]
        blocks += [paragraph("It branches most on these:"), table(["variable", "branches"], rows)]
    ending = claim("Every leaf ends in a contradiction. So there is no feasible point.")
    if isinstance(proof, IntegerOptimal):
        said = "Every leaf ends in a contradiction. So no point is better than {}."
        ending = claim(said, brief(proof.objective, 15))
    larger = "" if is_full else " --all (in Python, full=True) sets out a somewhat larger tree."
    closing = note(
        "This is a summary, and ≈ marks a rounded number. The whole tree was checked in exact "
        "arithmetic, and exactlp solve --certificate writes every step.{}",
        larger,
    )
    return Section("The proof, in summary", [*blocks, ending, closing])
