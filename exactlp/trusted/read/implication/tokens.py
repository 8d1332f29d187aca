"""One line of a claim as tokens, whether it was typed, or pasted from a paper or from LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container
from typing import NamedTuple

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt

SIGNS = ("<", "<=", "=", ">=", ">")
CLOSERS = {"(": ")", "[": "]", "{": "}"}

# Each symbol and reserved word, then its other spellings. Words are matched in any case.
_SPELLINGS = {
    "<=": r"=< ≤ ≦ ⩽ \le \leq \leqq \leqslant",
    ">=": r"≥ ≧ ⩾ \ge \geq \geqq \geqslant",
    "<": r"\lt",
    ">": r"\gt",
    "=": "==",
    "+": "",
    "-": "− – — ‐ ‒",
    "*": r"× · ⋅ ∗ ∙ \cdot \times",
    "/": r"÷ ∕ ⁄ \div",
    "^": "**",
    "=>": r"==> -> --> |- ⇒ ⟹ → ⟶ ⊢ ∴ \implies \Rightarrow \vdash then therefore implies prove",
    "and": r"; & && /\ ∧ \land \wedge \\",
    "assume": "suppose given let if",
    "in": r"∈ \in",
    "false": r"⊥ \bot",
    r"\frac": r"\dfrac \tfrac",
    "": r"$ ` \left \right \quad \qquad \, \; \! \( \) \[ \]",
    **dict.fromkeys("()[]{},", ""),
}
_SYMBOLS = {other: key for key, others in _SPELLINGS.items() for other in (key, *others.split())}
_REFUSALS = {
    r"!= <> ≠ /= \ne \neq": "is not supported; to prove x != y, assume x = y and prove false",
    r"or || \/ ∨ \lor \vee not ¬ ! <=> ⇔": "is not supported: every line is a plain relation",
    r"| \lvert \vert": "is not linear; write |x| <= 1 as -1 <= x <= 1",
    r"√ \sqrt % // mod ⌊ ⌈": "is not linear",
    r"∞ inf infinity oo nan \infty": "is not a number; to have no bound, leave it out",
    r"... \dots \ldots \cdots \sum ∑": "cannot be expanded; write out every term",
    "<< >> ≈ ~ ±": "has no exact meaning",
}
_REFUSED = {symbol: why for symbols, why in _REFUSALS.items() for symbol in symbols.split()}
_OPERATORS = [key for key in (*_SYMBOLS, *_REFUSED) if key and not key.lstrip("\\").isalpha()]

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]+)"'
    r"|(?P<number>(?:[0-9]+(?:_[0-9]{3})*(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    r"|(?P<name>\\?[^\W\d](?:_\{[\w, +-]+\}|[\w\u0300-\u0333]|\.(?=\w)|\[[\w, ]+\]|')*)"
    rf"|[<>] =|{'|'.join(map(re.escape, sorted(_OPERATORS, key=len, reverse=True)))}|\S"
)
_COMMAND = re.compile(r"\\[A-Za-z]+")
# How a model may name a column, such as flow(a,b) or x#2.
_MODEL_NAME = re.compile(r"[^\s\d+*/<>=,;()\[\]-][^\s+*/<>=,;()\[\]-]*(\([^()]*\)|\[[^][]*\])*")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ"
_UNUSUAL = re.compile(rf'"[^"]*"|[{_SUPERSCRIPTS}]+|[^\x00-\x7f]')
_NUMBER_SETS = re.compile(r"\\math(?:bb|bf)\s*\{?([A-Z])\}?")
_ALIGNMENT = re.compile(
    r"&(?=\s*(?:[<>=≤≥]|\\[lg][et]))|(?<=[<>=≤≥])\s*&|\\(?:begin|end)\{\w+\*?\}"
)


class Token(NamedTuple):
    """`kind` is "number", "name", or the usual spelling of a symbol or a reserved word."""

    kind: str
    text: str


def plain(text: str) -> str:
    """Subscripts, italics and wide forms become ordinary characters. A power stays a power."""
    if "\\" in text or "&" in text:
        text = _ALIGNMENT.sub(" ", _NUMBER_SETS.sub(r" \1", text))
    return _UNUSUAL.sub(_plain_form, unicodedata.normalize("NFC", text))


def _plain_form(match: re.Match[str]) -> str:
    text = match[0]
    if text.startswith('"'):
        return text
    if unicodedata.category(text[0]) == "Cf":  # invisible
        return ""
    usual = {"′": "'", "’": "'"}.get(text) or unicodedata.normalize("NFKC", text)
    if text[0] in _SUPERSCRIPTS:
        return f"^({usual})"
    if unicodedata.decomposition(text).startswith("<fraction>"):
        return f" {usual} "
    return usual


def tokenize(line: str, known: Container[str] = ()) -> list[Token]:
    """`known` names are a model's, and are recognised even if they look like something else."""
    if re.search(r"\s--\s+[^\W\d]", line):
        raise InputError("-- may be two minus signs or a comment; write + or #")
    tokens: list[Token] = []
    position = 0
    while match := _TOKEN.search(line, position):
        whole = _MODEL_NAME.match(line, match.start()) if known else None
        command = _COMMAND.match(line, match.start())
        if whole and whole[0] in known and whole.end() >= match.end():
            token, match = Token("name", whole[0]), whole
        elif command and (command[0] in _SYMBOLS or command[0] in _REFUSED):
            token, match = _symbol(command[0]), command
        else:
            token = _token(match)
        position = match.end()
        if token.kind == "number":
            _require_whole_number(line, match, tokens)
        if token.kind:
            tokens.append(token)
    return tokens


def _token(match: re.Match[str]) -> Token:
    text = match[0]
    if match["quoted"]:
        return Token("name", match["quoted"])
    if match["number"]:
        return Token("number", text.replace("_", "").replace("−", "-"))
    if match["name"] and text.lower() not in _SYMBOLS and text.lower() not in _REFUSED:
        return Token("name", re.sub(r"^\\|[{} ]", "", text))
    return _symbol(text.lower().replace(" ", ""))


def _symbol(text: str) -> Token:
    if text in _REFUSED:
        raise InputError(f"{text} {_REFUSED[text]}")
    if text not in _SYMBOLS:
        shown = text if text.isprintable() else ascii(text)
        raise InputError(f"the character {shown} has no meaning here")
    return Token(_SYMBOLS[text], text)


def _require_whole_number(line: str, number: re.Match[str], before: list[Token]) -> None:
    """Refuse 1,000 and 0,5, which would otherwise be lists, and 0x10, which would be 0."""
    start = line[number.start() : number.end() + 12].split()[0]
    opens_interval = "in" in [token.kind for token in before[-3:-1]]
    if re.match(r",[0-9]", line[number.end() : number.end() + 2]) and not opens_interval:
        raise InputError(
            f"{excerpt(start)} is not a number: write a decimal point and no commas, "
            "or put a space after a comma that separates"
        )
    if re.match(r"0[xX][0-9a-fA-F]{2}", start) or line.startswith("_", number.end()):
        raise InputError(f"{excerpt(start)} is not a decimal number")
