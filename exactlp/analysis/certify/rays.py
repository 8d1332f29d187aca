"""Whether a claimed ray or Farkas vector works, within the tolerance."""

from __future__ import annotations

import numpy as np

from exactlp.analysis.certify.measures import RoundedVector, Tolerances, product, spread


def ray_fault(tolerances: Tolerances, ray: RoundedVector) -> str | None:
    form = tolerances.form
    margin = tolerances.tolerance * max(np.abs(ray.values), default=0)
    changes = np.concatenate([ray.values, product(form.matrix, ray.values)])
    errors = np.concatenate([ray.errors, spread(form.matrix, ray.errors)])
    changes = tolerances.shrunk(changes, errors + margin)
    blocked = np.flatnonzero(((changes > 0) & form.has_upper) | ((changes < 0) & form.has_lower))
    if len(blocked):
        return f"{tolerances.label(int(blocked[0]))} stops it"
    if form.quadratic is not None:
        bends = np.abs(product(form.quadratic, ray.values))
        if (bends > spread(form.quadratic, ray.errors) + margin).any():
            return "the objective curves along it"
    slope = (form.cost.exact * ray.values).sum() - (np.abs(form.cost.exact) * ray.errors).sum()
    return None if slope < 0 else "the objective does not improve along it"


def farkas_fault(tolerances: Tolerances, y: RoundedVector) -> str | None:
    """Solvers differ on the sign of a Farkas vector, so either sign passes."""
    form = tolerances.form
    margin = tolerances.tolerance * max(np.abs(y.values), default=0)
    given = np.concatenate([-product(form.matrix.transposed, y.values), y.values])
    errors = np.concatenate([spread(form.matrix.transposed, y.errors), y.errors])
    faults = []
    for prices in (given, -given):
        has_bound = np.where(prices > 0, form.has_lower, form.has_upper)
        bounds = np.where(prices > 0, form.lower.exact, form.upper.exact)
        loose = np.flatnonzero(~has_bound & (np.abs(prices) > errors + margin))
        if len(loose):
            faults.append(f"it needs a bound that {tolerances.label(int(loose[0]))} does not have")
        elif not y.values.any() or (prices * bounds + errors * np.abs(bounds)).sum() <= 0:
            faults.append("the rows that it combines do not contradict the bounds")
        else:
            return None
    return faults[0]
