"""The one hook by which data is shown without importing the layers that show it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

# By the kind of output, what renders it. The package's `__init__` fills this in.
RENDERERS: dict[str, Callable[..., Any]] = {}


class Displayed:
    __slots__ = ()

    def _repr_html_(self) -> str:
        """For Jupyter."""
        return str(RENDERERS["html"](self))
