"""Judge another solver's answer against the proved truth."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from exactlp.analysis.basis import decided
from exactlp.analysis.certify.habits import judge_with_habits
from exactlp.analysis.certify.integer_search import Demands
from exactlp.analysis.certify.integers import judge_integer
from exactlp.analysis.certify.judge import opening, refuted
from exactlp.analysis.certify.measures import RoundedVector, Tolerances
from exactlp.analysis.certify.objects import answer_of
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.certify.start import claimed_basis, estimate_of
from exactlp.analysis.certify.strict import as_printed, judge_with_notes, with_integer_notes
from exactlp.analysis.judgement import Judgement
from exactlp.engine.array_problem import ArrayProblem
from exactlp.files.solutions import read_answer
from exactlp.files.solutions.listing import Listing, Precision
from exactlp.runtime.budget import STOPS, TIME_IS_UP, Budget, OutOfTime, reason_for
from exactlp.solver.continuous import prove
from exactlp.solver.result import Result
from exactlp.solver.solve import near_miss_of
from exactlp.trusted.claims.basis import BasisProof, SingularBasisProof
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import ZERO, Floats, Number, require_floats, to_tolerance
from exactlp.trusted.problem import Problem, require_problem
from exactlp.trusted.read.paths import Source, source_name

_NOTHING = "the answer claims nothing"


def certify(
    problem: Problem,
    claim: Any = None,
    *,
    tolerance: Number = "1e-6",
    strict: bool = False,
    prove: bool = False,
    gap: Number = "1e-4",
    basis: Source | None = None,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
    truth: Result | None = None,
) -> Judgement:
    """`exactlp.certify` for a `Problem`. Its docstring lists what a claim may be.

    A caller who has the checked `truth` about an integer model spares the search by giving it.
    """
    require_floats(floats)
    require_problem(problem)
    allowed = to_tolerance(tolerance)
    demands = Demands(prove, to_tolerance(gap, "gap"), truth)
    budget = Budget(time_limit, progress)
    answer = answer_of(claim, problem, floats)
    if basis is not None:
        _add_basis(answer, basis, problem)
    tolerances = Tolerances(problem, ArrayProblem.of(problem), allowed, budget)
    if strict:
        answer, tolerances = as_printed(answer), tolerances.strict()
    try:
        _require_claim(answer, problem)
        for_integers = partial(_certify_integer, problem, demands)
        decide = for_integers if problem.integer_columns else _certify_continuous
        judgement = judge_with_habits(answer, tolerances, decide)
    except STOPS as stop:
        judgement = replace(opening(answer, None), reason=reason_for(stop))
    except InputError as error:
        is_file = isinstance(claim, str | os.PathLike) or hasattr(claim, "read")
        if is_file and error.cause.startswith(_NOTHING):
            raise InputError(error.cause, source_name(claim)) from None
        raise
    if judgement.result is not None:
        judgement = _with_near_miss(judgement, judgement.result, problem, budget)
    return replace(judgement, changes=problem.changes, _tolerance=allowed, _is_strict=strict)


def _with_near_miss(
    judgement: Judgement, truth: Result, problem: Problem, budget: Budget
) -> Judgement:
    """A solver that calls such a model optimal is wrong by less than its own tolerance."""
    truth = near_miss_of(problem, truth, budget)
    return replace(judgement, result=truth, notes=(*judgement.notes, *truth.notes))


def _add_basis(answer: Listing, source: Source, problem: Problem) -> None:
    given = read_answer(source, problem)
    for entry, other in zip(answer.columns + answer.rows, given.columns + given.rows, strict=True):
        if other.place is None:
            raise InputError("the file holds no basis", source_name(source))
        entry.place = other.place


def _require_claim(answer: Listing, problem: Problem) -> None:
    if answer.is_basis:
        if problem.integer_columns or problem.quadratic:
            kind = "integer variables" if problem.integer_columns else "a quadratic objective"
            raise InputError(f"{_NOTHING}: a basis gives no point of a model with {kind}")
    elif answer.status is None and not (problem.integer_columns and answer.has_point):
        raise InputError(f"{_NOTHING}: {answer.wording}")
    elif answer.status == "optimal" and not answer.has_point and answer.objective is None:
        raise InputError(f"{_NOTHING}: no values were found in it")


def _certify_integer(
    problem: Problem, demands: Demands, answer: Listing, tolerances: Tolerances
) -> Judgement:
    if tolerances.problem is not problem:  # a hint about another model is worth only a short search
        demands = Demands(False, demands.gap)
    return with_integer_notes(
        judge_integer(answer, tolerances, demands), answer, tolerances, demands
    )


def _certify_continuous(answer: Listing, tolerances: Tolerances) -> Judgement:
    problem, budget = tolerances.problem, tolerances.budget
    basis = (
        claimed_basis(answer, tolerances.form)
        if answer.is_basis or answer.status == "optimal"
        else None
    )
    if answer.is_basis and basis is None:
        raise InputError(f"{_NOTHING}: it holds no basis with one basic variable for each row")
    truth, _ = prove(
        problem,
        "claim",
        lambda form: estimate_of(answer, basis, problem, form, budget),
        budget,
        tolerances.form,
    )
    if truth.certificate is not None:
        budget.keep()
    proof = None
    if basis is not None and truth.certificate is not None:
        with contextlib.suppress(OutOfTime):
            proof = decided(problem, tolerances.form, basis, truth, budget)
    if answer.is_basis:
        return _judge_basis(answer, proof, tolerances, truth)
    point = None
    if answer.has_point and answer.status == "optimal":
        point = ClaimedPoint(tolerances, RoundedVector.point_of(answer))
    judgement = judge_with_notes(answer, point, tolerances, truth)
    if proof is None:
        return judgement
    return replace(judgement, basis_is_optimal=isinstance(proof, BasisProof) and proof.is_optimal)


def _judge_basis(
    answer: Listing,
    proof: BasisProof | SingularBasisProof | None,
    tolerances: Tolerances,
    truth: Result,
) -> Judgement:
    """A basis file stands for its exact vertex."""
    judgement = replace(opening(answer, None), result=truth)
    if proof is None:
        return replace(judgement, reason=truth.reason or TIME_IS_UP)
    if truth.status != "optimal":
        raise InputError(
            f"{_NOTHING}: a basis states no status, and solvers write one even where, as here, "
            "there is no optimum; certify the solution file instead"
        )
    if isinstance(proof, SingularBasisProof):
        return refuted(replace(judgement, basis_is_optimal=False), "the basis is singular")
    if proof.is_optimal:
        judgement = replace(judgement, point_objective=truth.objective, gap=ZERO)
        reason = "the basis is exactly optimal"
        return replace(judgement, verdict="exact", reason=reason, basis_is_optimal=True)
    point = ClaimedPoint(tolerances, RoundedVector(list(proof.x.values()), Precision()))
    return replace(judge_with_notes(answer, point, tolerances, truth), basis_is_optimal=False)
