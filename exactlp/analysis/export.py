"""Write a proof that others can check without exactlp, or the model itself."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from exactlp.files.export import claim_coq, claim_smtlib, coq, lean, smtlib, vipr
from exactlp.files.export.statement import Statement
from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS, write
from exactlp.files.writing import write_text
from exactlp.model.change_text import change_notes
from exactlp.runtime.budget import Budget
from exactlp.solver.answer import Answer, about
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.changes import Change
from exactlp.trusted.checker import accepted, require_no_mix_up
from exactlp.trusted.claims.implication import ImplicationProof
from exactlp.trusted.errors import FormatWarning, InputError, InvalidCertificate
from exactlp.trusted.implication import Implication
from exactlp.trusted.integer_certificates import IntegerCertificate
from exactlp.trusted.problem import Problem, require_continuous, require_linear
from exactlp.trusted.read.paths import Path

_Exported: TypeAlias = Certificate | IntegerCertificate | ImplicationProof


class ProofFormat(NamedTuple):
    """`comment` and `how_to_check` are templates, for a comment's text and for the file's name."""

    lines: Callable[[Statement, Any], Iterator[str]]
    comment: str
    how_to_check: str
    takes_integers: bool = False
    claim_lines: Callable[[Implication, Any], Iterator[str]] | None = None
    takes_quadratic: bool = False


PROOF_FORMATS = {
    ".vipr": ProofFormat(vipr.lines, "% {}", "viprchk {}", takes_integers=True),
    ".smt2": ProofFormat(
        smtlib.lines,
        "; {}",
        "z3 {}, or any SMT solver; it must answer unsat",
        takes_integers=True,
        claim_lines=claim_smtlib.lines,
    ),
    ".v": ProofFormat(coq.lines, "(* {} *)", "coqc {}", claim_lines=claim_coq.lines),
    ".lean": ProofFormat(
        lean.lines,
        "-- {}",
        "lean {}",
        takes_integers=True,
        claim_lines=lean.claim_lines,
        takes_quadratic=True,
    ),
}


@dataclass(frozen=True, kw_only=True)
class Export(Answer):
    """The `file` that was written, and its proof unless it is a model. Or else a `reason`."""

    file: str | None = None
    certificate: _Exported | None = None
    reason: str | None = None


def require_export_name(path: Path) -> None:
    if extension(path) not in (*PROOF_FORMATS, *MODEL_FORMATS):
        cause = (
            "the name must end in .vipr, .smt2, .v or .lean for a proof, "
            "or .mps or .lp for the model"
        )
        raise InputError(cause, os.fspath(path))


def export(
    problem: Problem | Implication, path: Path, certificate: _Exported | None = None
) -> None:
    """Write a proof as .vipr, .smt2, .v (Coq) or .lean, or the model as .mps or .lp.

    Without a certificate the model is solved first. One that is given is checked first. A model
    with integer variables cannot take .v, and a claim of `prove` cannot take .vipr.
    """
    if (reason := export_within(problem, path, certificate, Budget()).reason) is not None:
        raise InvalidCertificate(reason)


def export_within(
    problem: Problem | Implication, path: Path, certificate: _Exported | None, budget: Budget
) -> Export:
    require_export_name(path)
    if isinstance(problem, Implication):
        return _export_claim(problem, path, certificate, budget)
    if extension(path) in MODEL_FORMATS:
        write(problem, path)
        return about(problem, Export(file=os.fspath(path)))
    if not PROOF_FORMATS[extension(path)].takes_integers:
        others = " or ".join(name for name, kind in PROOF_FORMATS.items() if kind.takes_integers)
        remedy = "give --relax, or use problem.relaxed() in Python"
        require_continuous(problem, f"{remedy}. Only {others} can hold its own proof")
    if certificate is None:
        from exactlp.solver.solve import solve_plainly

        result = solve_plainly(problem, budget)
        if result.certificate is None:
            return about(problem, Export(reason=result.reason))
        certificate = result.certificate
    else:
        budget.report("checking the certificate")
        certificate = accepted(problem, exportable(certificate))
    budget.keep()
    _write_proof(problem, certificate, path)
    return about(problem, Export(file=os.fspath(path), certificate=certificate))


def _export_claim(
    claim: Implication, path: Path, certificate: _Exported | None, budget: Budget
) -> Export:
    writers = {name: kind.claim_lines for name, kind in PROOF_FORMATS.items() if kind.claim_lines}
    if extension(path) not in writers:
        raise InputError(
            f"for a claim, the name must end in {' or '.join(writers)}", os.fspath(path)
        )
    if certificate is None:
        from exactlp.analysis.prove import decide

        found = decide(claim, budget)
        if found.certificate is None:
            return Export(reason=found.reason, changes=claim.changes)
        certificate = found.certificate
    else:
        certificate = accepted(claim, exportable(certificate))
    budget.keep()
    _write_lines(writers[extension(path)](claim, certificate), claim.changes, path)
    return Export(file=os.fspath(path), certificate=certificate, changes=claim.changes)


def exportable(proof: object) -> _Exported:
    if not isinstance(proof, _Exported):
        require_no_mix_up(proof)
        raise InputError("only a proof of optimal, infeasible or unbounded can be exported")
    return proof


def _write_proof(problem: Problem, certificate: _Exported, path: Path) -> None:
    """For a certificate that the checker has accepted."""
    if certificate.status != "infeasible" and not PROOF_FORMATS[extension(path)].takes_quadratic:
        require_linear(problem, f"a {extension(path)} proof that a model is {certificate.status}")
    lines = PROOF_FORMATS[extension(path)].lines(Statement(problem), certificate)
    _write_lines(lines, problem.changes, path)


def _write_lines(lines: Iterator[str], changes: tuple[Change, ...], path: Path) -> None:
    comments = map(PROOF_FORMATS[extension(path)].comment.format, change_notes(changes))
    write_text(path, (line + "\n" for line in chain(comments, lines)))
    stem = os.path.basename(path).removesuffix(".v")
    if extension(path) == ".v" and not re.fullmatch(r"[^\W\d][\w']*", stem):
        message = (
            f"{os.fspath(path)}: coqc takes only a file named like an identifier, as proof_1.v"
        )
        warnings.warn(message, FormatWarning, stacklevel=6)
