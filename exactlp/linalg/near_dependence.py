"""The anchored solve where an equation depends on the others only up to rounding in the data.

Centred data is the usual case: its rows add up to about 1e-17, and not to 0. Floats then leave an
equation out of the block B. With S the surplus unknowns, eliminating the block's unknowns exactly
from that equation leaves c·z_S = r, in which c and r are tiny but not zero. The anchor meets this
hidden equation no better than any other point does, so it has to move a visible distance.

That move is spread over all the unknowns by least squares, so that few of them reach a bound. One
surplus unknown then takes up the rest exactly. Every exact solve is with B, which is well
conditioned.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from exactlp.linalg.anchored import AnchoredSystem, short
from exactlp.linalg.float_lu import float_lu
from exactlp.linalg.numbers import CommonDenominator, Doubles, Exact, Exacts, doubles
from exactlp.linalg.system import Singular
from exactlp.runtime.budget import Budget

_MOST_EQUATIONS = 8


class _Equation(NamedTuple):
    """coefficients·z = value. It holds only surplus unknowns, and 1 is its largest coefficient."""

    coefficients: Exacts
    value: Exact
    pivot: int


def solve_with_hidden_equations(
    system: AnchoredSystem, rhs: Exacts, anchor: Exacts, weights: Doubles, budget: Budget
) -> CommonDenominator | None:
    """An exact solution near the anchor. Unknowns of large weight move most."""
    equations: list[_Equation] = []
    moved = anchor
    while True:
        budget.tick()
        try:
            solution = system.solve_block(rhs, moved)
            totals, scales = system.matrix.product(solution)
            unmet = np.flatnonzero(totals != rhs * scales * solution.scaled()[1])
            if not len(unmet):
                return solution
            # Each hidden equation uses up one surplus unknown.
            if len(equations) == min(_MOST_EQUATIONS, system.matrix.width - len(system.columns)):
                return None
            found = _hidden_equation(system, rhs, int(unmet[0]), equations)
        except Singular:
            return None
        if found is None:
            return None
        equations.append(found)
        if (move := _least_move(system, equations, anchor, weights)) is None:
            return None
        moved = short(doubles(anchor) + move)
        for coefficients, value, pivot in reversed(equations):
            moved[pivot] += value - (coefficients * moved).sum()


def _hidden_equation(
    system: AnchoredSystem, rhs: Exacts, row: int, earlier: list[_Equation]
) -> _Equation | None:
    """The row without the block's unknowns and the earlier pivots; None if nothing is left."""
    multipliers = system.eliminating(row)
    coefficients = system.matrix.transposed.times(multipliers).rationals()
    used = np.flatnonzero(rhs)
    value = (multipliers.take(used).rationals() * rhs[used]).sum()
    for other in earlier:
        factor = coefficients[other.pivot]
        coefficients, value = (
            coefficients - factor * other.coefficients,
            value - factor * other.value,
        )
    if not coefficients.any():
        return None
    pivot = int(np.argmax(np.abs(coefficients)))
    return _Equation(coefficients / coefficients[pivot], value / coefficients[pivot], pivot)


def _least_move(
    system: AnchoredSystem, equations: list[_Equation], anchor: Exacts, weights: Doubles
) -> Doubles | None:
    """The least weighted move that meets the hidden equations and keeps those of the block."""
    hidden = np.array([doubles(equation.coefficients) for equation in equations])
    misses = doubles(np.array([equation.value for equation in equations])) - hidden @ doubles(
        anchor
    )
    rows = sparse.vstack([system.matrix.image[system.rows], hidden]) @ sparse.diags(weights)
    size = len(weights)
    lu = float_lu(sparse.csc_array(sparse.bmat([[sparse.eye(size), rows.T], [rows, None]])))
    if lu is None:
        return None
    move = weights * lu.solve(np.concatenate([np.zeros(size + len(system.rows)), misses]))[:size]
    return move if np.isfinite(move).all() else None
