"""A numpy array of expressions, whose comparisons give relations and not truth values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from exactlp.trusted.errors import InputError


class ExpressionArray(np.ndarray):
    """What `Builder.columns` returns. Indexing, `sum`, `@` and arithmetic are numpy's."""

    def between(self, lower: Any, upper: Any) -> Any:
        """The relations `lower <= self <= upper`, entry by entry."""
        each = np.frompyfunc(lambda entry, low, high: entry.between(low, high), 3, 1)
        return each(self, lower, upper)

    def __matmul__(self, other: Any) -> Any:
        if self.ndim == 1 and hasattr(other, "tocoo"):  # scipy.sparse
            return _product(other.T, self)
        return super().__matmul__(other)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc is np.matmul and _is_matrix(inputs[0]) and np.ndim(inputs[1]) == 1:
            return _product(*inputs)
        if "out" in options:
            options["out"] = tuple(map(np.asarray, options["out"]))
        result = getattr(ufunc, method)(*map(_objects, inputs), **options | {"dtype": object})
        return _wrapped(result)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        return _wrapped(super().__array_function__(function, types, arguments, options))

    def __repr__(self) -> str:
        return np.array2string(np.asarray(self), separator=", ")

    __str__ = __repr__


def array_of(entries: Sequence[Any], shape: tuple[int, ...]) -> ExpressionArray:
    return np.fromiter(entries, object, len(entries)).reshape(shape).view(ExpressionArray)


def _wrapped(result: Any) -> Any:
    is_array = isinstance(result, np.ndarray) and result.dtype == object
    return result.view(ExpressionArray) if is_array else result


def _objects(operand: Any) -> Any:
    """A single float keeps its type: as a double, 0.1 would gain digits."""
    array = np.asarray(operand, None if isinstance(operand, np.ndarray | np.generic) else object)
    if array.dtype.kind == "f" and array.dtype != np.float64:
        return np.fromiter(array.flat, object, array.size).reshape(array.shape)
    return array


def _is_matrix(operand: Any) -> bool:
    return type(operand) is np.ndarray and operand.ndim == 2 and operand.dtype != object


def _product(matrix: Any, vector: Any) -> ExpressionArray:
    """In time proportional to the number of nonzeros."""
    height, width = matrix.shape
    if width != len(vector):
        raise InputError(f"the matrix needs {width} expressions, and the array has {len(vector)}")
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo()
        rows, columns, values = sparse.row, sparse.col, sparse.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    entries = list(vector)
    sums = [entries[0] * 0 if entries else 0] * height
    for i, j, a in zip(rows.tolist(), columns.tolist(), _objects(values).tolist(), strict=True):
        sums[i] = sums[i] + entries[j] * a
    return array_of(sums, (height,))
