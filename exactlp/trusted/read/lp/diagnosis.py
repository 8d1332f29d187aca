"""What the grammar cannot see: a name that was read as algebra, and an error's real cause."""

from __future__ import annotations

import re
from collections.abc import Iterator

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.read.lp.tokens import plain_signs
from exactlp.trusted.read.lp.words import NUMERAL, SPACING_WRITERS

# A sign with no blank before it, which is not that of an exponent.
_JOINING_SIGN = re.compile(r"[-+](?<=[^\s:<>=][-+])(?<![0-9.][eE][-+])[^\s]")
_SPACED_SIGN = re.compile(r"[^\s:<>=]\s+[-+] ")
_SUBSCRIPT = re.compile(r"\[[^\s\[\]]*\]")
_JOINED = re.compile(r"[^\W\d][^-+<>=*^]*(?:[-+][^-+<>=*^]+)+")
_HOLDS_OPERATOR = re.compile(r"[^\W\d][^-+<>=]*(?:->|[-+<>]+)[\w(\[][^=]*")
_JOINED_RELATION = re.compile(r"[^\s<>=][<>]?=|=[^\s<>=]")
_INDICATOR = re.compile(r"=\s*[01]\s*<?->")
_OBJECTIVES = re.compile(r"\bmulti-?objectives?\b|:\s*Priority=\S+ +Weight=", re.IGNORECASE)
_SOS = re.compile(r"\bS[12]\s*::", re.IGNORECASE)
_BLANK_IN_BRACKETS = re.compile(
    r"(?<!\S)[^\W\d]\w{0,255}\[[^\[\]^*<>=]{0,255} [^\[\]^*<>=]{0,255}\]"
)


def joined_name(text: str) -> tuple[str, int] | None:
    """A word such as `route-1`, and its line, if its sign may be part of a name.

    A person leaves out the blanks round all signs or none. A program that writes names as they
    come puts them round every operator.
    """
    text = plain_signs(text)
    if not _JOINING_SIGN.search(text):
        return None
    lines = [line.partition("\\")[0] for line in text.split("\n")]
    is_spaced = _SPACED_SIGN.search("\n".join(lines)) is not None
    for number, line in enumerate(lines, 1):
        for before, word, after in _words(line) if _JOINING_SIGN.search(line) else ():
            bare = _without_subscripts(word)
            if not _JOINED.fullmatch(bare) or word.lower() == "semi-continuous":
                continue
            first, *rest = re.split("[-+]", bare)
            if NUMERAL.fullmatch(rest[-1]) and after[:1].isalpha():  # a coefficient
                continue
            has_constant = any(map(NUMERAL.fullmatch, rest)) and not before.endswith(
                ("=", "<", ">")
            )
            if (
                is_spaced
                or has_constant
                or NUMERAL.fullmatch(before)
                or "(" in first.rpartition(")")[2]
            ):
                return word, number
    return None


def _without_subscripts(word: str) -> str:
    for _ in range(4):
        word = _SUBSCRIPT.sub("_", word)
    return word


def _words(line: str) -> Iterator[tuple[str, str, str]]:
    """Each word past the row's name, between the one before it and the one after."""
    words = ["", *line.rpartition(":")[2].split(), ""]
    return zip(words, words[1:], words[2:], strict=False)


def real_cause(error: InputError, text: str, number: int, writer: str) -> tuple[str, int]:
    """The cause and the line to blame for an error on line `number`."""
    lines = [line.partition("\\")[0] for line in text.split("\n", number + 1)[: number + 1]]
    for at, line in enumerate(lines, 1):
        if _OBJECTIVES.search(line):
            return "the model has several objectives, which is not supported", at
        if at >= number and "SOS" not in error.cause and _SOS.search(line):
            return "SOS constraints (special ordered sets) are not supported", at
    line = lines[min(number, len(lines)) - 1]
    if _INDICATOR.search(line):
        return "indicator constraints are not supported", number
    if match := _BLANK_IN_BRACKETS.search(line):
        return f"the name {excerpt(match[0])} holds a blank, which the format forbids", number
    if writer == "SCIP" and error.cause.startswith("there is no + or -"):
        return f"{error.cause}; SCIP writes a name that holds a blank as it is", number
    if writer in SPACING_WRITERS and _JOINED_RELATION.search(line):
        return f"{error.cause}; in a file of {writer}'s, every operator has blanks round it", number
    for _, word, _ in _words(line):
        if not writer and _HOLDS_OPERATOR.fullmatch(_without_subscripts(word)):
            doubt = f"if {excerpt(word)} is one name, rename it: a name holds no +, -, < or >"
            return doubt if "->" in word else f"{error.cause}; {doubt}", number
    return error.cause, number
