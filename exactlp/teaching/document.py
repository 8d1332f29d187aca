"""What an explanation says, apart from any format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from exactlp.report.numbers import Numeral
from exactlp.teaching.pictures.scene import Scene, split_subscript

RELATIONS = frozenset("=≈≤≥<>≠")
RAISED = dict(zip("ᵀ²⁻¹ᵏ", "T2-1k", strict=True))
LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉ᵢⱼ", "0123456789ij", strict=True))


@dataclass(frozen=True)
class Name:
    """A name from the user's model. It may hold any character."""

    text: str

    @property
    def parts(self) -> tuple[str, str]:
        """A letter followed by digits, such as x1, is set with the digits as its subscript."""
        return split_subscript(self.text)


@dataclass(frozen=True)
class Symbol:
    """A letter, a sign, or a script that belongs to what stands before it."""

    text: str

    @property
    def is_script(self) -> bool:
        return self.text[0] in RAISED or self.text[0] in LOWERED

    @property
    def is_letter(self) -> bool:
        return self.text.isalpha() and not self.is_script


@dataclass(frozen=True)
class Array:
    rows: Sequence[Sequence[Numeral]]


Atom: TypeAlias = Name | Symbol | Numeral | Array


@dataclass(frozen=True)
class Math:
    """`continues` marks a later part of an expression, whose first sign is not a unary one."""

    atoms: tuple[Atom, ...] = ()
    continues: bool = False

    def spaced(self) -> Iterator[tuple[Atom, Literal["binary", "gap", "tight"]]]:
        """Each atom, with whether it is a binary sign, or else needs a gap before it."""
        follows_value, before = self.continues, None
        for atom in self.atoms:
            if isinstance(atom, Symbol) and not atom.is_letter:
                is_binary = atom.text in RELATIONS or (atom.text in "+-×·" and follows_value)
                is_factor = atom.text == "(" and isinstance(before, Numeral)
                yield atom, "binary" if is_binary else "gap" if is_factor else "tight"
                follows_value = atom.is_script or atom.text in ")|"
            else:
                is_worded = isinstance(atom, Name) or isinstance(before, Name | Numeral)
                yield atom, "gap" if follows_value and before and is_worded else "tight"
                follows_value = True
            before = atom


Inline: TypeAlias = str | Name | Math
Text: TypeAlias = tuple[Inline, ...]
Filler: TypeAlias = Inline | Atom | Text | int

_TOKEN = re.compile(rf"\{{\}}|[0-9]+|[{''.join(RAISED)}]+|[{''.join(LOWERED)}]+|\S")


def formula(template: str, *values: Math | Atom) -> Math:
    """Each {} takes a value. An = before a rounded number becomes ≈, which then marks it."""
    return _formula(template, iter(values))


def _formula(template: str, values: Iterator[Filler]) -> Math:
    atoms: list[Atom] = []
    for token in _TOKEN.findall(template):
        if token != "{}":
            atoms.append(Numeral(token) if token[0] in "0123456789" else Symbol(token))
        elif isinstance(value := next(values), Math):
            atoms += value.atoms
        elif isinstance(value, Numeral) and value.is_rounded and atoms[-1:] == [Symbol("=")]:
            unmarked = Numeral(value.digits, value.is_negative, exponent=value.exponent)
            atoms[-1:] = [Symbol("≈"), unmarked]
        else:
            assert isinstance(value, Atom)
            atoms.append(value)
    return Math(tuple(atoms))


def text(template: str, *values: Filler) -> Text:
    """Prose with formulas between $ signs. Values go in afterwards, so none can act as markup."""
    parts: list[Inline] = []
    fillers = iter(values)
    for k, piece in enumerate(template.split("$")):
        if k % 2:
            parts.append(_formula(piece, fillers))
            continue
        for words in re.split(r"(\{\})", piece):
            parts += _inlines(next(fillers) if words == "{}" else words)
    return tuple(part for part in parts if part != "")


def _inlines(value: Filler) -> Text:
    if isinstance(value, tuple):
        return value
    if isinstance(value, int):
        return (f"{value:,}",)
    return (value,) if isinstance(value, Inline) else (Math((value,)),)


def series(items: Iterable[Filler], most: int | None = None) -> Text:
    """a, b and c. Past `most` of them, the rest are counted."""
    parts = [_inlines(item) for item in items]
    if most is not None and len(parts) > most + 1:
        parts[most:] = [text("{} more", len(parts) - most)]
    joined: list[Inline] = []
    for k, part in enumerate(parts):
        joined += [" and " if k == len(parts) - 1 else ", ", *part] if k else part
    return tuple(joined)


@dataclass(frozen=True)
class Paragraph:
    text: Text
    role: Literal["plain", "claim", "note"] = "plain"


def paragraph(template: str, *values: Filler) -> Paragraph:
    return Paragraph(text(template, *values))


def claim(template: str, *values: Filler) -> Paragraph:
    return Paragraph(text(template, *values), "claim")


def note(template: str, *values: Filler) -> Paragraph:
    return Paragraph(text(template, *values), "note")


@dataclass(frozen=True)
class Line:
    """The left side has a cell for each variable and for each sign between, or else is one cell."""

    label: Text
    left: tuple[Math, ...]
    right: Math = Math()
    colour: str | None = None


@dataclass(frozen=True)
class System:
    """Inequalities one below the other, and under a rule their sum."""

    lines: Sequence[Line]
    total: Line | None = None

    @property
    def all_lines(self) -> list[Line]:
        return [*self.lines, *([self.total] if self.total else [])]


@dataclass(frozen=True)
class Table:
    head: Sequence[Text]
    rows: Sequence[Sequence[Text]]


def table(head: Iterable[str], rows: Iterable[Iterable[Filler]]) -> Table:
    return Table([text(title) for title in head], [list(map(_inlines, row)) for row in rows])


@dataclass(frozen=True)
class Tableau(Table):
    """The last row is the objective's. The pivot's row and column count from 0, labels included."""

    pivot_row: int | None = None
    pivot_column: int | None = None


@dataclass(frozen=True)
class Outline(Table):
    """A tree's nodes. Formats that have no pictures draw it with these `lines` instead."""

    lines: Sequence[Text]


@dataclass(frozen=True)
class Step:
    title: str | Text
    blocks: Sequence[Block]

    @property
    def heading(self) -> Text:
        return _inlines(self.title)


@dataclass(frozen=True)
class Steps:
    """Step k goes with frame k of the section's pictures."""

    steps: Sequence[Step]


@dataclass(frozen=True)
class Beside:
    """Parts that stand side by side where there is room, and otherwise one after the other."""

    steps: Sequence[Step]


Block: TypeAlias = Paragraph | System | Table | Steps | Beside


@dataclass(frozen=True)
class Figure:
    name: str
    scene: Scene
    caption: Text


@dataclass
class Section:
    """One with an `exercise`, the data of a form that the reader fills in, is only in the page."""

    title: str
    blocks: list[Block]
    figures: list[Figure] = field(default_factory=list)
    exercise: Mapping[str, object] | None = None


@dataclass(frozen=True)
class Document:
    title: Text
    subtitle: Text
    sections: Sequence[Section]

    @property
    def printed_sections(self) -> list[Section]:
        return [section for section in self.sections if section.exercise is None]
