"""The least shift that makes a model feasible: Popov's generalised solution, exact and proved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from exactlp.analysis.repair_answer import Repair
from exactlp.analysis.repair_shift import least_shift, optimum_after
from exactlp.engine.candidates import named
from exactlp.linalg.numbers import CommonDenominator
from exactlp.methods import registry
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.solver.answer import about
from exactlp.solver.result import Result
from exactlp.solver.solve import proved
from exactlp.trusted.certificates import Certificate, Farkas, Optimal, Unbounded
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.repair import RepairProof, held_rows, shifted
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
    method: str = "auto",
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Repair:
    """Shift the row bounds as little as makes the model feasible, solve it, and prove both.

    The shift u minimises Σ wᵢuᵢ² subject to L + u ≤ Ax ≤ U + u and the column bounds. `weights`
    gives positive wᵢ by row name, 1 by default: a heavier row moves less. The rows named in `hold`
    do not move at all. `method` solves the models before and after the shift, and the other
    arguments are as for `solve`.
    """
    require_continuous(problem)
    registry.load(method, problem)
    held, by_row = _held(problem, hold), _weights(problem, {} if weights is None else weights)
    work = _Repairer(problem, by_row, held, method, Budget(time_limit, progress))
    try:
        found = work.run()
    except OutOfTime:
        found = Repair(certificate=None, reason=TIME_IS_UP)
    except InvalidCertificate as error:
        reason = f"the checker rejected the repair, which is a bug in exactlp: {error}"
        found = Repair(certificate=None, reason=reason)
    return about(problem, found)


class _Repairer:
    def __init__(
        self, problem: Problem, weights: Vector, held: frozenset[str], method: str, budget: Budget
    ) -> None:
        self._problem, self._weights, self._held = problem, weights, held
        self._method, self._budget = method, budget
        self._latest: Result | None = None

    def run(self) -> Repair:
        problem, weights, held = self._problem, self._weights, self._held
        certificate = self._solve(problem)
        if isinstance(certificate, Optimal | Unbounded):
            nothing = Vector(dict.fromkeys(problem.row_names, 0))
            return self._proved(certificate, problem, nothing)
        if isinstance(certificate, Farkas) and held:
            certificate = self._solve(held_rows(problem, held))
            if isinstance(certificate, Farkas):
                return self._proved(certificate, None, Vector())
        elif not isinstance(certificate, Farkas):
            return self._proved(certificate, None, Vector())
        shift = least_shift(problem, weights, held, self._budget, self._solve_quadratic)
        repaired = shifted(problem, shift.correction)
        multipliers = CommonDenominator(2 * shift.y.numerators, shift.y.denominator)
        found = self._proved(
            optimum_after(repaired, shift, self._solve),
            repaired,
            shift.correction,
            shift.norm_squared,
            named(problem.row_names, multipliers),
        )
        return replace(found, found_by=shift.found_by, iterations=shift.iterations)

    def _solve(self, problem: Problem, method: str | None = None) -> Certificate:
        self._latest, certificate = proved(problem, self._budget, method or self._method)
        return certificate

    def _solve_quadratic(self, problem: Problem) -> Certificate:
        return self._solve(problem, "auto")

    def _proved(
        self,
        certificate: Certificate,
        repaired: Problem | None,
        correction: Vector,
        norm_squared: Fraction = ZERO,
        multipliers: Vector | None = None,
    ) -> Repair:
        certificate = replace(certificate, changes=self._problem.changes)
        proof = RepairProof(
            certificate=certificate,
            correction=correction,
            norm_squared=norm_squared,
            multipliers=multipliers or Vector(),
            weights=self._weights,
            held=self._held,
        )
        self._budget.report("checking the repair")
        proof = accepted(self._problem, proof, self._budget.tick)
        assert self._latest is not None
        result = replace(self._latest, certificate=certificate)
        return Repair(certificate=proof, problem=repaired, result=about(self._problem, result))


def _held(problem: Problem, hold: Iterable[str]) -> frozenset[str]:
    held = frozenset([hold] if isinstance(hold, str) else hold)
    require_known(held, problem.row_names, "row", "to hold")
    return held


def _weights(problem: Problem, weights: Mapping[str, Number]) -> Vector:
    if not isinstance(weights, Mapping):
        raise InputError("the weights must be a mapping from row names to numbers")
    require_known(weights, problem.row_names, "row", "to weight")
    values = {}
    for name, given in weights.items():
        try:
            values[name] = to_fraction(given)
        except InputError as error:
            raise placed(error, f"the weight of row {name}") from None
        if values[name] <= 0:
            raise InputError(f"the weight of row {excerpt(name)} must be positive")
    return Vector.of(values)
