"""A short way to a checked result for tiny LPs, where a float run is mostly set-up."""

from __future__ import annotations

from exactlp.engine.lp.tableau import Tableau
from exactlp.solver.answer import about
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.checker import accepted
from exactlp.trusted.problem import Problem


def solve_small(problem: Problem) -> Result | None:
    """None if the problem is not tiny, or if the tableau gave up on it."""
    tableau = Tableau(problem)
    if (certificate := tableau.solve()) is None:
        return None
    certificate = accepted(problem, certificate)
    work = ExactWork(pivots=tableau.pivots, rung="simplex")
    run = FloatRun(method="simplex")
    return about(problem, Result(certificate=certificate, run=run, exact=work))
