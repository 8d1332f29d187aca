"""A tree of branches and leaves, read as a proof by cases in a claim's own variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactlp.trusted.claims.implication import TreeRefutation
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.numbers import ONE
from exactlp.trusted.steps import Branch, Empty, Leaf, NewBound


class Split(NamedTuple):
    """A whole combination of integers is at most k, or at least k + 1; in either order."""

    first: Comparison
    second: Comparison


def splits_of(claim: Implication, refutation: TreeRefutation) -> list[Split | None] | None:
    """In depth-first order, with None for a leaf. A tree with any other step gives None."""
    forms = {f"f{k}": dict(form) for k, form in enumerate(refutation.forms, 1)}
    forms |= {f"v{j}": {name: ONE} for j, name in enumerate(claim.variables, 1)}

    def case(bound: NewBound) -> Comparison:
        terms = forms[refutation.tree.columns[bound.column]]
        return Comparison("", terms, "<=" if bound.side == "upper" else ">=", Fraction(bound.value))

    splits: list[Split | None] = []
    for step in refutation.tree.steps:
        if not isinstance(step, Branch | Leaf | Empty):
            return None
        splits.append(
            Split(case(step.first), case(step.second)) if isinstance(step, Branch) else None
        )
    return splits


def cases_of(splits: Sequence[Split | None]) -> Iterator[list[Comparison]]:
    """What is assumed at each leaf. Of two bounds on one side of a form, the later is tighter."""
    waiting: list[list[Comparison]] = [[]]
    for split in splits:
        assumed = waiting.pop()
        if split is None:
            yield assumed
            continue
        for new in (split.second, split.first):
            kept = [old for old in assumed if (old.terms, old.sign) != (new.terms, new.sign)]
            waiting.append([*kept, new])
