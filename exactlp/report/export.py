"""The report of `export`."""

from __future__ import annotations

from fractions import Fraction

from exactlp.analysis.export import PROOF_FORMATS, Export
from exactlp.files.extensions import extension
from exactlp.report.documents import plain
from exactlp.report.lines import (
    objective_lines,
    unknown_lines,
)
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.trusted.certificates import Optimal
from exactlp.trusted.integer_certificates import IntegerOptimal


def document(done: Export, _options: Options) -> dict[str, object]:
    status = "unknown" if done.file is None else done.certificate and done.certificate.status
    objective = plain(_objective(done))
    return {"file": done.file, "status": status, "objective": objective, "reason": done.reason}


def lines(done: Export, _options: Options) -> list[str]:
    if done.file is None:
        return unknown_lines(done.reason)
    if done.certificate is None:
        return [field("written", done.file)]
    return [
        field("written", done.file),
        field("status", done.certificate.status),
        *objective_lines(_objective(done)),
        field("check it", PROOF_FORMATS[extension(done.file)].how_to_check.format(done.file)),
    ]


def _objective(done: Export) -> Fraction | None:
    proof = done.certificate
    return proof.objective if isinstance(proof, Optimal | IntegerOptimal) else None
