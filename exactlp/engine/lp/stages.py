"""The stages of the exact phase, each tried only if those before it gave no proof.

active set   Solve the system of the estimate's basis or point exactly.
restart      Run the float solver again, at its tightest tolerances.
refinement   Run it on the magnified errors of the exact solution.
auxiliary    Solve two further LPs, for a Farkas vector or a ray.
simplex      Pivot exactly, from the best basis so far. This always ends.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.auxiliary import elastic, feasible_basis, recession
from exactlp.engine.bound_status import nearest_basis
from exactlp.engine.candidates import Candidate, FarkasCandidate, OptimalCandidate, RayCandidate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.cones import farkas_near, ray_candidate_near
from exactlp.engine.lp.face import optimum_near
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.engine.lp.refinement import Tally, corrections, crossover, restart
from exactlp.engine.lp.simplex import Simplex
from exactlp.engine.lp.vertex import Vertex
from exactlp.linalg.system import Singular
from exactlp.model.basis import Basis
from exactlp.runtime.budget import Budget

Stage: TypeAlias = Literal["active set", "restart", "refinement", "auxiliary", "simplex"]

# A float run that itself sees an error this large is restarted before any exact work is spent.
_VISIBLE_VIOLATION = 1e-10
_FEW_PIVOTS = 60
_SHORT_BITS = 3000
_COSTLY_BITS = 10**9


class Stages:
    """The caller passes `candidates` to the checker, and stops at the first one accepted.

    `stage` names the stage that gave the latest candidate, and `basis` is the best one so far.
    """

    def __init__(self, form: ArrayProblem, budget: Budget, tally: Tally | None = None) -> None:
        self.form, self._budget = form, budget
        self.tally = tally or Tally()
        self.stage: Stage = "active set"
        self.basis: Basis = form.slack_basis()
        self._simplex: Simplex | None = None

    def candidates(self, estimate: Estimate) -> Iterator[Candidate]:
        if estimate.candidate is not None:
            yield estimate.candidate
        yield from self._search(estimate)

    def _search(self, estimate: Estimate) -> Iterator[Candidate]:
        if estimate.basis is None:
            if (found := self._from_point(estimate)) is not None:
                yield found
            if estimate.x is not None:
                nearest = nearest_basis(self.form, estimate.x, estimate.y, self._budget)
                estimate = replace(estimate, basis=nearest, violation=math.inf)
                if estimate.allows_floats and self.form.height and self.form.width:
                    self.stage = "restart"
                    estimate = crossover(self.form, estimate, self._budget, self.tally)
        if estimate.basis is not None:
            self.basis = estimate.basis
        if estimate.allows_floats and self.form.height and self.form.width:
            yield from self._in_floats(estimate)
        yield from self._pivots(math.inf)

    def _from_point(self, estimate: Estimate) -> Candidate | None:
        form, budget, x, y = self.form, self._budget, estimate.x, estimate.y
        if estimate.hint == "optimal" and x is not None:
            return optimum_near(form, x, y, budget)
        if estimate.hint == "infeasible" and y is not None:
            return farkas_near(form, y, budget)
        if estimate.hint == "unbounded" and x is not None and estimate.ray is not None:
            return ray_candidate_near(form, x, estimate.ray, budget)
        return None

    def _in_floats(self, estimate: Estimate) -> Iterator[Candidate]:
        if estimate.hint == "optimal":
            for guess, vertex in self.vertices(estimate):
                for found in _candidates([(guess, vertex)]):
                    bits = max(part.longest_bits() for part in found)
                    # The checker prices every column exactly, which a near miss does not repay.
                    is_costly = bits * (self.form.width - self.form.height) > _COSTLY_BITS
                    if not (is_costly and guess.pivot is None) or vertex.is_optimal:
                        yield found
            # Refinement failed, but the basis may be a few pivots from optimal.
            if self.tally.failures or _is_short(vertex):
                yield from self._pivots(_FEW_PIVOTS)
            yield from self._from_auxiliaries(keeps_feasible_basis=False)
            return
        # Refinement needs an optimum to converge to, so first settle whether there is one.
        if estimate.basis is not None and estimate.pivot is not None:
            yield from _candidates([(estimate, Vertex(self.form, estimate.basis, self._budget))])
        yield from self._from_auxiliaries(keeps_feasible_basis=True)
        yield from _candidates(self.vertices(Estimate(basis=self.basis)))

    def vertices(self, estimate: Estimate) -> Iterator[tuple[Estimate, Vertex]]:
        """The bases of the first three stages, each with the float run that gave it."""
        form, budget = self.form, self._budget
        vertex = None
        is_promising = estimate.hint == "optimal" and estimate.violation <= _VISIBLE_VIOLATION
        if estimate.basis is not None and is_promising:
            yield estimate, (vertex := Vertex(form, estimate.basis, budget))
        self.stage = "restart"
        second = restart(form, estimate, budget, self.tally)
        if second.basis is not None:
            self.basis = second.basis
        if vertex is None or not np.array_equal(self.basis, vertex.basis):
            yield second, (vertex := Vertex(form, self.basis, budget, is_doubtful=True))
        elif second.pivot is not None:
            yield second, vertex
        self.stage = "refinement"
        with contextlib.suppress(Singular):
            for guess, better in corrections(vertex, budget, self.tally):
                self.basis = better.basis
                yield guess, better

    def _from_auxiliaries(self, keeps_feasible_basis: bool) -> Iterator[Candidate]:
        form = self.form
        self.stage = "auxiliary"
        closest = self._float_optimum(elastic(form))
        if closest is None:
            return
        if closest.x.is_nonzero[form.width :].any():
            yield FarkasCandidate(closest.y)
            return
        if keeps_feasible_basis:
            self.basis = feasible_basis(form, closest.basis)
        steepest = self._float_optimum(recession(form))
        if steepest is not None and form.lowers_cost(steepest.x):
            yield RayCandidate(closest.x.take(slice(form.width)), steepest.x)

    def _float_optimum(self, form: ArrayProblem) -> Vertex | None:
        """An exactly optimal vertex of another LP, if no exact pivot is needed to reach one."""
        run = FloatCopy(form).run(self._budget, "solving an auxiliary problem", tight=True)
        for _, vertex in Stages(form, self._budget, self.tally).vertices(self.tally.count(run)):
            with contextlib.suppress(Singular):
                if vertex.visibly_wrong is None and vertex.is_optimal:
                    return vertex
        return None

    def _pivots(self, most: float) -> list[Candidate]:
        self.stage = "simplex"
        if self._simplex is None or not np.array_equal(self._simplex.basis, self.basis):
            self._simplex = Simplex(self.form, self.basis, self._budget)
        simplex, before = self._simplex, self._simplex.pivots
        try:
            return [] if (found := simplex.run(most)) is None else [found]
        finally:
            self.tally.pivots += simplex.pivots - before
            self.basis = simplex.basis


def _is_short(vertex: Vertex) -> bool:
    try:
        return max(vertex.x.longest_bits(), vertex.y.longest_bits()) <= _SHORT_BITS
    except Singular:
        return True


def _candidates(vertices: Iterable[tuple[Estimate, Vertex]]) -> Iterator[Candidate]:
    for guess, vertex in vertices:
        with contextlib.suppress(Singular):
            if guess.pivot is None:
                if vertex.visibly_wrong is None:
                    yield OptimalCandidate(vertex.x, vertex.y)
            elif guess.hint == "infeasible":
                yield FarkasCandidate(vertex.farkas(*guess.pivot))
            else:
                yield RayCandidate(vertex.x, vertex.ray(*guess.pivot))
