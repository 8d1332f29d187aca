"""What a file's name says about its format."""

from __future__ import annotations

import os

from exactlp.trusted.read.paths import Path

# By a name's ending, the module that writes it.
COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def extension(path: Path) -> str:
    """The lower-case extension that names the format: `.mps` for `A.MPS.gz`."""
    stem, suffix = os.path.splitext(os.fspath(path).lower())
    return os.path.splitext(stem)[1] if suffix in COMPRESSIONS else suffix
