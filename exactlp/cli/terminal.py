"""Write to the terminal. A name from a file never acts on it."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Iterable, Mapping

from exactlp.report.text import printable
from exactlp.trusted.errors import InputError


def say(lines: Iterable[str]) -> None:
    _write("".join(printable(line) + "\n" for line in lines))


def say_json(document: Mapping[str, object]) -> None:
    _write(json.dumps(document) + "\n")


def _write(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python would fail on the same buffer again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # `| head` has simply seen enough
            raise InputError(f"cannot be written: {error.strerror}", "standard output") from None


def complain(line: str) -> None:
    with contextlib.suppress(OSError):
        print(printable(line), file=sys.stderr, flush=True)
