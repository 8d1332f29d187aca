"""Claims that are results of OSQP or of qpsolvers.

Both always minimise and know no constant. Their multipliers are added to the objective, so each is
minus a shadow price.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from exactlp.files.solutions.listing import Entry, Listing, stated
from exactlp.trusted.numbers import Bound, Floats, to_fraction
from exactlp.trusted.problem import Problem, sense_sign

_OTHER_ROWS = "The rows are not the ones that the solver was given, so the duals are not judged."


def is_osqp_result(claim: object) -> bool:
    return hasattr(claim, "prim_inf_cert") and hasattr(claim, "info")


def is_qpsolvers_solution(claim: object) -> bool:
    return hasattr(claim, "z_box") and hasattr(claim, "found")


def from_osqp(result: Any, problem: Problem, floats: Floats) -> Listing:
    status = str(result.info.status)
    listing = stated("OSQP result", "optimal" if status.startswith("solved") else _failure(status))
    if listing.status == "optimal":
        _add_point(listing, result.x, result.info.obj_val, problem, floats)
        if len(result.y) == len(problem.row_names):
            _add_duals(listing, result.y, problem, floats)
        else:
            listing.notes.append(_OTHER_ROWS)
    return listing


def from_qpsolvers(solution: Any, problem: Problem, floats: Floats) -> Listing:
    """qpsolvers says only whether it found an optimum. Some solvers say more in `extras`."""
    if not solution.found:
        status = getattr(solution.extras.get("info"), "status", solution.extras.get("status"))
        return stated(
            "qpsolvers solution", _failure("not found" if status is None else str(status))
        )
    listing = stated("qpsolvers solution", "optimal")
    _add_point(listing, solution.x, solution.obj, problem, floats)
    given = solution.problem
    at_most = [(None, side) for side in _numbers(given.h)]
    equal = [(side, side) for side in _numbers(given.b)]
    z, y = _numbers(solution.z), _numbers(solution.y)
    if (len(z), len(y)) != (len(at_most), len(equal)):
        listing.notes.append("The solver gave no duals.")
    elif _has_rows(problem, at_most + equal):
        _add_duals(listing, z + y, problem, floats)
    elif _has_rows(problem, equal + at_most):
        _add_duals(listing, y + z, problem, floats)
    else:
        listing.notes.append(_OTHER_ROWS)
    return listing


def _failure(status: str) -> str:
    """A model whose dual is infeasible has no optimum, but need not be feasible."""
    letters = re.sub("[^a-z]", "", status.lower())
    if "dualinfeasible" in letters:
        return "infeasible or unbounded"
    return "infeasible" if "infeasible" in letters else status


def _numbers(vector: Any) -> list[float]:
    return [] if vector is None else list(np.ravel(vector).tolist())


def _has_rows(problem: Problem, sides: Sequence[tuple[float | None, float]]) -> bool:
    def is_same(ours: Bound, theirs: float | None) -> bool:
        if theirs is None or ours is None:
            return ours is None and (theirs is None or theirs == float("inf"))
        return float(ours) == theirs

    return len(sides) == len(problem.row_names) and all(
        is_same(lower, low) and is_same(upper, high)
        for lower, upper, (low, high) in zip(
            problem.row_lower, problem.row_upper, sides, strict=True
        )
    )


def _add_point(listing: Listing, x: Any, minimum: Any, problem: Problem, floats: Floats) -> None:
    listing.columns = [Entry(None, value=to_fraction(value, floats)) for value in x]
    listing.has_point = True
    if minimum is not None:
        listing.objective = sense_sign(problem) * to_fraction(minimum, floats) + problem.constant


def _add_duals(listing: Listing, multipliers: Any, problem: Problem, floats: Floats) -> None:
    sign = -sense_sign(problem)
    listing.rows = [Entry(None, price=sign * to_fraction(value, floats)) for value in multipliers]
    listing.has_duals = bool(listing.rows)
