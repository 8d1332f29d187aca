"""Pieces of messages and tables that hold a user's text."""

from __future__ import annotations


def excerpt(text: str, limit: int = 60) -> str:
    """Cut a user's text to a length that fits in a message."""
    return text if len(text) <= limit else text[: limit - 3] + "..."


def listing(names: list[str], limit: int = 5) -> str:
    """The first few names, and a count of the rest."""
    shown = ", ".join(excerpt(name) for name in names[:limit])
    return shown if len(names) <= limit else f"{shown} and {len(names) - limit} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
