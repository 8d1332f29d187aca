"""No float run at all: the exact simplex method does everything."""

from __future__ import annotations

from exactlp.budget import Budget
from exactlp.estimate import Basis, Estimate
from exactlp.exact.form import Form
from exactlp.exact.places import nearest_basis
from exactlp.linalg.numbers import Rationals
from exactlp.methods.request import Request


def run(form: Form, budget: Budget, request: Request) -> Estimate:
    request.require_plain()
    if form.quadratic is not None and request.start is not None:
        return Estimate(x=Rationals.of(request.start).wide.doubles(), allows_floats=False)
    return Estimate(basis=start_basis(form, budget, request), allows_floats=False)


def start_basis(form: Form, budget: Budget, request: Request) -> Basis | None:
    if request.start is None:
        return None
    return nearest_basis(form, Rationals.of(request.start).wide.doubles(), None, budget)
