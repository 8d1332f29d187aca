"""Check, read and write any proof: a certificate, or a claim that reduces to certificates."""

from __future__ import annotations

import os
from importlib import import_module
from itertools import chain
from typing import TypeAlias

from exactlp import checker
from exactlp.certificate import Certificate
from exactlp.claims.claim import DerivedProof
from exactlp.errors import InputError, located
from exactlp.formats import certificates
from exactlp.formats.files import Path, Source, source_name
from exactlp.formats.reading import read_text
from exactlp.problem import Problem
from exactlp.wording import excerpt

Proof: TypeAlias = Certificate | DerivedProof

# By a file's "claim", which is also the name of its module here, the class that reads it.
_DERIVED = {"interior": "InteriorProof", "repair": "RepairProof"}


def check(problem: Problem, certificate: Proof) -> None:
    """Return if the certificate proves its claim about this problem.

    Otherwise raise `InvalidCertificate`, which names the row or column at fault.
    """
    if isinstance(certificate, DerivedProof):
        certificate.check(problem)
    else:
        require_no_mix_up(certificate)
        checker.check(problem, certificate)


def require_no_mix_up(certificate: object) -> None:
    """A file's name or a whole result is a slip of the caller's, and no invalid proof."""
    if isinstance(certificate, str | os.PathLike):
        raise InputError("expected a certificate, not a path: use exactlp.read_certificate first")
    if not isinstance(certificate, DerivedProof) and hasattr(certificate, "certificate"):
        raise InputError(
            f"expected a certificate: pass this {type(certificate).__name__}'s .certificate"
        )


def write_certificate(certificate: Proof, path: Path) -> None:
    """Write a certificate as JSON, atomically; compressed if the name ends in .gz, .bz2 or .xz."""
    if isinstance(certificate, DerivedProof):
        head = f'"claim": "{certificate.claim}", "status": "{certificate.status}"'
        certificates.write_document(chain([head], certificate.members()), path)
    elif isinstance(certificate, Certificate):
        certificates.write_document(certificates.certificate_members(certificate), path)
    else:
        require_no_mix_up(certificate)
        raise InputError(f"expected a certificate, not {type(certificate).__name__}")


def read_certificate(source: Source) -> Proof:
    """Read a certificate file. That proves nothing yet: pass the result to `check`."""
    text = read_text(source)
    with located(source_name(source)):
        document = certificates.load_document(text)
        if "claim" not in document:
            return certificates.parse_certificate(document)
        return _derived_kind(document["claim"]).parse(document)


def _derived_kind(claim: object) -> type[DerivedProof]:
    if not isinstance(claim, str) or claim not in _DERIVED:
        raise InputError(f"this release of exactlp knows no claim {excerpt(repr(claim))}")
    kind: type[DerivedProof] = getattr(import_module(f"{__name__}.{claim}"), _DERIVED[claim])
    return kind
