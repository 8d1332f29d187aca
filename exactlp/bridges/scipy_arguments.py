"""The arrays and bounds that SciPy's `linprog` and `milp` take, as exact data."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from exactlp.trusted.arrays import exact_matrix, exact_vector
from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound, Floats, fraction, to_bound


def read_vector(data: Any, label: str, floats: Floats) -> tuple[Fraction, ...]:
    array = _array(data, label)
    if sum(size > 1 for size in array.shape) > 1:
        raise InputError(f"{label} must be a vector, but it has shape {array.shape}")
    entries = array.reshape(-1)
    return _plain_numbers(entries, floats) or exact_vector(entries, label, floats)


def read_rows(
    A: Any, b: Any, kind: str, width: int, floats: Floats
) -> tuple[Matrix, tuple[Fraction, ...]]:
    matrix, height = (Matrix(), 0) if A is None else _matrix(A, f"A_{kind}", width, floats)
    sides = () if b is None else read_vector(b, f"b_{kind}", floats)
    if len(sides) != height:
        raise InputError(f"A_{kind} has {height} rows, but b_{kind} has {len(sides)} entries")
    return matrix, sides


def read_bounds(bounds: Any, width: int, floats: Floats) -> list[tuple[Bound, Bound]]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    table = np.atleast_2d(_array(() if bounds is None else bounds, "bounds"))
    if not table.size:
        return [(ZERO, None)] * width
    if table.shape in ((1, 2), (2, 1)):
        return [_pair(table.flat[0], table.flat[1], "bounds", floats)] * width
    if table.shape != (width, 2):
        raise InputError(
            f"bounds must be one (lower, upper) pair or {width} of them, not of shape {table.shape}"
        )
    return [_pair(lower, upper, f"bounds[{j}]", floats) for j, (lower, upper) in enumerate(table)]


def read_sides(
    lower: Any, upper: Any, size: int, label: str, floats: Floats
) -> list[tuple[Bound, Bound]]:
    """`lower` and `upper` are each a vector, or one value for all."""
    try:
        ends = [np.broadcast_to(_array(end, label), size).tolist() for end in (lower, upper)]
    except ValueError:
        raise InputError(f"{label} must each be one number, or {size} of them") from None
    return [_pair(low, high, label, floats) for low, high in zip(*ends, strict=True)]


def read_matrix(data: Any, label: str, width: int, floats: Floats) -> tuple[Matrix, int]:
    """The matrix and its height. A vector is one row."""
    if not hasattr(data, "tocoo"):
        data = np.atleast_2d(_array(data, label))
    return _matrix(data, label, width, floats)


def _array(data: Any, label: str) -> Any:
    """An array that holds each number as it was given."""
    if isinstance(data, np.ndarray) or hasattr(data, "to_numpy"):
        return np.asarray(data)
    try:
        return data.toarray() if hasattr(data, "toarray") else np.array(data, dtype=object)
    except ValueError:
        raise InputError(f"{label} is ragged") from None


def _matrix(data: Any, label: str, width: int, floats: Floats) -> tuple[Matrix, int]:
    if isinstance(data, np.ndarray | list):
        array = _array(data, label)
        if array.ndim == 2 and array.shape[1] == width:
            rows, columns = np.nonzero(array != 0)
            if values := _plain_numbers(array[rows, columns], floats):
                return Matrix(tuple(rows.tolist()), tuple(columns.tolist()), values), len(array)
    return exact_matrix(data, label, width, floats)


def _plain_numbers(entries: Any, floats: Floats) -> tuple[Fraction, ...]:
    """Finite doubles and integers, quickly: on a small LP, converting can cost as much as solving.

    If there is anything else, nothing comes back, and the general conversion takes over.
    """
    if floats == "simplest":
        return ()
    if entries.dtype.kind not in "iO" and entries.dtype != np.float64:
        return ()
    numbers = []
    for value in entries.tolist():
        if type(value) is int:
            numbers.append(fraction(value))
        elif type(value) is float and math.isfinite(value):
            exact = value if floats == "binary" else Decimal(repr(value))
            numbers.append(Fraction(*exact.as_integer_ratio()))
        else:
            return ()
    return tuple(numbers)


def _pair(lower: Any, upper: Any, place: str, floats: Floats) -> tuple[Bound, Bound]:
    """As in SciPy, nan is no bound, and an infinity on the wrong side leaves no value."""
    if np.ndim(lower) or np.ndim(upper):
        raise InputError("bounds must be one (lower, upper) pair, or a pair for each variable")
    if lower == math.inf or upper == -math.inf:
        return ONE, ZERO
    try:
        return (
            to_bound(lower if lower == lower else None, -1, floats),
            to_bound(upper if upper == upper else None, 1, floats),
        )
    except InputError as error:
        raise placed(error, place) from None
