"""The relations of a `Builder` or of sympy, as the premises and goals of a claim."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactlp.bridges.symbolic import polynomial
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.expression import Relation
from exactlp.model.polynomial import Polynomial, degree, scaled, total
from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import (
    FALSE,
    TRUE,
    Comparison,
    Implication,
    Sign,
    bound_comparisons,
)
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO, Floats

_SIGNS: dict[str, Sign] = {"<": "<", "<=": "<=", "==": "=", ">=": ">=", ">": ">"}
# By an assumption on a sympy symbol, the strongest first, the bound that it states.
_ASSUMED: dict[str, tuple[str, Sign]] = {
    "zero": ("fixed", "="),
    "positive": ("lower", ">"),
    "negative": ("upper", "<"),
    "nonnegative": ("lower", ">="),
    "nonpositive": ("upper", "<="),
}
_NOT_LINEAR = ("even", "odd", "prime", "composite", "irrational", "noninteger", "imaginary")


def is_sympy(value: object) -> bool:
    return any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


class Relations:
    """A variable brings its own bounds and integrality, which `bounds` and `integers` collect."""

    def __init__(self, floats: Floats) -> None:
        self.integers: set[str] = set()
        self.has_sympy = False
        self._symbols: dict[Any, int] = {}
        self._assembler = ProblemAssembler(floats, keeps_names=True)
        self._bounds: dict[str, list[Comparison]] = {}
        self._owners: dict[ProblemAssembler, set[str]] = {}

    def comparisons(self, given: Any) -> Iterator[Comparison]:
        if isinstance(given, Relation):
            yield from self._of_builder(given)
        elif is_sympy(given):
            self.has_sympy = True
            yield from self._of_sympy(given)
        elif isinstance(given, Iterable) and not isinstance(given, str | bytes):
            for entry in given:
                yield from self.comparisons(entry)
        elif isinstance(given, bool):
            raise InputError(f"Python has made this relation {given}; in sympy, write Eq(a, b)")
        else:
            raise InputError(
                'expected a relation, as text such as "x < y" or from sympy or a Builder, '
                f"not {type(given).__name__}"
            )

    def recorded(self, claim: Implication) -> Implication:
        """The claim, with a record of the floats in these relations that were simplified."""
        count = sum(owner.simplified for owner in (self._assembler, *self._owners))
        if not count or any(change.name == "simplest" for change in claim.changes):
            return claim
        return replace(claim, changes=(*claim.changes, Change("simplest", Fraction(count))))

    def bounds(self, settled: Iterable[str]) -> list[Comparison]:
        """Those of the variables so far, but for the `settled` ones, which a model bounds."""
        bounds, skipped = dict(self._bounds), set(settled)
        for owner, names in self._owners.items():
            if twice := names.intersection(bounds):
                raise InputError(f"two variables are named {excerpt(min(twice))}")
            columns = owner.problem("", "min", {})
            self.integers |= (names - skipped) & columns.integer_columns
            bounds |= {name: [] for name in columns.column_names if name in names}
            for bound in bound_comparisons(columns):
                if (name := next(iter(bound.terms))) in names:
                    bounds[name].append(bound)
        return [bound for name in bounds if name not in skipped for bound in bounds[name]]

    def _of_builder(self, relation: Relation) -> Iterator[Comparison]:
        owner, lower, upper = relation._body._owner, relation._lower, relation._upper
        sides: list[tuple[Sign, Fraction | None]] = [(">=", lower), ("<=", upper)]
        if relation._is_strict:
            sides = [(">", lower), ("<", upper)]
        elif lower == upper:
            sides = [("=", lower)]
        for sign, bound in sides:
            if bound is not None:
                stated = _comparison(relation._body._polynomial, sign, bound, owner)
                self._owners.setdefault(owner, set()).update(stated.terms)
                yield stated

    def _of_sympy(self, relation: Any) -> Iterator[Comparison]:
        import sympy

        if isinstance(relation, sympy.And | sympy.Tuple | sympy.FiniteSet):
            yield from self.comparisons(relation.args)
        elif relation is sympy.true or relation is sympy.false:
            yield TRUE if relation else FALSE
        elif getattr(relation, "rel_op", None) not in _SIGNS:
            raise InputError(f"{excerpt(str(relation))} is not a relation with <, <=, Eq, >= or >")
        else:
            for symbol in sympy.ordered(_unknowns(relation)):
                self._declare(symbol)
            place = excerpt(str(relation))
            # Each side is read by itself, since sympy would subtract Floats in floats.
            left, right = (
                polynomial(side, self._symbols, self._assembler, place) for side in relation.args
            )
            if max(degree(left), degree(right)) > 1:
                raise InputError(f"{place} is not linear")
            body = total([left, scaled(right, -ONE)])
            yield _comparison(body, _SIGNS[relation.rel_op], ZERO, self._assembler)

    def _declare(self, symbol: Any) -> None:
        if symbol in self._symbols:
            return
        name = str(symbol)
        if name in self._bounds:
            raise InputError(f"two different symbols are named {excerpt(name)}")
        assumed = next((word for word in _ASSUMED if getattr(symbol, f"is_{word}")), None)
        for word in (*_NOT_LINEAR, *([] if assumed else ["nonzero"])):
            if getattr(symbol, f"is_{word}", None) and assumed != "zero":
                raise InputError(f"{excerpt(name)} is assumed to be {word}, which is not linear")
        self._symbols[symbol] = self._assembler.column(name, None, None)
        self._bounds[name] = []
        if assumed is not None:
            side, sign = _ASSUMED[assumed]
            self._bounds[name].append(Comparison(f"{name}.{side}", {name: ONE}, sign, ZERO))
        if symbol.is_integer:
            self.integers.add(name)


def _unknowns(node: Any) -> set[Any]:
    if type(node).__name__ in ("Symbol", "Dummy", "Indexed", "MatrixElement"):
        return {node}
    return {unknown for part in node.args for unknown in _unknowns(part)}


def _comparison(
    body: Polynomial, sign: Sign, bound: Fraction, owner: ProblemAssembler
) -> Comparison:
    terms = {owner.column_names[key[0]]: a for key, a in sorted(body.items()) if key}
    return Comparison("", terms, sign, bound - body.get((), ZERO))
