"""Guess, in floats, which bounds a point attains.

A bound status is AT_LOWER, AT_UPPER, or BASIC for a variable that is not held. Unlike in a basis,
any number of variables may have each.
"""

from __future__ import annotations

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.numbers import Doubles, Mask
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.runtime.budget import Budget

_TOUCHING = 1e-9


def weis_rule(form: ArrayProblem, above: Doubles, below: Doubles, prices: Doubles) -> Basis:
    """A variable is at a bound if it is nearer to it than its price is to zero."""
    at_lower, at_upper = (above <= prices) | form.is_fixed, below <= -prices
    return np.where(at_lower, AT_LOWER, np.where(at_upper, AT_UPPER, BASIC)).astype(np.int8)


def nearer_bounds(above: Doubles, below: Doubles, is_held: Mask) -> Basis:
    return np.where(is_held, np.where(above <= below, AT_LOWER, AT_UPPER), BASIC).astype(np.int8)


def active_set(form: ArrayProblem, x: Doubles, y: Doubles | None) -> Basis:
    """Wei's rule, which also holds the variables that are at a bound but have no price."""
    if y is None:
        return touching(form, x)
    bound_status = weis_rule(form, *distances(form, x), float_prices(form, y))
    return np.where(bound_status == BASIC, touching(form, x, 1e-14), bound_status)


def touching(form: ArrayProblem, x: Doubles, tolerance: float = _TOUCHING) -> Basis:
    """The status by distance alone, relative to the size of the terms that make up each value."""
    above, below = distances(form, x)
    is_held = form.is_fixed | (np.minimum(above, below) <= tolerance * term_sizes(form, x))
    return nearer_bounds(above, below, is_held)


def nearest_basis(form: ArrayProblem, x: Doubles, y: Doubles | None, budget: Budget) -> Basis:
    """A basis to go on from: the variables far from their bounds and cheap to move come first."""
    above, below = distances(form, x)
    room = np.clip(np.minimum(above, below) / term_sizes(form, x), 1e-9, 1.0)
    if y is not None:
        room /= np.clip(np.abs(float_prices(form, y)), 1e-9, 1.0)
    whole = form.matrix.with_slacks()
    block = AnchoredSystem(whole, budget, np.where(form.is_fixed, 1e-3, 1.0) * room)
    if len(block.columns) < form.height:
        return form.slack_basis()
    basis = np.where(above <= below, AT_LOWER, AT_UPPER).astype(np.int8)
    basis[block.columns] = BASIC
    return form.settled(basis)


def distances(form: ArrayProblem, x: Doubles) -> tuple[Doubles, Doubles]:
    """How far each variable is above its lower bound and below its upper; infinite with none."""
    values = np.concatenate([x, form.matrix.float_times(x)])
    with np.errstate(all="ignore"):
        return (
            np.where(form.has_lower, values - form.lower.wide.doubles(), np.inf),
            np.where(form.has_upper, form.upper.wide.doubles() - values, np.inf),
        )


def column_room(form: ArrayProblem, x: Doubles) -> Doubles:
    """How far each column is from its nearer bound, but no more than about its own size."""
    room: Doubles = np.minimum(np.minimum(*distances(form, x))[: form.width], 1 + np.abs(x))
    return room


def float_prices(form: ArrayProblem, y: Doubles) -> Doubles:
    return np.concatenate([form.cost.wide.doubles() - form.matrix.transposed.float_times(y), y])


def term_sizes(form: ArrayProblem, x: Doubles) -> Doubles:
    return np.concatenate([1 + np.abs(x), 1 + form.matrix.float_times(x, absolute=True)])
