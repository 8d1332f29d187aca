"""A document that can be printed, shown in Jupyter, or written to a file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from exactlp.files.extensions import extension
from exactlp.files.writing import write_text
from exactlp.report.text import printable
from exactlp.teaching.document import Document
from exactlp.teaching.file_names import BY_MATPLOTLIB, require_format
from exactlp.teaching.output import html, latex, markdown, svg, text
from exactlp.teaching.pictures.scene import Scene
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import listing
from exactlp.trusted.read.paths import Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False)
class Pages:
    _document: Document = field(compare=False)

    def _shown(self) -> Document:
        return self._document

    def text(self) -> str:
        """The document as plain text, which is also what `print` shows."""
        return text.render(self._shown())

    def markdown(self) -> str:
        """The document as Markdown, without pictures."""
        return markdown.render(self._shown())

    def latex(self) -> str:
        """A whole document, for pdflatex. Its pictures need TikZ, and are left out without it."""
        return latex.render(self._shown())

    def html(self) -> str:
        """One page that needs no other file and no network."""
        return html.page(self._shown())

    @property
    def pictures(self) -> tuple[str, ...]:
        """The names of its pictures, such as "region" or "path"."""
        return tuple(self._scenes())

    def svg(self, picture: str | None = None, step: int | None = None) -> str:
        """A picture by name, by default the first. `step` counts the steps shown, from 1."""
        return svg.document(self._scene(picture), _frame(step))

    def figure(self, picture: str | None = None, step: int | None = None) -> Figure:
        """The same picture as a matplotlib figure, whose axes have the model's own units."""
        from exactlp.teaching.output.figure import figure

        return figure(self._scene(picture), _frame(step))

    def write(self, path: Path, picture: str | None = None) -> None:
        """Write a .txt, .md, .tex or .html file, or one `picture` as .svg, .png or .pdf."""
        require_format(path, picture)
        if (kind := extension(path)) in BY_MATPLOTLIB:
            from exactlp.teaching.output.figure import save

            return save(self.figure(picture), path)
        writers = {".txt": self.text, ".md": self.markdown, ".tex": self.latex}
        content = self.svg(picture) if kind == ".svg" else writers.get(kind, self.html)()
        return write_text(path, [content])

    def _scenes(self) -> dict[str, Scene]:
        return {f.name: f.scene for section in self._document.sections for f in section.figures}

    def _scene(self, picture: str | None) -> Scene:
        scenes = self._scenes()
        if not scenes:
            raise InputError(
                "this explanation has no picture: that needs a small model in two or three "
                "variables, or a method that shows its steps, such as wei"
            )
        if picture is not None and picture not in scenes:
            raise InputError(
                f"there is no picture {picture!r}; choose from {listing([*scenes], 6)}"
            )
        return scenes[picture or next(iter(scenes))]

    def __str__(self) -> str:
        return "\n".join(map(printable, self.text().splitlines()))

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return html.fragment(self._shown())


def _frame(step: int | None) -> int | None:
    if step is not None and not (isinstance(step, int) and step >= 1):
        raise InputError(f"the step must be a whole number from 1 up, not {step!r}")
    return None if step is None else step - 1
