"""`certify` and `conflict` for a `Problem` or for another library's model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from exactlp.analysis.certify import certify as certify_problem
from exactlp.analysis.conflict import Conflict
from exactlp.analysis.conflict import conflict as conflict_of_problem
from exactlp.analysis.judgement import Judgement
from exactlp.bridges.libraries import view_of
from exactlp.runtime.budget import Budget
from exactlp.trusted.numbers import Floats, Number
from exactlp.trusted.read.paths import Source


def certify(
    problem: Any,
    claim: Any = None,
    *,
    tolerance: Number = "1e-6",
    prove: bool = False,
    gap: Number = "1e-4",
    basis: Source | None = None,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Judgement:
    """Confirm or refute a solver's answer, with a proof of the truth.

    `problem` is a `Problem`, or a model of PuLP, Pyomo, CVXPY, COBRApy, optlang or highspy. A model
    that has just been solved holds its own answer, and is left as it is. Otherwise `claim` is a
    solution or basis file, a vector, a dict by column name, a dict with `status`, `objective`, `x`,
    `y` and `ray`, a SciPy `linprog` result, a solved `highspy.Highs`, Pyomo's results or a COBRApy
    solution. `basis` is a basis file to go with a solution. `tolerance` is relative to the size of
    a bound or value where that exceeds 1. `floats` says how Python floats are read.

    An integer model gets a short search, of a fixed amount of work, and `prove` lifts that limit.
    A point that is stated to be optimal is refuted if another is better by more than the relative
    `gap`. With `prove`, so is any point.

    An answer for another model, or one that states nothing, raises `InputError`.
    """
    budget = Budget(time_limit, progress)
    view = view_of(problem, floats)
    return certify_problem(
        view.problem,
        view.answer(claim, budget),
        tolerance=tolerance,
        prove=prove,
        gap=gap,
        basis=basis,
        floats=floats,
        time_limit=None if time_limit is None else budget.remaining,
        progress=progress,
    )


def conflict(
    problem: Any,
    *,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Conflict:
    """Find a small irreducible set of rows and bounds that makes a model infeasible.

    `problem` is a `Problem`, or a model of PuLP, Pyomo, CVXPY, COBRApy, optlang or highspy, whose
    own names are used. If the time limit passes while a smaller set is sought, the best so far is
    returned. For an integer model, `is_irreducible` says whether each member was proved needed.
    """
    view = view_of(problem, "decimal")
    found = conflict_of_problem(view.problem, time_limit=time_limit, progress=progress)
    return replace(found, rows=tuple(row for row in found.rows if row not in view.auxiliary_rows))
