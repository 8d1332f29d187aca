"""Check a certificate twice: by our own checker, and by the one that is proved right in Lean."""

from __future__ import annotations

from collections.abc import Callable

from exactlp.files.lean.build import built_checker, find_lean
from exactlp.files.lean.data import require_covered, transcribed
from exactlp.files.lean.program import verdicts
from exactlp.trusted.certificates import Proof
from exactlp.trusted.checker import check
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.implication import Implication
from exactlp.trusted.problem import Problem


def check_verified(
    subject: Problem | Implication, proof: Proof, report: Callable[[str], None]
) -> None:
    """Return only if both accept. Ours goes first, since it can say what is wrong."""
    require_covered(proof)
    find_lean()
    check(subject, proof)
    program = built_checker(report)
    report("running the Lean checker")
    if verdicts(program, [transcribed(subject, proof)]) != [True]:
        raise InvalidCertificate(
            "the Lean checker rejects what our own checker accepts. "
            "That is a bug in exactlp: please report it with both files"
        )
