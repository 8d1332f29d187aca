"""An exact vector as a numpy array or a pandas Series."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from exactlp.trusted.errors import InputError


def as_array(vector: Mapping[str, Fraction], dtype: Any) -> Any:
    """Fractions, unless a `dtype` is given."""
    if dtype is not None and np.dtype(dtype).kind == "f":
        return np.array([_nearest_float(value) for value in vector.values()], dtype)
    return np.fromiter(vector.values(), object, len(vector)).astype(dtype or object)


def as_series(vector: Mapping[str, Fraction], dtype: Any) -> Any:
    try:
        import pandas
    except ImportError:
        raise InputError("a Series needs pandas: pip install pandas") from None
    return pandas.Series(as_array(vector, dtype), index=list(vector))


def _nearest_float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
