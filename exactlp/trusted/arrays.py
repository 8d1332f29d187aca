"""Lists, numpy, scipy.sparse and sympy arrays as exact data, without importing any of those."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Set
from fractions import Fraction
from typing import Any, TypeVar

from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.numbers import Bound, Floats, to_bound, to_fraction

T = TypeVar("T")


def _is_scalar(data: Any) -> bool:
    if hasattr(data, "shape"):
        return bool(data.shape == ())
    return isinstance(data, str | bytes) or not hasattr(data, "__iter__")


def _items(data: Any, label: str) -> list[Any]:
    if hasattr(data, "toarray"):  # first, since scipy's dok_array is a Mapping
        data = data.toarray()
    if _is_scalar(data) or isinstance(data, Mapping | Set):
        raise InputError(f"{label} must be a list or an array, not {type(data).__name__}")
    if hasattr(data, "to_numpy"):  # iterating a data frame would give its labels
        data = data.to_numpy(dtype=object)
    if not hasattr(data, "tolist"):
        return list(data)
    # tolist() would widen a float32, and so change its shortest decimal.
    if hasattr(data, "dtype") and data.dtype.kind == "f" and data.dtype.itemsize != 8:
        return list(data.__array__())
    return list(data.tolist())


def _flat_items(data: Any, label: str) -> list[Any]:
    """The entries of a vector, which may also come as a matrix of one row or one column."""
    items = _items(data, label)
    shape = getattr(data, "shape", ())
    if len(shape) == 2 and 1 in shape:
        return [item for line in items for item in line]
    return items


def _converted(convert: Callable[[Any], T], value: Any, place: str) -> T:
    try:
        return convert(value)
    except InputError as error:
        raise placed(error, place) from None


def exact_vector(data: Any, label: str, floats: Floats) -> tuple[Fraction, ...]:
    return tuple(
        _converted(lambda value: to_fraction(value, floats), item, f"{label}[{index}]")
        for index, item in enumerate(_flat_items(data, label))
    )


def exact_bounds(data: Any, label: str, size: int, side: int, floats: Floats) -> tuple[Bound, ...]:
    """One bound for each of `size` entries, from a vector or from one value for all."""

    def convert(value: Any) -> Bound:
        return to_bound(value, side, floats)

    if _is_scalar(data):
        return (_converted(convert, data, label),) * size
    items = _flat_items(data, label)
    if len(items) != size:
        raise InputError(f"{label} has {len(items)} entries, but {size} are needed")
    return tuple(_converted(convert, item, f"{label}[{k}]") for k, item in enumerate(items))


def exact_matrix(data: Any, label: str, width: int, floats: Floats) -> tuple[Matrix, int]:
    """A dense or sparse matrix with `width` columns, and its number of rows."""
    entries: Iterator[tuple[int, int, Any]]
    if hasattr(data, "tocoo"):
        sparse = data.tocoo()
        if tuple(sparse.shape[1:]) != (width,):
            raise InputError(f"{label} has shape {sparse.shape}, but there are {width} columns")
        height = sparse.shape[0]
        values = _items(sparse.data, label)
        entries = zip(sparse.row.tolist(), sparse.col.tolist(), values, strict=True)
    else:
        lines = [_items(line, f"{label}[{i}]") for i, line in enumerate(_items(data, label))]
        for i, line in enumerate(lines):
            if len(line) != width:
                raise InputError(f"{label}[{i}] has {len(line)} entries, but {width} are needed")
        height = len(lines)
        entries = ((i, j, value) for i, line in enumerate(lines) for j, value in enumerate(line))
    return Matrix.from_entries(_exact_entries(entries, label, floats)), height


def _exact_entries(
    entries: Iterator[tuple[int, int, Any]], label: str, floats: Floats
) -> Iterator[Entry]:
    # Keyed by type too: the float 1e23 equals an integer other than its shortest decimal.
    seen: dict[type, dict[Any, Fraction]] = {float: {}, int: {}}
    for i, j, value in entries:
        known = seen.get(type(value))
        if known is not None and not value:
            continue
        if known is None or (exact := known.get(value)) is None:
            exact = _converted(lambda v: to_fraction(v, floats), value, f"{label}[{i}, {j}]")
            if known is not None:
                known[value] = exact
        yield i, j, exact
