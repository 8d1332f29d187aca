"""What `explain` returns."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from exactlp.files.extensions import extension
from exactlp.files.writing import write_text
from exactlp.model.change_text import change_notes
from exactlp.report import explanation as report
from exactlp.report.render import Options, as_dict, as_lines
from exactlp.report.text import printable
from exactlp.solver.result import Result, Status
from exactlp.teaching.document import Document, paragraph
from exactlp.teaching.file_names import BY_MATPLOTLIB, require_format
from exactlp.teaching.output import html, latex, markdown, svg, text
from exactlp.teaching.pictures.scene import Scene
from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import listing
from exactlp.trusted.read.paths import Path

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation:
    """A checked result as a derivation. Print it, show it in Jupyter, or `write` it to a file."""

    result: Result
    _document: Document = field(compare=False)

    @property
    def status(self) -> Status:
        return self.result.status

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.result.changes

    def to_dict(self) -> dict[str, Any]:
        """What `exactlp explain` prints with --json."""
        return as_dict(report, self._explained(), Options())

    def _explained(self) -> report.Explained:
        if self.result.certificate is None:
            return report.Explained(reason=self.result.reason, changes=self.changes)
        return report.Explained(
            status=self.status,
            objective=self.result.objective,
            text=self.text(),
            pictures=self.pictures,
            changes=self.changes,
        )

    def _shown(self) -> Document:
        """The document, whose first section begins with the changes made to the model."""
        first, *others = self._document.sections
        notes = [paragraph("{}", note) for note in change_notes(self.changes)]
        first = replace(first, blocks=[*notes, *first.blocks])
        return replace(self._document, sections=[first, *others])

    def text(self) -> str:
        return text.render(self._shown())

    def markdown(self) -> str:
        return markdown.render(self._shown())

    def latex(self) -> str:
        """A whole document, for pdflatex. Its pictures need TikZ, and are left out without it."""
        return latex.render(self._shown())

    def html(self) -> str:
        """One page that needs no other file and no network."""
        return html.page(self._shown())

    @property
    def pictures(self) -> tuple[str, ...]:
        """Those of "region", "normals", "cone", "path", "convergence" and "parting" that it has."""
        return tuple(self._scenes())

    def svg(self, picture: str | None = None, step: int | None = None) -> str:
        """A picture by name, by default the first. `step` counts the steps shown, from 1."""
        return svg.document(self._scene(picture), _frame(step))

    def figure(self, picture: str | None = None, step: int | None = None) -> Figure:
        """The same picture as a matplotlib figure, whose axes have the model's own units."""
        from exactlp.teaching.output.figure import figure

        return figure(self._scene(picture), _frame(step))

    def write(self, path: Path, picture: str | None = None) -> None:
        """By the extension: .txt, .md, .tex or .html, or for one picture .svg, .png or .pdf."""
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
        if self.result.certificate is None:
            return "\n".join(as_lines(report, self._explained(), Options()))
        return "\n".join(map(printable, self.text().splitlines()))

    def __repr__(self) -> str:
        return f"<Explanation: {text.inline(self._document.title)}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return html.fragment(self._shown())


def _frame(step: int | None) -> int | None:
    if step is not None and not (isinstance(step, int) and step >= 1):
        raise InputError(f"the step must be a whole number from 1 up, not {step!r}")
    return None if step is None else step - 1
