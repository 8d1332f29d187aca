"""The frame of a command: work within the time limit, then print the report and exit."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from exactlp.cli import terminal
from exactlp.cli.options import ModelFile
from exactlp.cli.program import NO_PROOF, leave
from exactlp.cli.watch import Watch, watching
from exactlp.report.render import Options, Report, as_dict, as_lines
from exactlp.runtime.budget import STOPS, reason_for
from exactlp.solver.answer import Answer


@dataclass
class Reply:
    """What will be printed, and the exit status."""

    report: Report
    options: Options
    as_json: bool
    document: Mapping[str, object] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    status: int = 0
    watch: Watch | None = None

    def give(self, answer: Answer, status: int = 0) -> None:
        """From here the answer is printed, and its files are written, however late it is."""
        if self.watch is not None:
            self.watch.keep()
        self.status = status
        if self.as_json:
            self.document = as_dict(self.report, answer, self.options)
        else:
            self.lines = as_lines(self.report, answer, self.options)

    def finish(self) -> None:
        if self.as_json:
            terminal.say_json(self.document)
        else:
            terminal.say(self.lines)
        if self.status:
            leave(self.status)


@contextlib.contextmanager
def replying(
    reply: Reply, model: ModelFile, time_limit: float | None, late: Answer
) -> Iterator[Watch]:
    """The block gives the reply its answer. If it is stopped, the answer is `late` instead."""
    try:
        with watching(time_limit) as watch:
            reply.watch = watch
            yield watch
    except STOPS as stop:
        stopped: dict[str, Any] = {"changes": model.changes, "reason": reason_for(stop)}
        reply.give(replace(late, **stopped), NO_PROOF)
    reply.finish()
