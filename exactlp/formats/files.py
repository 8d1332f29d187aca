"""What counts as a file, and what its name says."""

from __future__ import annotations

import os
from typing import IO, TypeAlias

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | IO[str] | IO[bytes]

# By a name's ending, the module that writes it.
COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"


def extension(path: Path) -> str:
    """The lower-case extension that names the format: `.mps` for `A.MPS.gz`."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if suffix in COMPRESSIONS else suffix
