"""What another solver left in a model, as an answer for `certify` to judge."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exactlp.files.solutions.listing import DOUBLE_PRECISION, Entry, Listing, Precision
from exactlp.trusted.errors import InputError, placed
from exactlp.trusted.numbers import ZERO, Floats, to_fraction
from exactlp.trusted.problem import Problem

# CBC and GLPK hand their answers over in files, with these many digits.
_FILE_DIGITS = (8, 15)
UNKNOWN_SIGN = "The solver's sign for duals is not known; none is judged."


def add_point(
    listing: Listing, problem: Problem, x: Sequence[Any], floats: Floats, from_file: bool = False
) -> None:
    """`from_file` allows that the numbers were rounded on their way from the solver."""
    if x and all(value is None for value in x):
        return
    listing.has_point = True
    listing.columns = [
        Entry(None, value=_unused_value(problem, j) if value is None else value)
        for j, value in enumerate(_numbers(x, problem.column_names, floats))
    ]
    if from_file:
        listing.value_precision = _file_precision(x)


def add_duals(
    listing: Listing, problem: Problem, y: Sequence[Any], floats: Floats, from_file: bool = False
) -> None:
    """Shadow prices in the model's own sense. They count only if every row has one."""
    if not y or problem.integer_columns or any(value is None for value in y):
        return
    listing.has_duals = True
    listing.rows = [Entry(None, price=value) for value in _numbers(y, problem.row_names, floats)]
    if from_file:
        listing.price_precision = _file_precision(y)


def _numbers(values: Sequence[Any], names: Sequence[str], floats: Floats) -> list[Fraction | None]:
    numbers = []
    for name, value in zip(names, values, strict=True):
        try:
            numbers.append(None if value is None else to_fraction(value, floats))
        except InputError as error:
            raise placed(error, f"the value of {name}") from None
    return numbers


def _unused_value(problem: Problem, column: int) -> Fraction:
    """A solver never sees a variable whose coefficients are all zero, and gives it no value."""
    lower, upper = problem.column_lower[column], problem.column_upper[column]
    value = ZERO if lower is None else max(lower, ZERO)
    return value if upper is None else min(upper, value)


def _file_precision(values: Sequence[Any]) -> Precision:
    doubles = [value for value in values if isinstance(value, float)]
    for digits in _FILE_DIGITS:
        if all(float(f"{value:.{digits}g}") == value for value in doubles):
            return Precision(digits, whole_is_exact=True)
    return DOUBLE_PRECISION
