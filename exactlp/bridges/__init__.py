"""Other libraries' models in, and answers out by those libraries' conventions.

The public modules are `pulp`, `pyomo`, `cvxpy`, `cobra` and `sympy`. Each imports its library, so
none is loaded until it is used.
"""

from exactlp.bridges.any_model import to_problem

__all__ = ["to_problem"]
