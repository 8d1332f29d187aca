"""The rungs of the exact phase for a convex quadratic program.

1. and 2. Guess the active set from the estimate's point, and solve its KKT system exactly.
3. Refine the point in floats, and guess again. Settle by two LPs whether there is an optimum.
   Then start afresh under another scaling.
4. Take exact active-set steps, from the best point so far or else from a vertex. This always ends.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.auxiliary import flat_directions, recession
from exactlp.engine.candidates import Candidate, FarkasCandidate, OptimalCandidate, RayCandidate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.engine.lp.refinement import Tally
from exactlp.engine.lp.simplex import Simplex
from exactlp.engine.lp.stages import Stages
from exactlp.engine.point import PrimalDual
from exactlp.engine.qp.active_set import ActiveSet
from exactlp.engine.qp.kkt import optimum_near
from exactlp.engine.qp.refinement import corrections, float_run
from exactlp.engine.qp.scaling import Scaling
from exactlp.engine.qp.starts import warm_start
from exactlp.engine.qp.view import View
from exactlp.linalg.numbers import CommonDenominator
from exactlp.model.basis import BASIC, Basis
from exactlp.runtime.budget import Budget
from exactlp.runtime.installed import is_installed


class QuadraticStages(Stages):
    """The caller passes `candidates` to the checker, and stops at the first one accepted.

    Q must be positive semidefinite. An estimate may hold a point `x`, with or without `y`, or
    nothing. `rung` names the rung that gave the latest candidate. `basis` is only that of a
    feasible vertex, where one was needed.
    """

    def __init__(self, form: ArrayProblem, budget: Budget, tally: Tally | None = None) -> None:
        super().__init__(form, budget, tally)
        self._best: View | None = None

    def candidates(self, estimate: Estimate) -> Iterator[Candidate]:
        if estimate.candidate is not None:
            yield estimate.candidate
        if estimate.basis is not None:
            self.basis = estimate.basis
        if estimate.x is not None:
            self._best = View.of_floats(self.form, estimate.x, estimate.y)
            if estimate.hint not in ("infeasible", "unbounded"):
                yield from self._near(self._best)
        if estimate.allows_floats:
            # Refinement needs an optimum, so in doubt settle first whether there is one.
            rungs = [self._refined(self._best), self._without_optimum()]
            for rung in rungs if estimate.hint == "optimal" else reversed(rungs):
                yield from rung
            yield from self._restarted()
        self.stage = "simplex"
        if self._best is not None:
            yield from self._steps_from_guess(self._best)
        yield self._steps_from_vertex()

    def _near(self, view: View) -> Iterator[OptimalCandidate]:
        if self._best is None or view.correct_bits > self._best.correct_bits:
            self._best = view
        if (found := optimum_near(view, self._budget)) is not None:
            yield found

    def _refined(self, view: View | None) -> Iterator[OptimalCandidate]:
        if view is not None and is_installed("piqp"):
            self.stage = "refinement"
            for better in corrections(view, self._budget, self.tally):
                yield from self._near(better)

    def _restarted(self) -> Iterator[OptimalCandidate]:
        """A fresh float run under each scaling, refined in its turn."""
        if not is_installed("piqp"):
            return
        # The estimate most likely came from a run under the usual scaling, so that one goes last.
        usual = Scaling(self.form)
        scalings = [usual, Scaling(self.form, not usual.is_balanced)]
        for scaling in scalings if self._best is None else reversed(scalings):
            self.stage = "restart"
            self.tally.refinements += 1
            run = float_run(scaling, self._budget, "restarting the float run")
            if run.x is not None and run.y is not None:
                view = View.of_scaled(scaling, run.x, run.y)
                yield from self._near(view)
                yield from self._refined(view)

    def _without_optimum(self) -> Iterator[Candidate]:
        """A convex QP is feasible if its LP is, and then unbounded if it has a ray with Qr = 0."""
        if not is_installed("highspy"):
            return
        self.stage = "auxiliary"
        x, self.basis = yield from self._linear_optimum(self.form.without_objective())
        ray, _ = yield from self._linear_optimum(recession(flat_directions(self.form)))
        if (self.form.cost.exact * ray.numerators).sum() < 0:
            yield RayCandidate(x, ray)

    def _linear_optimum(
        self, form: ArrayProblem
    ) -> Generator[FarkasCandidate, None, tuple[CommonDenominator, Basis]]:
        """Solve an LP that is not unbounded. What may prove it infeasible goes to the checker."""
        run = FloatCopy(form).run(self._budget, "solving an auxiliary problem")
        stages = Stages(form, self._budget, self.tally)
        for found in stages.candidates(self.tally.count(run)):
            if isinstance(found, FarkasCandidate) and form.height == self.form.height:
                yield found
            elif isinstance(found, OptimalCandidate) and PrimalDual(form, *found).is_optimal:
                return found.x, stages.basis
        raise AssertionError("the exact simplex method gave no valid answer")

    def _steps_from_guess(self, view: View) -> Iterator[Candidate]:
        width = self.form.width
        start = view.rounded()[:width]
        found = self._run(warm_start(self.form, start, view.by_comparison().places, self._budget))
        if not found.x.numerators[width]:
            x = CommonDenominator(found.x.numerators[:width], found.x.denominator)
            if isinstance(found, OptimalCandidate):
                yield OptimalCandidate(x, found.y)
            else:
                yield RayCandidate(
                    x, CommonDenominator(found.ray.numerators[:width], found.ray.denominator)
                )

    def _steps_from_vertex(self) -> Candidate:
        simplex = Simplex(self.form.without_objective(), self.basis, self._budget)
        try:
            vertex = simplex.run()
        finally:
            self.tally.pivots += simplex.pivots
        assert vertex is not None
        if isinstance(vertex, FarkasCandidate):
            return vertex
        free = np.flatnonzero(simplex.basis == BASIC).tolist()
        return self._run(ActiveSet(self.form, vertex.x.rationals(), free, self._budget))

    def _run(self, steps: ActiveSet) -> OptimalCandidate | RayCandidate:
        try:
            return steps.run()
        finally:
            self.tally.pivots += steps.pivots
