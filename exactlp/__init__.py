"""Exact answers to linear and convex quadratic programs, each with a checked certificate.

The names in `__all__` are the public interface. So are `exactlp.testing` and the modules of
`exactlp.bridges` that the manual names. Other submodules are not.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from exactlp.builder import Builder
from exactlp.certificate import Certificate, CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.claims import check, read_certificate, write_certificate
from exactlp.errors import ExactLPError, FormatWarning, InputError, InvalidCertificate
from exactlp.formats.models import read, write
from exactlp.iterate import Iterate
from exactlp.problem import Problem
from exactlp.result import Result

if TYPE_CHECKING:
    from exactlp.analysis.conflict import Conflict
    from exactlp.analysis.export import export
    from exactlp.analysis.interior import Interior, interior
    from exactlp.analysis.judgement import Judgement
    from exactlp.analysis.repair import Repair, repair
    from exactlp.analysis.sensitivity import Sensitivity, sensitivity
    from exactlp.batch import Outcome, solve_many
    from exactlp.bridges.front import certify, conflict
    from exactlp.bridges.scipy import linprog
    from exactlp.solver import solve
    from exactlp.teaching.explain import explain
    from exactlp.teaching.explanation import Explanation
    from exactlp.teaching.lemma import Alternative, farkas

__version__ = "0.1.0"

__all__ = [
    "Alternative",
    "Builder",
    "Certificate",
    "Conflict",
    "CrossedBounds",
    "ExactLPError",
    "Explanation",
    "Farkas",
    "FormatWarning",
    "InputError",
    "Interior",
    "InvalidCertificate",
    "Iterate",
    "Judgement",
    "Optimal",
    "Outcome",
    "Problem",
    "Repair",
    "Result",
    "Sensitivity",
    "Unbounded",
    "certify",
    "check",
    "conflict",
    "explain",
    "export",
    "farkas",
    "interior",
    "linprog",
    "read",
    "read_certificate",
    "repair",
    "sensitivity",
    "solve",
    "solve_many",
    "write",
    "write_certificate",
]

# These need numpy, gmpy2 or HiGHS. They load on first use, so reading and checking never do.
_LAZY = {
    "Alternative": "exactlp.teaching.lemma",
    "Conflict": "exactlp.analysis.conflict",
    "Explanation": "exactlp.teaching.explanation",
    "Interior": "exactlp.analysis.interior",
    "Judgement": "exactlp.analysis.judgement",
    "Outcome": "exactlp.batch",
    "Repair": "exactlp.analysis.repair",
    "Sensitivity": "exactlp.analysis.sensitivity",
    "certify": "exactlp.bridges.front",
    "conflict": "exactlp.bridges.front",
    "explain": "exactlp.teaching.explain",
    "export": "exactlp.analysis.export",
    "farkas": "exactlp.teaching.lemma",
    "interior": "exactlp.analysis.interior",
    "linprog": "exactlp.bridges.scipy",
    "repair": "exactlp.analysis.repair",
    "sensitivity": "exactlp.analysis.sensitivity",
    "solve": "exactlp.solver",
    "solve_many": "exactlp.batch",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'exactlp' has no attribute {name!r}")
        return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
