"""One JSON line of the output file. `docs/batch.md` specifies it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any

from exactlp.batch.outcome import Outcome, has_proof, is_undecided
from exactlp.batch.settings import Settings
from exactlp.batch.sources import Task
from exactlp.trusted.digits import exact_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import parse_number

FORMAT = "exactlp-batch"
VERSION = 1
OPENING = f'{{"format": "{FORMAT}"'.encode()
_STATUSES = ("optimal", "infeasible", "unbounded", "unknown", "error")
# By its key in a line, the field of an Outcome that is left out when it is None.
_TEXTS = {name: name for name in ("error", "verdict", "reason", "solution")}
_TEXTS["certificate"] = "certificate_file"
_KINDS: dict[str, Any] = dict.fromkeys([*_TEXTS, "objective"], str)
_KINDS |= {"warnings": list, "seconds": int | float, "time_limit": int | float}


def line_of(
    outcome: Outcome, is_in_memory: bool, digests: Mapping[str, str], settings: Settings
) -> bytes:
    optional = {key: getattr(outcome, field) for key, field in _TEXTS.items()}
    optional |= {"warnings": outcome.warnings, "in_memory": is_in_memory}
    document = {
        "format": FORMAT,
        "version": VERSION,
        "model": outcome.model,
        "status": outcome.status,
        "objective": None if outcome.objective is None else exact_text(outcome.objective),
        **{key: value for key, value in optional.items() if value},
        "seconds": round(outcome.seconds, 4),
        **digests,
        "settings": settings.decisive(),
        "time_limit": None if settings.time_limit is None else float(settings.time_limit),
    }
    return json.dumps(document).encode() + b"\n"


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


def resumed(document: Mapping[str, Any], task: Task) -> Outcome | None:
    """The outcome in an earlier line, if doing the task again could add nothing to it."""
    settings, is_optimal = task.settings, document["status"] == "optimal"
    if document.get("settings") != settings.decisive():
        return None
    if any(document.get(key) != digest for key, digest in task.digests.items()):
        return None
    outcome = Outcome(
        model=task.name,
        status=document["status"],
        objective=parse_number(document["objective"]) if is_optimal else None,
        warnings=tuple(map(str, document.get("warnings") or ())),
        seconds=document.get("seconds") or 0.0,
        is_resumed=True,
        **{field: document.get(key) for key, field in _TEXTS.items()},
    )
    if is_undecided(outcome):
        before, now = document.get("time_limit"), settings.time_limit
        is_hopeless = before is not None and now is not None and now <= before
        return outcome if is_hopeless and outcome.error is None else None
    if settings.certificates is not None and has_proof(outcome):
        path = outcome.certificate_file or ""
        folders = {
            os.path.abspath(folder) for folder in (os.path.dirname(path), settings.certificates)
        }
        return outcome if len(folders) == 1 and os.path.isfile(path) else None
    return outcome
