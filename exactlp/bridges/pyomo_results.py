"""The status and the values in the results of Pyomo's solver interfaces.

Values come by the `id` of their variable, or for a dual, of its constraint.
"""

from __future__ import annotations

import contextlib
from typing import Any

import pyomo.environ as pyo
from pyomo.common.errors import PyomoException

from exactlp.trusted.errors import InputError

# The words of Pyomo's solver interfaces, where they differ from ours.
_STATUSES = {
    "convergenceCriteriaSatisfied": "optimal",
    "globallyOptimal": "optimal",
    "locallyOptimal": "optimal",
    "provenInfeasible": "infeasible",
    "locallyInfeasible": "infeasible",
    "infeasibleOrUnbounded": "infeasible or unbounded",
}


def stated_status(results: Any) -> str:
    holder = results if _is_newer(results) else results.solver
    name = str(holder.termination_condition.name)
    return _STATUSES.get(name, name)


def import_suffix(model: Any, name: str) -> Any:
    suffix = model.component(name)
    return suffix if isinstance(suffix, pyo.Suffix) and suffix.import_enabled() else None


def held_values(model: Any, variables: list[Any]) -> dict[int, Any]:
    duals = import_suffix(model, "dual") or {}
    return _by_id(duals) | {id(variable): variable.value for variable in variables}


def values_in(results: Any, model: Any, variables: list[Any], is_optimal: bool) -> dict[int, Any]:
    """Results that were not loaded still hold their values. Loaded ones have handed them over."""
    if _is_newer(results):
        return _from_loader(results.solution_loader, model, is_optimal)
    if len(results.solution):
        solution = results.solution(0)
        if (symbols := vars(results).get("_smap")) is not None:
            return _from_solution(solution, symbols.bySymbol | symbols.aliases, variables)
        by_name = {variable.name: variable for variable in variables}
        if by_name.keys() & solution.variable.keys():  # as `store_to` writes them
            return _from_solution(solution, by_name, variables)
    elif not is_optimal and not len(getattr(model, "solutions", ())):
        return {}
    return held_values(model, variables)


def _is_newer(results: Any) -> bool:
    return hasattr(results, "termination_condition")


def _by_id(values: Any) -> dict[int, Any]:
    return {id(member): value for member, value in values.items()}


def _from_loader(loader: Any, model: Any, is_optimal: bool) -> dict[int, Any]:
    try:
        values = _by_id(loader.get_vars() if hasattr(loader, "get_vars") else loader.get_primals())
    except (AttributeError, PyomoException, RuntimeError) as error:
        if not is_optimal:
            return {}
        raise InputError(f"the results no longer give their values: {error}") from None
    if import_suffix(model, "dual") is not None:
        with contextlib.suppress(NotImplementedError, PyomoException, RuntimeError):
            values |= _by_id(loader.get_duals())
    return values


def _from_solution(solution: Any, members: dict[str, Any], variables: list[Any]) -> dict[int, Any]:
    """Some solvers leave out a variable that is zero. A range may be two rows, whose duals add."""
    values: dict[int, Any] = {id(variable): None for variable in variables}
    for symbol, entry in solution.variable.items():
        if symbol in members:
            values[id(members[symbol])] = entry.get("Value")
    if solution.variable:
        sent = set(map(id, members.values()))
        values |= {key: 0 for key, value in values.items() if value is None and key in sent}
    for symbol, entry in solution.constraint.items():
        if symbol in members and "Dual" in entry:
            key = id(members[symbol])
            values[key] = values.get(key, 0) + entry["Dual"]
    return values
