"""What a report is, and the part that all reports share: the changes made to the model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from exactlp.files.certificates import change_document
from exactlp.methods.iterate import Iterate
from exactlp.model.change_text import change_text
from exactlp.report.text import field, printable
from exactlp.solver.answer import Answer


class Options(NamedTuple):
    """What a command's flags add to a report. In Python these are the defaults.

    `saved_as` is the certificate's file, and `output` that of -o. `left_out` counts what the
    command did not work out, since it would not be shown.
    """

    show_all: bool = False
    saved_as: str | None = None
    output: str | None = None
    trace: Sequence[Iterate] | None = None
    left_out: int = 0


class Report(Protocol):
    """A module of this folder, which reports one kind of answer."""

    def document(self, answer: Any, options: Options, /) -> dict[str, object]: ...

    def lines(self, answer: Any, options: Options, /) -> list[str]: ...


def as_dict(report: Report, answer: Answer, options: Options) -> dict[str, object]:
    changes = list(map(change_document, answer.changes))
    return report.document(answer, options) | {"changes": changes}


def as_lines(report: Report, answer: Answer, options: Options) -> list[str]:
    """The changes close the labelled lines with which every report begins."""
    lines = report.lines(answer, options)
    end = lines.index("") if "" in lines else len(lines)
    changes = [field("changed", change_text(change)) for change in answer.changes]
    return list(map(printable, [*lines[:end], *changes, *lines[end:]]))
