"""The one place where bytes become text."""

from __future__ import annotations

import codecs
import contextlib
import importlib
import io
import os
import re
import sys
from collections.abc import Iterator
from typing import IO, Any

from exactlp.trusted import limits
from exactlp.trusted.errors import InputError, located
from exactlp.trusted.read.paths import Path, Source, source_name

_PIECE = 2**16
_KEPT_UNMEASURED = 2**26
_LINE_END = re.compile(r"\r\r?\n|\r")
_LONE_RETURN = re.compile(r"\r(?!\n)")
_MAGIC = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_OTHER_ARCHIVES = {b"PK\x03\x04": "a zip archive", b"\x28\xb5\x2f\xfd": "a zstd archive"}
# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path) -> bytes:
    """A file as it is stored."""
    with _reading(path), open(path, "rb") as file:
        limits.SIZE.require(os.fstat(file.fileno()).st_size, "the file")
        return b"".join(_pieces(file))


def read_text(source: Source) -> str:
    """The text of a path, of "-" (standard input) or of an open file, with `\\n` line ends."""
    with _reading(source):
        content = _content(source)
        text = content if isinstance(content, str) else _decode(_decompress(content))
    if "\r" in text:
        text = _LINE_END.sub("\n", text) if _LONE_RETURN.search(text) else text.replace("\r", "")
    # Old DOS editors end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


@contextlib.contextmanager
def _reading(source: Source) -> Iterator[None]:
    with located(source_name(source)):
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}") from None
        except UnicodeError as error:
            raise InputError(f"the text is damaged: {error}") from None


def require_short_lines(text: str, file: str) -> None:
    longest, start = limits.LINE.value, 0
    while len(text) - start > longest:
        end = text.rfind("\n", start, start + longest + 1)
        if end < 0:
            with located(file, text.count("\n", 0, start) + 1):
                limits.LINE.require(longest + 1, "the line")
        start = end + 1


def _content(source: Source) -> str | bytes:
    if source == "-":
        if sys.stdin is None:
            raise InputError("it is closed")
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if isinstance(source, str | os.PathLike):
        if "\n" in os.fspath(source) and not os.path.exists(source):
            raise InputError("this is not a file name; to read text, wrap it in io.StringIO")
        return read_bytes(source)
    if not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not {type(source).__name__}")
    pieces = _pieces(source)
    return "".join(pieces) if isinstance(pieces[0], str) else b"".join(pieces)


def _pieces(stream: IO[Any]) -> list[Any]:
    """All of a stream, which may never end."""
    pieces, size = [stream.read(_PIECE)], 0
    while pieces[-1]:
        limits.SIZE.require(size := size + len(pieces[-1]), "the file")
        pieces.append(stream.read(_PIECE))
    return pieces


def _decompress(data: bytes) -> bytes:
    for magic, kind in _OTHER_ARCHIVES.items():
        if data.startswith(magic):
            raise InputError(f"this is {kind}: unpack it first (gz, bz2 and xz are read directly)")
    for magic, module in _MAGIC.items():
        if data.startswith(magic):
            try:
                return _unpacked(data, importlib.import_module(module))
            except (InputError, MemoryError):
                raise
            except Exception as error:  # the three modules share no error class
                raise InputError(f"the compressed data is damaged: {error}") from None
    return data


def _unpacked(data: bytes, module: Any) -> bytes:
    """A large result is measured before any more of it is kept, so that a bomb takes no memory."""
    with module.open(io.BytesIO(data)) as stream:
        kept: bytes = stream.read(_KEPT_UNMEASURED)
        size = len(kept)
        while True:
            limits.SIZE.require(size, "the decompressed file")
            if not (piece := stream.read(_PIECE)):
                break
            size += len(piece)
    return kept if size == len(kept) else bytes(module.decompress(data))


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:
        # UTF-16 without a mark shows as a zero in nearly every second byte.
        for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
            zeros, others = data[offset:400:2], data[1 - offset : 400 : 2]
            if zeros.count(0) > 0.7 * len(zeros) and others.count(0) < 0.1 * len(others):
                return data.decode(encoding)
        raise InputError("this is binary data, not text")
    for encoding in ("utf-8", "cp1252"):
        with contextlib.suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode("latin-1")
