"""The methods. Each module has a `run(form, budget, request)` that returns an `Estimate`."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias

from exactlp.backends.installed import is_installed
from exactlp.budget import Budget
from exactlp.errors import InputError
from exactlp.estimate import Estimate
from exactlp.problem import Problem, require_linear

if TYPE_CHECKING:
    from exactlp.exact.form import Form
    from exactlp.methods.request import Request

Method: TypeAlias = "Callable[[Form, Budget, Request], Estimate]"

# By the name that users give, the module that runs. Modules load on use, to keep start-up quick.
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
    module = METHODS[name]
    if name == "auto" and problem.quadratic:
        module = "piqp" if is_installed("piqp") else "simplex"
    elif name == "highs":
        require_linear(problem, "method highs")
    return module, import_module(f"{__name__}.{module}").run
