"""The files that an explanation can be written to. This loads nothing heavy."""

from __future__ import annotations

import os

from exactlp.files.extensions import extension
from exactlp.trusted.errors import InputError
from exactlp.trusted.read.paths import Path

DOCUMENTS = (".txt", ".md", ".tex", ".html", ".htm")
BY_MATPLOTLIB = (".png", ".pdf")
PICTURES = (".svg", *BY_MATPLOTLIB)


def require_format(path: Path, picture: str | None) -> None:
    if extension(path) not in DOCUMENTS + PICTURES:
        raise InputError(
            "the name must end in .txt, .md, .tex or .html, or for a picture .svg, .png or .pdf",
            os.fspath(path),
        )
    if picture is not None and extension(path) not in PICTURES:
        raise InputError("one picture goes to a .svg, .png or .pdf file", os.fspath(path))
