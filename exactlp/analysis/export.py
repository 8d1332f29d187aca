"""Write a proof that others can check without exactlp, or the model itself."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from exactlp.files.export import coq, smtlib, vipr
from exactlp.files.export.statement import Statement
from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS, write
from exactlp.files.writing import write_text
from exactlp.model.change_text import change_notes
from exactlp.runtime.budget import Budget
from exactlp.solver.answer import Answer, about
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.checker import accepted, require_no_mix_up
from exactlp.trusted.errors import FormatWarning, InputError, InvalidCertificate
from exactlp.trusted.problem import Problem, require_continuous, require_linear
from exactlp.trusted.read.paths import Path


class ProofFormat(NamedTuple):
    """`comment` and `how_to_check` are templates, for a comment's text and for the file's name."""

    lines: Callable[[Statement, Certificate], Iterator[str]]
    comment: str
    how_to_check: str


PROOF_FORMATS = {
    ".vipr": ProofFormat(vipr.lines, "% {}", "viprchk {}"),
    ".smt2": ProofFormat(smtlib.lines, "; {}", "z3 {}, or any SMT solver; it must answer unsat"),
    ".v": ProofFormat(coq.lines, "(* {} *)", "coqc {}"),
}


@dataclass(frozen=True, kw_only=True)
class Export(Answer):
    """The `file` that was written, and its proof unless it is a model. Or else a `reason`."""

    file: str | None = None
    certificate: Certificate | None = None
    reason: str | None = None


def require_export_name(path: Path) -> None:
    if extension(path) not in (*PROOF_FORMATS, *MODEL_FORMATS):
        cause = "the name must end in .vipr, .smt2 or .v for a proof, or .mps or .lp for the model"
        raise InputError(cause, os.fspath(path))


def export(problem: Problem, path: Path, certificate: Certificate | None = None) -> None:
    """Write a proof as .vipr, .smt2 or .v (Coq), or the model as .mps or .lp.

    Without a certificate the model is solved first. One that is given is checked first.
    """
    if (reason := export_within(problem, path, certificate, Budget()).reason) is not None:
        raise InvalidCertificate(reason)


def export_within(
    problem: Problem, path: Path, certificate: Certificate | None, budget: Budget
) -> Export:
    require_export_name(path)
    if extension(path) in MODEL_FORMATS:
        write(problem, path)
        return about(problem, Export(file=os.fspath(path)))
    require_continuous(problem)
    if certificate is None:
        from exactlp.solver.solve import solve

        result = solve(problem, time_limit=budget.remaining, progress=budget.report)
        if not isinstance(result.certificate, Certificate):
            return about(problem, Export(reason=result.reason))
        certificate = result.certificate
    else:
        budget.report("checking the certificate")
        certificate = accepted(problem, exportable(certificate))
    budget.keep()
    _write_proof(problem, certificate, path)
    return about(problem, Export(file=os.fspath(path), certificate=certificate))


def exportable(proof: object) -> Certificate:
    if not isinstance(proof, Certificate):
        require_no_mix_up(proof)
        raise InputError("only a proof of optimal, infeasible or unbounded can be exported")
    return proof


def _write_proof(problem: Problem, certificate: Certificate, path: Path) -> None:
    """For a certificate that the checker has accepted."""
    if certificate.status != "infeasible":
        require_linear(problem, f"a {extension(path)} proof that a model is {certificate.status}")
    chosen = PROOF_FORMATS[extension(path)]
    comments = map(chosen.comment.format, change_notes(problem.changes))
    lines = chain(comments, chosen.lines(Statement(problem), certificate))
    write_text(path, (line + "\n" for line in lines))
    stem = os.path.basename(path).removesuffix(".v")
    if extension(path) == ".v" and not re.fullmatch(r"[^\W\d][\w']*", stem):
        message = (
            f"{os.fspath(path)}: coqc takes only a file named like an identifier, as proof_1.v"
        )
        warnings.warn(message, FormatWarning, stacklevel=4)
