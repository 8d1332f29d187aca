"""A small set of rows and bounds that cannot hold in integers.

This is the deletion filter (Guieu and Chinneck, INFORMS Journal on Computing 11, 1999). A group of
members is dropped if the rest are proved infeasible. A member is needed if an integral point meets
all the others, and it stays needed as the set shrinks. Without its bounds an integer program may
have no finite proof, so each trial has a limit of work, and a member may be left undecided.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import fields, replace
from fractions import Fraction
from typing import NamedTuple

from exactlp.analysis.conflict_answer import Conflict, Side
from exactlp.analysis.integer_conflict_answer import IntegerConflict, Member
from exactlp.analysis.relaxation_proof import as_tree
from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.integer.solve import solve_integer
from exactlp.trusted.certificates import SIDES
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.point import PointProof
from exactlp.trusted.integer_certificates import IntegerInfeasible
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.steps import Cut, Leaf, Tighten
from exactlp.trusted.vector import Vector

# A trial may take this much work, and more for each node that the whole model took.
_LEAST_WORK = 1000
_WORK_FOR_A_NODE = 4
_TOO_HARD = "some searches reached their limit of work"


def integer_conflict(
    constraints: Problem, budget: Budget, of_lp: Callable[[Problem, Budget], Conflict]
) -> IntegerConflict:
    """`constraints` has no objective, and `of_lp` finds the conflict of a continuous model."""
    relaxed = of_lp(replace(constraints, integer_columns=frozenset()), budget)
    if relaxed.certificate is not None:
        proof = accepted(constraints, as_tree(relaxed.certificate))
        shared = {part.name: getattr(relaxed, part.name) for part in fields(Conflict)}
        shared["certificate"] = proof
        return IntegerConflict(**shared, _of_relaxation=relaxed)
    result = solve_integer(constraints, budget)
    if result.best is not None:
        return IntegerConflict(status="feasible", x=result.best.x)
    if not isinstance(result.certificate, IntegerInfeasible):
        return IntegerConflict(status="unknown", reason=result.reason)
    budget.keep()
    work = _LEAST_WORK + _WORK_FOR_A_NODE * result.nodes
    search = _Filter(constraints, result.certificate, budget, work)
    try:
        search.run()
    except STOPS as stop:
        return search.conflict(reason_for(stop))
    return search.conflict(_TOO_HARD)


class _State(NamedTuple):
    """The `proof` shows that the `members`, which make up the `model`, cannot hold."""

    model: Problem
    proof: IntegerInfeasible
    members: list[Member]


class _Filter:
    def __init__(
        self, problem: Problem, proof: IntegerInfeasible, budget: Budget, work: int
    ) -> None:
        self._problem, self._budget, self._work = problem, budget, work
        self._state = _State(problem, proof, _members(problem))
        self._witnesses: dict[Member, Mapping[str, Fraction]] = {}

    def run(self) -> None:
        self._drop_unused_rows()
        size = None
        # A member that was too hard may be easy once others are gone.
        while size != len(self._state.members):
            size = len(self._state.members)
            self._sweep()

    def _sweep(self) -> None:
        """Groups double while they can be dropped, and halve when they cannot."""
        tried: set[Member] = set()
        size = 1
        while waiting := [member for member in self._undecided() if member not in tried]:
            group = waiting[:size]
            if self._try_without(group):
                self._drop_unused_rows()
                size *= 2
            elif len(group) > 1:
                size = len(group) // 2
            else:
                tried.update(group)

    def _undecided(self) -> list[Member]:
        return [member for member in self._state.members if member not in self._witnesses]

    def _drop_unused_rows(self) -> None:
        model, proof, _ = self._state
        used: set[int] = set()
        for step in proof.tree.steps:
            self._budget.tick()
            if isinstance(step, Leaf | Tighten | Cut):
                y = step.below.y + step.above.y if isinstance(step, Cut) else step.y
                used.update(i for i, _ in y)
        names = {name for i, name in enumerate(proof.tree.rows, 1) if i in used}
        if unused := [Member("row", name) for name in model.row_names if name not in names]:
            self._try_without(unused)

    def _try_without(self, group: list[Member]) -> bool:
        members = self._state.members
        self._budget.report(
            f"shrinking the conflict: {len(members):,} members, {len(self._witnesses):,} needed"
        )
        model = _model_of(self._problem, set(members).difference(group))
        result = solve_integer(model, Budget(self._budget.remaining), work_limit=self._work)
        if isinstance(result.certificate, IntegerInfeasible):
            proof = accepted(self._problem, result.certificate, self._budget.tick)
            self._state = _State(model, proof, _members(model))
            return True
        if result.best is not None and len(group) == 1:
            self._witnesses[group[0]] = self._witness(group[0], result.best.x)
        self._budget.tick()
        return False

    def _witness(self, member: Member, x: Mapping[str, Fraction]) -> Vector:
        """The point, with a value for each column that left the trial, checked against the rest."""
        others = _model_of(self._state.model, set(self._state.members) - {member}, keeps_all=True)
        point = {}
        for name, low, high in zip(
            others.column_names, others.column_lower, others.column_upper, strict=True
        ):
            spare = math.ceil(low) if low is not None else 0 if high is None else math.floor(high)
            point[name] = x.get(name, Fraction(spare))
        return Vector.of(accepted(others, PointProof(x=point)).x)

    def conflict(self, reason: str) -> IntegerConflict:
        model, proof, members = self._state
        bounds: dict[str, Side] = {}
        for kind, name in members:
            if kind != "row":
                bounds[name] = "both" if name in bounds else kind
        names, undecided = model.column_names, tuple(self._undecided())
        return IntegerConflict(
            status="infeasible",
            rows=model.row_names,
            bounds=bounds,
            model=model,
            certificate=proof,
            integer_columns=tuple(name for name in names if name in model.integer_columns),
            witnesses={
                member: Vector.of({name: x[name] for name in names})
                for member, x in self._witnesses.items()
            },
            undecided=undecided,
            is_irreducible=not undecided,
            reason=reason if undecided else None,
        )


def _members(model: Problem) -> list[Member]:
    """Rows come first, since each that goes may take the bounds of its columns along."""
    members = [Member("row", name) for name in model.row_names]
    for name, *ends in zip(model.column_names, model.column_lower, model.column_upper, strict=True):
        members += [
            Member(side, name) for side, end in zip(SIDES, ends, strict=True) if end is not None
        ]
    return members


def _model_of(problem: Problem, members: Collection[Member], keeps_all: bool = False) -> Problem:
    """The members alone. A column in none of their rows goes too, if it has a whole value."""
    kept_rows = [i for i, name in enumerate(problem.row_names) if Member("row", name) in members]
    rows = {i: k for k, i in enumerate(kept_rows)}
    entries = [(rows[i], j, value) for i, j, value in problem.matrix if i in rows]
    used, names = {j for _, j, _ in entries}, problem.column_names
    lower, upper = (
        [
            end if Member(side, name) in members else None
            for name, end in zip(names, ends, strict=True)
        ]
        for side, ends in zip(SIDES, (problem.column_lower, problem.column_upper), strict=True)
    )
    for j, (low, high) in enumerate(zip(lower, upper, strict=True)):
        if keeps_all or (low is not None and high is not None and math.ceil(low) > high):
            used.add(j)
    columns = {j: k for k, j in enumerate(sorted(used))}
    return Problem(
        sense="min",
        name=problem.name,
        changes=problem.changes,
        column_names=tuple(names[j] for j in columns),
        row_names=tuple(problem.row_names[i] for i in rows),
        cost=(ZERO,) * len(columns),
        matrix=Matrix.from_entries((i, columns[j], value) for i, j, value in entries),
        row_lower=tuple(problem.row_lower[i] for i in rows),
        row_upper=tuple(problem.row_upper[i] for i in rows),
        column_lower=tuple(lower[j] for j in columns),
        column_upper=tuple(upper[j] for j in columns),
        integer_columns=problem.integer_columns.intersection(names[j] for j in columns),
    )
