"""Lists, numpy, pandas, scipy.sparse and sympy arrays as exact data, without importing those."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Set
from fractions import Fraction
from typing import Any, TypeVar

from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.numbers import ZERO, Bound, Floats, to_bound, to_fraction

T = TypeVar("T")

# The relative differences between Q[i, j] and Q[j, i] that rounding explains.
_LAST_DIGITS = Fraction(1, 10**14)
_DOUBLE_ROUNDING = Fraction(1, 10**10)
_SINGLE_ROUNDING = Fraction(1, 10**5)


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


def symmetrised(Q: Matrix, data: Any) -> Matrix:
    """(Q + Qᵀ)/2, which has the same xᵀQx, if rounding in `data` explains the asymmetry. Else Q.

    A triangle may instead stand for its mirror image too, so there only the last digits may differ.
    """
    entries = {(i, j): value for i, j, value in Q}
    uneven = [(i, j, value) for i, j, value in Q if entries.get((j, i)) != value]
    if not uneven:
        return Q
    if is_triangular(Q):
        allowed, noise = _LAST_DIGITS, ZERO
    else:
        is_single = str(getattr(data, "dtype", "")) == "float32"
        allowed = _SINGLE_ROUNDING if is_single else _DOUBLE_ROUNDING
        noise = _LAST_DIGITS * max(map(abs, Q.values))
    for i, j, value in uneven:
        difference = abs(value - entries.get((j, i), ZERO))
        squared_size = max(value**2, abs(entries.get((i, i), ZERO) * entries.get((j, j), ZERO)))
        if difference > noise and difference**2 > allowed**2 * squared_size:
            return Q
    return symmetric_part(Q)


def symmetric_part(Q: Matrix) -> Matrix:
    return Matrix.from_entries((i, j, value / 2) for i, j, value in (*Q, *Q.transposed()))


def is_triangular(Q: Matrix) -> bool:
    return len({i < j for i, j, _ in Q if i != j}) == 1
