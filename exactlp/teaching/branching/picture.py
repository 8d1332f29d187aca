"""A small tree as a picture: level by level if it fits the page so, and else one node a line."""

from __future__ import annotations

from exactlp.teaching.branching.textbook import Node, SmallTree
from exactlp.teaching.numerals import brief, typeset
from exactlp.teaching.pictures.scene import Box, Label, Scene, Shape, shortened, text_width

_DESCRIPTION = "The tree of branch and bound"
_WIDEST, _TALLEST, _LEAST_WIDTH = 740, 1080, 540
_FONT, _MARGIN, _PADDING = 13.0, 8, 7
_BOX_HEIGHT, _LEVEL_HEIGHT, _BESIDE = 44, 74, 10
_LINE_HEIGHT, _INDENT = 27, 30


def tree_scene(tree: SmallTree) -> Scene | None:
    for layout in _by_level, _by_line:
        scene = layout(tree)
        if scene.width <= _WIDEST and scene.height <= _TALLEST:
            return scene
    return None


def _by_level(tree: SmallTree) -> Scene:
    lines = [line for node in tree.nodes for line in _texts(tree, node)]
    width, slots = 2 * _PADDING + max(text_width(line, _FONT) for line in lines), _slots(tree)
    extent = max(slots.values()) * (width + _BESIDE) + width
    whole_width = max(_LEAST_WIDTH, extent + 2 * _MARGIN)

    def box_of(node: Node) -> Box:
        left = (whole_width - extent) / 2 + slots[node.number] * (width + _BESIDE)
        top = _MARGIN + len(node.path) * _LEVEL_HEIGHT
        return Box(left, top, left + width, top + _BOX_HEIGHT)

    height = max(box_of(node).bottom for node in tree.nodes) + _MARGIN
    scene = Scene(_DESCRIPTION, round(whole_width), round(height))
    for node in tree.nodes:
        box, colour, (first, second) = box_of(node), _colour(tree, node), _texts(tree, node)
        x, y = box.left + width / 2, box.top + _BOX_HEIGHT / 2
        for child in map(box_of, node.children):
            scene.add(Shape([(x, box.bottom), (child.left + width / 2, child.top)], "muted"))
        scene.add(
            _frame(box, colour),
            Label((x, y - 9), first, size=_FONT),
            Label((x, y + 10), second, colour, size=_FONT),
        )
    return scene


def _by_line(tree: SmallTree) -> Scene:
    def box_of(node: Node) -> Box:
        left, top = _MARGIN + len(node.path) * _INDENT, _MARGIN + (node.number - 1) * _LINE_HEIGHT
        width = 4 * _PADDING + sum(text_width(part, _FONT) for part in _texts(tree, node))
        return Box(left, top, left + width, top + _LINE_HEIGHT - 5)

    width = max(_LEAST_WIDTH, *(box_of(node).right + _MARGIN for node in tree.nodes))
    scene = Scene(_DESCRIPTION, round(width), round(box_of(tree.nodes[-1]).bottom + _MARGIN))
    for node in tree.nodes:
        box, colour, (first, second) = box_of(node), _colour(tree, node), _texts(tree, node)
        x, y = box.left + _INDENT / 2, (box.top + box.bottom) / 2
        for child in map(box_of, node.children):
            level = (child.top + child.bottom) / 2
            scene.add(Shape([(x, box.bottom), (x, level), (child.left, level)], "muted"))
        scene.add(
            _frame(box, colour),
            Label((box.left + _PADDING, y), first, size=_FONT, anchor="start"),
            Label((box.right - _PADDING, y), second, colour, size=_FONT, anchor="end"),
        )
    return scene


def _frame(box: Box, colour: str) -> Shape:
    left, top, right, bottom = box
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return Shape(corners, colour, colour, opacity=0.1)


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
