"""Expressions of sympy, or of symengine, which optlang prefers where it is installed."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.polynomial import Polynomial, constant_of, power, product, total
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE


def polynomial(
    expression: Any, columns: Mapping[Any, int], assembler: ProblemAssembler, place: str
) -> Polynomial:
    """`columns` gives the position of each symbol, and `place` is for messages."""

    def expand(node: Any) -> Polynomial:
        if node.is_Number:
            return {(): assembler.number(node)}
        if node.is_Add:
            return total(map(expand, node.args))
        if node.is_Mul:
            return reduce(product, map(expand, node.args))
        if node in columns:
            return {(columns[node],): ONE}
        if node.is_Pow:
            base, exponent = map(expand, node.args)
            return power(base, constant_of(exponent))
        raise InputError(f"{excerpt(str(node))} is neither a variable nor a rational number")

    with naming(place):
        return expand(expression)
