"""Pyomo's expression trees as polynomials.

Pyomo's own linear representation adds and multiplies in floats, so that 0.1*y + 0.2*y is not 0.3*y.
Here the trees are evaluated in rationals.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import gmpy2
import pyomo.environ as pyo
from pyomo.core import expr
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor

from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial, constant_of, degree, power, product, scaled, total
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO, infinite_sign

# Python's own operation is exact for these.
_EXACT_NODES = (expr.AbsExpression, expr.RelationalExpression)
_EXTREMES = (expr.numeric_expr.MaxExpression, expr.numeric_expr.MinExpression)
_ROUNDINGS: dict[str, Callable[[Fraction], int]] = {"ceil": math.ceil, "floor": math.floor}
# The one argument at which each of these has a rational value, and that value.
_RATIONAL_POINTS = {
    **dict.fromkeys(("sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh"), (0, 0)),
    **dict.fromkeys(("exp", "cos", "cosh"), (0, 1)),
    **dict.fromkeys(("log", "acos", "acosh"), (1, 0)),
}


class Evaluator:
    """In its polynomials, k stands for `variables[k]`.

    A fixed variable stays a variable where it enters linearly, and elsewhere becomes its value.
    """

    def __init__(self, assembler: ProblemAssembler) -> None:
        self._assembler = assembler
        self._positions: dict[int, int] = {}
        self.variables: list[Any] = []

    def polynomial(self, expression: Any) -> Polynomial:
        is_inner, leaf = self._visit(None, expression, 0)
        if is_inner:
            visitor = StreamBasedExpressionVisitor(beforeChild=self._visit, exitNode=self._combine)
            leaf = visitor.walk_expression(expression)
        return leaf

    def without_fixed(self, polynomial: Polynomial) -> Polynomial:
        """Fixed variables become their values. They appear only in linear terms."""
        return total(
            {(): weight * self.value(self.variables[key[0]])}
            if len(key) == 1 and self.variables[key[0]].fixed
            else {key: weight}
            for key, weight in polynomial.items()
        )

    def value(self, leaf: Any) -> Fraction:
        if (value := pyo.value(leaf, exception=False)) is None:
            raise InputError(f"{excerpt(str(leaf))} has no value")
        return self._assembler.number(value)

    def bound(self, bound: Any) -> Any:
        """A fraction, an infinite float, or None."""
        if bound is None:
            return None
        if isinstance(bound, _EXTREMES):  # Pyomo joins a variable's bound and its domain's so
            return bound._apply_operation([self.bound(part) for part in bound.args])
        if infinite_sign(estimate := pyo.value(bound, exception=False)):
            return estimate
        if (value := constant_of(self.without_fixed(self.polynomial(bound)))) is None:
            raise InputError("a side of a ranged constraint holds a variable")
        return value

    def _visit(self, _parent: Any, node: Any, _position: int) -> tuple[bool, Polynomial]:
        """Whether to descend into a node, and if not, its value."""
        if not hasattr(node, "is_expression_type"):
            return False, {(): self._assembler.number(node)}
        if isinstance(node, expr.Expr_ifExpression):  # the other branch may have no value
            test, *branches = node.args
            if (holds := constant_of(self.without_fixed(self.polynomial(test)))) is not None:
                return False, self.polynomial(branches[0 if holds else 1])
        if node.is_expression_type():
            return True, {}
        if not node.is_variable_type():
            return False, {(): self.value(node)}
        if id(node) not in self._positions:
            self._positions[id(node)] = len(self.variables)
            self.variables.append(node)
        return False, {(self._positions[id(node)],): ONE}

    def _combine(self, node: Any, parts: list[Polynomial]) -> Polynomial:
        if isinstance(node, expr.SumExpression):
            return total(parts)
        if isinstance(node, expr.NegationExpression):
            return scaled(parts[0], -ONE)
        if node.is_named_expression_type():
            return parts[0]
        if isinstance(node, expr.DivisionExpression):
            return product(parts[0], power(self.without_fixed(parts[1]), -ONE))
        if isinstance(node, expr.ProductExpression):
            return product(*(map(self.without_fixed, parts) if all(map(degree, parts)) else parts))
        parts = list(map(self.without_fixed, parts))
        values = [value for value in map(constant_of, parts) if value is not None]
        if len(values) == len(parts):
            return {(): _constant(node, values)}
        if isinstance(node, expr.PowExpression):
            return power(parts[0], constant_of(parts[1]))
        raise InputError(f"{excerpt(str(node))} is not linear or quadratic")


def _constant(node: Any, values: list[Fraction]) -> Fraction:
    if isinstance(node, _EXACT_NODES + _EXTREMES):
        return Fraction(node._apply_operation(values))
    name, exact = node.getname(), None
    if isinstance(node, expr.PowExpression):
        exact = _rational_power(*values)
    elif isinstance(node, expr.UnaryFunctionExpression):
        exact = _rational_function(name, values[0])
    if exact is None:
        raise InputError(
            f"{excerpt(str(node))} has no exact rational value; "
            "to use the nearest double, put pyomo.environ.value(...) around it"
        )
    return exact


def _rational_function(name: str, argument: Fraction) -> Fraction | None:
    if name in _ROUNDINGS:
        return Fraction(_ROUNDINGS[name](argument))
    if name == "sqrt":
        return _rational_power(argument, ONE / 2)
    if name == "log10" and argument > 0:
        exponent = round(math.log10(argument.numerator) - math.log10(argument.denominator))
        return Fraction(exponent) if Fraction(10) ** exponent == argument else None
    point, value = _RATIONAL_POINTS.get(name, (None, 0))
    return Fraction(value) if argument == point else None


def _rational_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    order = exponent.denominator
    if order > 1 and base not in (ZERO, ONE):
        parts = base.numerator, base.denominator
        if base < 0 or order > max(parts).bit_length():
            return None
        roots = [gmpy2.iroot(part, order) for part in parts]
        if not all(is_exact for _, is_exact in roots):
            return None
        base = Fraction(*(int(root) for root, _ in roots))
    return constant_of(power({(): base}, Fraction(exponent.numerator)))
