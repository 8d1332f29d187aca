"""Split CPLEX LP text into tokens."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt

# Kind, text and line. The kinds are section, label, number, name, sign, relation, close,
# symbol and eof.
Token: TypeAlias = tuple[str, str, int]

_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "≤": "<=", "⩽": "<=", "≦": "<=", "≥": ">=", "⩾": ">=", "≧": ">="}
    | {"∞": "inf", "×": "*", "·": "*", "⋅": "*", "\u200b": " "}
    | {"‐": "-", "‑": "-", "＋": "+", "－": "-", "＜": "<", "＞": ">", "＝": "=", "：": ":"}
)
# A name's other characters are word characters and combining accents, so that a stray symbol
# such as a dash, a superscript or ½ is an error and not part of a new variable.
_LETTER = r"[^\W²³¹¼-¾\u2070-\u207f\u2150-\u215f\u2460-\u24ff]"
_PUNCTUATION = r"""[!"\#$%&()/,.?@`'{}|~\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e]"""
# A subscript may hold others, four deep.
_SUBSCRIPT = r"\[(?:[^\s\[\]^*]|" * 3 + r"\[[^\s\[\]^*]*\]" + r")*\]" * 3
_NAME = rf"(?!\d)(?:{_LETTER}|{_PUNCTUATION})(?:{_LETTER}|{_PUNCTUATION}|;|{_SUBSCRIPT})*"
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<sign>[+]|-(?!>))
    | (?P<number>[0-9]+/[0-9]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
      (?P<stuck>[,.'’/(]|_[0-9])?
    | (?P<name>{_NAME})(?P<label>\s*:)?
    | (?P<relation><=|=<|>=|=>|==|[<>=])
    | (?P<close>\])
    | (?P<symbol>->|\S)
    )""",
    re.VERBOSE,
)
_LEADING_LABEL = re.compile(r"\s*([^\s:<>=]+|[^\s:]+(?=:(?!\S)))\s*:")
_SECTION = re.compile(
    r"""\s*(?:
      (?P<min>min(?:imi[sz]e|imum)?) | (?P<max>max(?:imi[sz]e|imum)?)
    | (?P<rows>subject\s+to(?:\s*:)?|such\s+that|s\.t\.?|st\.?)
    | (?P<bounds>bounds?) | (?P<generals>generals?|gen|integers?)
    | (?P<binaries>binary|binaries|bin)
    | (?P<semi>semi-continuous|semis?(?!\s+integer))
    | (?P<unsupported>sos[12]?|(?:lazy|general)\s+constraints|(?:user|model)\s+cuts|pwlobj
      |delayed\s+rows|partial\s+integers?|semi[\s-]integers?)
    | (?P<end>end)
    )(?=\s|$)(?!\s*:)(?!\s+constraints\s*$)""",
    re.VERBOSE | re.IGNORECASE,
)
_USED_AS_NAME = re.compile(r"\s*(?:[<>=]|free\s*$)", re.IGNORECASE)
# A closing `*\` on a later line could not be anything else, so these cannot be misread.
_BLOCK_COMMENT = re.compile(r"\\\*[^\\]*\n[^\\\n]*\*\\")

_INFINITY = ("inf", "infinity")
BRACKETS = "the quadratic part of the objective"
NO_BRACKETS = "brackets are not multiplied out in the LP format"
LIST_OF_NAMES = "lists variables; state each by itself, with no commas"
_SQUARE = "a square must stand in brackets in the objective, as in [ 2 x ^ 2 ] / 2"
_SYMBOLS = {
    "[": "quadratic constraints are not supported; only the objective may hold [ ... ]",
    "^": _SQUARE,
    "²": _SQUARE,
    "->": "indicator constraints are not supported",
    ";": "the CPLEX LP format has no semicolons; lp_solve's LP format is another language "
    "(convert it with lp_solve -parse -wfmps)",
}


class Tokens:
    """`kind`, `text` and `line` are the token ahead, and `last_` marks the one taken."""

    def __init__(self, text: str, split: Callable[[str], Iterator[Token]] | None = None) -> None:
        self._rest = (split or _tokenize)(text)
        self.kind, self.text, self.line = "", "", 1
        self.last_text, self.last_line = "", 1

    def take(self) -> str:
        text = self.last_text = self.text
        self.last_line = self.line
        if self.kind != "eof":
            self.kind, self.text, self.line = next(self._rest)
        return text

    def at(self, symbol: str) -> bool:
        return self.kind == "symbol" and self.text == symbol

    def at_infinity(self) -> bool:
        return self.kind == "name" and self.text.lower() in _INFINITY

    def take_signs(self) -> bool:
        """Whether they amount to a minus."""
        negated = False
        while self.kind == "sign":
            negated ^= self.take() == "-"
        return negated

    def unexpected(self, wanted: str, place: str) -> InputError:
        if self.kind == "eof":
            return InputError(f"the file ends inside {place}, before {wanted}", line=self.line)
        if self.kind == "symbol" and self.text in _SYMBOLS and place != BRACKETS:
            return InputError(_SYMBOLS[self.text], line=self.line)
        if self.kind == "label" and self.line == self.last_line:
            return InputError(f"{place} ends before {wanted}; a row's name holds no blank")
        if self.kind in ("section", "label"):
            return InputError(f"{place} ends before {wanted}")
        return InputError(
            f"expected {wanted} in {place}, but found {excerpt(self.text)}", line=self.line
        )


def why_no_sign(tokens: Tokens) -> str:
    """Two terms stand side by side. Say what the writer most likely meant."""
    before = tokens.last_text
    cause = f"there is no + or - between two terms, before {excerpt(tokens.text)}"
    if any(word.startswith(("#", "//", "%")) for word in (before, tokens.text)):
        return f"{cause}; a remark starts with a backslash"
    if before.lower() in ("int", "integer", "bin", "binary"):
        return f"{cause}; list integer variables under Generals or Binaries"
    if "free" in (before.lower(), tokens.text.lower()):
        return f"{cause}; write x free under Bounds"
    return cause


def plain_signs(text: str) -> str:
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def _tokenize(text: str) -> Iterator[Token]:
    text = _BLOCK_COMMENT.sub(lambda block: "\n" * block[0].count("\n") + "\\", text)
    text = plain_signs(text)
    section, kind, number = "", "", 1
    for number, whole in enumerate(text.removesuffix("\n").split("\n"), 1):
        line, start = whole.partition("\\")[0].rstrip(), 0
        expects_term = kind in ("sign", "symbol")
        if not expects_term and (header := section_header(line, section)):
            section, start, kind = header.lastgroup or "", header.end(), "section"
            yield section_token(header, number)
        elif not expects_term and (label := _LEADING_LABEL.match(line)):
            start, kind = label.end(), "label"
            yield kind, label[1], number
        for match in _TOKEN.finditer(line, start):
            kind = match.lastgroup or ""
            if kind == "stuck":
                raise InputError(_why_stuck(line[match.start("number") :].split()[0]), line=number)
            yield kind, match["name" if kind == "label" else kind], number
    yield "eof", "", number


def section_token(header: re.Match[str], line: int) -> Token:
    section = header.lastgroup or ""
    return "section", header[0].strip() if section == "unsupported" else section, line


def section_header(line: str, section: str) -> re.Match[str] | None:
    """The keyword that starts this line, unless the word is plainly a variable here."""
    match = _SECTION.match(line)
    if match is None or _USED_AS_NAME.match(line, match.end()):
        return None
    found = match.lastgroup
    if found in ("min", "max"):
        return None if section else match
    if found == "rows":
        return match if section in ("", "min", "max") else None
    is_term = line[match.end() :].lstrip().startswith(("+", "-"))
    return None if is_term and found != "bounds" else match


def _why_stuck(word: str) -> str:
    if "(" in word:
        return f"{NO_BRACKETS}: {excerpt(word)}"
    if word.endswith(","):
        return f"a comma follows {excerpt(word[:-1])}; put each row or bound on a line of its own"
    hint = ": write a decimal point, and no commas" if "," in word else ""
    return f"{excerpt(word)} is not a number{hint}"
