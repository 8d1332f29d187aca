"""Claims that are Python objects: vectors, dicts, solvers' results and highspy's solver."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from exactlp.analysis.certify.qp_results import (
    from_osqp,
    from_qpsolvers,
    is_osqp_result,
    is_qpsolvers_solution,
)
from exactlp.files.solutions import read_answer
from exactlp.files.solutions.documents import fill
from exactlp.files.solutions.listing import DOUBLE_PRECISION, Entry, Listing, stated
from exactlp.files.solutions.matching import matched
from exactlp.model.basis import AT_ZERO
from exactlp.solver.result import Result
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.errors import InputError
from exactlp.trusted.labels import labels_of
from exactlp.trusted.numbers import Floats, to_fraction
from exactlp.trusted.problem import Problem, sense_sign

_SCIPY_STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def _is_highs(candidate: object) -> bool:
    return hasattr(candidate, "getModelStatus") and hasattr(candidate, "getLp")


def answer_of(claim: Any, problem: Problem, floats: Floats) -> Listing:
    if isinstance(claim, Listing):
        return matched(claim, problem)
    if isinstance(claim, str | os.PathLike) or hasattr(claim, "read"):
        return read_answer(claim, problem)
    if _is_highs(claim):
        return matched(_from_highs(claim, problem, floats), problem)
    if isinstance(claim, Mapping) and {"success", "message", "status"} <= claim.keys():
        return matched(_from_scipy(claim, problem, floats), problem)
    if is_osqp_result(claim):
        return matched(from_osqp(claim, problem, floats), problem)
    if is_qpsolvers_solution(claim):
        return matched(from_qpsolvers(claim, problem, floats), problem)
    if (labels := labels_of(claim)) and sorted(labels) == sorted(problem.column_names):
        claim = {"x": dict(zip(labels, claim.to_numpy().ravel().tolist(), strict=True))}
    if isinstance(claim, Result | Certificate):
        claim = {key: getattr(claim, key, None) for key in ("status", "objective", "x", "y", "ray")}
    if not hasattr(claim, "__len__"):
        raise InputError(
            "a claim is a solution file, a vector, a dict, a highspy.Highs, or a result of SciPy, "
            f"OSQP or qpsolvers, not {type(claim).__name__}"
        )
    listing = Listing(source="Python values")

    def number(value: Any) -> Fraction:
        if isinstance(value, float):
            listing.print_all_with(DOUBLE_PRECISION)
        return to_fraction(value, floats)

    fill(listing, claim, problem, number)
    return matched(listing, problem)


def exact_numbers(values: Iterable[Any], floats: Floats) -> list[Fraction]:
    known: dict[float, Fraction] = {}
    return [
        known.get(value) or known.setdefault(value, to_fraction(value, floats)) for value in values
    ]


def _from_scipy(result: Mapping[str, Any], problem: Problem, floats: Floats) -> Listing:
    """SciPy always minimises, and knows no constant."""
    listing = stated("SciPy result", _SCIPY_STATUSES.get(result["status"], str(result["message"])))
    if result.get("x") is None:
        return listing
    sense = sense_sign(problem)
    listing.columns = [Entry(None, value=value) for value in exact_numbers(result["x"], floats)]
    listing.has_point = True
    listing.objective = sense * to_fraction(result["fun"], floats) + problem.constant
    marginals = [getattr(result.get(key), "marginals", None) for key in ("ineqlin", "eqlin")]
    if marginals[0] is None or marginals[1] is None or problem.integer_columns:
        return listing
    bounds = list(zip(problem.row_lower, problem.row_upper, strict=True))
    layout = ["<" if low is None else "=" if low == up else "other" for low, up in bounds]
    if layout == ["<"] * len(marginals[0]) + ["="] * len(marginals[1]):
        prices = exact_numbers([*marginals[0], *marginals[1]], floats)
        listing.rows, listing.has_duals = [Entry(None, price=sense * y) for y in prices], True
    else:
        listing.notes.append("The rows are not A_ub and then A_eq, so the duals are not judged.")
    return listing


def _from_highs(highs: Any, problem: Problem, floats: Floats) -> Listing:
    listing = stated("highspy solver", highs.modelStatusToString(highs.getModelStatus()))
    lp, solution, basis = highs.getLp(), highs.getSolution(), highs.getBasis()
    listing.columns = _entries(lp.col_names_, lp.num_col_, problem.column_names)
    listing.rows = _entries(lp.row_names_, lp.num_row_, problem.row_names)
    listing.has_point, listing.has_duals = solution.value_valid, solution.dual_valid

    def record(entries: list[Entry], field: str, values: Iterable[Any]) -> None:
        for entry, value in zip(entries, values, strict=True):
            setattr(entry, field, value)

    if solution.value_valid:
        record(listing.columns, "value", exact_numbers(solution.col_value, floats))
    if solution.dual_valid:
        record(listing.columns, "price", exact_numbers(solution.col_dual, floats))
        record(listing.rows, "price", exact_numbers(solution.row_dual, floats))
    if basis.valid:
        places = (min(int(status), AT_ZERO) for status in basis.col_status + basis.row_status)
        record(listing.columns + listing.rows, "place", places)
    if listing.status == "optimal":
        listing.objective = to_fraction(highs.getInfo().objective_function_value, floats)
    # Asking for a ray that does not exist yet would make the user's solver run again.
    elif listing.status == "infeasible" and highs.getDualRayExist()[1]:
        record(listing.rows, "ray", exact_numbers(highs.getDualRay()[2], floats))
    elif listing.status == "unbounded" and highs.getPrimalRayExist()[1]:
        record(listing.columns, "ray", exact_numbers(highs.getPrimalRay()[2], floats))
    return listing


def _entries(names: list[str], count: int, wanted: tuple[str, ...]) -> list[Entry]:
    """By name where the solver has the model's names, in whatever order, and else by position."""
    is_named = len(names) == count and sorted(names) == sorted(wanted)
    return [Entry(names[position] if is_named else None) for position in range(count)]
