"""The fewest rows and bounds whose shift makes a model feasible, by implicit hitting sets.

Every repair moves a member of each conflict. So the lightest cover of the conflicts found so far
is a lower bound, and the integer solver proves it. If freeing that cover leaves the model feasible,
it is a least repair. If not, the proof of that is a new conflict. Unlike a model with a 0-1
variable for each row, this needs no bound on the size of a shift.

J. Davies and F. Bacchus, "Solving MAXSAT by solving a sequence of simpler SAT instances", CP 2011.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import unnamed
from exactlp.linalg.numbers import WideFloats
from exactlp.runtime.budget import Budget
from exactlp.solver.integer.solve import solve_integer
from exactlp.trusted.certificates import Certificate, Farkas
from exactlp.trusted.claims.repair_problems import Member, Movable, cover_problem, freed
from exactlp.trusted.integer_certificates import IntegerBound, IntegerOptimal
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem

# The problem is NP-hard. With no time limit, the search stops after this much work.
_MOST_CONFLICTS = 200
_MOST_COVER_WORK = 20_000


class CoverSearch:
    """`conflicts` and `cover` are always a proof that no repair is lighter than `cover.bound`."""

    def __init__(
        self,
        problem: Problem,
        movable: Movable,
        first: Farkas,
        budget: Budget,
        solve: Callable[[Problem], Certificate],
    ) -> None:
        self._problem, self._movable, self._budget, self._solve = problem, movable, budget, solve
        self._form = ArrayProblem.of(problem)
        self._is_limited = math.isinf(budget.remaining)
        self._vectors: list[Mapping[str, Fraction]] = []
        # Each conflict's movable members, led by large multipliers, which need less shift.
        self._members: list[list[Member]] = []
        self._counts: Counter[Member] = Counter()
        self._add(first)
        self.conflicts = tuple(self._vectors)
        self.cover: IntegerBound | None = None

    def weight(self, members: Iterable[Member]) -> Fraction:
        return sum((self._movable[member] for member in members), ZERO)

    def lighter_set(self, best: Fraction) -> set[Member] | None:
        """Members that weigh less than `best`, and whose shift can make the model feasible.

        None if there are none, or if the search has reached its limit.
        """
        while (chosen := self._lightest_cover()) is not None and self.weight(chosen) < best:
            # Adding to a cover that fails finds several conflicts for each integer program.
            while self.weight(chosen) < best:
                found = self._solve(freed(self._problem, chosen))
                if not isinstance(found, Farkas):
                    return chosen
                if self._is_limited and len(self._vectors) >= _MOST_CONFLICTS:
                    self._lightest_cover()
                    return None
                self._add(found)
                chosen.add(max(self._members[-1], key=self._merit))
        return None

    def _merit(self, member: Member) -> Fraction:
        return self._counts[member] / self._movable[member]

    def _add(self, conflict: Farkas) -> None:
        problem = self._problem
        prices = self._form.combined(unnamed(problem.row_names, conflict.y).numerators)
        wide = WideFloats.of_quotients(prices.numerators, prices.scales)
        order = np.lexsort((-np.abs(wide.mantissa), -wide.exponent))
        variables = [Member("column", name) for name in problem.column_names]
        variables += [Member("row", name) for name in problem.row_names]
        members = (variables[k] for k in order[wide.mantissa[order] != 0].tolist())
        self._members.append([member for member in members if member in self._movable])
        self._counts.update(self._members[-1])
        self._vectors.append(conflict.y)

    def _lightest_cover(self) -> set[Member] | None:
        """None if the integer solver stopped before it had proved one."""
        self._budget.report(f"covering {len(self._members):,} conflicts")
        result = solve_integer(
            cover_problem(self._members, self._movable),
            self._budget,
            work_limit=_MOST_COVER_WORK if self._is_limited else math.inf,
        )
        if not isinstance(proof := result.certificate, IntegerOptimal):
            return None
        self.conflicts = tuple(self._vectors)
        self.cover = IntegerBound(None, proof.objective, proof.tree)
        return {self._most_promising(m) for m in self._counts if proof.x.get(m.label)}

    def _most_promising(self, member: Member) -> Member:
        """The member, or one as light that covers the same conflicts and needs less shift."""
        covered = [members for members in self._members if member in members]
        alike = set(covered[0]).intersection(*covered[1:])
        weight = self._movable[member]
        return next(m for m in covered[-1] if m in alike and self._movable[m] == weight)
