"""What only the whole text shows to be ambiguous. It is refused, or else warned of."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Container, Iterator
from typing import NamedTuple

from exactlp.trusted.errors import FormatWarning, InputError, locate
from exactlp.trusted.messages import excerpt
from exactlp.trusted.read.implication.relations import Stated
from exactlp.trusted.read.implication.tokens import Token

_EXPONENT = re.compile(r"[eE][0-9]*")
_MOST_WARNINGS = 10


class Place(NamedTuple):
    file: str | None
    line: int | None


class Review:
    """`numbered` lists the lines whose label, such as (2), could also be a factor."""

    def __init__(self) -> None:
        self.numbered: list[Place] = []
        self._doubts: list[tuple[str, Place]] = []
        self._first_uses: dict[str, Place] = {}
        self._declared: dict[str, Place] = {}
        self._exponents: dict[str, tuple[str, Place]] = {}
        self._counts: Counter[str] = Counter()
        self._last_words: set[str] = set()

    def doubt(self, message: str, place: Place) -> None:
        self._doubts.append((message, place))

    def add(self, tokens: list[Token], stated: Stated, place: Place) -> None:
        self._doubts += [(message, place) for message in stated.doubts]
        self._declared |= dict.fromkeys(stated.integers, place)
        names = [name for comparison in stated.comparisons for name in comparison.terms]
        for name in names:
            self._first_uses.setdefault(name, place)
        self._counts.update(text for kind, text in tokens if kind == "name")
        if [token.kind for token in tokens[-2:]] == ["number", "name"]:
            self._last_words.add(tokens[-1].text)
        for kind, text in tokens:
            if kind == "number" and (exponent := _EXPONENT.search(text)):
                if not names and len(exponent[0]) > 1:
                    raise InputError(_two_readings(text, exponent[0]))
                self._exponents.setdefault(exponent[0], (text, place))

    def finish(self, variables: Container[str], columns: Container[str]) -> None:
        """The `columns` of a model are beyond doubt."""
        for name, (number, place) in self._exponents.items():
            if name in variables:
                raise InputError(_two_readings(number, name), *place)
        if len(self.numbered) == 1:
            self.doubt("its number was read as a label, not as a factor", self.numbered[0])
        for name, place in self._declared.items():
            if name not in variables:
                self.doubt(f"the integer {excerpt(name)} is in no relation", place)
        self._doubts += self._doubtful_names(variables, columns)
        for message, place in self._doubts[:_MOST_WARNINGS]:
            warnings.warn(locate(message, *place), FormatWarning, stacklevel=2)

    def _doubtful_names(
        self, variables: Container[str], columns: Container[str]
    ) -> Iterator[tuple[str, Place]]:
        spellings: dict[str, str] = {}
        for name, place in self._first_uses.items():
            if name in columns:
                continue
            if 1 < len(name) < 4 and all(letter in variables for letter in name):
                yield f"{name} was read as one variable, not as a product", place
            may_be_unit = name in self._last_words and len(name) > 1 and name.isalpha()
            if may_be_unit and self._counts[name] == 1:
                yield f"{excerpt(name)} was read as a variable, which nothing else has", place
            if (other := spellings.setdefault(name.replace("_", ""), name)) != name:
                yield f"{excerpt(other)} and {excerpt(name)} are two variables", place


def _two_readings(number: str, variable: str) -> str:
    return (
        f"{excerpt(number)} may be one number, or a multiple of the variable {excerpt(variable)}; "
        "write * before the variable, or the number without an exponent"
    )
