"""CVXPY: `model.solve(solver=ExactLP())`, and then `exact(model)`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from exactlp.bridges.cvxpy_solver import ExactLP, Proved
from exactlp.bridges.cvxpy_view import CvxpyView
from exactlp.bridges.values import in_order
from exactlp.solver.answer import about
from exactlp.trusted.certificates import Certificate, Farkas, Optimal, Unbounded
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.vector import Vector

__all__ = ["Answer", "ExactLP", "exact"]

_CHANGED = "the problem has changed since ExactLP solved it"


class Answer:
    """The exact `result`, in the user's names and sense, and the `problem` that it speaks of."""

    def __init__(self, view: CvxpyView, proved: Proved) -> None:
        self._view = view
        self.problem = view.problem.relaxed() if proved.changes else view.problem
        try:
            certificate = accepted(self.problem, _renamed(proved, view))
        except InvalidCertificate:
            raise InputError(_CHANGED) from None
        run = proved.result.run
        run = replace(run, objective=run.objective and view.sign * run.objective)
        self.result = about(self.problem, replace(proved.result, certificate=certificate, run=run))

    def value(self, variable: Any) -> Any:
        """Like `variable.value`, in Fractions: one, or an array, or None without an optimum."""
        if self.result.status != "optimal":
            return None
        x = in_order(self.result.x, self.problem.column_names)
        return _picked(x, self._view.columns, variable, "variable")

    def dual_value(self, constraint: Any) -> Any:
        """Like `constraint.dual_value`, in Fractions. If infeasible, the Farkas multipliers."""
        if self.result.status == "unbounded":
            return None
        sign = -self._view.sign if self.result.status == "optimal" else -1
        y = [sign * value for value in in_order(self.result.y, self.problem.row_names)]
        return _picked(y, self._view.rows, constraint, "constraint")

    def __repr__(self) -> str:
        return repr(self.result).replace("Result", "Answer", 1)


def exact(model: Any) -> Answer:
    """The exact answer to a problem that `ExactLP` has just solved, checked once more."""
    proved = getattr(getattr(model, "solver_stats", None), "extra_stats", None)
    if not isinstance(proved, Proved):
        raise InputError("call model.solve(solver=ExactLP()) first")
    return Answer(CvxpyView(model, proved.floats), proved)


def _picked(values: list[Fraction], positions: dict[int, Any], member: Any, kind: str) -> Any:
    if getattr(member, "id", None) not in positions:
        raise InputError(f"this is not a {kind} of the problem")
    return np.array([*values, ZERO], dtype=object)[positions[member.id]]


def _renamed(proved: Proved, view: CvxpyView) -> Certificate:
    """Where a row became a bound, its multiplier becomes the column's reduced cost."""
    old, new, certificate = proved.problem, view.problem, proved.result.certificate
    if len(old.cost) != len(new.cost) or any(i >= len(old.row_names) for i in view.kept_rows):
        raise InputError(_CHANGED)
    columns = dict(zip(old.column_names, new.column_names, strict=True))
    rows = {old.row_names[i]: name for i, name in zip(view.kept_rows, new.row_names, strict=True)}

    def moved(values: Any, names: dict[str, str], sign: int = 1) -> Vector:
        numerators = (sign * value for value in values.numerators(tuple(names)))
        return Vector(dict(zip(names.values(), numerators, strict=True)), values.denominator)

    def optimal(found: Optimal) -> Optimal:
        witness = {
            columns[name]: {columns[other]: weight for other, weight in weights.items()}
            for name, weights in found.dependent_columns.items()
        }
        x, y = moved(found.x, columns), moved(found.y, rows, view.sign)
        return Optimal(view.sign * found.objective, x, y, witness)

    # No bound of CVXPY's arrays can cross another.
    renamers: dict[type, Callable[[Any], Certificate]] = {
        Optimal: optimal,
        Farkas: lambda found: Farkas(moved(found.y, rows)),
        Unbounded: lambda found: Unbounded(moved(found.x, columns), moved(found.ray, columns)),
    }
    return renamers[type(certificate)](certificate)
