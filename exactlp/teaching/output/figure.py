"""A scene as a matplotlib figure. pyplot is not used, so no window opens and no setting changes."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING, Any

from exactlp.files.extensions import extension
from exactlp.files.writing import write_bytes
from exactlp.teaching.pictures.scene import PALETTE, Box, Dot, Label, Mark, Scene
from exactlp.trusted.errors import InputError
from exactlp.trusted.read.paths import Path

try:
    from matplotlib.colors import to_rgba
    from matplotlib.figure import Figure
    from matplotlib.patches import Circle, Polygon
    from matplotlib.transforms import Affine2D
except ImportError:
    raise InputError(
        "figures need matplotlib: install exactlp with its extra [plot], or ask for SVG"
    ) from None

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PIXELS_PER_INCH = 90
_POINTS = 72 / _PIXELS_PER_INCH
_SHOWN_DPI = 110
_SAVED_DPI = 200
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}


class _Picture(Figure):
    """Jupyter shows it even where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        return _encoded(self, "png", _SHOWN_DPI)


def figure(scene: Scene, frame: int | None) -> Figure:
    width, height = scene.width, scene.height
    drawn = _Picture(figsize=(width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH))
    units = scene.axes if frame is None else scene.axes_by_frame.get(frame, scene.axes)
    box = units.box if units else Box(0, 0, width, height)
    size = (box.right - box.left) / width, (box.bottom - box.top) / height
    axes = drawn.add_axes((box.left / width, 1 - box.bottom / height, *size))
    if units is not None:
        axes.set_yscale("log" if units.is_logarithmic else "linear")
        axes.set(xlim=units.x_range, ylim=units.y_range)
    axes.set_axis_off()
    pixels = Affine2D().scale(1 / width, -1 / height).translate(0, 1) + drawn.transFigure
    for mark in scene.still(frame):
        _draw(axes, mark, {"transform": pixels, "clip_on": False})
    return drawn


def _draw(axes: Axes, mark: Mark, common: dict[str, Any]) -> None:
    if isinstance(mark, Dot):
        axes.add_artist(Circle(mark.centre, mark.radius, color=_colour(mark.colour), **common))
    elif isinstance(mark, Label):
        axes.text(
            *mark.at,
            mark.text,
            color=_colour(mark.colour),
            fontsize=mark.size * _POINTS,
            horizontalalignment=_ALIGNMENTS[mark.anchor],
            verticalalignment="center",
            rotation=90 * mark.is_upright,
            parse_math=False,
            usetex=False,
            **common,
        )
    elif len(mark.points) > 1:
        shape = Polygon(
            mark.points,
            closed=mark.fill is not None,
            facecolor=_colour(mark.fill, mark.opacity),
            edgecolor=_colour(mark.stroke),
            linewidth=mark.width * _POINTS,
            linestyle="--" if mark.is_dashed else "-",
            joinstyle="round",
            **common,
        )
        axes.add_artist(shape)


def _colour(name: str | None, opacity: float = 1) -> tuple[float, float, float, float]:
    return to_rgba(PALETTE[name][0], opacity) if name else (0, 0, 0, 0)


def _encoded(drawn: Figure, kind: str, dpi: int) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawn.savefig(stream, format=kind, dpi=dpi)
    return stream.getvalue()


def save(drawn: Figure, path: Path) -> None:
    write_bytes(path, [_encoded(drawn, extension(path)[1:], _SAVED_DPI)])
