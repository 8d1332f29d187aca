"""Split LP text at blanks alone, for writers that print names just as the user gave them.

Gurobi, SCIP and OR-Tools put blanks round every operator. So in their files `route-1`, `a->b` and
`2nd` are names, and only a word's place tells a name such as `1` from a number.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache, partial

from exactlp.trusted.errors import InputError
from exactlp.trusted.read.lp.tokens import Token, plain_signs, section_header, section_token

SPACING_WRITERS = ("Gurobi", "SCIP", "OR-Tools")
NUMERAL = re.compile(r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[0-9]+/[0-9]+")

_COMMENT = re.compile(r"(?:^|\s)\\")
_LABEL = re.compile(r"\s*(\S+):(?!\S)|\s*([^\s:]+)\s*:")
_KINDS = {
    **dict.fromkeys(("<=", "=<", "<", ">=", "=>", ">", "=", "=="), "relation"),
    **dict.fromkeys(("[", "*", "^", "->"), "symbol"),
    **dict.fromkeys("+-", "sign"),
    "]": "close",
}
_SPLIT = {"^2": ["^", "2"], "]/2": ["]", "/", "2"]}
_OBJECTIVE = ("min", "max")


def word_tokens(text: str, writer: str) -> Iterator[Token]:
    lines = text.removesuffix("\n").split("\n")

    @cache
    def names() -> set[str]:
        tokens = _tokens(lines, lambda section, _: section not in _OBJECTIVE)
        return {word for kind, word, _ in tokens if kind == "name"}

    def is_name(section: str, numeral: str) -> bool:
        """Gurobi alone omits a coefficient of 1. It writes no constants, but a person may."""
        return writer == "Gurobi" and (section not in _OBJECTIVE or numeral in names())

    yield from _tokens(lines, is_name)
    yield "eof", "", len(lines)


def _tokens(lines: list[str], is_name: Callable[[str, str], bool]) -> Iterator[Token]:
    """`is_name` decides on a number that stands alone as a term in the given section."""
    section, margin, expects_side = "", 0, False
    for number, whole in enumerate(lines, 1):
        line, start = _COMMENT.split(whole, 1)[0], 0
        # These writers indent all but the headings, so an indented `end` is a name.
        indent = len(line) - len(line.lstrip())
        margin = margin if section else indent
        if indent <= margin and (header := section_header(line, section)):
            section, start = header.lastgroup or "", header.end()
            yield section_token(header, number)
        if section in (*_OBJECTIVE, "rows") and (label := _LABEL.match(line, start)):
            start = label.end()
            yield "label", label[1] or label[2], number
        words = [part for word in line[start:].split() for part in _parts(word)]
        if section == "bounds":
            yield from _bound(words, number)
        elif section not in (*_OBJECTIVE, "rows"):
            yield from (("name", word, number) for word in words)
        else:
            yield from _algebra(words, number, expects_side, partial(is_name, section))
        expects_side = _KINDS.get(words[-1]) == "relation" if words else expects_side


def _parts(word: str) -> list[str]:
    """A typographic sign is an operator only where it stands alone."""
    plain = plain_signs(word)
    return [plain] if plain in _KINDS else _SPLIT.get(word, [word])


def _algebra(
    words: list[str], number: int, is_right_side: bool, is_name: Callable[[str], bool]
) -> Iterator[Token]:
    """One line of the objective or of a row."""
    last_kind = ""
    for at, word in enumerate(words):
        tokens = _plain(word, number)
        is_power_or_divisor = at > 0 and words[at - 1] in ("^", "/")
        if tokens[-1][0] == "number" and not (is_right_side or is_power_or_divisor):
            is_alone = at + 1 == len(words) or words[at + 1] in _KINDS
            if last_kind == "number" or (is_alone and is_name(word)):
                tokens = [("name", word, number)]
        if last_kind == tokens[0][0] == "sign":
            raise InputError("two signs stand in a row; is one a name?", line=number)
        yield from tokens
        last_kind = tokens[-1][0]
        is_right_side = last_kind == "relation" or (is_right_side and word != "->")


def _bound(words: list[str], number: int) -> Iterator[Token]:
    """The name is the middle of five words, and else the first unless it is the only number."""
    is_numeral = [bool(NUMERAL.fullmatch(word.lstrip("+-"))) for word in words]
    name_at = 2 if len(words) == 5 else 0 if len(words) == 2 or is_numeral[-1:] == [True] else None
    for at, word in enumerate(words):
        is_name = at == name_at and word not in _KINDS
        yield from [("name", word, number)] if is_name else _plain(word, number)


def _is_signed(word: str) -> bool:
    is_value = NUMERAL.fullmatch(word, 1) or word[1:].lower() in ("inf", "infinity")
    return word[0] in "+-" and bool(is_value)


def _plain(word: str, number: int) -> list[Token]:
    if word in _KINDS:
        return [(_KINDS[word], word, number)]
    if _is_signed(word):
        return [("sign", word[0], number), *_plain(word[1:], number)]
    return [("number" if NUMERAL.fullmatch(word) else "name", word, number)]
