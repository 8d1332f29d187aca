"""Other libraries' models in, and answers out by those libraries' conventions.

The public modules are `pulp`, `pyomo`, `cvxpy`, `cobra` and `sympy`. Each imports its library, so
none is loaded until it is used.
"""

from __future__ import annotations

from typing import Any

from exactlp.bridges.libraries import view_of
from exactlp.trusted.numbers import Floats
from exactlp.trusted.problem import Problem

__all__ = ["to_problem"]


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """The exact problem that a PuLP, Pyomo, CVXPY, COBRApy, optlang or highspy model states.

    Rows and columns keep the model's names. `floats` says how its floats are read.
    """
    return view_of(model, floats).problem
