"""The one place where text becomes a file."""

from __future__ import annotations

import contextlib
import importlib
import os
import stat
from collections.abc import Iterable, Iterator
from typing import IO, Any

from exactlp.files.extensions import COMPRESSIONS
from exactlp.trusted.errors import InputError
from exactlp.trusted.read.paths import Path


def write_text(path: Path, pieces: Iterable[str]) -> None:
    write_bytes(path, (piece.encode() for piece in pieces))


def write_bytes(path: Path, pieces: Iterable[bytes]) -> None:
    """Compressed if the name asks for it. The file appears whole or not at all."""
    module = COMPRESSIONS.get(os.path.splitext(path)[1].lower())
    try:
        with _replacing(path) as raw, _compressing(raw, module) as file:
            for piece in pieces:
                file.write(piece)
    except OSError as error:
        raise unwritable(error, path) from None
    except UnicodeError as error:
        raise InputError(f"cannot be written: {error}", str(path)) from None


def unwritable(error: OSError, path: Path) -> InputError:
    return InputError(f"cannot be written: {error.strerror or error}", os.fspath(path))


def _compressing(raw: IO[bytes], module: str | None) -> Any:
    if module is None:
        return contextlib.nullcontext(raw)
    if module == "gzip":  # keep the temporary name and the time out of the header
        return importlib.import_module(module).GzipFile("", "wb", 6, raw, 0)
    return importlib.import_module(module).open(raw, "wb")


@contextlib.contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    mode = os.stat(path).st_mode if os.path.exists(path) else None
    if mode is not None and not stat.S_ISREG(mode):  # a pipe or a device must not be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".exactlp-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            os.chmod(temporary, stat.S_IMODE(mode))
        os.replace(temporary, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(temporary)
