"""Passes over a finished part of a document, which keep its notation consistent."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar, cast

from exactlp.report.numbers import Numeral, ratio, rounded
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Atom, Math, Symbol, formula
from exactlp.teaching.pictures.scene import Scene
from exactlp.trusted.numbers import parse_number

T = TypeVar("T")

_DIGITS = 5
# A decimal with a larger power of ten would be a needlessly long fraction.
_LARGEST_POWER = 12


def with_own_letters(part: T, model: Model) -> T:
    """Each of our symbols that is also a name in the model gives way to another letter."""

    def renamed(atom: Atom) -> Atom:
        if isinstance(atom, Symbol) and atom.is_letter:
            return Symbol(model.letter(atom.text))
        return atom

    return _rewritten(part, lambda math: replace(math, atoms=tuple(map(renamed, math.atoms))))


def in_one_style(part: T) -> T:
    """Fractions and decimals are not mixed. One rounded number makes all of them decimals."""
    numbers: list[Numeral] = []

    def collect(math: Math) -> Math:
        numbers.extend(atom for atom in math.atoms if isinstance(atom, Numeral))
        # A rounded number's mark moves to the sign before it.
        numbers.extend([Numeral("0", is_rounded=True)] * (Symbol("≈") in math.atoms))
        return math

    _rewritten(part, collect)
    if not any(number.denominator for number in numbers):
        return part
    is_rounded = any(number.is_rounded for number in numbers)
    return _rewritten(part, _in_decimals if is_rounded else _in_fractions)


def _value(number: Numeral) -> Fraction:
    return parse_number(number.unmarked)


def _in_decimals(math: Math) -> Math:
    atoms = [
        rounded(_value(atom), _DIGITS) if isinstance(atom, Numeral) and atom.denominator else atom
        for atom in math.atoms
    ]
    return replace(formula("{}" * len(atoms), *atoms), continues=math.continues)


def _in_fractions(math: Math) -> Math:
    def written(atom: Atom) -> Atom:
        if not isinstance(atom, Numeral) or abs(atom.exponent) > _LARGEST_POWER:
            return atom
        return ratio(_value(atom)) if "." in atom.digits or atom.exponent < 0 else atom

    return replace(math, atoms=tuple(map(written, math.atoms)))


def _rewritten(part: T, change: Callable[[Math], Math]) -> T:
    """A copy with every formula changed, however deep it lies."""
    return cast("T", _copied(part, change))


def _copied(part: Any, change: Callable[[Math], Math]) -> Any:
    if isinstance(part, Math):
        return change(part)
    if isinstance(part, tuple | list):
        return type(part)(_rewritten(item, change) for item in part)
    if is_dataclass(part) and not isinstance(part, type | Scene):
        members = {f.name: _rewritten(getattr(part, f.name), change) for f in fields(part)}
        return replace(part, **members)
    return part
