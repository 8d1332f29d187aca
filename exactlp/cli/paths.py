"""Refuse a command's files before the work starts, so that no input or answer is lost."""

from __future__ import annotations

import os
from collections.abc import Iterable

from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS
from exactlp.trusted.errors import InputError


def require_files(inputs: Iterable[str | None], outputs: Iterable[str | None] = ()) -> None:
    """None stands for a file that was not asked for."""
    sources = [path for path in inputs if path is not None]
    targets = [path for path in outputs if path is not None]
    if sources.count("-") > 1:
        raise InputError("only one of the files can come from standard input")
    for path in targets:
        _require_output(path, sources)
    if len(set(map(os.path.realpath, targets))) < len(targets):
        raise InputError("two outputs cannot be the same file")


def require_model_name(path: str | None) -> None:
    if path is not None and extension(path) not in MODEL_FORMATS:
        raise InputError("the name must end in .mps or .lp, to choose a format", path)


def _require_output(path: str, inputs: list[str]) -> None:
    if path in ("", "-"):
        raise InputError("the output needs a file name")
    if os.path.isdir(path):
        raise InputError("cannot be written: it is a folder", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError("cannot be written: its folder does not exist", path)
    for source in inputs:
        try:
            is_input = os.path.samestat(os.stat(path), os.stat(0 if source == "-" else source))
        except OSError:
            continue
        if is_input and os.path.isfile(path):
            raise InputError("this is an input, and will not be overwritten", path)
