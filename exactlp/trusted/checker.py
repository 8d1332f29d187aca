"""The checker: does this proof prove its claim about this problem?

Every status and verdict that the package gives has passed through `check`.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from exactlp.trusted.certificates import Proof
from exactlp.trusted.claims.basis import (
    BasisProof,
    SingularBasisProof,
    check_basis,
    check_singular_basis,
)
from exactlp.trusted.claims.conflict import ConflictProof, check_conflict
from exactlp.trusted.claims.curvature import CurvatureProof, check_curvature
from exactlp.trusted.claims.implication import ImplicationProof, check_implication
from exactlp.trusted.claims.integer import INTEGER_CHECKS
from exactlp.trusted.claims.interior import InteriorProof, check_interior
from exactlp.trusted.claims.point import PointProof, check_point
from exactlp.trusted.claims.ranges import RangesProof, check_ranges
from exactlp.trusted.claims.repair import RepairProof, check_repair
from exactlp.trusted.claims.status import STATUS_CHECKS
from exactlp.trusted.conditions import Tick
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.implication import Implication
from exactlp.trusted.problem import Problem, require_continuous, require_problem
from exactlp.trusted.same_changes import require_changes

P = TypeVar("P", bound=Proof)

CHECKS: dict[type[Proof], Callable[[Any, Any, Tick], None]] = {
    **STATUS_CHECKS,
    **INTEGER_CHECKS,
    BasisProof: check_basis,
    ConflictProof: check_conflict,
    CurvatureProof: check_curvature,
    ImplicationProof: check_implication,
    InteriorProof: check_interior,
    PointProof: check_point,
    RangesProof: check_ranges,
    RepairProof: check_repair,
    SingularBasisProof: check_singular_basis,
}
# The claims that read the same whether or not columns are integer.
_FOR_INTEGERS = (PointProof, CurvatureProof)


def check(problem: Problem | Implication, certificate: Proof) -> None:
    """Verify that the certificate proves its claim about this problem.

    It returns None if so. Otherwise it raises `InvalidCertificate`, which names the row or column
    at fault.
    """
    accepted(problem, certificate)


def accepted(problem: Problem | Implication, proof: P, tick: Tick = lambda: None) -> P:
    """`check`, returning the proof with a record of the changes that were made to the model."""
    if not isinstance(problem, Implication):
        require_problem(problem)
    kind = next((kind for kind in type(proof).__mro__ if kind in CHECKS), None)
    if kind is None:
        require_no_mix_up(proof)
        raise InvalidCertificate(f"expected a certificate, not {type(proof).__name__}")
    if isinstance(problem, Implication) != (kind is ImplicationProof):
        subject = "an implication" if kind is ImplicationProof else "a model"
        raise InvalidCertificate(f"the certificate is about {subject}, and this is none")
    if isinstance(problem, Problem) and kind not in _FOR_INTEGERS:
        _require_relaxed(problem, proof)
    require_changes(problem, proof.changes)
    CHECKS[kind](problem, proof, tick)
    return proof if proof.changes == problem.changes else replace(proof, changes=problem.changes)


def _require_relaxed(problem: Problem, proof: Proof) -> None:
    if problem.integer_columns and any(change.name == "relax" for change in proof.changes):
        raise InputError(
            "the certificate is for the relaxation of this integer model: "
            "give --relax, or use problem.relaxed() in Python"
        )
    if not isinstance(proof, tuple(INTEGER_CHECKS)):
        require_continuous(problem)


def require_no_mix_up(certificate: object) -> None:
    """A file's name or a whole result is a slip of the caller's, and no invalid proof."""
    if isinstance(certificate, str | os.PathLike):
        raise InputError("expected a certificate, not a path: use exactlp.read_certificate first")
    if not isinstance(certificate, Proof) and hasattr(certificate, "certificate"):
        raise InputError(
            f"expected a certificate: pass this {type(certificate).__name__}'s .certificate"
        )
