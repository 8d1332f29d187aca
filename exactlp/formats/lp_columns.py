"""The variables of an LP file.

The format declares none, and nearly any word is a legal name. So a unit, a remark or a list from a
slide would quietly become one more variable, unless the names are looked over.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from exactlp.errors import InputError
from exactlp.formats.conventions import Notes
from exactlp.formats.lp_tokens import LIST_OF_NAMES
from exactlp.wording import excerpt

_LOOKS_LIKE_ALGEBRA = re.compile(r"^\(|^\$[0-9]|/[0-9.]+$|[,.;]$")


class Columns:
    """Numbers the variables as they are met."""

    def __init__(self) -> None:
        self._indices: dict[str, int] = {}
        self._first_lines: list[int] = []
        self._only_on_right: set[int] = set()

    def __len__(self) -> int:
        return len(self._first_lines)

    def index(self, name: str, line: int) -> int:
        column = self._indices.get(name)
        if column is None:
            if name.lower() == "nan":
                raise InputError(f"{name} is not a rational number")
            column = self._indices[name] = len(self._first_lines)
            self._first_lines.append(line)
        return column

    def met_on_right(self, first: int) -> None:
        """The columns from `first` on were new on the right of a row with variables on its left."""
        self._only_on_right.update(range(first, len(self)))

    def met_elsewhere(self, columns: Iterable[int]) -> None:
        if self._only_on_right:
            self._only_on_right.difference_update(columns)

    def reviewed_names(self, notes: Notes) -> tuple[str, ...]:
        """Refuse a name that cannot have been meant as one, and warn of one that may not."""
        plain_forms: dict[str, str] = {}
        for column, (name, line) in enumerate(zip(self._indices, self._first_lines, strict=True)):
            if column in self._only_on_right:
                _review_right_side(name, line, notes)
            if "," in name and all(part in self._indices for part in name.split(",")):
                raise InputError(f"{excerpt(name)} {LIST_OF_NAMES}", line=line)
            if _LOOKS_LIKE_ALGEBRA.search(name):
                notes.add("odd name", f"{excerpt(name)} is read as the name of one variable", line)
            if not name.isascii():
                plain = unicodedata.normalize("NFKC", name)
                twin = plain if plain in self._indices else plain_forms.setdefault(plain, name)
                if twin != name:
                    pair = f"{excerpt(ascii(name))} and {excerpt(ascii(twin))}"
                    notes.add("twins", f"{pair} look alike, but are two variables", line)
        return tuple(self._indices)


def _review_right_side(name: str, line: int, notes: Notes) -> None:
    doubt = f"{excerpt(name)} stands only on right-hand sides"
    way_out = "write plain numbers there, and start a remark with a backslash"
    if not (name[0].isalpha() or name[0] == "_"):
        raise InputError(f"{doubt}, and is no number: {way_out}", line=line)
    notes.add("right side", f"{doubt}, and is read as a variable; if it is none, {way_out}", line)
