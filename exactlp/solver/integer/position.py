"""The column bounds of the node that is being worked on."""

from __future__ import annotations

import numpy as np
from gmpy2 import mpq

from exactlp.linalg.numbers import Exact
from exactlp.solver.integer.rows import WHOLE_BELOW, Box
from exactlp.solver.integer.tree import Change, Node
from exactlp.trusted.steps import NewBound


class Position:
    """Only integer columns differ from the root. The floats leave out a huge branch."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self.lower, self.upper = box.float_lower.copy(), box.float_upper.copy()
        self._path: dict[Node, int] = {}  # from the root down, with the trail's length before each
        self._trail: list[Change] = []

    def move_to(self, target: Node) -> None:
        """Undo as far as the last node that both paths share, and go down from there."""
        way: list[Node] = []
        node: Node | None = target
        while node is not None and node not in self._path:
            way.append(node)
            node = node.parent
        while self._path and next(reversed(self._path)) is not node:
            _, length = self._path.popitem()
            while len(self._trail) > length:
                columns, lower, upper = self._trail.pop()
                self.lower[columns], self.upper[columns] = lower, upper
        for node in reversed(way):
            self._path[node] = len(self._trail)
            if node.split is not None and not _is_huge(node.split):
                j, side, value = node.split
                self._trail.append(Change(j, self.lower[j], self.upper[j]))
                (self.lower if side == "lower" else self.upper)[j] = value
            for change in node.changes:
                self.apply(change)

    def apply(self, change: Change) -> None:
        columns = change.columns
        self._trail.append(Change(columns, self.lower[columns], self.upper[columns]))
        self.lower[columns], self.upper[columns] = change.lower, change.upper

    def exact(self, continuous: Box) -> tuple[list[Exact], list[Exact]]:
        """In rationals, with the continuous columns' bounds taken from that box."""
        box, bounds = self._box, []
        for floats, at_root, exact, others in (
            (self.lower, box.float_lower, box.lower, continuous.lower),
            (self.upper, box.float_upper, box.upper, continuous.upper),
        ):
            triples = zip(box.is_integer.tolist(), exact, others, strict=True)
            values = [own if is_integer else other for is_integer, own, other in triples]
            for j in np.flatnonzero(floats != at_root).tolist():
                values[j] = mpq(floats[j])
            bounds.append(values)
        for node in self._path:
            if node.split is not None and _is_huge(node.split):
                j, side, value = node.split
                values, tighter = (bounds[0], max) if side == "lower" else (bounds[1], min)
                values[j] = mpq(value) if values[j] is None else tighter(values[j], mpq(value))
        return bounds[0], bounds[1]


def _is_huge(bound: NewBound) -> bool:
    return not -WHOLE_BELOW < bound.value < WHOLE_BELOW
