"""CVXPY: `model.solve(solver=ExactLP())`, and then `exact(model)`."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from exactlp.bridges.cvxpy_solver import ExactLP, Proved, parameter_values
from exactlp.bridges.cvxpy_view import CvxpyView
from exactlp.bridges.values import in_order
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import ZERO

__all__ = ["Answer", "ExactLP", "exact"]


class Answer:
    """What `exact` returns. `result` is the exact `Result`, and `problem` is the exact model."""

    def __init__(self, view: CvxpyView, proved: Proved) -> None:
        self._view = view
        self.problem, self.result = proved.problem, proved.result

    def value(self, variable: Any) -> Any:
        """Like `variable.value`, in Fractions: one, or an array, or None without an optimum."""
        if self.result.status != "optimal":
            return None
        x = in_order(self.result.x, self.problem.column_names)
        return _picked(x, self._view.columns, variable, "variable")

    def dual_value(self, constraint: Any) -> Any:
        """Like `constraint.dual_value`, in Fractions. If infeasible, the Farkas multipliers."""
        if self.result.status not in ("optimal", "infeasible") or self.problem.integer_columns:
            return None
        sign = -self._view.sign if self.result.status == "optimal" else -1
        y = [sign * value for value in in_order(self.result.y, self.problem.row_names)]
        return _picked(y, self._view.rows, constraint, "constraint")

    def __repr__(self) -> str:
        return repr(self.result).replace("Result", "Answer", 1)


def exact(model: Any) -> Answer:
    """The exact answer to a problem that `ExactLP` has just solved."""
    proved = getattr(getattr(model, "solver_stats", None), "extra_stats", None)
    if not isinstance(proved, Proved):
        raise InputError("call model.solve(solver=ExactLP()) first")
    if not isinstance(proved.view, CvxpyView):
        raise InputError(
            "CVXPY solved another problem in this one's place, so there is no exact answer in its "
            "names; solver_stats.extra_stats has the problem that was proved, and its result"
        )
    if parameter_values(model) != proved.parameters:
        raise InputError("the problem has changed since ExactLP solved it")
    return Answer(proved.view, proved)


def _picked(values: list[Fraction], positions: dict[int, Any], member: Any, kind: str) -> Any:
    if getattr(member, "id", None) not in positions:
        raise InputError(f"this is not a {kind} of the problem")
    return np.array([*values, ZERO], dtype=object)[positions[member.id]]
