"""Match pandas and xarray data by label, without importing either."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import listing

Labels = tuple[str, ...]


class Axis:
    """The rows or the columns of a model, in one order for every argument that runs along them.

    `matrices` gives each matrix with the axes of it that do, and `names` are the caller's.
    """

    def __init__(
        self,
        kind: str,
        names: Iterable[str] | None,
        matrices: Mapping[str, tuple[Any, tuple[int, ...]]],
        vectors: Mapping[str, Any],
    ) -> None:
        self.names = None if names is None else tuple(names)
        parts = [
            (argument, labels)
            for argument, (data, axes) in matrices.items()
            for axis in axes
            if data is not None
            for labels in _matrix_labels(data, axis)
        ]
        parts += [(key, labels_of(data)) for key, data in vectors.items() if _varies(data)]
        found = [labels for _, labels in parts if labels is not None]
        # 0, 1, 2, ... is what pandas gives to data with no labels, unless other numbers are labels.
        has_numbers = any(not _is_default(each) and all(map(str.isdigit, each)) for each in found)
        labelled = [
            (argument, labels)
            for argument, labels in parts
            if labels is not None and (has_numbers or not _is_default(labels))
        ]
        self._order: Labels | None = None
        if not labelled:
            return
        by_position = [part[0] for part in parts if part not in labelled]
        if self.names is not None and set(self.names) == set(labelled[0][1]):
            labelled.insert(0, (f"{kind}_names", self.names))
        elif self.names is not None:
            by_position.append(f"{kind}_names")
        first, order = labelled[0]
        for argument, labels in labelled:
            if labels != order:
                _require_match(kind, (first, order), (argument, labels), by_position)
                self._order = order
        if self.names is None and len(set(order)) == len(order) and "" not in order:
            self.names = order

    def vector(self, data: Any) -> Any:
        if self._order is None or (labels := labels_of(data)) is None:
            return data
        return self._taken(_series(data), labels, 0)

    def matrix(self, data: Any, axis: int) -> Any:
        if self._order is None:
            return data
        if isinstance(data, list | tuple) and axis == 1:
            return list(map(self.vector, data))
        frame = _pandas(data)
        return data if frame is None else self._taken(frame, _texts(frame.axes[axis]), axis)

    def _taken(self, data: Any, labels: Labels, axis: int) -> Any:
        if self._order is None or set(labels) != set(self._order):
            return data
        position = {label: k for k, label in enumerate(labels)}
        return data.take([position[label] for label in self._order], axis=axis)


def labels_of(vector: Any) -> Labels | None:
    series = _series(vector)
    return None if series is None else _texts(series.index)


def _require_match(
    kind: str, first: tuple[str, Labels], second: tuple[str, Labels], by_position: list[str]
) -> None:
    for (argument, labels), (other, others) in ((first, second), (second, first)):
        if missing := sorted(set(labels).difference(others)):
            raise InputError(f"{argument} has the {kind} {listing(missing)}, but {other} does not")
        if len(set(labels)) != len(labels):
            raise InputError(f"{argument} has a {kind} label twice, so {other} cannot be matched")
    if by_position:
        raise InputError(
            f"{first[0]} and {second[0]} list the {kind}s in different orders, so the order of "
            f"{by_position[0]} is not clear; give it the same labels"
        )


def _pandas(data: Any) -> Any:
    if hasattr(data, "dims") and hasattr(data, "to_pandas") and data.ndim in (1, 2):
        return data.to_pandas()
    return data if hasattr(data, "axes") and hasattr(data, "iloc") else None


def _series(vector: Any) -> Any:
    """A vector may also come as a frame of one column or one row."""
    data = _pandas(vector)
    if data is None or data.ndim == 1:
        return data
    if data.shape.count(1) != 1:
        return None
    return data.iloc[:, 0] if data.shape[1] == 1 else data.iloc[0]


def _matrix_labels(data: Any, axis: int) -> Iterator[Labels | None]:
    if isinstance(data, list | tuple) and axis == 1:  # each row may be a Series
        yield from dict.fromkeys(map(labels_of, data))
    elif (frame := _pandas(data)) is not None and frame.ndim == 2:
        yield _texts(frame.axes[axis])
    else:
        yield None


def _texts(index: Any) -> Labels:
    return tuple(",".join(map(str, k)) if isinstance(k, tuple) else str(k) for k in index)


def _is_default(labels: Labels) -> bool:
    return labels == tuple(map(str, range(len(labels))))


def _varies(data: Any) -> bool:
    """Whether its order matters: it does not for one value, or a list that repeats one."""
    if isinstance(data, list | tuple):
        return any(item is not data[0] for item in data)
    return hasattr(data, "__iter__") and not isinstance(data, str) and getattr(data, "ndim", 1) > 0
