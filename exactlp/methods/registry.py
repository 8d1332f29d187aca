"""The methods by name. Each loads on use, to keep start-up quick."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from exactlp.runtime.budget import Budget
from exactlp.runtime.installed import is_installed
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import Problem, require_linear

if TYPE_CHECKING:
    from exactlp.engine.array_problem import ArrayProblem
    from exactlp.engine.estimate import Estimate
    from exactlp.methods.request import Request

Method: TypeAlias = "Callable[[ArrayProblem, Budget, Request], Estimate]"

# By the name that users give, the method that runs on a linear program.
METHODS = {
    "auto": "highs",
    "highs": "highs",
    "wei": "wei",
    "popov": "popov",
    "hollatz": "hollatz",
    "murty": "murty",
    "simplex": "simplex",
}


def require_method(name: str) -> None:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")


def load(name: str, problem: Problem) -> tuple[str, Method]:
    """The name of the method that will run on this problem, and the method."""
    require_method(name)
    chosen = METHODS[name]
    if name == "auto" and problem.quadratic:
        chosen = "piqp" if is_installed("piqp") else "simplex"
    elif name == "highs":
        require_linear(problem, "method highs")
    return chosen, imported(chosen)


def imported(name: str) -> Method:
    match name:
        case "highs":
            from exactlp.methods.highs import run
        case "piqp":
            from exactlp.methods.piqp import run
        case "wei":
            from exactlp.methods.interior.wei import run
        case "popov":
            from exactlp.methods.interior.popov import run
        case "hollatz":
            from exactlp.methods.boundary.hollatz import run
        case "murty":
            from exactlp.methods.boundary.murty import run
        case _:
            from exactlp.methods.simplex import run
    return run
