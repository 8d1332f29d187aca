"""A convex quadratic is its tangent plane plus a sum of squares.

With g the gradient at x*,  f(x) = f(x*) + gᵀ(x - x*) + ½(x - x*)ᵀQ(x - x*),  and completing the
square one variable at a time writes the last term as Σ dₖ(lₖᵀx - lₖᵀx*)².
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from exactlp.model.constraints import Terms, dot
from exactlp.teaching import algebra
from exactlp.teaching.constraints import MOST_LINES, Model
from exactlp.teaching.document import Block, Line, Math, Name, System, formula, paragraph
from exactlp.teaching.numerals import exact, is_for_hand
from exactlp.trusted.numbers import ZERO


def blocks(model: Model, gradient: Terms, x: Terms, offset: Fraction) -> list[Block]:
    name, is_min = Name(model.objective_name), model.problem.sense == "min"
    plane = algebra.linear(gradient, exact, offset)
    side = "at least" if is_min else "at most"
    is_narrow = len(set(model.problem.quadratic.rows)) <= MOST_LINES
    found = list(_squares(model)) if is_narrow else []
    if not found or not all(is_for_hand(a) for d, form in found for a in (d, *form.values())):
        return [
            paragraph(
                "The checker proved that {} is {}, by a computation too long to print. So it is "
                "{} its linear part at the optimum, the tangent plane {}.",
                name,
                "convex" if is_min else "concave",
                side,
                plane,
            )
        ]
    terms = []
    for d, form in found:
        base = algebra.linear(form, exact, -dot(form, x))
        terms.append((exact(d), formula("{}²" if len(base.atoms) == 1 else "({})²", base)))
    lines = [
        Line(("linear part",), (plane,), Math()),
        Line(("squares",), (algebra.signed_sum(terms),), Math()),
    ]
    return [
        paragraph("Complete the squares about the optimum. Multiply out to check the sum."),
        System(lines, Line((name,), (algebra.objective(model),), Math())),
        paragraph("A square is never negative, so {} is {} its linear part.", name, side),
    ]


def _squares(model: Model) -> Iterator[tuple[Fraction, dict[str, Fraction]]]:
    """Q is semidefinite, so a zero on the diagonal has a row of zeros."""
    rows = model.problem.quadratic.by_row(len(model.variables))
    for k, whole in enumerate(rows):
        row = {j: q for j, q in sorted(whole.items()) if j >= k and q}
        if row:
            yield row[k] / 2, {model.variables[j]: q / row[k] for j, q in row.items()}
            for i, p in row.items():
                for j, q in row.items():
                    rows[i][j] = rows[i].get(j, ZERO) - p * q / row[k]
