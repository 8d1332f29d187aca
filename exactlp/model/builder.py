"""Build a problem by name, with ordinary algebra."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product
from numbers import Integral
from typing import TYPE_CHECKING, Any

from exactlp.model.assembler import ProblemAssembler
from exactlp.model.expression import Expression, Relation, expression_in
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, Floats, Number
from exactlp.trusted.problem import Problem, Sense

if TYPE_CHECKING:
    from exactlp.model.expression_array import ExpressionArray


def _name_is_optional(row: Callable[..., Any]) -> Callable[..., Any]:
    """Let `row(name, relation)` also be called with the relation first, or alone."""

    @functools.wraps(row)
    def in_either_order(builder: Builder, *given: Any, **named: Any) -> Any:
        if given and not isinstance(given[0], str | None) and "relation" not in named:
            given, named = given[1:], {"relation": given[0], **named}
        if not given:
            named = {"name": None, **named}
        if len(given) < 2:
            named = {"relation": None, **named}
        return row(builder, *given, **named)

    return in_either_order


class Builder:
    """Build a model from named variables, with ordinary algebra.

    Every function that takes a problem also takes the builder itself. `floats` says how Python
    floats are read, as for `read`.
    """

    def __init__(self, name: str = "", *, floats: Floats = "decimal") -> None:
        self._name = _text(name, "the builder's name")
        self._assembler = ProblemAssembler(floats, keeps_names=True)
        self._sense: Sense = "min"
        self._objective = Expression(self._assembler, {})

    def column(
        self,
        name: str,
        lower: Number | None = 0,
        upper: Number | None = None,
        *,
        integer: bool = False,
    ) -> Expression:
        """Add a variable, nonnegative by default. A bound of None is infinite."""
        position = self._assembler.column(_text(name, "a column's name"), lower, upper, integer)
        return Expression(self._assembler, {(position,): ONE})

    def columns(
        self,
        name: str,
        shape: int | tuple[int, ...],
        lower: Any = 0,
        upper: Any = None,
        *,
        integer: bool = False,
    ) -> ExpressionArray:
        """Add a numpy array of variables, named x(0), x(1), ... or x(0,0), x(0,1), ...

        A bound is one value for all, or an array. `A @ xs <= b` is then an array of relations.
        """
        import numpy as np

        from exactlp.model.expression_array import array_of

        sizes = tuple(shape) if isinstance(shape, tuple | list) else (shape,)
        if not sizes or not all(isinstance(size, Integral) and size >= 0 for size in sizes):
            raise InputError(f"the shape must be a count or a tuple of counts, not {shape!r}")
        try:
            bounds = [b if hasattr(b, "dtype") else np.array(b, object) for b in (lower, upper)]
            lows, highs = (np.broadcast_to(bound, sizes) for bound in bounds)
        except ValueError:
            raise InputError(f"a bound must be one value, or an array of shape {sizes}") from None
        stem = _text(name, "the columns' name")
        made = [
            self.column(_indexed(stem, index), lows[index], highs[index], integer=integer)
            for index in product(*map(range, sizes))
        ]
        return array_of(made, sizes)

    @_name_is_optional
    def row(self, name: str | None, relation: Any) -> Any:
        """Add a constraint such as `x + y <= 4`, `x == 2 * y` or `(x - y).between(1, 3)`.

        The name may come second or be left out, as in `row(x <= y)`; rows are then r1, r2, ...
        An array or a list of relations adds the rows name(0), name(1), ... It returns the row's
        name, or a list of the names.
        """
        stem = None if name is None else _text(name, "a row's name")
        listed = list(_relations(relation, ()))
        for _, entry in listed:
            self._require_row(stem or "", entry)
        names = []
        for index, entry in listed:
            names.append(self._free_name() if stem is None else _indexed(stem, index))
            self._assembler.row(names[-1], entry._body._polynomial, entry._lower, entry._upper)
        return names[0] if isinstance(relation, Relation) else names

    def __iadd__(self, relation: Any) -> Builder:
        """`builder += x <= y` and `builder += x <= y, "name"`, as in PuLP."""
        is_named = isinstance(relation, tuple) and relation and isinstance(relation[-1], str)
        self.row(*relation if is_named and len(relation) == 2 else [relation])
        return self

    def _require_row(self, name: str, relation: object) -> None:
        if not isinstance(relation, Relation) or relation._body._owner is not self._assembler:
            row = f"row {excerpt(name)}" if name else "a row"
            hint = "; an objective goes to minimize or maximize" * isinstance(relation, Expression)
            raise InputError(f"{row} must compare expressions of this builder's columns{hint}")
        if relation._is_strict:
            raise InputError("a row takes <=, >= or ==, since <, > and != may leave no optimum")

    def _free_name(self) -> str:
        number = len(self._assembler.row_names) + 1
        while f"r{number}" in self._assembler.row_names:
            number += 1
        return f"r{number}"

    def minimize(self, objective: Expression | Number) -> None:
        """Minimise this linear or quadratic expression."""
        self._sense, self._objective = "min", self._scalar(objective)

    def maximize(self, objective: Expression | Number) -> None:
        """Maximise this linear or quadratic expression."""
        self._sense, self._objective = "max", self._scalar(objective)

    def _scalar(self, objective: Any) -> Expression:
        if getattr(objective, "ndim", 0):
            if objective.size != 1:
                raise InputError("the objective is a whole array; pass its sum(), or c @ xs")
            objective = objective.item()
        return expression_in(self._assembler, objective)

    def build(self) -> Problem:
        """The model so far, as an immutable `Problem`."""
        return self._assembler.problem(self._name, self._sense, self._objective._polynomial)

    def __repr__(self) -> str:
        return repr(self.build()).replace("Problem", "Builder", 1)


def _text(name: object, what: str) -> str:
    if not isinstance(name, str):
        raise InputError(f"{what} must be a string, not {type(name).__name__}")
    return str(name)


def _indexed(stem: str, index: tuple[int, ...]) -> str:
    """Round brackets, since the LP format takes no square ones."""
    return f"{stem}({','.join(map(str, index))})" if index else stem


def _relations(given: Any, index: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], Any]]:
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        yield index, given
        return
    for position, entry in enumerate(given):
        yield from _relations(entry, (*index, position))
