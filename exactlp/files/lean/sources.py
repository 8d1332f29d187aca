"""The Lean sources that ship with the package."""

from __future__ import annotations

import re
from pathlib import Path

FOLDER = Path(__file__).parent / "ExactLP"
_IMPORT = re.compile(r"^import ExactLP\.(\w+)\n", re.MULTILINE)


def source(module: str) -> str:
    return (FOLDER / f"{module}.lean").read_text(encoding="utf-8")


def needed_by(*modules: str) -> list[str]:
    """The modules, each after all that it imports."""
    order = []
    for module in modules:
        order += [*needed_by(*_IMPORT.findall(source(module))), module]
    return list(dict.fromkeys(order))


def standalone(*modules: str) -> str:
    """The modules and all that they import, as one text with no import."""
    return "\n".join(_IMPORT.sub("", source(name)) for name in needed_by(*modules))
