"""A proof as it is set out for a reader, whatever the status."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from exactlp.model.constraints import Terms, Weighted
from exactlp.teaching.document import Section, Text


@dataclass(frozen=True)
class Derivation:
    """The sections, and what a picture shows: the weighted constraints, a point and a ray.

    A long proof has no `parts`.
    """

    title: Text
    sections: list[Section]
    parts: Sequence[Weighted] = ()
    point: Terms | None = None
    ray: Terms | None = None
