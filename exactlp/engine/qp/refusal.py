"""The error for an objective that is not convex: where it curves the wrong way, and how much."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from exactlp.trusted.checker import check
from exactlp.trusted.claims.curvature import CurvatureProof
from exactlp.trusted.convexify import LARGEST_SHARE, exponent_below
from exactlp.trusted.digits import brief, integer_text, rough
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector

_SHOWN_ENTRIES = 100
_LARGEST_DENSE = 2000
_ADVICE = (
    "Rounding in Q can explain that: give --convexify, or use problem.convexified() in Python, "
    "to move its diagonal by a tiny amount."
)


class NotConvex(InputError):
    """`direction` maps column names to a vector along which the objective curves the wrong way."""

    direction: Mapping[str, Fraction]


def refusal(problem: Problem, steps: dict[int, int]) -> NotConvex:
    """Raises `InvalidCertificate` if the checker does not agree with the direction."""
    sign = 1 if steps[min(steps)] > 0 else -1
    direction = {problem.column_names[j]: sign * steps[j] for j in sorted(steps)}
    terms = [q * steps[i] * steps[j] for i, j, q in problem.quadratic if i in steps and j in steps]
    curvature = sum(terms, ZERO)
    check(problem, CurvatureProof(direction=Vector(direction), curvature=curvature))
    largest = max(map(abs, problem.quadratic.values))
    relative = curvature / (largest * sum(step * step for step in steps.values()))
    if problem.sense == "min":
        flaw = "the objective is not convex: its curvature is negative"
    else:
        flaw = "the objective is not concave, so to maximise it is not a convex problem: its "
        flaw += "curvature is positive"
    size = f"along a unit direction, at {rough(relative)} times the largest entry of Q"
    is_rounding = abs(relative) <= LARGEST_SHARE and _is_nearly_semidefinite(problem, largest)
    exactly = f"Exactly, dᵀQd = {brief(curvature)}, along the direction d with {_shown(direction)}"
    error = NotConvex(" ".join([f"{flaw} {size}.", *[_ADVICE] * is_rounding, exactly]))
    error.direction = Vector(direction)
    return error


def _shown(direction: dict[str, int]) -> str:
    entries = [f"{excerpt(name)} = {integer_text(value)}" for name, value in direction.items()]
    shown = ", ".join(entries[:_SHOWN_ENTRIES])
    if len(entries) > _SHOWN_ENTRIES:
        shown += f" and {len(entries) - _SHOWN_ENTRIES} more (all in the Python error's direction)"
    return shown


def _is_nearly_semidefinite(problem: Problem, largest: Fraction) -> bool:
    """Another direction may curve far more. This is a test in floats, and decides only advice."""
    index = {j: k for k, j in enumerate(set(problem.quadratic.rows))}
    if len(index) > _LARGEST_DENSE:
        return True
    dense, unit = np.zeros((len(index), len(index))), sense_sign(problem) * largest
    for i, j, value in problem.quadratic:
        dense[index[i], index[j]] = value / unit
    reach = Fraction(10) ** exponent_below(largest * LARGEST_SHARE) / largest
    return bool(np.linalg.eigvalsh(dense)[0] >= -float(reach))
