"""The variables of an LP file.

The format declares none, and nearly any word is a legal name. So a unit, a remark or a list from a
slide would quietly become one more variable, unless the names are looked over.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.read.conventions import Notes
from exactlp.trusted.read.lp.tokens import LIST_OF_NAMES, NO_BRACKETS

_LOOKS_LIKE_ALGEBRA = re.compile(r"^[(|]|^\$[0-9]|/[0-9.]+$|[,.;]$")
# An operator, with any coefficient after it.
_OPERATOR = re.compile(r"(?:^|[-+*])[0-9.]*")
# Greek and Cyrillic letters that print as Latin ones, and the braces of a TeX subscript.
_AS_SEEN = str.maketrans(
    "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсух", "ABEZHIKMNOPTYXoABEKMHOPCTXaeopcyx", "{}"
)


class Columns:
    """Numbers the variables as they are met."""

    def __init__(self) -> None:
        self._indices: dict[str, int] = {}
        self._first_lines: list[int] = []
        self._only_on_right: set[int] = set()
        self.used = 0  # how many had been met when the rows ended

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

    def written_names(self, notes: Notes, writer: str) -> tuple[str, ...]:
        """For a writer of any names. Warn of one that looks like algebra added by a person."""
        for column, (name, line) in enumerate(zip(self._indices, self._first_lines, strict=True)):
            if column in self._only_on_right:
                _review_right_side(name, line, notes)
            parts = [part for part in _OPERATOR.split(name) if part]
            is_algebra = parts != [name] and parts and all(p in self._indices for p in parts)
            if is_algebra or name.lstrip("+-").replace(".", "").isdigit():
                message = f"{excerpt(name)} is read as the name of one variable, as {writer} writes"
                notes.add("odd name", f"{message} blanks round every operator", line)
        self._review_case(notes)
        return tuple(self._indices)

    def reviewed_names(self, notes: Notes) -> tuple[str, ...]:
        """Refuse a name that cannot have been meant as one, and warn of one that may not."""
        plain_forms: dict[str, str] = {}
        for column, (name, line) in enumerate(zip(self._indices, self._first_lines, strict=True)):
            if column in self._only_on_right:
                _review_right_side(name, line, notes)
            if name.startswith("(") and ")" not in name:
                raise InputError(f"{NO_BRACKETS}: {excerpt(name)}", line=line)
            if "," in name and all(part in self._indices for part in name.split(",")):
                raise InputError(f"{excerpt(name)} {LIST_OF_NAMES}", line=line)
            if _LOOKS_LIKE_ALGEBRA.search(name):
                notes.add("odd name", f"{excerpt(name)} is read as the name of one variable", line)
            if not name.isascii() or "{" in name:
                plain = unicodedata.normalize("NFKC", name).translate(_AS_SEEN)
                twin = plain if plain in self._indices else plain_forms.setdefault(plain, name)
                if twin != name:
                    pair = f"{_spelt(name)} and {_spelt(twin)}"
                    notes.add("twins", f"{pair} look alike, but are two variables", line)
        self._review_case(notes)
        return tuple(self._indices)

    def _review_case(self, notes: Notes) -> None:
        """A bound on X, where the rows have x, would bind nothing."""
        if self.used == len(self):
            return
        names = list(self._indices)
        used = {name.lower(): name for name in names[: self.used]}
        for name, line in zip(names[self.used :], self._first_lines[self.used :], strict=True):
            if twin := used.get(name.lower()):
                message = f"{excerpt(name)} is in no row, and is not the variable {excerpt(twin)}"
                notes.add("case", message, line)


def shared_name(name: str, place: str, writer: str) -> InputError:
    """These writers state each variable once, but do not keep their names apart."""
    return InputError(
        f"{excerpt(name)} stands twice in {place}, so {writer} gave two variables this name; "
        "give each its own, with no blanks or colons"
    )


def _spelt(name: str) -> str:
    return excerpt(name) if name.isascii() else f"{excerpt(name)} ({excerpt(ascii(name))})"


def _review_right_side(name: str, line: int, notes: Notes) -> None:
    if name in ("S1", "S2"):  # as Xpress writes them
        raise InputError("SOS constraints (special ordered sets) are not supported", line=line)
    doubt = f"{excerpt(name)} stands only on right-hand sides"
    way_out = "write plain numbers there, and start a remark with a backslash"
    if not (name[0].isalpha() or name[0] == "_"):
        raise InputError(f"{doubt}, and is no number: {way_out}", line=line)
    notes.add("right side", f"{doubt}, and is read as a variable; if it is none, {way_out}", line)
