"""`exactlp.linprog`: SciPy's function, with exact and proved answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from exactlp.bridges.scipy_arguments import read_bounds, read_rows, read_vector
from exactlp.bridges.scipy_integrality import with_integrality
from exactlp.bridges.scipy_result import as_scipy
from exactlp.methods.registry import METHODS
from exactlp.runtime.budget import Budget
from exactlp.solver.dense_simplex import solve_small
from exactlp.solver.solve import near_miss_of, solve
from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import Floats, Number, require_floats
from exactlp.trusted.problem import Problem, with_simplest_recorded

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "interior-point", "revised simplex", "simplex")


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
    loosen: Number = 0,
) -> Any:
    """Minimise `c @ x` with `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`, exactly.

    The arguments and the `OptimizeResult` are those of `scipy.optimize.linprog`, except that:

    - Entries may also be Fractions, Decimals or text such as "1/3". The result's numbers are
      Fractions, but the residual of an absent bound is `inf`.
    - The result also has the `certificate`, the whole exactlp `result`, and the `problem`, whose
      columns are x0, x1, ... and whose rows are ub0, ..., eq0, ...
    - The statuses 0 (optimal), 2 (infeasible) and 3 (unbounded) are proved. 1 is the time limit,
      and 4 means no proof for another reason.
    - `options["time_limit"]` is obeyed. SciPy's other options, `callback` and `x0` have no effect.
    - All of SciPy's methods mean the default one. "wei", "popov", "hollatz" and "murty" choose
      those methods.
    - `integrality` is as for `milp`. An integer model has no prices, so each `marginals` is None.

    For data that was computed in floats, `floats="simplest"` reads 0.3333333333333333 as 1/3, and
    `loosen` applies `Problem.loosened`. Both may be given in `options` too. The `message` says what
    was changed, and whether rounding can explain an infeasible or unbounded answer.
    """
    options = options or {}
    floats, loosen = options.get("floats", floats), options.get("loosen", loosen)
    require_floats(floats)
    cost = read_vector(c, "c", floats)
    if not cost:
        raise InputError("c must have at least one entry")
    upper_part, at_most = read_rows(A_ub, b_ub, "ub", len(cost), floats)
    equal_part, equal = read_rows(A_eq, b_eq, "eq", len(cost), floats)
    lower, upper = zip(*read_bounds(bounds, len(cost), floats), strict=True)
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
    if floats == "simplest":
        problem = with_simplest_recorded(problem)
    problem = problem.loosened(loosen)
    method, time_limit = _method(method), options.get("time_limit")
    budget = Budget(time_limit)
    if (whole := with_integrality(problem, integrality)).integer_columns:
        result = solve(whole, method, time_limit=time_limit)
        return as_scipy(problem, result, len(at_most), at_most + equal, whole)
    if method == "auto" and budget.remaining > 0 and (small := solve_small(problem)):
        result = near_miss_of(problem, small, budget)
    else:
        result = solve(problem, method, time_limit=time_limit)
    return as_scipy(problem, result, len(at_most), at_most + equal)


def _method(name: str) -> str:
    known = dict(zip(METHODS, METHODS, strict=True)) | dict.fromkeys(_SCIPY_METHODS, "auto")
    if str(name).lower() not in known:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(known)}")
    return known[name.lower()]


def _names(prefix: str, entries: Sequence[object]) -> tuple[str, ...]:
    return tuple([f"{prefix}{index}" for index in range(len(entries))])
