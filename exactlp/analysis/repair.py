"""The least shift that makes a model feasible, exact and proved."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactlp.analysis.repair_answer import Repair
from exactlp.analysis.repair_count import CoverSearch
from exactlp.analysis.repair_shift import Shift, by_shift_problem, least_shift, optimum_after
from exactlp.engine.candidates import named
from exactlp.methods import registry
from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.answer import about
from exactlp.solver.result import Result
from exactlp.solver.solve import proved
from exactlp.trusted.certificates import Certificate, Farkas, Optimal, Unbounded
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.repair import RepairProof, RepairTerms
from exactlp.trusted.claims.repair_problems import NORMS, Member, by_member, freed, shifted
from exactlp.trusted.errors import InputError, InvalidCertificate, placed
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO, Number, to_fraction
from exactlp.trusted.problem import Problem, require_continuous, require_known
from exactlp.trusted.vector import Vector


def repair(
    problem: Problem,
    *,
    weights: Mapping[str, Number] | None = None,
    hold: Iterable[str] = (),
    bounds: bool = False,
    bound_weights: Mapping[str, Number] | None = None,
    hold_bounds: Iterable[str] = (),
    norm: str | int = "2",
    method: str = "auto",
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Repair:
    """Shift the row bounds as little as possible to make a model feasible, and solve it.

    The shift u has L + u ≤ Ax ≤ U + u. Both the shift and the solution are proved.

    Args:
        problem: A linear or convex quadratic program.
        weights: A positive weight wᵢ by row name, 1 by default. A heavier row moves less.
        hold: The names of rows that may not move.
        bounds: Let the bounds of each column shift too.
        bound_weights: As `weights`, by column name.
        hold_bounds: As `hold`, by column name.
        norm: "2" minimises Σ wᵢuᵢ², "1" minimises Σ wᵢ|uᵢ|, and "count" minimises the sum of wᵢ
            over the rows that move. The search for "count" stops at the time limit, or without one
            after a fixed amount of work. It then gives its best repair, and `is_least` is False.
        method: The method that solves the model before and after the shift, as for `solve`.
        time_limit: In seconds.
        progress: Called with a short text as the work goes on.
    """
    require_continuous(problem, what="repair")
    registry.load(method, problem)
    if (chosen := next((known for known in NORMS if known == str(norm)), None)) is None:
        raise InputError(f"norm must be '2', '1' or 'count', not {norm!r}")
    terms = RepairTerms(
        norm=chosen,
        weights=_weights(weights, problem.row_names, "row"),
        held=_held(hold, problem.row_names, "row"),
        bounds=bool(bounds),
        bound_weights=_weights(bound_weights, problem.column_names, "column"),
        held_bounds=_held(hold_bounds, problem.column_names, "column"),
    )
    if not bounds and (terms.bound_weights or terms.held_bounds):
        raise InputError("column bounds move only with --bounds, or bounds=True in Python")
    work = _Repairer(problem, terms, method, Budget(time_limit, progress))
    try:
        found = work.run()
    except STOPS as stop:
        known = "the model is infeasible, but " if work.is_infeasible else ""
        found = Repair(certificate=None, reason=known + reason_for(stop))
    except InvalidCertificate as error:
        reason = f"the checker rejected the repair, which is a bug in exactlp: {error}"
        found = Repair(certificate=None, reason=reason)
    return about(problem, replace(found, norm=chosen))


class _Repairer:
    def __init__(self, problem: Problem, terms: RepairTerms, method: str, budget: Budget) -> None:
        self._problem, self._terms, self._movable = problem, terms, terms.movable(problem)
        self._method, self._budget = method, budget
        self._latest: Result | None = None
        self.is_infeasible = False

    def run(self) -> Repair:
        problem, terms, movable = self._problem, self._terms, self._movable
        first = self._solve(problem)
        if isinstance(first, Optimal | Unbounded):
            nothing = Vector(dict.fromkeys(problem.row_names, 0))
            proof = self._proof(first, correction=nothing, bound_correction=self._by_column({}))
            return self._checked(proof, problem)
        self.is_infeasible = True
        if not isinstance(first, Farkas):
            return self._checked(self._proof(first), None)
        if terms.held and isinstance(rest := self._solve(freed(problem, movable)), Farkas):
            return self._checked(self._proof(rest), None)
        if terms.norm == "count":
            return self._fewest(first)
        if terms.norm == "1":
            shift = by_shift_problem(problem, movable, "1", self._solve_plainly)
        else:
            shift = least_shift(problem, movable, self._budget, self._solve_plainly)
        return self._after(shift, multipliers=named(problem.row_names, shift.y))

    def _fewest(self, first: Farkas) -> Repair:
        """Each set of members gets its least sum of sizes, which may leave some where they are."""
        problem, movable = self._problem, self._movable
        search = CoverSearch(problem, movable, first, self._budget, self._solve_plainly)

        def among(members: Container[Member]) -> Repair:
            chosen = {member: weight for member, weight in movable.items() if member in members}
            shift = by_shift_problem(problem, chosen, "1", self._solve_plainly)
            return self._after(shift, conflicts=(first.y,))

        best = among(movable)
        self._budget.keep()
        reason = "the search reached its limit of work; give a time limit to search for longer"
        try:
            while (members := search.lighter_set(best.size or ZERO)) is not None:
                best = among(members)
            self._budget.tick()
        except STOPS as stop:
            reason = reason_for(stop)
        assert best.certificate is not None
        proof = replace(best.certificate, conflicts=search.conflicts, cover=search.cover)
        found = replace(best, certificate=accepted(problem, proof), found_by="cover")
        found = replace(found, iterations=len(search.conflicts))
        return found if found.is_least else replace(found, reason=reason)

    def _after(self, shift: Shift, **evidence: Any) -> Repair:
        """The shifted model, solved, with the evidence that the shift is the least."""
        repaired = shifted(self._problem, by_member(shift.correction, shift.bound_correction))
        proof = self._proof(
            optimum_after(repaired, shift, self._solve),
            correction=shift.correction,
            bound_correction=self._by_column(shift.bound_correction),
            norm_squared=shift.norm_squared,
            **evidence,
        )
        found = self._checked(proof, repaired)
        return replace(found, found_by=shift.found_by, iterations=shift.iterations)

    def _by_column(self, shifts: Mapping[str, Fraction]) -> Vector:
        names = self._problem.column_names if self._terms.bounds else ()
        return Vector.of({name: shifts.get(name, ZERO) for name in names})

    def _solve(self, problem: Problem) -> Certificate:
        self._latest, certificate = proved(problem, self._budget, self._method)
        return certificate

    def _solve_plainly(self, problem: Problem) -> Certificate:
        return proved(problem, self._budget)[1]

    def _proof(self, certificate: Certificate, **members: Any) -> RepairProof:
        certificate = replace(certificate, changes=self._problem.changes)
        return RepairProof(certificate=certificate, **vars(self._terms), **members)

    def _checked(self, proof: RepairProof, repaired: Problem | None) -> Repair:
        self._budget.report("checking the repair")
        proof = accepted(self._problem, proof, self._budget.tick)
        assert self._latest is not None
        result = replace(self._latest, certificate=proof.certificate)
        return Repair(certificate=proof, problem=repaired, result=about(self._problem, result))


def _held(hold: Iterable[str], names: tuple[str, ...], kind: str) -> frozenset[str]:
    held = frozenset([hold] if isinstance(hold, str) else hold)
    require_known(held, names, kind, "to hold")
    return held


def _weights(weights: Mapping[str, Number] | None, names: tuple[str, ...], kind: str) -> Vector:
    if not isinstance(weights := {} if weights is None else weights, Mapping):
        raise InputError(f"the weights must be a mapping from {kind} names to numbers")
    require_known(weights, names, kind, "to weight")
    values = {}
    for name, given in weights.items():
        try:
            values[name] = to_fraction(given)
        except InputError as error:
            raise placed(error, f"the weight of {kind} {name}") from None
        if values[name] <= 0:
            raise InputError(f"the weight of {kind} {excerpt(name)} must be positive")
    return Vector.of(values)
