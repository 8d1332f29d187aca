"""Exact answers to linear, integer and convex quadratic programs, each with a checked proof.

The names in `__all__` are the public interface. So are `exactlp.testing` and the modules of
`exactlp.bridges` that the manual names. Other submodules are not.
"""

from __future__ import annotations

import sys
from importlib import import_module
from typing import TYPE_CHECKING, TypeAlias

from exactlp.bridges.any_model import certify, conflict, public
from exactlp.files.certificates import write_certificate
from exactlp.files.models import write
from exactlp.methods.iterate import Iterate
from exactlp.model.builder import Builder
from exactlp.runtime.version import __version__ as __version__
from exactlp.solver.result import Result
from exactlp.trusted import display, errors
from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.trusted.checker import check
from exactlp.trusted.errors import ExactLPError, FormatWarning, InputError, InvalidCertificate
from exactlp.trusted.integer_certificates import IntegerCertificate
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.certificates import read_certificate
from exactlp.trusted.read.models import read

if TYPE_CHECKING:
    from collections.abc import Mapping
    from fractions import Fraction

    from exactlp.analysis.conflict_answer import Conflict
    from exactlp.analysis.decision import Decision
    from exactlp.analysis.dual import dual
    from exactlp.analysis.export import export
    from exactlp.analysis.interior import interior
    from exactlp.analysis.interior_answer import Interior
    from exactlp.analysis.judgement import Judgement
    from exactlp.analysis.repair import repair
    from exactlp.analysis.repair_answer import Repair
    from exactlp.analysis.sensitivity import sensitivity
    from exactlp.analysis.sensitivity_answer import Sensitivity
    from exactlp.batch import Outcome, solve_many
    from exactlp.bridges.claims import prove
    from exactlp.bridges.scipy import linprog
    from exactlp.bridges.scipy_milp import milp
    from exactlp.solver.answer import Answer
    from exactlp.solver.solve import solve
    from exactlp.teaching.exercise import Exercise, exercise
    from exactlp.teaching.explain import explain
    from exactlp.teaching.explanation import Explanation
    from exactlp.teaching.lemma import Alternative, farkas

Certificate: TypeAlias = Optimal | Farkas | CrossedBounds | Unbounded | IntegerCertificate
"""The proof of a status, as in `Result.certificate`. Integer models have their own kinds."""

__all__ = [
    "Alternative",
    "Builder",
    "Certificate",
    "Conflict",
    "CrossedBounds",
    "Decision",
    "ExactLPError",
    "Exercise",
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
    "dual",
    "exercise",
    "explain",
    "export",
    "farkas",
    "interior",
    "linprog",
    "milp",
    "prove",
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
    "Conflict": "exactlp.analysis.conflict_answer",
    "Decision": "exactlp.analysis.decision",
    "Exercise": "exactlp.teaching.exercise",
    "Explanation": "exactlp.teaching.explanation",
    "Interior": "exactlp.analysis.interior_answer",
    "Judgement": "exactlp.analysis.judgement",
    "Outcome": "exactlp.batch",
    "Repair": "exactlp.analysis.repair_answer",
    "Sensitivity": "exactlp.analysis.sensitivity_answer",
    "dual": "exactlp.analysis.dual",
    "exercise": "exactlp.teaching.exercise",
    "explain": "exactlp.teaching.explain",
    "export": "exactlp.analysis.export",
    "farkas": "exactlp.teaching.lemma",
    "interior": "exactlp.analysis.interior",
    "linprog": "exactlp.bridges.scipy",
    "milp": "exactlp.bridges.scipy_milp",
    "prove": "exactlp.bridges.claims",
    "repair": "exactlp.analysis.repair",
    "sensitivity": "exactlp.analysis.sensitivity",
    "solve": "exactlp.solver.solve",
    "solve_many": "exactlp.batch",
}


def _as_dict(answer: Answer) -> dict[str, object]:
    from exactlp.report.answers import answer_dict

    return answer_dict(answer)


def _as_text(answer: Answer) -> str:
    from exactlp.report.answers import answer_text

    return answer_text(answer)


def _as_html(subject: Problem | Result) -> str:
    from exactlp.teaching.notebook import notebook_html

    return notebook_html(subject)


def _as_array(vector: Mapping[str, Fraction], dtype: object) -> object:
    from exactlp.report.arrays import as_array

    return as_array(vector, dtype)


def _as_series(vector: Mapping[str, Fraction], dtype: object) -> object:
    from exactlp.report.arrays import as_series

    return as_series(vector, dtype)


display.RENDERERS.update(dict=_as_dict, text=_as_text, html=_as_html)
display.RENDERERS.update(array=_as_array, series=_as_series)

# The first release's tracebacks and manual gave the exceptions this path.
sys.modules["exactlp.errors"] = errors

if not TYPE_CHECKING:
    certify, check, conflict = map(public, (certify, check, conflict))
    write, write_certificate = map(public, (write, write_certificate))

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'exactlp' has no attribute {name!r}")
        value = getattr(import_module(_LAZY[name]), name)
        return globals().setdefault(name, value if name[0].isupper() else public(value))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
