"""The tree of the search, and the text of the proof that it makes.

Nodes are worked on in any order, but a proof lists them depth first. So each node keeps its own
steps, and takes over those of its children once both are closed.
"""

from __future__ import annotations

import heapq
import math
import zlib
from collections.abc import Iterator
from itertools import count, groupby
from typing import Any, NamedTuple

from exactlp.linalg.numbers import Doubles, Exact
from exactlp.solver.integer import step_text
from exactlp.solver.integer.exact_sums import ExactWeights
from exactlp.solver.integer.rows import FloatRows
from exactlp.solver.integer.safe import Weights, combined, rounded
from exactlp.trusted.steps import NewBound

_DUAL_BITS = 36
_COMPRESSED_FROM = 2**16


class Dual(NamedTuple):
    """These weights refute any cutoff below `bound`, in a node and in all beneath it."""

    bound: float | Exact
    weights: Weights | ExactWeights | None = None


def safe_dual(rows: FloatRows, y: Doubles, lower: Doubles, upper: Doubles) -> Dual:
    found = combined(rows, rounded(rows, y, _DUAL_BITS), lower, upper)
    return Dual(found.objective_bound, found.weights)


class Change(NamedTuple):
    """New bounds for one integer column, or for an array of them."""

    columns: Any
    lower: Any
    upper: Any


def check_work(weights: Weights | ExactWeights) -> float:
    """What the checker needs for a step with these weights, in units of work."""
    return 0.03 + weights.entries / 3000


class Node:
    """`split` is the bound that made it, and `changes` are those that it added by itself.

    `text` has its steps, as lines or as compressed runs of lines, and `work` is what their check
    takes. `origin` is for whoever branched.
    """

    __slots__ = (
        "changes",
        "children",
        "dual",
        "inherited",
        "is_closed",
        "origin",
        "parent",
        "split",
        "text",
        "work",
    )

    def __init__(self, parent: Node | None, split: NewBound | None, dual: Dual) -> None:
        self.parent, self.split = parent, split
        self.inherited = self.dual = dual
        self.changes: list[Change] = []
        self.children: tuple[Node, ...] = ()
        self.text: list[str | bytes] = []
        self.work = 0.0
        self.is_closed = False
        self.origin: Any = None


class Tree:
    """`size` counts the characters of all steps, and `work` what their check takes."""

    def __init__(self, dual: Dual) -> None:
        self.root = Node(None, None, dual)
        self.size, self.work = 0, 0.0
        self._waiting: list[tuple[float | Exact, int, Node]] = []
        self._order = count()
        self.wait(self.root)

    def write(self, node: Node, line: str, work: float = 0.01) -> None:
        node.text.append(line)
        node.work += work
        self.size += len(line) + 4
        self.work += work

    def branch(self, node: Node, first: NewBound, second: NewBound) -> tuple[Node, Node]:
        self.write(node, step_text.branch(first))
        children = Node(node, first, node.dual), Node(node, second, node.dual)
        node.children = children
        return children

    def leaf(self, node: Node, weights: Weights | ExactWeights) -> None:
        self.write(node, step_text.leaf(weights.terms()), check_work(weights))
        self._close(node)

    def empty(self, node: Node, column: int) -> None:
        self.write(node, step_text.empty(column))
        self._close(node)

    def _close(self, node: Node) -> None:
        node.is_closed = True
        while (parent := node.parent) is not None and all(c.is_closed for c in parent.children):
            for child in parent.children:
                parent.text += child.text
                parent.work += child.work
            parent.text, parent.children, parent.is_closed = _packed(parent.text), (), True
            node = parent

    def wait(self, node: Node) -> None:
        heapq.heappush(self._waiting, (node.dual.bound, next(self._order), node))

    def weakest(self) -> Node:
        """Take the waiting node with the least bound, and of those the oldest."""
        return heapq.heappop(self._waiting)[2]

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def least_waiting(self) -> float | Exact:
        """Another thread may ask, while the heap changes."""
        return min((entry[0] for entry in self._waiting[:1]), default=math.inf)

    def provable_bound(self, most_work: float) -> float | Exact:
        """The greatest bound that `lines` can prove with a check of about so much work.

        A node whose inherited bound is high enough becomes one leaf, whatever lies beneath it.
        """
        order = count()
        frontier: list[tuple[float | Exact, int, Node, bool]] = [(-math.inf, 0, self.root, False)]
        while frontier:
            bound, _, node, is_begun = heapq.heappop(frontier)
            if not is_begun and not node.is_closed:  # its own dual may serve
                heapq.heappush(frontier, (node.dual.bound, next(order), node, True))
                continue
            most_work -= node.work + sum(_leaf_work(child) for child in node.children)
            if most_work < 0 or not (node.is_closed or node.children):
                return max(bound, node.inherited.bound)
            for child in node.children:
                heapq.heappush(frontier, (child.inherited.bound, next(order), child, False))
        return math.inf

    def lines(self, bound: float | Exact = None) -> Iterator[str]:
        """The steps of a closed tree; or of any tree, for a `bound` that is provable."""
        stack = [self.root]
        while stack:
            node = stack.pop()
            if bound is not None and (weights := _shortcut(node.inherited, bound)):
                yield step_text.leaf(weights.terms())
            elif (
                bound is not None
                and not node.is_closed
                and (weights := _shortcut(node.dual, bound))
            ):
                yield from _unpacked(node.text[:-1] if node.children else node.text)
                yield step_text.leaf(weights.terms())
            else:
                yield from _unpacked(node.text)
                stack += reversed(node.children)


def _shortcut(dual: Dual, bound: float | Exact) -> Weights | ExactWeights | None:
    return dual.weights if dual.bound >= bound else None


def _leaf_work(node: Node) -> float:
    return 0.0 if node.dual.weights is None else check_work(node.dual.weights)


def _packed(text: list[str | bytes]) -> list[str | bytes]:
    """The same text, with each long run of lines compressed."""
    packed: list[str | bytes] = []
    for is_packed, run in groupby(text, lambda piece: isinstance(piece, bytes)):
        pieces: list[Any] = list(run)
        if is_packed:
            packed += pieces
        elif len(joined := "\n".join(pieces)) < _COMPRESSED_FROM:
            packed.append(joined)
        else:
            packed.append(zlib.compress(joined.encode(), 1))
    return packed


def _unpacked(text: list[str | bytes]) -> Iterator[str]:
    for piece in text:
        yield from (piece if isinstance(piece, str) else zlib.decompress(piece).decode()).split(
            "\n"
        )
