"""Decide a claim, and set out its proof or its counterexample."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from typing import Any

from exactlp.analysis.decision import Decision
from exactlp.analysis.prove import decide
from exactlp.report.explanation import Explained
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.teaching.derivations.implication import document
from exactlp.teaching.document import Document, Section, paragraph, text
from exactlp.teaching.explanation import Explanation
from exactlp.trusted.implication import Implication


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
        return Explained(status=self.status, text=self.text(), changes=self.changes)


def explain_claim(claim: Implication, is_full: bool, budget: Budget) -> Explanation:
    found = decide(claim, budget)
    if found.certificate is not None:
        with contextlib.suppress(OutOfTime):
            written = document(claim, found.certificate, is_full, budget)
            return ClaimExplanation(result=found, _document=written)
    said = paragraph("No proof was reached, so nothing is claimed: {}.", TIME_IS_UP)
    return ClaimExplanation(
        result=Decision(claim=claim, reason=TIME_IS_UP, changes=claim.changes),
        _document=Document(text("No proof"), (), [Section("Status unknown", [said])]),
    )
