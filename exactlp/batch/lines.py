"""One JSON line of the output file. `docs/reference/batch.md` specifies it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactlp.analysis.outcome import Outcome, has_proof, is_undecided
from exactlp.batch.settings import Settings
from exactlp.batch.sources import Task
from exactlp.report import outcome as report
from exactlp.report.outcome import FORMAT, TEXTS, VERSION
from exactlp.report.render import Options, as_dict
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError
from exactlp.trusted.integer_certificates import BestPoint
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import parse_number
from exactlp.trusted.read.certificates import changes_in
from exactlp.trusted.vector import Vector

OPENING = f'{{"format": "{FORMAT}"'.encode()
_STATUSES = ("optimal", "infeasible", "unbounded", "unknown", "error")
_INPUTS = ("in_memory", "sha256", "solution_sha256", "settings", "time_limit")
_KINDS: dict[str, Any] = dict.fromkeys([*TEXTS, "objective", "least_loosening", "bound"], str)
_KINDS |= {"warnings": list, "seconds": int | float, "time_limit": int | float}


def with_inputs(
    outcome: Outcome, is_in_memory: bool, digests: Mapping[str, str], settings: Settings
) -> Outcome:
    inputs = {
        **({"in_memory": True} if is_in_memory else {}),
        **digests,
        "settings": settings.decisive(),
        "time_limit": None if settings.time_limit is None else float(settings.time_limit),
    }
    return replace(outcome, _inputs=inputs)


def line_of(outcome: Outcome) -> bytes:
    return json.dumps(as_dict(report, outcome, Options())).encode() + b"\n"


def require_line(document: Any) -> None:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a line of a batch: it lacks "format": "{FORMAT}"')
    if document.get("version") != VERSION:
        raise InputError(
            f"the line has version {excerpt(repr(document.get('version')))}, "
            f"and this release of exactlp reads version {VERSION}"
        )
    if not isinstance(document.get("model"), str) or document.get("status") not in _STATUSES:
        raise InputError('the line lacks a "model" or a known "status"')
    for key, kind in _KINDS.items():
        if document.get(key) is not None and not isinstance(document[key], kind):
            raise InputError(f'"{key}" has the wrong type')
    if document["status"] == "optimal":
        parse_number(document.get("objective") or "")
    _changes(document)
    _number(document, "least_loosening")
    _number(document, "bound")
    _best(document)


def _number(document: Mapping[str, Any], key: str) -> Fraction | None:
    text = document.get(key)
    return None if text is None else parse_number(text)


def _best(document: Mapping[str, Any]) -> BestPoint | None:
    if (best := document.get("best")) is None:
        return None
    x = best.get("x") if isinstance(best, dict) else None
    if not isinstance(x, dict) or not all(
        isinstance(text, str) for text in (best.get("objective"), *x.values())
    ):
        raise InputError('"best" must hold an "objective" and an "x", with numbers as strings')
    values = {name: parse_number(text) for name, text in x.items()}
    return BestPoint(parse_number(best["objective"]), Vector.of(values))


def _predates_integer_search(outcome: Outcome) -> bool:
    """The first release refused to solve an integer model, and judged only its feasibility."""
    if outcome.verdict == "feasible":
        return not has_proof(outcome) and "quadratic" not in (outcome.reason or "")
    return "the model has integer variables" in f"{outcome.error}{outcome.reason}"


def _changes(document: Mapping[str, Any]) -> tuple[Change, ...]:
    return changes_in({"changes": document.get("changes") or []})


def resumed(document: Mapping[str, Any], task: Task) -> Outcome | None:
    """The outcome in an earlier line, if doing the task again could add nothing to it."""
    settings, is_optimal = task.settings, document["status"] == "optimal"
    if document.get("settings") != settings.decisive():
        return None
    if any(document.get(key) != digest for key, digest in task.digests.items()):
        return None
    texts: dict[str, Any] = {field: document.get(key) for key, field in TEXTS.items()}
    outcome = Outcome(
        model=task.name,
        status=document["status"],
        objective=parse_number(document["objective"]) if is_optimal else None,
        least_loosening=_number(document, "least_loosening"),
        best=_best(document),
        bound=_number(document, "bound"),
        warnings=tuple(map(str, document.get("warnings") or ())),
        seconds=document.get("seconds") or 0.0,
        is_resumed=True,
        changes=_changes(document),
        _inputs={key: document[key] for key in _INPUTS if key in document},
        **texts,
    )
    stored = {"status": has_proof(outcome), "verdict": outcome.verdict not in (None, "unknown")}
    stored["least_loosening"] = outcome.least_loosening is not None
    outcome = replace(outcome, unchecked=tuple(part for part in stored if stored[part]))
    if _predates_integer_search(outcome):
        return None
    if is_undecided(outcome) or TIME_IS_UP in (outcome.reason or ""):
        before, now = document.get("time_limit"), settings.time_limit
        is_hopeless = before is not None and now is not None and now <= before
        if not is_hopeless or outcome.error is not None:
            return None
    if settings.certificates is not None and has_proof(outcome):
        path = outcome.certificate_file or ""
        folders = {
            os.path.abspath(folder) for folder in (os.path.dirname(path), settings.certificates)
        }
        return outcome if len(folders) == 1 and os.path.isfile(path) else None
    return outcome
