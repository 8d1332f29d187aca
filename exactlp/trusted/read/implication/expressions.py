"""Linear expressions, by recursive descent. Nothing is evaluated but rational arithmetic."""

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

from exactlp.trusted import limits
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO, parse_number
from exactlp.trusted.read.implication.tokens import CLOSERS, Token

# A coefficient by variable. One that has cancelled stays, as 0, so that x*(y - y) is not linear.
Linear: TypeAlias = dict[str, Fraction]
CONSTANT = ""

_END = Token("end", "the end of the line")
_FACTOR_STARTS = ("name", r"\frac", *CLOSERS)
_ORDINARY_BITS = 1000


def is_constant(value: Linear) -> bool:
    return value.keys() <= {CONSTANT}


class Expressions:
    """A cursor over tokens."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.position, self._depth = tokens, 0, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position] if self.position < len(self.tokens) else _END

    def take(self, *kinds: str) -> Token | None:
        if (token := self.next).kind not in kinds:
            return None
        self.position += 1
        return token

    def require(self, what: str, *kinds: str) -> Token:
        if (token := self.take(*kinds)) is None:
            after = f" after {self._since(max(0, self.position - 3))}" if self.position else ""
            raise InputError(f"expected {what}{after}, but found {excerpt(self.next.text)}")
        return token

    def sum(self) -> Linear:
        total = self._product()
        while self.next.kind in ("+", "-"):
            for name, value in self._product().items():
                total[name] = _bounded(total[name] + value) if name in total else value
        return total

    def _product(self) -> Linear:
        """From left to right. So 1/2x is x/2, which is also its only linear reading."""
        start = self.position
        value, follows_division = self._signed(), False
        while (operator := self.take("*", "/")) or self.next.kind in _FACTOR_STARTS:
            is_call = not operator and self.tokens[self.position - 1].kind == "name"
            if is_call and self.next.kind in CLOSERS:
                name = excerpt(self.tokens[self.position - 1].text)
                raise InputError(
                    f"{name}{self.next.text}...{CLOSERS[self.next.kind]} is not linear; write * to "
                    'multiply by a number, or quote a name that has brackets, as in "f(x)"'
                )
            factor = self._signed()
            if operator and operator.kind == "/":
                value, follows_division = self._quotient(value, factor, start), True
                continue
            if follows_division and not operator and is_constant(factor):
                raise InputError(f"{self._since(start)} has two readings; add brackets or *")
            if is_constant(value):
                value, factor = factor, value
            value = _scaled(value, self._constant(factor, start))
        if self.next.kind == "number":
            raise InputError(f"an operator is missing before {excerpt(self.next.text)}")
        return value

    def _quotient(self, top: Linear, bottom: Linear, start: int) -> Linear:
        if not (divisor := self._constant(bottom, start)):
            raise InputError(f"{self._since(start)} divides by zero")
        return _scaled(top, 1 / divisor)

    def _signed(self) -> Linear:
        is_negative = False
        while sign := self.take("+", "-"):
            is_negative ^= sign.kind == "-"
        limits.NESTING.require(self._depth, "the nesting of the expression")
        self._depth += 1
        value = self._power()
        self._depth -= 1
        return {name: -a for name, a in value.items()} if is_negative else value

    def _power(self) -> Linear:
        start = self.position
        base = self._atom()
        if not self.take("^"):
            return base
        exponent = self._constant(self._signed(), start)
        if exponent == 1:
            return base
        number = self._constant(base, start)
        if exponent.denominator != 1 or (not number and exponent <= 0):
            raise InputError(
                f"{self._since(start)} needs a whole exponent, and a base other than 0"
            )
        limits.EXPONENT.require(abs(exponent.numerator), f"the exponent of {self._since(start)}")
        _bounded(number, abs(exponent.numerator))
        return {CONSTANT: number**exponent.numerator}

    def _atom(self) -> Linear:
        start = self.position
        token = self.require("a number or a variable", "number", *_FACTOR_STARTS)
        if token.kind == "number":
            return {CONSTANT: parse_number(token.text)}
        if token.kind == "name":
            return {token.text: ONE}
        if token.kind in CLOSERS:
            return self._until(CLOSERS[token.kind])
        self.require("{", "{")
        top = self._until("}")
        self.require("{", "{")
        return self._quotient(top, self._until("}"), start)

    def _until(self, closer: str) -> Linear:
        value = self.sum()
        self.require(closer, closer)
        return value

    def _constant(self, value: Linear, start: int) -> Fraction:
        if not is_constant(value):
            raise InputError(f"{self._since(start)} is not linear")
        return value.get(CONSTANT, ZERO)

    def _since(self, start: int) -> str:
        """The tokens up to the cursor, for a message."""
        text, was_word = "", False
        for kind, spelling in self.tokens[start : min(self.position, start + 60)]:
            text += f" {spelling}" if was_word and kind == "name" else spelling
            was_word = kind == "name"
        return excerpt(text.lstrip("+"))


def _scaled(value: Linear, factor: Fraction) -> Linear:
    return {name: _bounded(a * factor) for name, a in value.items()}


def _bounded(number: Fraction, power: int = 1) -> Fraction:
    """A few characters can state a number that would fill the memory."""
    bits = power * max(number.numerator.bit_length(), number.denominator.bit_length())
    if bits > _ORDINARY_BITS:
        limits.DIGITS.require(bits * 3 // 10, "a computed number")
    return number
