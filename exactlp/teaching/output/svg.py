"""A scene as SVG. Colours are attributes, and classes let a page choose others for the dark."""

from __future__ import annotations

import json
from collections.abc import Iterable
from html import escape
from itertools import groupby

from exactlp.teaching.pictures.scene import PALETTE, Dot, Label, Mark, Scene, Shape

_FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"


def document(scene: Scene, frame: int | None = None) -> str:
    """A file of its own, on white."""
    paper = f'<rect width="100%" height="100%" rx="6" fill="{PALETTE["paper"][0]}"/>'
    size = f'xmlns="http://www.w3.org/2000/svg" width="{scene.width}" height="{scene.height}"'
    return _element(scene, f" {size}", [paper, *map(_mark, scene.still(frame))]) + "\n"


def inline(scene: Scene) -> str:
    """With every frame, of which the last is visible, and with what the page's controls need."""
    parts, last_frame = [], scene.last_frame
    for frames, marks in groupby(scene.painted(), lambda mark: mark.frames):
        drawn = "\n".join(filter(None, map(_live, marks)))
        if frames is not None:
            hidden = ' display="none"' * (frames[1] < last_frame)
            drawn = f'<g data-frames="{frames[0]} {frames[1]}"{hidden}>{drawn}</g>'
        parts.append(drawn)
    for level in scene.levels:
        opening = f'<g data-level="{escape(level.text)}"{" data-first" * level.is_first}'
        parts.append(f'{opening} display="none">{"".join(map(_live, level.marks))}</g>')
    return _element(scene, "", parts)


def _live(mark: Mark) -> str:
    tag, _, rest = _mark(mark).partition(" ")
    if rest and mark.solid is not None:
        kind, vectors = mark.solid.kind, (mark.solid.points, mark.solid.normals)
        points, normals = ([[round(a, 2) for a in v] for v in each] for each in vectors)
        tag += f" data-solid='{json.dumps([kind, points, normals], separators=(',', ':'))}'"
    if isinstance(mark, Dot) and mark.note:
        tag += f' data-note="{escape(mark.note)}"'
    return f"{tag} {rest}" if rest else ""


def _element(scene: Scene, attributes: str, parts: Iterable[str]) -> str:
    opening = (
        f'<svg{attributes} viewBox="0 0 {scene.width} {scene.height}" role="img" '
        f'aria-label="{escape(scene.description)}" font-family="{_FONT}" '
        'stroke-linejoin="round" stroke-linecap="round">'
    )
    return "\n".join([opening, *filter(None, parts), "</svg>"])


def _paint(fill: str | None, stroke: str | None) -> str:
    used = {kind: name for kind, name in (("fill", fill), ("stroke", stroke)) if name}
    colours = {"fill": "none"} | {kind: PALETTE[name][0] for kind, name in used.items()}
    classes = " ".join(f"{kind}-{name}" for kind, name in used.items())
    return " ".join(f'{key}="{value}"' for key, value in ({"class": classes} | colours).items())


def _mark(mark: Mark) -> str:
    if isinstance(mark, Dot):
        x, y = mark.centre
        return (
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{mark.radius}" {_paint(mark.colour, "paper")}/>'
        )
    return _label(mark) if isinstance(mark, Label) else _shape(mark)


def _label(label: Label) -> str:
    x, y = label.at
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' * label.is_upright
    return (
        f'<text x="{x:.1f}" y="{y + 0.35 * label.size:.1f}" font-size="{label.size:g}" '
        f'text-anchor="{label.anchor}" {_paint(label.colour, "paper")} stroke-width="3" '
        f'stroke-opacity="0.6" paint-order="stroke"{turn}>{escape(label.text)}</text>'
    )


def _shape(shape: Shape) -> str:
    if len(shape.points) < 2:
        return ""
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.points)
    style = _paint(shape.fill, shape.stroke)
    style += f' stroke-width="{shape.width:g}"' * bool(shape.stroke)
    style += f' fill-opacity="{shape.opacity:g}"' * (shape.opacity < 1)
    style += ' stroke-dasharray="6 6"' * shape.is_dashed
    return f'<{"polygon" if shape.fill else "polyline"} points="{points}" {style}/>'
