"""Write a proof that others can check without exactlp, or the model itself."""

from __future__ import annotations

import os
import re
import warnings

from exactlp.files.export import coq, smtlib, vipr
from exactlp.files.export.statement import Statement
from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS, write
from exactlp.files.writing import write_text
from exactlp.runtime.budget import Budget
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.checker import check, require_no_mix_up
from exactlp.trusted.errors import FormatWarning, InputError
from exactlp.trusted.problem import Problem, require_continuous, require_linear
from exactlp.trusted.read.paths import Path

PROOF_FORMATS = {".vipr": vipr.lines, ".smt2": smtlib.lines, ".v": coq.lines}


def require_export_name(path: Path) -> None:
    if extension(path) not in (*PROOF_FORMATS, *MODEL_FORMATS):
        cause = "the name must end in .vipr, .smt2 or .v for a proof, or .mps or .lp for the model"
        raise InputError(cause, os.fspath(path))


def export(problem: Problem, path: Path, certificate: Certificate | None = None) -> None:
    """Write a proof as .vipr, .smt2 or .v (Coq), or the model as .mps or .lp.

    Without a certificate the model is solved first. One that is given is checked first.
    """
    require_export_name(path)
    if extension(path) in MODEL_FORMATS:
        write(problem, path)
        return
    require_continuous(problem)
    if certificate is None:
        from exactlp.solver.solve import proved

        _, certificate = proved(problem, Budget())
    else:
        check(problem, exportable(certificate))
    write_proof(problem, certificate, path)


def exportable(proof: object) -> Certificate:
    if not isinstance(proof, Certificate):
        require_no_mix_up(proof)
        raise InputError("only a proof of optimal, infeasible or unbounded can be exported")
    return proof


def write_proof(problem: Problem, certificate: Certificate, path: Path) -> None:
    """For a certificate that the checker has accepted."""
    if certificate.status != "infeasible":
        require_linear(problem, f"a {extension(path)} proof that a model is {certificate.status}")
    lines = PROOF_FORMATS[extension(path)](Statement(problem), certificate)
    write_text(path, (line + "\n" for line in lines))
    stem = os.path.basename(path).removesuffix(".v")
    if extension(path) == ".v" and not re.fullmatch(r"[^\W\d][\w']*", stem):
        message = (
            f"{os.fspath(path)}: coqc takes only a file named like an identifier, as proof_1.v"
        )
        warnings.warn(message, FormatWarning, stacklevel=3)
