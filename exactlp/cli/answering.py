"""The frame of a command that may run out of time: work, then print, then exit."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from exactlp.cli import terminal
from exactlp.cli.lines import unknown_lines
from exactlp.cli.program import NO_PROOF, leave
from exactlp.cli.watch import Watch, watching
from exactlp.runtime.budget import TIME_IS_UP, OutOfTime


@dataclass
class Reply:
    """What to print for a program or for a person, and the exit status."""

    document: Mapping[str, object] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    status: int = 0


@contextlib.contextmanager
def answering(
    as_json: bool, time_limit: float | None, late: Mapping[str, object]
) -> Iterator[tuple[Watch, Reply]]:
    """The block fills in the reply. If it overruns, the `late` document is printed instead."""
    reply = Reply()
    try:
        with watching(time_limit) as watch:
            yield watch, reply
    except OutOfTime:
        reply = Reply(late, unknown_lines(TIME_IS_UP), NO_PROOF)
    if as_json:
        terminal.say_json(reply.document)
    else:
        terminal.say(reply.lines)
    if reply.status:
        leave(reply.status)
