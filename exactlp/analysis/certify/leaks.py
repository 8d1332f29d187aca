"""Name the small miss from which a point to an integer model gains.

Fix the integer columns at their rounded values, and let y and d = c − Aᵀy prove the optimum z of
what is left. For the claimed point x,

    cᵀx − z = Σ yᵢ·(row i at x − its bound) + Σ dⱼ·(xⱼ − its bound).

A term is negative only where x misses that bound, so the least term is the one that gains most.
The same holds with c = 0 for a Farkas vector.
"""

from __future__ import annotations

from fractions import Fraction

from exactlp.analysis.certify.judge import describe
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.judgement import Violation
from exactlp.linalg.numbers import to_public
from exactlp.solver.result import Result
from exactlp.trusted.certificates import CrossedBounds
from exactlp.trusted.digits import brief, rough
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem, sense_sign

# The widest of the solvers' default tolerances on integrality.
_INTEGRALITY = Fraction(1, 10**5)


def leak_text(point: ClaimedPoint, fixed: Problem, completed: Result) -> str:
    """`completed` is the optimal or infeasible result for `fixed`."""
    proof = completed.certificate
    sign = sense_sign(fixed) if completed.status == "optimal" else 1
    y = [sign * completed.y.get(name, ZERO) for name in fixed.row_names]
    kind: str
    if isinstance(proof, CrossedBounds):
        kind, name = proof.kind, proof.name
    else:
        kind, name = _largest_gain(point, fixed, y, sign * (completed.status == "optimal"))
    misses = [miss for miss in point.violations if (miss.kind, miss.name) == (kind, name)]
    if all(miss.side != "integer" for miss in misses):
        return describe((misses or point.violations)[0])
    value, j = point.by_name[name], fixed.column_names.index(name)
    text = f"column {excerpt(name)} is {rough(value, 17)} and not {brief(Fraction(round(value)))}"
    entries = [(abs(y[i] * a), i, a) for i, k, a in fixed.matrix if k == j and y[i]]
    if not entries:
        return text
    _, i, coefficient = max(entries)
    leaked = abs(coefficient * (value - round(value)))
    return f"{text}, which leaks {rough(leaked)} through row {excerpt(fixed.row_names[i])}"


def _largest_gain(
    point: ClaimedPoint, fixed: Problem, y: list[Fraction], cost_weight: int
) -> tuple[str, str]:
    reduced = [cost_weight * cost for cost in fixed.cost]
    for i, j, value in fixed.matrix:
        if y[i]:
            reduced[j] -= y[i] * value
    lower, upper = fixed.column_lower + fixed.row_lower, fixed.column_upper + fixed.row_upper
    terms = {
        k: price * (to_public(point.values[k]) - bound)
        for k, price in enumerate(reduced + y)
        if price and (bound := lower[k] if price > 0 else upper[k]) is not None
    }
    k = min(terms, key=terms.__getitem__)
    names = fixed.column_names + fixed.row_names
    return "column" if k < len(reduced) else "row", names[k]


def rounded_leak_note(problem: Problem, miss: Violation) -> str | None:
    """Some solvers round their integers as they print them, so a leak shows as a broken row."""
    if miss.kind != "row":
        return None
    row, names = problem.row_names.index(miss.name), problem.column_names
    entries = [
        (abs(value), names[j])
        for i, j, value in problem.matrix
        if i == row and names[j] in problem.integer_columns
    ]
    size, name = max(entries, default=(ZERO, ""))
    if size * _INTEGRALITY < miss.amount:
        return None
    return (
        f"Row {excerpt(miss.name)} would hold if {excerpt(name)} were only "
        f"{rough(miss.amount / size)} off its integer value. So the solver may have let that "
        f"variable leak through its coefficient {brief(size)}, and then rounded it."
    )
