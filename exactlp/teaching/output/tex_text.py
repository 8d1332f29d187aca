"""Any text as ASCII that pdflatex sets as text, with the fonts of the smallest TeX installation."""

from __future__ import annotations

import re
import unicodedata

from exactlp.teaching.document import LOWERED, RAISED

SIGNS = {
    "≥": r"\ge ",
    "≤": r"\le ",
    "≈": r"\approx ",
    "≠": r"\ne ",
    "×": r"\times ",
    "·": r"\cdot ",
    "⋯": r"\cdots ",
    "…": r"\ldots ",
    "∞": r"\infty ",
    "−": "-",
    "′": "'",
    "ε": r"\varepsilon ",
}
_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip("αβγδζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True))
_ABOVE = RAISED | dict(zip("⁰³⁴⁵⁶⁷⁸⁹", "03456789", strict=True))
IN_MATH = (
    SIGNS
    | {c: f"^{{{plain}}}" for c, plain in _ABOVE.items()}
    | {c: f"_{{{plain}}}" for c, plain in LOWERED.items()}
    | {c: f"\\{word} " for c, word in GREEK.items()}
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LETTERS = dict(zip("ßæÆœŒøØłŁ", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L"], strict=True))
_HARMLESS = re.compile(r"[A-Za-z0-9 .,:;()/=+']")


def escaped(given: str) -> str:
    """A character that these fonts lack is shown by its code point."""
    return "".join(map(_character, given))


def _character(c: str) -> str:
    if _HARMLESS.match(c):
        return c
    if c in "-[]*!?":  # braces stop ligatures, and a \\ before it from taking an argument
        return f"{{{c}}}{{}}"
    if c in "_%&#":
        return f"\\{c}"
    if " " < c <= "~":  # only the typewriter font has all of ASCII
        return f"{{\\normalfont\\ttfamily\\char{ord(c)}}}"
    if c in IN_MATH:
        return f"${{}}{IN_MATH[c]}$" if IN_MATH[c][0] in "^_" else f"${{{IN_MATH[c]}}}$"
    if c in _LETTERS:
        return f"{{\\{_LETTERS[c]}}}"
    base, *accents = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"{{[U+{ord(c):04X}]}}"
