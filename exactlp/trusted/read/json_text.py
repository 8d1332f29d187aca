"""JSON, read so that no number passes through a float and no key is lost."""

from __future__ import annotations

import json
import sys
from typing import Any

from exactlp.trusted import limits
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt

_NESTING = "the nesting of the JSON"


class JsonNumber(str):
    """A bare JSON number, kept as its text so that it never passes through a float."""


def load_json(text: str) -> Any:
    try:
        document = json.loads(
            text,
            object_pairs_hook=without_duplicates,
            parse_float=JsonNumber,
            parse_int=JsonNumber,
            parse_constant=JsonNumber,
        )
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", line=error.lineno) from None
    except RecursionError:
        limits.NESTING.require(sys.getrecursionlimit(), _NESTING)
        raise InputError(f"{_NESTING} is more than Python can follow") from None
    level, depth = [document], 0
    while level := [part for part in level if isinstance(part, dict | list)]:
        limits.NESTING.require(depth := depth + 1, _NESTING)
        level = [
            inner for part in level for inner in (part.values() if isinstance(part, dict) else part)
        ]
    return document


def without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {excerpt(key)} appears twice in one object")
        members[key] = value
    return members
