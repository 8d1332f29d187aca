"""The sums of terms in an LP file, and the brackets of a quadratic objective."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Entry
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.read.conventions import Extended, Notes, Numbers, plus
from exactlp.trusted.read.lp.columns import Columns, shared_name
from exactlp.trusted.read.lp.tokens import BRACKETS, LIST_OF_NAMES, Tokens, why_no_sign


@dataclass
class Sum:
    terms: dict[int, Fraction] = field(default_factory=dict)
    constant: Extended = ZERO
    is_empty: bool = True

    def add(self, column: int, value: Fraction) -> None:
        self.terms[column] = self.terms[column] + value if column in self.terms else value


class Algebra:
    """`quadratic` gathers the entries of Q."""

    def __init__(self, tokens: Tokens, notes: Notes, numbers: Numbers, writer: str = "") -> None:
        self._writer = writer
        self._tokens, self._notes, self._numbers = tokens, notes, numbers
        self.columns = Columns()
        self.quadratic: list[Entry] = []

    def take_column(self) -> int:
        tokens = self._tokens
        name = tokens.take()
        is_listed = tokens.kind == "name" and name.endswith(",") and tokens.line == tokens.last_line
        if is_listed and not self._writer:
            raise InputError(f"{excerpt(f'{name} {tokens.text}')} {LIST_OF_NAMES}")
        return self.columns.index(name, tokens.last_line)

    def read_sum(self, place: str, is_objective: bool = False, ends_with_line: bool = False) -> Sum:
        tokens = self._tokens
        total = Sum()
        while tokens.kind in ("sign", "number", "name") or (is_objective and tokens.at("[")):
            if not total.is_empty:
                if ends_with_line and tokens.line != tokens.last_line:
                    break
                if tokens.kind != "sign":
                    raise InputError(why_no_sign(tokens), line=tokens.line)
            self._add_term(total, place, is_objective, ends_with_line)
            total.is_empty = False
        if total.terms and isinstance(total.constant, float):
            raise InputError(f"{place} adds infinity to its terms; no variable may be named inf")
        return total

    def _add_term(self, total: Sum, place: str, is_objective: bool, ends_with_line: bool) -> None:
        tokens = self._tokens
        negated, value = tokens.take_signs(), ONE
        if is_objective and tokens.at("["):
            self._read_brackets(negated)
            return
        if tokens.kind == "number" or tokens.at_infinity():
            token = tokens.take()
            continues = not ends_with_line or tokens.line == tokens.last_line
            if continues and tokens.text == "*":
                tokens.take()
            elif not (continues and tokens.kind == "name"):
                if is_objective and token[0].isalpha():
                    raise InputError(f"the objective holds {token}, which no variable may be named")
                constant = (
                    self._numbers[token]
                    if is_objective
                    else self._numbers.limit(token, tokens.last_line)
                )
                total.constant = plus(total.constant, -constant if negated else constant)
                return
            # With its sign in the token, a negative number is parsed once and then shared.
            value = self._numbers["-" + token if negated else token]
        elif negated:
            value = self._numbers["-1"]
        if tokens.at_infinity():
            raise InputError(f"{place} has {tokens.text} for a variable, but that means infinity")
        if tokens.kind != "name":
            raise tokens.unexpected("a term", place)
        column = self.take_column()
        if self._writer in ("Gurobi", "OR-Tools", "DOcplex") and column in total.terms:
            raise shared_name(tokens.last_text, place, self._writer)
        total.add(column, value)
        if tokens.at("*"):
            raise InputError(
                "a product of variables must stand in brackets in the objective, "
                "as in [ 2 x * y ] / 2"
            )

    def _read_brackets(self, negated: bool) -> None:
        """[ 2 x ^ 2 + 2 x * y ] / 2 is x² + xy."""
        tokens = self._tokens
        tokens.take()
        products: list[Entry] = []
        while tokens.kind != "close":
            if products and tokens.kind != "sign":
                raise tokens.unexpected("+, - or ]", BRACKETS)
            products.append(self._read_product())
        tokens.take()
        factor = (-1 if negated else 1) / self._read_divisor()
        for i, j, value in products:
            self.quadratic += [(i, j, value * factor), (j, i, value * factor)]

    def _read_product(self) -> Entry:
        tokens = self._tokens
        sign, value = -1 if tokens.take_signs() else 1, ONE
        if tokens.kind == "number":
            value = self._numbers[tokens.take()]
            if tokens.at("*"):
                tokens.take()
        first = second = self._read_factor()
        if tokens.at("*"):
            tokens.take()
            second = self._read_factor()
        elif tokens.at("^"):
            tokens.take()
            if tokens.kind != "number" or self._numbers[tokens.text] != 2:
                raise tokens.unexpected("the power 2", BRACKETS)
            tokens.take()
        else:
            raise tokens.unexpected("^ 2, or * and a second variable,", BRACKETS)
        if tokens.at("*") or tokens.at("^"):
            raise InputError("a term of degree 3 or more is not supported", line=tokens.line)
        return first, second, sign * value

    def _read_factor(self) -> int:
        tokens = self._tokens
        if tokens.kind != "name" or tokens.at_infinity():
            raise tokens.unexpected("a variable", BRACKETS)
        return self.take_column()

    def _read_divisor(self) -> Fraction:
        tokens = self._tokens
        if tokens.kind != "name" or not tokens.text.startswith("/"):  # a name may start with /
            message = "no / 2 follows the brackets, so they are not halved, though CPLEX would"
            self._notes.add("brackets", message, tokens.last_line)
            return ONE
        token = tokens.take()[1:]
        if not token and tokens.kind != "number":
            raise tokens.unexpected("the 2 of ] / 2", "the objective")
        if not (divisor := self._numbers[token or tokens.take()]):
            raise InputError("the brackets are divided by 0")
        return divisor
