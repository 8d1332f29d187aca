"""Decide a claim, and set out its proof or its counterexample."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from exactlp.analysis.decision import Decision
from exactlp.analysis.prove import decide
from exactlp.analysis.prove.systems import meets
from exactlp.report.explanation import Explained
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.teaching.by_hand.elimination import TooMany
from exactlp.teaching.derivations.implication import as_math, document, label_of
from exactlp.teaching.document import Document, Section, Text, paragraph, text
from exactlp.teaching.explanation import Explanation
from exactlp.teaching.stories.elimination import section
from exactlp.teaching.stories.worked import Settings, worked
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import Comparison, Implication


@dataclass(frozen=True, kw_only=True, repr=False)
class ClaimExplanation(Explanation):
    """Its `result` is a `Decision`, and its status "holds", "vacuous", "fails" or "unknown"."""

    result: Any

    @property
    def status(self) -> Any:
        return "unknown" if self.result.certificate is None else self.result.certificate.status

    def _explained(self) -> Explained:
        if self.result.certificate is None:
            return super()._explained()
        shown = self.text()
        return Explained(
            status=self.status, text=shown, pictures=self.pictures, changes=self.changes
        )


def explain_claim(
    claim: Implication, method: str, options: Mapping[str, object], is_full: bool, budget: Budget
) -> Explanation:
    if method != "fourier" and (method != "auto" or options):
        raise InputError("a claim takes the method fourier, or else no method and no options")
    if method == "fourier" and claim.integers:
        raise InputError("method fourier eliminates only continuous variables")
    settings = Settings.of(options, claim.variables, is_full)
    found = decide(claim, budget)
    if found.certificate is not None:
        with contextlib.suppress(OutOfTime):
            written = document(claim, found.certificate, is_full, budget)
            if method == "fourier":
                more = _eliminations(claim, settings, budget)
                written = replace(written, sections=[*written.sections, *more])
            return ClaimExplanation(result=found, _document=written)
    said = paragraph("No proof was reached, so nothing is claimed: {}.", TIME_IS_UP)
    return ClaimExplanation(
        result=Decision(claim=claim, reason=TIME_IS_UP, changes=claim.changes),
        _document=Document(text("No proof"), (), [Section("Status unknown", [said])]),
    )


def _name(premise: Comparison) -> Text:
    """The elimination has numbers in brackets of its own."""
    return text("line {}", premise.name) if premise.name[:1].isdigit() else label_of(premise)


def _eliminations(claim: Implication, settings: Settings, budget: Budget) -> Iterator[Section]:
    """One for each way to deny the goal, until one of them has a solution."""
    for k, denial in enumerate(claim.denials, 1):
        is_empty = not denial.terms and meets(denial, {})  # as the denial of "false" is
        relations = claim.premises if is_empty else (*claim.premises, denial)
        names = [*map(_name, claim.premises), text("supposed")][: len(relations)]
        title = "By Fourier–Motzkin elimination" + f", part {k}" * (len(claim.denials) > 1)
        try:
            found = worked(relations, names, claim.variables, settings, budget.tick)
        except TooMany as stop:
            yield Section(title, [paragraph("This was given up: {}.", str(stop))])
            return
        told = section(found, title)
        if not is_empty:
            said = "Suppose that the goal fails: {}. A solution is then a counterexample."
            told.blocks.insert(0, paragraph(said, as_math(denial)))
        yield told
        if found.values is not None:
            return
