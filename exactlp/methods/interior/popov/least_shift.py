"""The exact least shift, from a guess at the bounds that its point attains.

With each row's activity s within its bounds, and R the inverse row weights, the shift is least
exactly when

    Ax + Ry = s,    and the prices (-Aᵀy, y) of (x, s) are positive only at a lower bound, and
                    negative only at an upper one.

Given which variables are at a bound, the equations alone determine y: they are the normal
equations of a least-squares problem, so they are always consistent. A variable that then breaks a
bound is held, one whose price has the wrong sign is released, and the system is solved again,
for as long as that helps.
"""

from __future__ import annotations

import math

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.bound_status import column_room
from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.point import PrimalDual, Violations
from exactlp.engine.working_set import solve_and_hold
from exactlp.linalg.anchored import AnchoredSystem, short
from exactlp.linalg.numbers import CommonDenominator, Doubles, Exacts, RationalArray, zeros
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular, SquareSystem
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.runtime.budget import Budget

_MOST_ROUNDS = 8


def least_shift_near(
    form: ArrayProblem,
    inverse_row_weight: RationalArray,
    x: Doubles,
    y: Doubles,
    bound_status: Basis,
    budget: Budget,
) -> OptimalCandidate | None:
    """The x and y above. The row bounds must move by -Ry, and a nonzero y is a Farkas vector."""
    form = form.without_objective()
    room = column_room(form, x)
    within_bounds: OptimalCandidate | None = None
    well_priced: OptimalCandidate | None = None
    fewest = math.inf

    def solve(bound_status: Basis) -> OptimalCandidate | Violations | None:
        nonlocal within_bounds, well_priced, fewest
        found = _stationary(form, inverse_row_weight, x, y, room, bound_status, budget)
        if found is None:
            return None
        point = PrimalDual(form, *found)
        violations = Violations(*(side & (bound_status == BASIC) for side in point.violations))
        prices = point.prices.mantissa
        mispriced = ~form.is_fixed & np.where(bound_status == AT_LOWER, prices < 0, prices > 0)
        within_bounds = within_bounds if violations.either.any() else found
        well_priced = well_priced if mispriced.any() else found
        # In a degenerate model the two halves of the proof may come from different rounds.
        if (
            within_bounds
            and well_priced
            and _shift_alike(inverse_row_weight, within_bounds.y, well_priced.y)
        ):
            return OptimalCandidate(within_bounds.x, well_priced.y)
        faults = int((violations.either | mispriced).sum())
        if mispriced.any() and faults >= fewest:
            return None
        fewest = min(fewest, faults)
        bound_status[mispriced] = BASIC
        return violations

    return solve_and_hold(form, bound_status, solve, _MOST_ROUNDS, budget)


def _shift_alike(
    inverse_row_weight: RationalArray, first: CommonDenominator, second: CommonDenominator
) -> bool:
    soft = inverse_row_weight.is_nonzero
    return first is second or np.array_equal(
        first.numerators[soft] * second.denominator, second.numerators[soft] * first.denominator
    )


def _stationary(
    form: ArrayProblem,
    inverse_row_weight: RationalArray,
    x: Doubles,
    y: Doubles,
    room: Doubles,
    bound_status: Basis,
    budget: Budget,
) -> OptimalCandidate | None:
    """Solves the equations. What they leave open stays at short rationals near the floats."""
    matrix, width = form.matrix, form.width
    loose, rows = (
        np.flatnonzero(bound_status[:width] == BASIC),
        np.flatnonzero(bound_status[width:] != BASIC),
    )
    block = AnchoredSystem(matrix.submatrix(rows, loose), budget, room[loose])
    columns = loose[block.columns]
    # Among the rows that may not shift, a dependent one has no unique multiplier.
    rigid = rows[~inverse_row_weight.is_nonzero[rows]]
    spare = np.delete(rigid, AnchoredSystem(matrix.submatrix(rigid, columns), budget).rows)
    rows = np.setdiff1d(rows, spare)

    values, known_y = form.nonbasic_values(bound_status), zeros(form.height)
    known_x, surplus = values[:width], np.setdiff1d(loose, columns)
    known_x[surplus], known_y[spare] = short(x[surplus]), short(y[spare])
    targets = values[width:] - matrix.rational_times(known_x)
    rhs = np.concatenate([targets[rows], -matrix.transposed.rational_times(known_y)[columns]])
    solved = _solve_saddle(
        matrix.submatrix(rows, columns), inverse_row_weight.take(rows), rhs, budget
    )
    if solved is None:
        return None
    solved_y, solved_x = solved.take(slice(len(rows))), solved.take(slice(len(rows), None))
    found = OptimalCandidate(
        solved_x.written_into(known_x, columns), solved_y.written_into(known_y, rows)
    )
    is_met = matrix.submatrix(spare, np.arange(width)).maps(found.x, values[width:][spare])
    # The rank of a large block is judged in floats, so the columns left out are checked too.
    others = matrix.submatrix(np.arange(form.height), surplus).transposed
    return found if is_met and others.maps(found.y, zeros(len(surplus))) else None


def _solve_saddle(
    block: SparseMatrix, inverse_row_weight: RationalArray, rhs: Exacts, budget: Budget
) -> CommonDenominator | None:
    """[R B; Bᵀ 0] (y, x) = rhs, which is as sparse as B and better conditioned than BᵀB."""
    height, soft = block.height, np.flatnonzero(inverse_row_weight.is_nonzero)
    diagonal = SparseMatrix(height, height, soft, soft, inverse_row_weight.take(soft))
    saddle = diagonal.beside(block).above(block.transposed)
    try:
        return SquareSystem(saddle, budget).solve(rhs)
    except Singular:
        return None
