"""The summary of a batch. It keeps counts, and not the outcomes, so that it needs little memory."""

from __future__ import annotations

import time
from collections import Counter

from exactlp.analysis.outcome import Outcome, has_proof, is_undecided
from exactlp.files.certificates import change_document
from exactlp.model.change_text import change_text
from exactlp.report.lines import (
    more_lines,
)
from exactlp.report.text import field, table
from exactlp.trusted.changes import Change
from exactlp.trusted.messages import counted

_STATUSES = ("optimal", "infeasible", "unbounded", "unknown", "error")
_VERDICTS = ("exact", "confirmed", "feasible", "refuted", "unknown")
_SHOWN_MODELS = 10
_UNCHECKED = {
    "statuses": "the stored status of {}: no certificate was checked again",
    "verdicts": "the stored verdict on {}: a certificate does not cover a verdict",
    "parts_of_verdicts": "part of the verdict on {}; their lines say which part",
}


class Summary:
    def __init__(self, output: str, show_all: bool) -> None:
        self.statuses: Counter[str] = Counter()
        self.verdicts: Counter[str] = Counter()
        self.undecided = self._skipped = self._troubles = self._checked_again = 0
        self._unchecked = dict.fromkeys(_UNCHECKED, 0)
        # By a change's name, how many models had it, and its largest instance.
        self._changed: Counter[str] = Counter()
        self._largest: dict[str, Change] = {}
        self._shown: list[tuple[str, str, str]] = []
        self._output, self._show_all, self._started = output, show_all, time.monotonic()

    def add(self, outcome: Outcome) -> None:
        self.statuses[outcome.status] += 1
        self.verdicts.update(filter(None, [outcome.verdict]))
        self.undecided += is_undecided(outcome)
        if outcome.is_resumed:
            self._skipped += 1
            self._checked_again += has_proof(outcome) and "status" not in outcome.unchecked
            self._unchecked["statuses"] += "status" in outcome.unchecked
            self._unchecked["verdicts"] += "verdict" in outcome.unchecked
        else:
            self._unchecked["parts_of_verdicts"] += bool(outcome.unchecked)
        for change in outcome.changes:
            self._changed[change.name] += 1
            self._largest[change.name] = max(change, self._largest.get(change.name, change))
        if (word := outcome.verdict or outcome.status) in ("refuted", "unknown", "error"):
            self._troubles += 1
            if self._show_all or len(self._shown) < _SHOWN_MODELS:
                why = str(outcome.error or outcome.reason).removeprefix(outcome.model)
                self._shown.append((outcome.model, word, why.lstrip(",: ")))

    def status_counts(self) -> str:
        return _counts(self.statuses, _STATUSES)

    def document(self) -> dict[str, object]:
        return {
            "output": self._output,
            "models": self.statuses.total(),
            "skipped": self._skipped,
            "checked_again": self._checked_again,
            "unchecked": self._unchecked,
            "statuses": {status: self.statuses[status] for status in _STATUSES},
            "verdicts": {verdict: self.verdicts[verdict] for verdict in _VERDICTS},
            "seconds": round(time.monotonic() - self._started, 3),
            "changes": [
                change_document(change) | {"models": self._changed[name]}
                for name, change in self._largest.items()
            ],
        }

    def lines(self) -> list[str]:
        skipped = f", of which {self._skipped:,} had been done before" if self._skipped else ""
        lines = [
            field("models", f"{self.statuses.total():,}{skipped}"),
            field("statuses", self.status_counts()),
            *[field("verdicts", _counts(self.verdicts, _VERDICTS))] * bool(self.verdicts),
            *self._checking_lines(),
        ]
        for name, change in self._largest.items():
            count = self._changed[name]
            models = "1 model" if count == 1 else f"{count:,} models; in the most changed"
            lines.append(field("changed", f"{models}: {change_text(change)}"))
        lines.append(field("results", self._output))
        lines.append(field("time", f"{time.monotonic() - self._started:.1f} s"))
        if self._shown:
            lines += ["", "These need a look", *table(sorted(self._shown))]
        return lines + more_lines(self._troubles - len(self._shown))

    def _checking_lines(self) -> list[str]:
        lines = [
            field("unchecked", _UNCHECKED[key].format(counted(count, "model")))
            for key, count in self._unchecked.items()
            if count
        ]
        if self._checked_again:
            proofs = counted(self._checked_again, "stored certificate")
            lines.insert(0, field("proofs", f"{proofs} checked again"))
        return lines


def _counts(counter: Counter[str], order: tuple[str, ...]) -> str:
    return ", ".join(f"{counter[word]:,} {word}" for word in order if counter[word])
