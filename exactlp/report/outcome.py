"""The report of one model of a batch: the JSON line of `docs/reference/batch.md`."""

from __future__ import annotations

import copy

from exactlp.analysis.outcome import Outcome, has_proof
from exactlp.report.documents import members
from exactlp.report.lines import (
    objective_lines,
    proof_line,
)
from exactlp.report.near_miss import loosening_lines
from exactlp.report.numbers import number_text
from exactlp.report.render import Options
from exactlp.report.text import field

FORMAT = "exactlp-batch"
VERSION = 1
# By its key in a line, the field of an Outcome that is left out when it is None.
TEXTS = {name: name for name in ("error", "verdict", "reason", "solution")}
TEXTS["certificate"] = "certificate_file"


def document(outcome: Outcome, _options: Options) -> dict[str, object]:
    optional = {key: getattr(outcome, name) for key, name in TEXTS.items()}
    optional |= members(outcome, ("least_loosening", "best", "bound", "warnings", "unchecked")) | {
        "resumed": outcome.is_resumed
    }
    return {
        "format": FORMAT,
        "version": VERSION,
        **members(outcome, ("model", "status", "objective")),
        **{key: value for key, value in optional.items() if value},
        "seconds": round(outcome.seconds, 4),
        **copy.deepcopy(outcome._inputs),
    }


def lines(outcome: Outcome, _options: Options) -> list[str]:
    lines = [field("model", outcome.model), field("status", outcome.status)]
    lines += objective_lines(outcome.objective) + loosening_lines(outcome.least_loosening)
    values = {
        "best": None if outcome.best is None else outcome.best.objective,
        "bound": outcome.bound,
    }
    lines += [field(label, number_text(v)) for label, v in values.items() if v is not None]
    if has_proof(outcome) and "status" not in outcome.unchecked:
        lines.append(proof_line(outcome.certificate_file, bool(outcome.unchecked)))
    texts = members(outcome, ("verdict", "reason", "error"))
    lines += [field(label, str(text)) for label, text in texts.items() if text]
    stored = "the {} was read from an earlier run, and not checked again"
    for part in outcome.unchecked:
        lines.append(field("unchecked", stored.format(part) if outcome.is_resumed else part))
    return lines + [field("warning", warning) for warning in outcome.warnings]
