"""CVXPY's expression trees as arrays of polynomials.

CVXPY compiles in floats, so that the mean of three entries has the weights 0.3333333333333333. Here
the trees are evaluated in rationals, once CVXPY has replaced atoms such as `abs` by variables.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial, constant_of, power, product, scaled, total
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO

# Atoms that only move entries about. Their own `numeric` shows where each goes.
_REARRANGING = (
    *("index", "special_index", "reshape", "transpose", "Promote", "broadcast_to", "Hstack"),
    *("Vstack", "Concatenate", "diag_vec", "diag_mat", "upper_tri", "Wrap", "real", "conj"),
)
# Atoms that remain only where their arguments are constant, for arrays of fractions.
_OF_CONSTANTS: dict[str, Callable[..., Any]] = {
    "abs": lambda _, a: np.abs(a),
    "maximum": lambda _, *parts: np.maximum.reduce(np.broadcast_arrays(*parts)),
    "minimum": lambda _, *parts: np.minimum.reduce(np.broadcast_arrays(*parts)),
    "max": lambda node, a: np.max(a, axis=node.axis),
    "min": lambda node, a: np.min(a, axis=node.axis),
    "norm1": lambda node, a: np.sum(np.abs(a), axis=node.axis),
    "norm_inf": lambda node, a: np.max(np.abs(a), axis=node.axis),
    "cumsum": lambda node, a: np.cumsum(a, axis=node.axis),
}


class Array(NamedTuple):
    """The entries that are not zero, by their position in C order."""

    shape: tuple[int, ...]
    entries: dict[int, Polynomial]


class Evaluator:
    """`starts` gives each variable's first column by its id; the others follow in Fortran order.

    `rounded` collects the constants that could be had only as doubles. A constant term may be an
    infinite float, since CVXPY allows that on the side of an inequality.
    """

    def __init__(self, starts: Mapping[int, int], assembler: ProblemAssembler) -> None:
        self._starts, self._assembler = starts, assembler
        self._leaves: dict[int, tuple[Any, Array]] = {}
        self.rounded: list[str] = []

    def polynomials(self, expression: Any) -> list[Polynomial]:
        """In Fortran order, which is CVXPY's."""
        shape, entries = self._evaluate(expression)
        return [entries.get(k, {}) for k in _positions(shape).ravel(order="F").tolist()]

    def _evaluate(self, node: Any) -> Array:
        kinds = [kind.__name__ for kind in type(node).__mro__]
        if "Leaf" in kinds:
            if id(node) not in self._leaves:  # the node is kept, so that its id stays its own
                self._leaves[id(node)] = node, self._leaf(node)
            return self._leaves[id(node)][1]
        if "SymbolicQuadForm" in kinds:
            return self._quadratic(node.original_expression, self._evaluate(node.args[0]))
        for kind in kinds:
            if kind in _RULES:
                return _summed(node.shape, _RULES[kind](node, *map(self._evaluate, node.args)))
            if kind in _REARRANGING:
                return _rearranged(node.numeric, list(map(self._evaluate, node.args)), node.shape)
        if not node.is_constant():
            raise InputError(f"exactlp cannot read CVXPY's {kinds[0]} in {excerpt(str(node))}")
        return self._constant(node, kinds)

    def _leaf(self, node: Any) -> Array:
        if node.is_constant():
            if (value := node.value) is None:
                raise InputError(f"the parameter {excerpt(node.name())} has no value")
            return self._numbers(value, node.shape)
        order = _positions(node.shape).ravel(order="F").tolist()
        start = self._starts[node.id]
        return Array(node.shape, {k: {(start + j,): ONE} for j, k in enumerate(order)})

    def _numbers(self, value: Any, shape: tuple[int, ...]) -> Array:
        if scipy.sparse.issparse(value):
            sparse = scipy.sparse.coo_array(value)
            positions, values = np.ravel_multi_index(sparse.coords, sparse.shape), sparse.data
        else:
            positions = np.flatnonzero(value)
            values = np.ravel(value)[positions]
        exact: list[Any] = [
            v if math.isinf(v) else self._assembler.number(v) for v in values.tolist()
        ]
        return _summed(
            shape, ((k, {(): v}) for k, v in zip(positions.tolist(), exact, strict=True))
        )

    def _constant(self, node: Any, kinds: list[str]) -> Array:
        is_whole_power = "Power" in kinds and float(node.p.value).is_integer()
        if is_whole_power or kinds[0] in ("quad_over_lin", "QuadForm"):
            return self._quadratic(node, self._evaluate(node.args[0]))
        if kinds[0] not in _OF_CONSTANTS:
            self.rounded.append(excerpt(str(node)))
            return self._numbers(node.value, node.shape)
        parts = [_fractions(self._evaluate(part)) for part in node.args]
        values = np.ravel(_OF_CONSTANTS[kinds[0]](node, *parts)).tolist()
        return Array(node.shape, {k: {(): value} for k, value in enumerate(values) if value})

    def _quadratic(self, atom: Any, x: Array) -> Array:
        """A power, `quad_over_lin` or `quad_form` of x."""
        if hasattr(atom, "p"):
            exponent = self._assembler.number(float(atom.p.value))
            powers = ((k, power(x.entries.get(k, {}), exponent)) for k in range(atom.size))
            return _summed(atom.shape, powers)
        second = self._evaluate(atom.args[1])
        if type(atom).__name__ == "quad_over_lin":
            weight = power(second.entries.get(0, {}), -ONE)
            squares = {k: _times(product(p, p), weight) for k, p in x.entries.items()}
            return _summed(atom.shape, _sum(atom, Array(x.shape, squares)))
        pairs = ((divmod(k, second.shape[1]), weight) for k, weight in second.entries.items())
        terms = (
            (0, _times(product(x.entries.get(i, {}), x.entries.get(j, {})), weight))
            for (i, j), weight in pairs
        )
        return _summed(atom.shape, terms)


# Terms of a result: a position, and what is added there.
Terms = Iterator[tuple[int, Polynomial]]


def _positions(shape: tuple[int, ...]) -> Any:
    return np.arange(math.prod(shape)).reshape(shape)


def _summed(shape: tuple[int, ...], terms: Iterable[tuple[int, Polynomial]]) -> Array:
    groups = defaultdict(list)
    for position, term in terms:
        groups[position].append(term)
    return Array(shape, {k: total(g) if len(g) > 1 else g[0] for k, g in groups.items()})


def _fractions(array: Array) -> Any:
    values = [array.entries.get(k, {}).get((), ZERO) for k in range(math.prod(array.shape))]
    return np.array(values, dtype=object).reshape(array.shape)


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    if (factor := constant_of(first)) is not None:
        return scaled(second, factor)
    return (
        product(first, second) if (factor := constant_of(second)) is None else scaled(first, factor)
    )


def _rearranged(move: Callable[[list[Any]], Any], parts: list[Array], shape: Any) -> Array:
    """Number the entries from 1, let `move` place the numbers, and put each entry in its place."""
    starts = np.cumsum([1, *(math.prod(part.shape) for part in parts)])
    numbered = [start + _positions(part.shape) for start, part in zip(starts, parts, strict=False)]
    moved = np.ravel(move(numbered)).astype(int)
    owners = np.searchsorted(starts, moved, side="right") - 1
    entries = {}
    for k, (owner, source) in enumerate(
        zip(owners.tolist(), (moved - starts[owners]).tolist(), strict=True)
    ):
        if owner >= 0 and source in parts[owner].entries:
            entries[k] = parts[owner].entries[source]
    return Array(shape, entries)


def _broadcast(array: Array, shape: tuple[int, ...]) -> dict[int, Polynomial]:
    if math.prod(array.shape) == math.prod(shape):
        return array.entries
    return _rearranged(lambda parts: np.broadcast_to(parts[0], shape), [array], shape).entries


def _add(node: Any, *parts: Array) -> Terms:
    for part in parts:
        yield from _broadcast(part, node.shape).items()


def _negate(node: Any, part: Array) -> Terms:
    return ((k, scaled(entry, -ONE)) for k, entry in part.entries.items())


def _multiply(node: Any, first: Array, second: Array) -> Terms:
    left, right = _broadcast(first, node.shape), _broadcast(second, node.shape)
    return ((k, _times(entry, right[k])) for k, entry in left.items() if k in right)


def _divide(node: Any, first: Array, second: Array) -> Terms:
    size = math.prod(second.shape)
    inverses = {k: power(second.entries.get(k, {}), -ONE) for k in range(size)}
    return _multiply(node, first, Array(second.shape, inverses))


def _matmul(node: Any, first: Array, second: Array) -> Terms:
    """As numpy's: a vector is a row on the left and a column on the right, and stacks broadcast."""
    if not first.shape or not second.shape:
        yield from _multiply(node, first, second)
        return
    left = first.shape if len(first.shape) > 1 else (1, *first.shape)
    right = second.shape if len(second.shape) > 1 else (*second.shape, 1)
    stack = np.broadcast_shapes(left[:-2], right[:-2])
    (height, inner), width = left[-2:], right[-1]
    rows = defaultdict(list)
    for k, entry in _broadcast(Array(right, second.entries), stack + right[-2:]).items():
        rows[k // width].append((k % width, entry))
    for k, entry in _broadcast(Array(left, first.entries), stack + left[-2:]).items():
        row, middle = divmod(k, inner)
        for column, other in rows.get(row // height * inner + middle, ()):
            yield row * width + column, _times(entry, other)


def _sum(node: Any, part: Array) -> Terms:
    kept = np.sum(np.zeros(part.shape), axis=node.axis, keepdims=True).shape
    targets = np.broadcast_to(_positions(kept), part.shape).ravel().tolist()
    return ((targets[k], entry) for k, entry in part.entries.items())


def _trace(node: Any, part: Array) -> Terms:
    size = part.shape[-1]
    for k, entry in part.entries.items():
        matrix, place = divmod(k, size * size)
        if place % (size + 1) == 0:
            yield matrix, entry


def _kron(node: Any, first: Array, second: Array) -> Terms:
    (height, width), outer_width = second.shape, first.shape[1]
    for k, left in first.entries.items():
        for m, right in second.entries.items():
            row, column = (
                k // outer_width * height + m // width,
                k % outer_width * width + m % width,
            )
            yield row * node.shape[1] + column, _times(left, right)


def _convolve(node: Any, first: Array, second: Array) -> Terms:
    for k, left in first.entries.items():
        for m, right in second.entries.items():
            yield k + m, _times(left, right)


_RULES: dict[str, Callable[..., Terms]] = {
    "AddExpression": _add,
    "NegExpression": _negate,
    "multiply": _multiply,
    "DivExpression": _divide,
    "MulExpression": _matmul,
    "Sum": _sum,
    "Trace": _trace,
    "kron": _kron,
    "conv": _convolve,
    "convolve": _convolve,
    "imag": lambda node, part: iter(()),
}
