"""The report of `check`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactlp.report.documents import plain
from exactlp.report.lines import (
    SHOWN_ENTRIES,
)
from exactlp.report.numbers import number_text
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.solver.answer import Answer
from exactlp.trusted.certificates import Optimal, Proof
from exactlp.trusted.claims.implication import ImplicationProof
from exactlp.trusted.claims.interior import InteriorProof
from exactlp.trusted.claims.repair import RepairProof
from exactlp.trusted.integer_certificates import IntegerBound, IntegerOptimal
from exactlp.trusted.messages import listing
from exactlp.trusted.read.certificates import Stored


@dataclass(frozen=True, kw_only=True)
class Checked(Answer):
    """A proof, and the `reason` why the checker rejected it, if it did.

    `is_verified` says whether the Lean checker accepted it too. It is None if that was not asked.
    """

    proof: Stored
    reason: str | None
    is_verified: bool | None = None


def document(checked: Checked, _options: Options) -> dict[str, object]:
    verified = {} if checked.is_verified is None else {"verified": checked.is_verified}
    return _verdict(checked) | verified


def _verdict(checked: Checked) -> dict[str, object]:
    if checked.reason is not None:  # a rejected claim is no status
        return {"valid": False, "status": None, "objective": None, "reason": checked.reason}
    facts = {key: plain(value) for key, value in _facts(checked.proof).items()}
    return {
        "valid": True,
        "status": checked.proof.status,
        "objective": None,
        "reason": None,
    } | facts


def lines(checked: Checked, _options: Options) -> list[str]:
    if checked.reason is not None:
        return [field("proof", "invalid, so it shows nothing"), field("reason", checked.reason)]
    texts = {key.replace("_", " "): _text(value) for key, value in _facts(checked.proof).items()}
    width = max((len(label) + 1 for label, text in texts.items() if text), default=0)
    facts = [field(label.ljust(width), text) for label, text in texts.items() if text]
    verdict = (
        "valid, also by the checker that is proved in Lean" if checked.is_verified else "valid"
    )
    return [field("proof", verdict), field("status", checked.proof.status), *facts]


def _facts(proof: Proof) -> dict[str, object]:
    return _FACTS[type(proof)](proof) if type(proof) in _FACTS else {}


def _interior_facts(proof: InteriorProof) -> dict[str, object]:
    return {"claim": proof.claim, "always_tight": [*proof.rows, *proof.columns]}


def _repair_facts(proof: RepairProof) -> dict[str, object]:
    helps = proof.certificate.status != "infeasible"
    return {
        "objective": proof.objective,
        "claim": proof.claim,
        "repaired_status": proof.certificate.status,
        "repaired_objective": proof.repaired_objective,
        "norm_squared": proof.norm_squared if helps and proof.norm == "2" else None,
        "held": sorted(proof.held),
        "weights": dict(proof.weights),
    } | _more_repair_facts(proof, helps)


def _more_repair_facts(proof: RepairProof, helps: bool) -> dict[str, object]:
    facts: dict[str, object] = {}
    if proof.norm != "2":
        facts |= {"norm": proof.norm, "size": proof.size if helps else None}
    if proof.norm == "count" and helps:
        facts |= {"least_possible": proof.least_possible}
        facts |= {"is_least": proof.size == proof.least_possible}
    if proof.bounds:
        facts |= {"bounds": True, "held_bounds": sorted(proof.held_bounds)}
        facts |= {"bound_weights": dict(proof.bound_weights)}
    return facts


def _bound_facts(proof: IntegerBound) -> dict[str, object]:
    best = None if proof.best is None else proof.best.objective
    return {"best_objective": best, "bound": proof.bound}


# By the kind of proof, what it shows beside its status.
_FACTS: dict[type[Proof], Callable[[Any], dict[str, object]]] = {
    IntegerBound: _bound_facts,
    IntegerOptimal: lambda proof: {"objective": proof.objective},
    ImplicationProof: lambda proof: {"claim": proof.claim},
    InteriorProof: _interior_facts,
    Optimal: lambda proof: {"objective": proof.objective},
    RepairProof: _repair_facts,
}


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Fraction):
        return number_text(value)
    if isinstance(value, Mapping):
        value = [f"{name} {_text(entry)}" for name, entry in value.items()]
    if isinstance(value, list | tuple):
        return listing(list(map(str, value)), SHOWN_ENTRIES)
    return "" if value is None else str(value)
