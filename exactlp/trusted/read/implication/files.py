"""Tell a claim's file from a model's, and read either as an implication."""

from __future__ import annotations

import io
import re
from collections.abc import Callable

from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import Implication
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.implication.reader import ImplicationReader
from exactlp.trusted.read.models import read
from exactlp.trusted.read.paths import Source, source_name
from exactlp.trusted.read.text import read_text

# Lines that every model has one of, and that no claim can have.
_OF_A_MODEL = re.compile(
    r"^[^\S\n]*(rows|endata|end|subject to|(min|max)(imi[sz]e)?)[^\S\n]*$|^(min|max)imi[sz]e\s",
    re.IGNORECASE | re.MULTILINE,
)
_GOAL = re.compile(
    r"=>|->|\|-|[⇒⟹→⟶⊢∴]|\\implies|\\Rightarrow|\b(then|therefore|implies|prove)\b", re.I
)


def read_implication(
    source: Source, goal: str | None = None, read_model: Callable[[Source], Problem] = read
) -> Implication:
    """A claim's file; or with a `goal`, a model or a file of premises."""
    file, text = source_name(source), read_text(source)
    if goal is None and _OF_A_MODEL.search(text):
        raise InputError("this is a model, which states no goal: give one with --goal", file)
    return _implication(text, file, goal, read_model)


def read_subject(
    source: Source, goal: str | None = None, read_model: Callable[[Source], Problem] = read
) -> Problem | Implication:
    """What a certificate may be about: a model, or an implication if there is a goal."""
    file, text = source_name(source), read_text(source)
    if goal is None and (_OF_A_MODEL.search(text) or not _GOAL.search(text)):
        return read_model(_AlreadyRead(text, file))
    return _implication(text, file, goal, read_model)


def add_file(
    reader: ImplicationReader, text: str, file: str, read_model: Callable[[Source], Problem] = read
) -> None:
    if _OF_A_MODEL.search(text):
        reader.add_model(read_model(_AlreadyRead(text, file)))
    else:
        reader.add_text(text, file)


def _implication(
    text: str, file: str, goal: str | None, read_model: Callable[[Source], Problem]
) -> Implication:
    reader = ImplicationReader()
    add_file(reader, text, file, read_model)
    if goal is not None:
        reader.add_goal_text(goal, "the goal")
    return reader.implication(file)


class _AlreadyRead(io.StringIO):
    """Standard input can be read only once. A plain `StringIO` would copy a large model."""

    def __init__(self, text: str, file: str) -> None:
        super().__init__()
        self._text, self.name = text, file

    def read(self, _size: int | None = -1, /) -> str:
        text, self._text = self._text, ""
        return text
