"""The record of one iterate of Popov's method, in the names of the user's model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from exactlp.linalg.numbers import RationalArray
from exactlp.methods.arithmetic import like
from exactlp.methods.interior.popov.follow import PathIterate
from exactlp.methods.interior.popov.setup import PathSetup
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.methods.request import Request, scalar
from exactlp.trusted.problem import sense_sign


@dataclass(frozen=True, kw_only=True)
class PopovIterate(Iterate):
    """`phase` is the move that led here: "start", "newton" or "predictor".

    The path is that of `cost_scale` times the cost, and a "start" after the first begins another
    path. `shift` is how far each row's bounds must move to admit x. It tends to the least shift,
    and `residual` is its largest entry. `y` is the tangent's estimate of the shadow prices, and
    `gap` bounds how far the objective can be above the generalised optimum; a path without cost
    has neither. `step` is Newton's step length, or the factor by which the predictor cut `eps`.

    An exponent k says that the distance from the nearer bound now behaves like eps to the k. It
    tends to 0 if the bound stays slack, to 1 if it is attained, to 2 if it is part of the conflict,
    and to -1 along a ray. Fixed and free variables have none. In exact arithmetic `is_rounded` says
    that the step's result was shortened to this point.
    """

    eps: Scalar
    cost_scale: Scalar
    step: Scalar | None = None
    shift: Mapping[str, Scalar] = field(default_factory=dict)
    column_exponents: Mapping[str, Scalar] = field(default_factory=dict)
    row_exponents: Mapping[str, Scalar] = field(default_factory=dict)
    is_rounded: bool = False


def record(request: Request, setup: PathSetup, iterate: PathIterate, number: int) -> PopovIterate:
    problem, path, standard, point = request.problem, setup.path, setup.standard, iterate.point
    scale, x = setup.cost_scale, standard.point(point.x)
    shift = 0 - standard.multipliers(path.inverse_row_weight * point.u)
    sense = sense_sign(problem)
    cost = sense * like(RationalArray.of(problem.cost), x)
    exponents = _nearer_exponents(setup, iterate)
    width = len(problem.column_names)
    return PopovIterate(
        method="popov",
        phase=iterate.move,
        number=number,
        x=request.by_column(x),
        y=request.by_row(sense * standard.multipliers(iterate.tangent.u) / scale) if scale else {},
        objective=request.objective((cost * x).sum() + 0 * iterate.eps),
        residual=scalar(np.abs(shift).max(initial=0 * iterate.eps)),
        gap=scalar(len(iterate.exponents) * iterate.eps / scale) if scale else None,
        eps=scalar(iterate.eps),
        cost_scale=scalar(scale),
        step=None if iterate.step is None else scalar(iterate.step),
        shift=request.by_row(shift),
        column_exponents={problem.column_names[j]: k for j, k in exponents.items() if j < width},
        row_exponents={problem.row_names[j - width]: k for j, k in exponents.items() if j >= width},
        is_rounded=iterate.is_rounded,
    )


def _nearer_exponents(setup: PathSetup, iterate: PathIterate) -> dict[int, Scalar]:
    form = setup.form
    _, nearer = setup.standard.at_nearer_bound(setup.path.gaps(iterate.point), iterate.exponents)
    bounded = np.flatnonzero(~form.is_free & ~form.is_fixed)
    return {j: scalar(nearer[j]) for j in bounded.tolist()}
