"""What counts as a file."""

from __future__ import annotations

import os
from typing import IO, TypeAlias

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | IO[str] | IO[bytes]


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "<stream>"
