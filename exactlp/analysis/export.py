"""Write a proof that others can check without exactlp, or the model itself."""

from __future__ import annotations

import os
import re
import warnings
from importlib import import_module

from exactlp.budget import Budget
from exactlp.certificate import Certificate
from exactlp.checker import check
from exactlp.claims import require_no_mix_up
from exactlp.errors import FormatWarning, InputError
from exactlp.formats.files import Path, extension
from exactlp.formats.models import MODEL_FORMATS, write
from exactlp.formats.proofs.statement import Statement
from exactlp.formats.writing import write_text
from exactlp.problem import Problem, require_continuous, require_linear

PROOF_FORMATS = {".vipr": "vipr", ".smt2": "smtlib", ".v": "coq"}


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
        from exactlp.solver import proved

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
    module = import_module(f"exactlp.formats.proofs.{PROOF_FORMATS[extension(path)]}")
    write_text(path, (line + "\n" for line in module.lines(Statement(problem), certificate)))
    stem = os.path.basename(path).removesuffix(".v")
    if extension(path) == ".v" and not re.fullmatch(r"[^\W\d][\w']*", stem):
        message = (
            f"{os.fspath(path)}: coqc takes only a file named like an identifier, as proof_1.v"
        )
        warnings.warn(message, FormatWarning, stacklevel=3)
