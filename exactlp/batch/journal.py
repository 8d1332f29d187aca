"""The output file: a line is appended as each model ends, and a later run carries on from there.

Only the position of each model's line is held in memory. A redone model's new line is appended like
any other, and its old one goes when the file is closed. So an interruption at any moment loses
nothing, and where a model has two lines the later one counts.
"""

from __future__ import annotations

import contextlib
import json
import os
import sys
from collections.abc import Iterator
from typing import IO, Any

from exactlp.batch.lines import OPENING, require_line
from exactlp.batch.sources import identity
from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS
from exactlp.files.writing import unwritable, write_text
from exactlp.trusted.errors import InputError


class Journal:
    def __init__(self, file: IO[bytes], path: str) -> None:
        self._file, self._path = file, path
        self._offsets: dict[str, int] = {}
        self._has_old_lines = False

    def load(self) -> None:
        """Nothing is changed unless every whole line is a batch's."""
        self._file.seek(0)
        offset, ending = 0, b"\n"
        for number, line in enumerate(self._file, 1):
            if line.strip():
                try:
                    document = json.loads(line)
                except (ValueError, RecursionError):
                    if not self._is_torn(line):
                        cause = "this is not a line of a batch: it is not one JSON object in UTF-8"
                        raise self._refusal(cause, number) from None
                    self._file.truncate(offset)
                    return
                self._note(self._key(document, number), offset)
            offset, ending = offset + len(line), line[-1:]
        if ending != b"\n":
            self._write(b"\n")

    def _is_torn(self, line: bytes) -> bool:
        """A last line may have been cut short, or filled with zeros by a power cut."""
        if line.endswith(b"\n") or b"\r" in line:
            return False
        return bool(self._offsets) or OPENING.startswith(line.rstrip(b"\0")[: len(OPENING)])

    def _refusal(self, cause: str, number: int) -> InputError:
        return InputError(f"{cause}; the file is left as it is", self._path, number)

    def _key(self, document: Any, number: int) -> str:
        try:
            require_line(document)
        except InputError as error:
            raise self._refusal(error.cause, number) from None
        return identity(document["model"], bool(document.get("in_memory")))

    def _note(self, key: str, offset: int) -> None:
        self._has_old_lines |= key in self._offsets
        self._offsets[key] = offset

    def earlier(self, key: str) -> dict[str, Any] | None:
        if key not in self._offsets:
            return None
        document: dict[str, Any] = json.loads(self._line_at(self._offsets[key]))
        return document

    def _line_at(self, offset: int) -> bytes:
        self._file.seek(offset)
        return self._file.readline()

    def append(self, key: str, line: bytes) -> None:
        offset = self._file.seek(0, os.SEEK_END)
        self._write(line)
        self._note(key, offset)

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[os.write(self._file.fileno(), data) :]
        except OSError as error:
            raise unwritable(error, self._path) from None

    def drop_old_lines(self) -> None:
        if self._has_old_lines:
            lines = map(self._line_at, sorted(self._offsets.values()))
            write_text(self._path, self._closing(line.decode("utf-8-sig") for line in lines))

    def _closing(self, lines: Iterator[str]) -> Iterator[str]:
        yield from lines
        if sys.platform == "win32":  # an open file cannot be replaced there
            self._file.close()


@contextlib.contextmanager
def journal_at(path: str) -> Iterator[Journal]:
    if extension(path) in MODEL_FORMATS or extension(path) != os.path.splitext(path)[1].lower():
        raise InputError("the results are plain JSON lines; name the file .jsonl", path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError("the results need a regular file, which a later run can read", path)
    with contextlib.ExitStack() as stack:
        try:
            file = stack.enter_context(open(path, "a+b"))
        except OSError as error:
            raise unwritable(error, path) from None
        _lock(file, path)
        journal = Journal(file, path)
        journal.load()
        try:
            yield journal
        finally:
            journal.drop_old_lines()


def _lock(file: IO[bytes], path: str) -> None:
    if sys.platform == "win32":
        return
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # A batch that has just ended may have replaced the file under us.
        is_free = os.path.samestat(os.fstat(file.fileno()), os.stat(path))
    except BlockingIOError:
        is_free = False
    except OSError:  # some network file systems have no locks
        is_free = True
    if not is_free:
        raise InputError("another batch is writing to this file", path)
