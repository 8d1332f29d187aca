"""Answers as JSON values, in which an exact number is a string."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from fractions import Fraction

from exactlp.files.fraction_text import all_texts
from exactlp.trusted.certificates import CrossedBounds
from exactlp.trusted.digits import exact_text
from exactlp.trusted.vector import Vector


def plain(value: object) -> object:
    """A record with its fractions as strings, and its floats as numbers."""
    if is_dataclass(value):
        return {member.name: plain(getattr(value, member.name)) for member in fields(value)}
    if isinstance(value, Vector):
        return all_texts(value)
    if isinstance(value, Mapping):
        return {name: plain(entry) for name, entry in value.items()}
    if isinstance(value, tuple | list):
        return [plain(entry) for entry in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return exact_text(value) if isinstance(value, Fraction) else value


def members(record: object, keys: Iterable[str]) -> dict[str, object]:
    return {key: plain(getattr(record, key)) for key in keys}


def crossed_member(proof: object) -> dict[str, object]:
    return {"crossed": {proof.kind: proof.name} if isinstance(proof, CrossedBounds) else None}
