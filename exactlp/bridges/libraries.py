"""Which view reads which library's model."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from exactlp.bridges.view import View
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Floats, require_floats
from exactlp.trusted.problem import Problem


def view_of(model: Any, floats: Floats) -> View:
    """Goes by the names of the model's classes, so that only the model's own library is loaded."""
    require_floats(floats)
    if isinstance(model, Problem):
        return View(model)
    if view := _view_class(model):
        return view(model, floats)
    raise InputError(
        "expected a Problem, a path, a Builder, or a model of PuLP, Pyomo, CVXPY, COBRApy, "
        f"optlang, highspy, gurobipy, linopy or qpsolvers, not {type(model).__name__}; "
        "for arrays, use Problem.from_arrays"
    )


def has_view(model: object) -> bool:
    return _view_class(model) is not None


def _view_class(model: object) -> Callable[[Any, Floats], View] | None:
    kinds = type(model).__mro__
    views = (_view_for(kind.__module__.partition(".")[0], kind.__name__) for kind in kinds)
    return next(filter(None, views), None)


def _view_for(package: str, class_name: str) -> Callable[[Any, Floats], View] | None:
    match package, class_name:
        case "pulp", "LpProblem":
            from exactlp.bridges.pulp_view import PulpView

            return PulpView
        case "pyomo", "BlockData":
            from exactlp.bridges.pyomo_view import PyomoView

            return PyomoView
        case "cvxpy", "Problem":
            from exactlp.bridges.cvxpy_view import CvxpyView

            return CvxpyView
        case "cobra", "Model":
            from exactlp.bridges.cobra import CobraView

            return CobraView
        case "optlang", "Model":
            from exactlp.bridges.optlang import OptlangView

            return OptlangView
        case "highspy", "_Highs":
            from exactlp.bridges.highs import HighsView

            return HighsView
        case "gurobipy", "Model":
            from exactlp.bridges.gurobi import GurobiView

            return GurobiView
        case "linopy", "Model":
            from exactlp.bridges.linopy import LinopyView

            return LinopyView
        case "qpsolvers", "Problem" | "Solution":
            from exactlp.bridges.qpsolvers import QpsolversView

            return QpsolversView
    return None
