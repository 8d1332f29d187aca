"""Formulas as MathML, which browsers typeset without a script or a font from elsewhere."""

from __future__ import annotations

from html import escape

from exactlp.report.numbers import Numeral
from exactlp.teaching.document import LOWERED, RAISED, Array, Atom, Math, Name, Symbol
from exactlp.teaching.output import text

# Browsers break no line inside a formula, so one of more characters than this is split.
_UNBROKEN = 26
_GAP = '<mspace width="0.2em"></mspace>'


def render(formula: Math) -> str:
    is_long = len(text.math(formula)) > _UNBROKEN
    pieces: list[list[str]] = [[]]
    for atom, spacing in formula.spaced():
        elements = pieces[-1]
        if isinstance(atom, Symbol) and atom.is_script:
            tag, letters = ("msup", RAISED) if atom.text[0] in RAISED else ("msub", LOWERED)
            script = "".join(letters[c] for c in atom.text)
            kind = "mn" if script.isdigit() else 'mi mathvariant="normal"'
            elements[-1] = f"<{tag}>{elements[-1]}<{kind}>{script}</{kind[:2]}></{tag}>"
        elif isinstance(atom, Symbol) and not atom.is_letter:
            if is_long and spacing == "binary" and atom.text not in "×·" and elements:
                pieces.append(elements := [])
            elements.append(_sign(atom.text, spacing == "binary"))
        else:
            elements += [_GAP] * (spacing == "gap") + [_value(atom)]
    return "<wbr>".join(f"<math>{''.join(elements)}</math>" for elements in pieces if elements)


def _sign(sign: str, is_binary: bool = False) -> str:
    space = "0.25em" if is_binary else "0"
    shown = escape(sign.replace("-", "−"))
    return f'<mo lspace="{space}" rspace="{space}" stretchy="false">{shown}</mo>'


def _value(atom: Atom) -> str:
    if isinstance(atom, Name) and atom.parts[1]:
        return f"<msub>{_value(Name(atom.parts[0]))}<mn>{atom.parts[1]}</mn></msub>"
    if isinstance(atom, Name | Symbol):
        # Upright letters in an italic font: few fonts have the mathematical italic alphabet.
        return f'<mi mathvariant="normal">{escape(text.printable(atom.text))}</mi>'
    if isinstance(atom, Array):
        rows = ("".join(f"<mtd>{_numeral(entry)}</mtd>" for entry in row) for row in atom.rows)
        return f"<mtable>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable>"
    return _numeral(atom)


def _numeral(number: Numeral) -> str:
    body = f"<mn>{number.digits}</mn>"
    if number.denominator:
        body = f"<mfrac>{body}<mn>{number.denominator}</mn></mfrac>"
    if number.exponent:
        power = f"<msup><mn>10</mn><mn>{number.exponent}</mn></msup>".replace("-", "−")
        body = power if number.digits == "1" else body + _sign("·") + power
    marks = _sign("≈") * number.is_rounded + _sign("-") * number.is_negative
    return f"<mrow>{marks}{body}</mrow>" if marks or number.exponent else body
