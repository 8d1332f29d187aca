"""`exactlp.milp`: SciPy's function, with exact and proved answers."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from exactlp.bridges.scipy_arguments import read_matrix, read_sides, read_vector
from exactlp.bridges.scipy_integrality import with_integrality
from exactlp.bridges.scipy_result import as_scipy_milp
from exactlp.solver.solve import solve
from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import Bound, Floats, Number, require_floats
from exactlp.trusted.problem import Problem, with_simplest_recorded

_Block = tuple[Matrix, list[tuple[Bound, Bound]]]


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    floats: Floats = "decimal",
    loosen: Number = 0,
) -> Any:
    """Minimise `c @ x` with `b_l <= A @ x <= b_u`, `bounds` and `integrality`, exactly.

    The arguments and the `OptimizeResult` are those of `scipy.optimize.milp`, except that:

    - The result's numbers are Fractions. A constraint that is given as a tuple `(A, b_l, b_u)` may
      hold Fractions too.
    - The result also has the `certificate`, the whole exactlp `result`, and the `problem`, whose
      columns are x0, x1, ... and whose rows are r0, r1, ...
    - `options["time_limit"]` is obeyed. If it stops the search, `x` and `fun` are the best point
      that was proved feasible, and `mip_dual_bound` is a proved bound. SciPy's other options have
      no effect, so an optimum has no gap.
    - A semi-continuous or semi-integer variable needs finite bounds, and adds a binary column to
      `problem`.

    `floats` and `loosen` are as for `linprog`.
    """
    options = options or {}
    floats, loosen = options.get("floats", floats), options.get("loosen", loosen)
    require_floats(floats)
    cost = read_vector(c, "c", floats)
    if not cost:
        raise InputError("c must have at least one entry")
    entries, sides = [], list[tuple[Bound, Bound]]()
    for matrix, more in _blocks(constraints, len(cost), floats):
        entries += [(i + len(sides), j, value) for i, j, value in matrix]
        sides += more
    lower, upper = zip(*read_sides(*_ends(bounds), len(cost), "bounds", floats), strict=True)
    problem = Problem(
        sense="min",
        column_names=tuple(f"x{j}" for j in range(len(cost))),
        row_names=tuple(f"r{i}" for i in range(len(sides))),
        cost=cost,
        matrix=Matrix.from_entries(entries),
        row_lower=tuple(low for low, _ in sides),
        row_upper=tuple(high for _, high in sides),
        column_lower=lower,
        column_upper=upper,
    )
    if floats == "simplest":
        problem = with_simplest_recorded(problem)
    whole = with_integrality(problem.loosened(loosen), integrality)
    result = solve(whole, time_limit=options.get("time_limit"))
    return as_scipy_milp(whole, result, problem.column_names)


def _ends(bounds: Any) -> tuple[Any, Any]:
    if bounds is None:
        return 0, None
    if hasattr(bounds, "lb"):
        return bounds.lb, bounds.ub
    if not isinstance(bounds, list | tuple | np.ndarray) or not 1 <= len(bounds) <= 2:
        raise InputError("bounds must be a scipy.optimize.Bounds, or a pair (lower, upper)")
    return bounds[0], bounds[1] if len(bounds) == 2 else None


def _blocks(constraints: Any, width: int, floats: Floats) -> list[_Block]:
    """As in SciPy, three things are one constraint if they can be, and otherwise three."""
    if constraints is None:
        return []
    if hasattr(constraints, "A") or not isinstance(constraints, Iterable):
        return [_block(constraints, "constraints", width, floats)]
    given = list(constraints)
    if len(given) == 3 and not hasattr(given[0], "lb"):
        if not all(isinstance(part, tuple | list) for part in given):
            return [_block(given, "constraints", width, floats)]
        with contextlib.suppress(InputError):
            return [_block(given, "constraints", width, floats)]
    return [_block(one, f"constraints[{k}]", width, floats) for k, one in enumerate(given)]


def _block(constraint: Any, label: str, width: int, floats: Floats) -> _Block:
    if hasattr(constraint, "A") and hasattr(constraint, "lb"):
        constraint = constraint.A, constraint.lb, constraint.ub
    if not isinstance(constraint, tuple | list) or not 1 <= len(constraint) <= 3:
        raise InputError(
            f"{label} must be a scipy.optimize.LinearConstraint, or a tuple (A, lower, upper)"
        )
    A, lower, upper = [*constraint, None, None][:3]
    matrix, height = read_matrix(A, f"the matrix of {label}", width, floats)
    return matrix, read_sides(lower, upper, height, f"the sides of {label}", floats)
