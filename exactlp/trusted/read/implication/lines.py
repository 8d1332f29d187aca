"""A claim's text as numbered statements, without comments, and with their labels set apart."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from exactlp.trusted.errors import InputError, located
from exactlp.trusted.read.implication.relations import DOMAINS, SETS
from exactlp.trusted.read.implication.tokens import SIGNS, Token, plain, tokenize

_WHOLE_COMMENT = re.compile(r"\s*(#|//|%|--\s|\\\s|```|[-=_*—─]{3,}\s*$)")
# x // 2 and x -- y are arithmetic in some languages, so those two must be followed by a word.
_COMMENT = re.compile(r'"[^"]*"|(?P<block>/\*)|(?P<rest>#|(?<!\S)(?://\s*|--\s+)(?=[^\W\d]{3}))')
_LABEL = re.compile(r'(?:"([^"]+)"\s*|([^:<>="≤≥]+)):(?!=)')
_NUMBERING = re.compile(
    r"(?:\(([0-9]+)\)|([0-9]+)[.)]|([a-z]+)\))\s+(?![\s+*/^<>=≤≥])|\(([a-z]+)\)\s+(?=[\w(])"
)
_TAG = re.compile(r"(?<=[\w)\].,])(\s+)\((\w+)\)$")
_ARROW = re.compile(r"=>|⇒")
_UNFINISHED = ("+", "-", "*", "/", "(", "=>", *SIGNS)


class Line(NamedTuple):
    """One that `is_numbered` has a label such as (2), which could also be read as algebra."""

    number: int
    label: str
    tokens: list[Token]
    is_numbered: bool = False


def statements(text: str, file: str | None, known: Container[str]) -> list[Line]:
    """A statement goes on in the next line only where it could not have ended."""
    lines: list[Line] = []
    has_sign = False
    for number, content in _without_comments(text, file, known):
        with located(file, number):
            stripped = plain(content).strip().lstrip("•").strip()
            label, rest = _labelled(stripped)
            tokens = tokenize(rest, known)
        if lines and not label and _continues(lines[-1].tokens, has_sign, tokens, content):
            lines[-1].tokens.extend(tokens)
        elif tokens or label:
            lines.append(Line(number, label, tokens, label.isdigit() and ":" not in stripped))
            has_sign = False
        has_sign = has_sign or any(token.kind in SIGNS for token in tokens)
    return [line for line in lines if line.tokens]


def _continues(before: list[Token], has_sign: bool, tokens: list[Token], content: str) -> bool:
    first = tokens[0].kind if tokens else ""
    if not before or (before[-1].kind in _UNFINISHED and first != "=>"):
        return True
    if first in SIGNS:
        return True
    is_declaration = before[0].text.lower() in DOMAINS
    is_sum = first == "+" or (first == "-" and content[0].isspace())
    return is_sum and not has_sign and not is_declaration


def _without_comments(
    text: str, file: str | None, known: Container[str]
) -> Iterator[tuple[int, str]]:
    opened = 0
    for number, line in enumerate(text.split("\n"), 1):
        if not opened and _WHOLE_COMMENT.match(line):
            continue
        kept, start, position = [], 0, 0
        while True:
            if opened:
                if (end := line.find("*/", position)) < 0:
                    break
                opened, start, position = 0, end + 2, end + 2
            if (mark := _COMMENT.search(line, position)) is None:
                kept.append(line[start:])
                break
            position = mark.end()
            if mark["block"] or (mark["rest"] and not _is_in_name(line, mark, known)):
                kept.append(line[start : mark.start()])
                if mark["rest"]:
                    break
                opened = number
        yield number, " ".join(kept)
    if opened:
        raise InputError("this comment is never closed with */", file, opened)


def _is_in_name(line: str, mark: re.Match[str], known: Container[str]) -> bool:
    """A model may have a column such as x#2."""
    return bool(known and re.fullmatch(r"\S#\w", line[max(0, mark.start() - 1) : mark.end() + 1]))


def _labelled(line: str) -> tuple[str, str]:
    """`name: ...`, `(2) ...`, `2. ...` or `...  (2)`. Read as algebra, the 2 would be a factor."""
    if line.endswith((".", "\\")) and not line.endswith(("..", "\\\\")):
        line = line[:-1].rstrip()
    if arrow := _ARROW.match(line):
        return "", f"=> {_after_label(line[arrow.end() :].strip())[1]}"
    return _after_label(line)


def _after_label(line: str) -> tuple[str, str]:
    label = ""
    if match := _LABEL.match(line):
        label, line = (match[1] or match[2]).strip(), line[match.end() :].strip()
        if line in SETS or line.lower() in DOMAINS:
            return "", f"{label if ',' in label else ','.join(label.split())} in {line}"
        if label.lower() in DOMAINS and not re.search("[<>=≤≥]", line):
            return "", f"{label} {line}"
    elif match := _NUMBERING.match(line):
        label, line = match[match.lastindex or 0], line[match.end() :]
    if tag := _TAG.search(line):
        if tag[1] == " ":
            raise InputError(f"({tag[2]}) may be a factor or a label; write * or # before it")
        return label or tag[2], line[: tag.start()]
    return label, line
