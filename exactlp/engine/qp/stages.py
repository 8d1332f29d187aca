"""The stages of the exact phase for a convex quadratic program.

active set   Guess the active bounds from the estimate's point, and solve their KKT system exactly.
refinement   Refine the point in floats, and guess again.
auxiliary    Solve two LPs, for a Farkas vector or a ray.
restart      Run the float solver again under another scaling.
simplex      Take exact active-set steps, from the best point or a vertex. This always ends.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.auxiliary import flat_directions, recession
from exactlp.engine.candidates import Candidate, FarkasCandidate, OptimalCandidate, RayCandidate
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.engine.lp.stages import Stages
from exactlp.engine.point import PrimalDual
from exactlp.engine.qp.active_set import ActiveSet
from exactlp.engine.qp.float_copy import QuadraticFloatCopy
from exactlp.engine.qp.kkt import optimum_near
from exactlp.engine.qp.refinement import corrections
from exactlp.engine.qp.residuals import Residuals
from exactlp.engine.qp.starts import warm_start
from exactlp.linalg.numbers import CommonDenominator
from exactlp.model.basis import BASIC, Basis
from exactlp.runtime.installed import is_installed


class QuadraticStages(Stages):
    """Q must be positive semidefinite. An estimate may hold `x`, with or without `y`, or nothing.

    `basis` is only that of a feasible vertex, where one was needed.
    """

    _best: Residuals | None = None

    def _search(self, estimate: Estimate) -> Iterator[Candidate]:
        if estimate.basis is not None:
            self.basis = estimate.basis
        if estimate.x is not None:
            self._best = Residuals.of_floats(self.form, estimate.x, estimate.y)
            if estimate.hint not in ("infeasible", "unbounded"):
                yield from self._near(self._best)
        if estimate.allows_floats:
            # Refinement needs an optimum, so in doubt settle first whether there is one.
            stages = [self._refined(self._best), self._without_optimum()]
            for stage in stages if estimate.hint == "optimal" else reversed(stages):
                yield from stage
            yield from self._restarted()
        self.stage = "simplex"
        if self._best is not None:
            yield from self._steps_from_guess(self._best)
        yield self._steps_from_vertex()

    def _near(self, residuals: Residuals) -> Iterator[OptimalCandidate]:
        if self._best is None or residuals.correct_bits > self._best.correct_bits:
            self._best = residuals
        if (found := optimum_near(residuals, self._budget)) is not None:
            yield found

    def _refined(self, residuals: Residuals | None) -> Iterator[OptimalCandidate]:
        if residuals is not None and is_installed("piqp"):
            self.stage = "refinement"
            for better in corrections(residuals, self._budget, self.tally):
                yield from self._near(better)

    def _restarted(self) -> Iterator[OptimalCandidate]:
        """A fresh float run under each scaling, refined in its turn."""
        if not is_installed("piqp"):
            return
        # The estimate most likely came from a run under the usual scaling, so that one goes last.
        usual = QuadraticFloatCopy(self.form)
        scalings = [usual, QuadraticFloatCopy(self.form, not usual.is_balanced)]
        for scaling in scalings if self._best is None else reversed(scalings):
            self.stage = "restart"
            self.tally.refinements += 1
            run = scaling.run(self._budget, "restarting the float run")
            if run.x is not None and run.y is not None:
                residuals = Residuals.of_scaled(scaling, run.x, run.y)
                yield from self._near(residuals)
                yield from self._refined(residuals)

    def _without_optimum(self) -> Iterator[Candidate]:
        """A convex QP is feasible if its LP is, and then unbounded if it has a ray with Qr = 0."""
        if not is_installed("highspy"):
            return
        self.stage = "auxiliary"
        x, self.basis = yield from self._linear_optimum(self.form.without_objective())
        ray, _ = yield from self._linear_optimum(recession(flat_directions(self.form)))
        if self.form.lowers_cost(ray):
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

    def _steps_from_guess(self, residuals: Residuals) -> Iterator[Candidate]:
        columns, bound_status = slice(self.form.width), residuals.by_weis_rule().bound_status
        start = residuals.rounded()[columns]
        found = self._run(warm_start(self.form, start, bound_status, self._budget))
        if found.x.is_nonzero[-1]:  # the artificial column of the warm start
            return
        if isinstance(found, OptimalCandidate):
            yield OptimalCandidate(found.x.take(columns), found.y)
        else:
            yield RayCandidate(found.x.take(columns), found.ray.take(columns))

    def _steps_from_vertex(self) -> Candidate:
        linear = Stages(self.form.without_objective(), self._budget, self.tally)
        vertex = next(linear.candidates(Estimate(basis=self.basis, allows_floats=False)))
        if isinstance(vertex, FarkasCandidate):
            return vertex
        free = np.flatnonzero(linear.basis == BASIC).tolist()
        return self._run(ActiveSet(self.form, vertex.x.rationals(), free, self._budget))

    def _run(self, steps: ActiveSet) -> OptimalCandidate | RayCandidate:
        try:
            return steps.run()
        finally:
            self.tally.pivots += steps.pivots
