"""Read the steps of an integer certificate a line at a time, so that a long proof is never held.

That needs the layout that we write: all else on the first line, and then one step a line.
"""

from __future__ import annotations

import contextlib
import importlib
import json
import os
from collections.abc import Generator, Iterator
from typing import IO

from exactlp.trusted import limits
from exactlp.trusted.errors import InputError, located
from exactlp.trusted.read.paths import Source
from exactlp.trusted.steps import Steps

OPENING = '"steps": ['
CLOSING = "]}"
_MAGIC = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
# A shorter file is read whole, so that its certificate outlives it.
STREAMED_FROM_BYTES = 2**20


class FileSteps(Steps):
    """The steps of a file, which is read again whenever they are needed."""

    def __init__(self, path: str, name: str, head: bytes) -> None:
        super().__init__((), name, 2)
        self._path, self._head = path, head

    def lines(self) -> Iterator[str]:
        with contextlib.closing(_lines(self._path, str(self.file))) as lines:
            if next(lines, None) != self._head:
                raise InputError("the file has changed since it was opened", self.file)
            may_close, may_go_on = True, True
            for number, line in enumerate(lines, 2):
                if line == CLOSING.encode() and may_close:
                    break
                if line:
                    text = line.removesuffix(b",")
                    with located(self.file, number):
                        step = _string(text if may_go_on else b"")
                    yield step
                    may_close, may_go_on = text == line, text != line
            else:
                raise InputError("the file ends before the steps do", self.file)
            if any(lines):
                raise InputError("there is more text after the certificate", self.file)


def _string(text: bytes) -> str:
    with contextlib.suppress(ValueError):
        if text.startswith(b'"'):
            return str(json.loads(text))
    raise InputError(f'expected one step in quotes, with a comma unless "{CLOSING}" follows')


def streamed(source: Source) -> tuple[str, FileSteps] | None:
    """For a long file in our layout: its JSON with no steps in the list, and the steps."""
    if not isinstance(source, str | os.PathLike) or source == "-" or not os.path.isfile(source):
        return None
    if os.path.getsize(source) < STREAMED_FROM_BYTES:
        return None
    path, name = os.path.abspath(source), os.fspath(source)
    try:
        with contextlib.closing(_lines(path, name)) as lines:
            head = next(lines, b"")
        text = head.decode()
    except (InputError, UnicodeError):  # reading it whole will work, or will say why not
        return None
    if not (text.startswith("{") and text.endswith(OPENING)):
        return None
    return text + CLOSING, FileSteps(path, name, head)


def _lines(path: str, name: str) -> Generator[bytes, None, None]:
    longest, most, size, number = limits.LINE.value, limits.SIZE.value, 0, 0
    try:
        with open(path, "rb") as file, _decompressed(file) as stream:
            while line := stream.readline(longest + 1):
                number, size = number + 1, size + len(line)
                if len(line) > longest or size > most:
                    with located(name, number):
                        limits.LINE.require(len(line), "the line")
                        limits.SIZE.require(size, "the file")
                yield line.strip()
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the three decompressors share no error class
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {cause}", name) from None


def _decompressed(file: IO[bytes]) -> IO[bytes]:
    start = file.read(8)
    file.seek(0)
    for magic, module in _MAGIC.items():
        if start.startswith(magic):
            stream: IO[bytes] = importlib.import_module(module).open(file)
            return stream
    return file
