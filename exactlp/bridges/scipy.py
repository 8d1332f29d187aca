"""`exactlp.linprog`: SciPy's function, with exact and proved answers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from exactlp.arrays import exact_matrix, exact_vector
from exactlp.bridges.values import activities, in_order, reduced_costs
from exactlp.budget import TIME_IS_UP, Budget
from exactlp.errors import InputError, placed
from exactlp.matrix import Matrix
from exactlp.methods import METHODS
from exactlp.problem import Problem
from exactlp.rationals import ONE, ZERO, Bound, Floats, fraction, require_floats, to_bound
from exactlp.result import Result
from exactlp.small import solve_small
from exactlp.solver import solve

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")
_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully. (Proved in exact arithmetic.)"),
    "infeasible": (2, "The problem is infeasible. (Proved in exact arithmetic.)"),
    "unbounded": (3, "The problem is unbounded. (Proved in exact arithmetic.)"),
}
_SECTIONS = ("ineqlin", "eqlin", "lower", "upper")


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: Any = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    floats: Floats = "decimal",
) -> Any:
    """Minimise `c @ x` with `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`, exactly.

    The arguments and the `OptimizeResult` are those of `scipy.optimize.linprog`, and its numbers
    are Fractions. The result also holds the `certificate`, the `problem` that it speaks of, with
    columns x0, x1, ... and rows ub0, ..., eq0, ..., and the whole exactlp `result`.

    `options["time_limit"]` is obeyed. Other options, `callback` and `x0` have no effect. All of
    SciPy's methods mean the default one; "wei", "popov", "hollatz" and "murty" are taken too.
    """
    require_floats(floats)
    if integrality is not None and np.any(integrality):
        raise InputError(
            "exactlp.linprog proves only continuous programs, so integrality must be None or all 0"
        )
    cost = _vector(c, "c", floats)
    if not cost:
        raise InputError("c must have at least one entry")
    upper_part, at_most = _rows(A_ub, b_ub, "ub", len(cost), floats)
    equal_part, equal = _rows(A_eq, b_eq, "eq", len(cost), floats)
    lower, upper = zip(*_column_bounds(bounds, len(cost), floats), strict=True)
    problem = Problem(
        sense="min",
        column_names=_names("x", cost),
        row_names=_names("ub", at_most) + _names("eq", equal),
        cost=cost,
        matrix=Matrix(
            upper_part.rows + tuple(i + len(at_most) for i in equal_part.rows),
            upper_part.columns + equal_part.columns,
            upper_part.values + equal_part.values,
        ),
        row_lower=(None,) * len(at_most) + equal,
        row_upper=at_most + equal,
        column_lower=lower,
        column_upper=upper,
    )
    method, time_limit = _method(method), (options or {}).get("time_limit")
    is_plain = method == "auto" and Budget(time_limit).remaining > 0
    result = (is_plain and solve_small(problem)) or solve(problem, method, time_limit=time_limit)
    return _as_scipy(problem, result, len(at_most))


def _method(name: str) -> str:
    known = dict(zip(METHODS, METHODS, strict=True)) | dict.fromkeys(_SCIPY_METHODS, "auto")
    if str(name).lower() not in known:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(known)}")
    return known[name.lower()]


def _names(prefix: str, entries: Sequence[object]) -> tuple[str, ...]:
    return tuple([f"{prefix}{index}" for index in range(len(entries))])


def _array(data: Any, label: str) -> Any:
    """An array that holds each number as it was given."""
    if isinstance(data, np.ndarray) or hasattr(data, "to_numpy"):
        return np.asarray(data)
    try:
        return data.toarray() if hasattr(data, "toarray") else np.array(data, dtype=object)
    except ValueError:
        raise InputError(f"{label} is ragged") from None


def _vector(data: Any, label: str, floats: Floats) -> tuple[Fraction, ...]:
    array = _array(data, label)
    if sum(size > 1 for size in array.shape) > 1:
        raise InputError(f"{label} must be a vector, but it has shape {array.shape}")
    entries = array.reshape(-1)
    return _plain_numbers(entries, floats) or exact_vector(entries, label, floats)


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


def _rows(
    A: Any, b: Any, kind: str, width: int, floats: Floats
) -> tuple[Matrix, tuple[Fraction, ...]]:
    matrix, height = (Matrix(), 0) if A is None else _matrix(A, f"A_{kind}", width, floats)
    sides = () if b is None else _vector(b, f"b_{kind}", floats)
    if len(sides) != height:
        raise InputError(f"A_{kind} has {height} rows, but b_{kind} has {len(sides)} entries")
    return matrix, sides


def _column_bounds(bounds: Any, width: int, floats: Floats) -> list[tuple[Bound, Bound]]:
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


def _as_scipy(problem: Problem, result: Result, split: int) -> Any:
    stopped = (1, "Time limit reached.") if result.reason == TIME_IS_UP else (4, result.reason)
    code, message = _OUTCOMES.get(result.status, stopped)
    x, residuals, marginals = None, [None] * 4, [None] * 4
    if result.status == "optimal":
        point, y = in_order(result.x, problem.column_names), in_order(result.y, problem.row_names)
        room = _differences(problem.row_upper, activities(problem, result))
        above = _differences(point, problem.column_lower)
        below = _differences(problem.column_upper, point)
        reduced = reduced_costs(problem, result)
        at_lower = [d if d.numerator > 0 else ZERO for d in reduced]
        at_upper = [d if d.numerator < 0 else ZERO for d in reduced]
        x = _objects(point)
        residuals = list(map(_objects, (room[:split], room[split:], above, below)))
        marginals = list(map(_objects, (y[:split], y[split:], at_lower, at_upper)))
    return OptimizeResult(
        x=x,
        fun=result.objective,
        slack=residuals[0],
        con=residuals[1],
        success=code == 0,
        status=code,
        message=message,
        nit=result.run.iterations + result.exact.pivots,
        crossover_nit=0,
        **{
            name: OptimizeResult(residual=residual, marginals=marginal)
            for name, residual, marginal in zip(_SECTIONS, residuals, marginals, strict=True)
        },
        **({"mip_node_count": 0, "mip_dual_bound": 0.0, "mip_gap": 0.0} if code == 0 else {}),
        certificate=result.certificate,
        problem=problem,
        result=result,
    )


def _differences(larger: Sequence[Bound], smaller: Sequence[Bound]) -> list[Fraction | float]:
    return [
        math.inf if a is None or b is None else _difference(a, b)
        for a, b in zip(larger, smaller, strict=True)
    ]


def _difference(a: Fraction, b: Fraction) -> Fraction:
    """Subtracting Fractions would lose the type that lets a very long one print."""
    (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
    return fraction(p * s - r * q, q * s) if r else a


def _objects(values: Sequence[object]) -> Any:
    return np.fromiter(values, dtype=object, count=len(values))
