"""What `explain` returns."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from exactlp.model.change_text import change_notes
from exactlp.report import explanation as report
from exactlp.report.render import Options, as_dict, as_lines
from exactlp.solver.result import Result, Status
from exactlp.teaching.document import Document, paragraph
from exactlp.teaching.output import text
from exactlp.teaching.pages import Pages
from exactlp.trusted.changes import Change


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation(Pages):
    """What `explain` returns: the derivation of its checked `result`.

    Print it, show it in Jupyter, or `write` it to a file.
    """

    result: Result

    @property
    def status(self) -> Status:
        """The status of `result`."""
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

    def __str__(self) -> str:
        if self.result.certificate is None:
            return "\n".join(as_lines(report, self._explained(), Options()))
        return super().__str__()

    def __repr__(self) -> str:
        return f"<Explanation: {text.inline(self._document.title)}>"
