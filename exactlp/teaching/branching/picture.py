"""A small tree as a picture: downward if it fits the page that way, and else to the right."""

from __future__ import annotations

from exactlp.teaching.branching.textbook import Node, SmallTree
from exactlp.teaching.numerals import brief, typeset
from exactlp.teaching.pictures.scene import Label, Pixel, Scene, Shape, shortened, text_width

_WIDEST, _TALLEST, _LEAST_WIDTH = 740, 900, 540
_FONT, _BOX_HEIGHT, _MARGIN = 13.0, 44, 8
# The room between boxes of one depth, and between one depth and the next.
_BESIDE, _BETWEEN = 10, 30


def tree_scene(tree: SmallTree) -> Scene | None:
    texts = {node.number: _texts(tree, node) for node in tree.nodes}
    width = 14 + max(text_width(line, _FONT) for pair in texts.values() for line in pair)
    slots = _slots(tree)
    leaves, levels = max(slots.values()) + 1, max(len(node.path) for node in tree.nodes) + 1
    is_downward = leaves * (width + _BESIDE) <= _WIDEST
    gaps = (_BESIDE, _BETWEEN) if is_downward else (_BETWEEN, _BESIDE)
    counts = (leaves, levels) if is_downward else (levels, leaves)
    pitch = width + gaps[0], _BOX_HEIGHT + gaps[1]
    extent = [count * step - gap for count, step, gap in zip(counts, pitch, gaps, strict=True)]
    if extent[0] > _WIDEST or extent[1] > _TALLEST:
        return None
    whole_width = max(_LEAST_WIDTH, extent[0] + 2 * _MARGIN)
    scene = Scene(
        "The tree of branch and bound", round(whole_width), round(extent[1] + 2 * _MARGIN)
    )

    def centre(node: Node) -> Pixel:
        across, along = slots[node.number], len(node.path)
        x, y = (across, along) if is_downward else (along, across)
        left = (whole_width - extent[0]) / 2
        return left + x * pitch[0] + width / 2, _MARGIN + y * pitch[1] + _BOX_HEIGHT / 2

    dx, dy = (0, _BOX_HEIGHT / 2) if is_downward else (width / 2, 0)
    for node in tree.nodes:
        x, y = centre(node)
        for u, v in map(centre, node.children):
            scene.add(Shape([(x + dx, y + dy), (u - dx, v - dy)], "muted"))
        colour = _colour(tree, node)
        signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
        corners = [(x + a * width / 2, y + b * _BOX_HEIGHT / 2) for a, b in signs]
        first, second = texts[node.number]
        scene.add(
            Shape(corners, colour, colour, opacity=0.1),
            Label((x, y - 9), first, size=_FONT),
            Label((x, y + 10), second, colour, size=_FONT),
        )
    return scene


def _slots(tree: SmallTree) -> dict[int, float]:
    """Leaves stand side by side, and a parent midway between its children."""
    leaves = [node for node in tree.nodes if not node.children]
    slots = {node.number: float(k) for k, node in enumerate(leaves)}
    for node in reversed(tree.nodes):
        if node.children:
            slots[node.number] = sum(slots[child.number] for child in node.children) / 2
    return slots


def _texts(tree: SmallTree, node: Node) -> tuple[str, str]:
    reached = "all points"
    if node.path:
        column, side, value = node.path[-1]
        name = shortened(tree.problem.column_names[column], 12)
        reached = f"{name} {'≥' if side == 'lower' else '≤'} {typeset(brief(value))}"
    outcome = "infeasible" if node.value is None else typeset(brief(node.value))
    if node.children and tree.optimum is None:
        outcome = "fractional"
    return f"{node.number}: {reached}", outcome


def _colour(tree: SmallTree, node: Node) -> str:
    if node.children:
        return "muted"
    if node.value is None:
        return "red"
    return "green" if tree.holds_optimum(node) else "blue"
