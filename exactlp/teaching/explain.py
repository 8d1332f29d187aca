"""Solve a model, and set out its proof."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from exactlp.analysis.conflict import conflict
from exactlp.methods.request import Arithmetic
from exactlp.report.numbers import number_text
from exactlp.runtime.budget import STOPS, Budget, reason_for
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.solver.solve import solve
from exactlp.teaching import figures
from exactlp.teaching.branching.explain import integer_document
from exactlp.teaching.claims import explain_claim
from exactlp.teaching.constraints import Convention, Model, is_multiple
from exactlp.teaching.derivations import duality, infeasible, optimal, statement, unbounded
from exactlp.teaching.derivations.derivation import Derivation
from exactlp.teaching.document import Document, Section, paragraph, text
from exactlp.teaching.explanation import Explanation
from exactlp.teaching.notation import with_own_letters
from exactlp.teaching.numerals import length
from exactlp.teaching.stories.choice import BY_HAND, run_method
from exactlp.teaching.stories.finish import finish_section
from exactlp.teaching.stories.run import Run
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import Implication
from exactlp.trusted.numbers import Number
from exactlp.trusted.problem import Problem, require_continuous, require_problem

# The time that a summary may spend on reducing a large conflict.
_SECONDS_TO_REDUCE = 10
_FEW_DIGITS = 6
# An infeasible model is not here, since its derivation first searches for a conflict.
_DERIVATIONS: dict[str, Callable[[Model, Any, bool], Derivation]] = {
    "optimal": optimal.derive,
    "unbounded": unbounded.derive,
}


def explain(
    problem: Problem | Implication,
    method: str = "auto",
    *,
    full: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
    options: Mapping[str, object] | None = None,
    start: Mapping[str, Number] | Iterable[Number] | None = None,
    arithmetic: Arithmetic | None = None,
    convention: Convention | None = None,
) -> Explanation:
    """Give the proof of a model's status as a derivation that can be checked by hand.

    Args:
        problem: A model, or a claim of `prove`. An integer model gets a branch and bound tree with
            the proof at each leaf. A claim gets its derivation or its counterexample.
        method: Any but "auto" also shows how that method finds the proof. "simplex" shows tableaux,
            and "fourier" shows Fourier–Motzkin elimination. A claim takes only "auto" or "fourier".
        full: Give the whole derivation even for a large model, which otherwise gets a summary.
        time_limit: In seconds.
        progress: Called with a short text as the work goes on.
        options: As for `solve`. "simplex" has `rule`, which is "dantzig" or "bland". "fourier" has
            `order`, the variables to eliminate first, and `limit`, the most inequalities that one
            stage may make.
        start: As for `solve`.
        arithmetic: "float" or "exact". By default a small model's steps are taken in rationals.
        convention: "textbook" reverses rows so that no inequality has a negative multiplier.
            "signed" leaves them as written. The default is "textbook" for "simplex" and "fourier",
            and otherwise "signed".
    """
    if isinstance(problem, Implication):
        if start is not None or arithmetic == "float":
            raise InputError("a claim is explained in fractions, and takes no start point")
        return explain_claim(problem, method, options or {}, full, Budget(time_limit, progress))
    require_problem(problem)
    if method != "auto":
        remedy = "give --relax, or use problem.relaxed() in Python"
        require_continuous(problem, f"{remedy}. Only method auto explains an integer model")
    budget = Budget(time_limit, progress)
    if convention not in (None, "signed", "textbook"):
        raise InputError(f"convention must be 'signed' or 'textbook', not {convention!r}")
    model = Model(
        problem, budget.tick, convention or ("textbook" if method in BY_HAND else "signed")
    )
    result = Result(
        certificate=None, run=FloatRun(method=method), exact=ExactWork(), changes=problem.changes
    )
    try:
        if problem.integer_columns:
            limit = budget.remaining
            result = solve(
                problem, time_limit=limit, progress=progress, options=options, start=start
            )
            if result.certificate is None:
                return Explanation(result=result, _document=unproved(model, result))
            budget.keep()
            result, document = integer_document(model, result, full, budget)
            return Explanation(result=result, _document=with_own_letters(document, model))
        found = run_method(model, method, budget, arithmetic, options or {}, start, full)
        result = found.result
        if result.certificate is not None:
            budget.keep()
            if method != "auto" and found.section is None:
                result = _shortest(model, result, budget)
            document = _document(model, found, result, method != "auto", full, budget)
            return Explanation(result=result, _document=document)
    except STOPS as stop:
        if result.certificate is not None:
            return Explanation(result=result, _document=_without_derivation(model, result))
        result = replace(result, reason=reason_for(stop))
    return Explanation(result=result, _document=unproved(model, result))


def explained(model: Model, result: Result) -> Explanation:
    """Of a checked result that was found elsewhere."""
    document = _document(model, Run(result), result, False, False, Budget())
    return Explanation(result=result, _document=document)


def unproved(model: Model, result: Result) -> Document:
    said = paragraph("No proof was reached, so nothing is claimed: {}.", result.reason or "")
    return Document(text("No proof"), statement.size(model), [Section("Status unknown", [said])])


def _without_derivation(model: Model, result: Result) -> Document:
    value = "" if result.objective is None else f", at {number_text(result.objective)}"
    said = paragraph(
        "The model is {}. That was checked in exact arithmetic, but the time limit was reached "
        "before the derivation was written.",
        result.status + value,
    )
    return Document(text("No derivation"), statement.size(model), [Section("Status", [said])])


def derive(model: Model, result: Result, is_full: bool, budget: Budget) -> Derivation:
    certificate = result.certificate
    assert certificate is not None
    budget.report("writing the proof")
    if certificate.status in _DERIVATIONS:
        return _DERIVATIONS[certificate.status](model, certificate, is_full)
    assert isinstance(certificate, Farkas | CrossedBounds)
    found = None
    if isinstance(certificate, Farkas):
        seconds = budget.remaining / 2
        if not (is_full or model.is_small):
            seconds = min(seconds, _SECONDS_TO_REDUCE)
        found = conflict(model.problem, time_limit=seconds, progress=budget.report)
    return infeasible.derive(model, certificate, found, is_full)


def _shortest(model: Model, result: Result, budget: Budget) -> Result:
    """An interior method may end inside the optimal face, where a vertex has shorter numbers."""

    def digits(found: Result) -> int:
        return max(
            map(length, [*found.x.values(), *found.y.values(), *found.ray.values()]), default=0
        )

    if result.status == "infeasible" or not model.is_small or digits(result) <= _FEW_DIGITS:
        return result
    other = solve(model.problem, time_limit=budget.remaining)
    is_shorter = other.certificate is not None and digits(other) < digits(result)
    return replace(result, certificate=other.certificate) if is_shorter else result


def _document(
    model: Model, found: Run, result: Result, has_method: bool, is_full: bool, budget: Budget
) -> Document:
    if found.section is not None and isinstance(result.certificate, Farkas):
        proof = infeasible.from_multipliers(model, result.certificate, BY_HAND[result.run.method])
    else:
        proof = derive(model, result, is_full, budget)
    opening = statement.model_section(model, is_full)
    sections = [opening, *proof.sections]
    budget.report("drawing")
    if (subject := figures.subject_of(model, proof, result)) is not None:
        opening.figures += figures.region_figure(subject)
        sections[1].figures += figures.normals_figure(subject)
    if result.status != "unbounded":
        last = [section for section in sections if section.exercise is None][-1]
        last.figures += figures.cone_figure(model, result)
    sections += duality.sections(model, result, budget)
    if found.section is not None:
        sections.append(found.section(subject))
    elif found.trace is not None:
        # This loads all four published methods.
        from exactlp.teaching.stories.section import method_section

        sections.append(method_section(model, found, subject, budget))
    if has_method and found.section is None:
        sections.append(finish_section(model, found, _is_replaced(proof, result, found.result)))
    return with_own_letters(Document(proof.title, statement.size(model), sections), model)


def _is_replaced(proof: Derivation, shown: Result, found: Result) -> bool:
    """Whether the derivation rests on other numbers than those that the method found."""
    if shown.status != "infeasible":
        return shown is not found
    return not is_multiple({s.name: w for w, s in proof.parts if s.kind == "row"}, found.y)
