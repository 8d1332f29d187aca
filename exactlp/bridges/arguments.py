"""What each argument of the public functions must be, so that a slip is told what to pass."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from exactlp.trusted.errors import InputError

_PATH = ((str, os.PathLike), "a file name or a Path")
_NAMES = (Iterable, "a list of names")
# By an argument's name: its types, and the words for them.
_EXPECTED: dict[str, tuple[Any, str]] = {
    "certificates": ((str, os.PathLike), "a folder's name or a Path"),
    "columns": _NAMES,
    "hold": _NAMES,
    "method": (str, 'the name of a method, such as "auto"'),
    "options": (Mapping, "a dict by option name"),
    "output": _PATH,
    "path": _PATH,
    "progress": (Callable, "a function of one argument, such as print"),
    "rows": _NAMES,
    "start": (Iterable, "a point: a dict by column name, or a list in column order"),
    "trace": (Callable, "a function of one argument, such as a list's append"),
}
_NEVER_NONE = ("hold", "method", "path")


def require_types(arguments: Mapping[str, object]) -> None:
    for name, value in arguments.items():
        if name in _EXPECTED and (value is not None or name in _NEVER_NONE):
            types, words = _EXPECTED[name]
            if not isinstance(value, types):
                raise InputError(f"{name} must be {words}, not {type(value).__name__}")
