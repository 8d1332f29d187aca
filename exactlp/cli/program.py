"""What every command shares: how errors, warnings and Ctrl-C end up on the terminal."""

from __future__ import annotations

import io
import os
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

import click

from exactlp.cli.terminal import complain
from exactlp.runtime.budget import WORKER_NAME
from exactlp.trusted.errors import FormatWarning, InputError, InvalidCertificate

REJECTED = 1
BAD_INPUT = 2
NO_PROOF = 3
INTERRUPTED = 130


class Program(click.Group):
    """`load` gives the command of a name, or None."""

    def __init__(
        self, names: list[str], load: Callable[[str], click.Command | None], **settings: Any
    ) -> None:
        super().__init__(**settings)
        self._names, self._load = names, load

    def list_commands(self, ctx: click.Context) -> list[str]:
        return self._names

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return self._load(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # the terminal may not know a name's letters
                stream.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", FormatWarning)
                warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
                return super().invoke(ctx)
        except InputError as error:
            complain(f"error: {error}")
            leave(BAD_INPUT)
        except InvalidCertificate as error:
            complain(f"error: the certificate is invalid: {error}")
            leave(REJECTED)
        except MemoryError:
            complain("error: out of memory; nothing is proved")
            leave(NO_PROOF)
        except KeyboardInterrupt:
            complain("interrupted")
            leave(INTERRUPTED)


def leave(status: int) -> NoReturn:
    """Exit now, without waiting for a native call that could not be cancelled."""
    if any(thread.name == WORKER_NAME for thread in threading.enumerate()):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)
