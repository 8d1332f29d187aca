"""From the float LP's multipliers to a leaf, by the cheapest means that works."""

from __future__ import annotations

from exactlp.linalg.numbers import Doubles, Exact
from exactlp.solver.integer import safe
from exactlp.solver.integer.exact_sums import ExactWeights, exact_sum, small_fractions
from exactlp.solver.integer.position import Position
from exactlp.solver.integer.relaxation import Relaxation

_FEW_BITS = 20
_MANY_BITS = 54


def leaf_weights(
    relaxation: Relaxation, position: Position, y: Doubles, prefers_short: bool = False
) -> safe.Weights | ExactWeights | None:
    """Short multipliers make a short proof. A tie with the cutoff needs exact ones."""
    if y[0] and relaxation.incumbent.cutoff is None:
        return None
    if prefers_short and (found := _from_fractions(relaxation, position, y)):
        return found
    floats = relaxation.floats
    for bits in (_FEW_BITS, _MANY_BITS):
        whole = safe.rounded(floats, y, bits)
        combination = safe.combined(floats, whole, position.lower, position.upper)
        if combination.excess_at(relaxation.incumbent.float_cutoff) > 0:
            return combination.weights
    return None if prefers_short else _from_fractions(relaxation, position, y)


def weights_from_basis(relaxation: Relaxation, position: Position) -> ExactWeights | None:
    """The exact duals of the float LP's last basis, if they close the node."""
    if relaxation.incumbent.cutoff is None or (basis := relaxation.lp.basic_set()) is None:
        return None
    return _if_closing(relaxation, position, relaxation.exact_lp.duals(basis))


def _from_fractions(relaxation: Relaxation, position: Position, y: Doubles) -> ExactWeights | None:
    return _if_closing(relaxation, position, small_fractions(y, relaxation.floats.largest))


def _if_closing(
    relaxation: Relaxation, position: Position, y: dict[int, Exact] | None
) -> ExactWeights | None:
    if y is None:
        return None
    rows = relaxation.rows_with_cutoff()
    weights = ExactWeights.of(rows, y)
    relaxation.effort.work += 0.1 + (relaxation.width + weights.entries) / 2000
    found = exact_sum(rows, y, *position.exact(relaxation.box))
    if found is None or found.unbounded:
        return None
    is_strict = relaxation.incumbent.step is None and bool(y.get(0))
    return weights if found.excess > 0 or (found.excess == 0 and is_strict) else None
