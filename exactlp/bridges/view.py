"""What `certify` and `conflict` need from a model, whichever library built it."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Floats, require_floats
from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from exactlp.runtime.budget import Budget

# By the package and the name of a model's class, the module here and the view that reads it.
_VIEWS = {
    ("pulp", "LpProblem"): ("pulp", "PulpView"),
    ("pyomo", "BlockData"): ("pyomo_view", "PyomoView"),
    ("cvxpy", "Problem"): ("cvxpy_view", "CvxpyView"),
    ("cobra", "Model"): ("cobra", "CobraView"),
    ("optlang", "Model"): ("optlang", "OptlangView"),
    ("highspy", "_Highs"): ("highs", "HighsView"),
}


class View:
    """A model as an exact `problem`. Its `auxiliary_rows` are the library's, not the user's."""

    auxiliary_rows: frozenset[str] = frozenset()

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def claim(self, given: Any, budget: Budget) -> Any:
        """What `certify` should judge: what it was given, or else what the model holds."""
        return given


def view_of(model: Any, floats: Floats) -> View:
    """Goes by the names of the model's classes, so that no library is imported to find out."""
    require_floats(floats)
    if isinstance(model, Problem):
        return View(model)
    for kind in type(model).__mro__:
        package = kind.__module__.partition(".")[0]
        if found := _VIEWS.get((package, kind.__name__)):
            module, name = found
            view: View = getattr(import_module(f"exactlp.bridges.{module}"), name)(model, floats)
            return view

    raise InputError(
        "expected a Problem, or a model of PuLP, Pyomo, CVXPY, COBRApy, optlang or highspy, "
        f"not {type(model).__name__}; read a file with exactlp.read"
    )
