"""What `prove` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exactlp.solver.answer import Answer
from exactlp.trusted.claims.implication import ImplicationProof, Refutation
from exactlp.trusted.implication import Implication


@dataclass(frozen=True, kw_only=True, repr=False)
class Decision(Answer):
    """A certificate that the checker accepted for the `claim`, or the `reason` why there is none.

    It is truthy if the claim holds. `check`, `explain` and `export` take the `claim`.
    """

    claim: Implication | None = field(default=None, compare=False)
    certificate: ImplicationProof | None = None
    reason: str | None = None

    @property
    def holds(self) -> bool | None:
        """None if time ran out."""
        return None if self.certificate is None else self.certificate.status != "fails"

    @property
    def vacuous(self) -> bool | None:
        """Whether the premises contradict each other. None if that was not settled."""
        proof = self.certificate
        if proof is None or (proof.status == "holds" and proof.x is None):
            return None
        return proof.status == "vacuous"

    @property
    def counterexample(self) -> Mapping[str, Fraction] | None:
        """By variable: a point that meets the premises, and misses the goal."""
        return self.certificate.x if self.certificate and not self.holds else None

    @property
    def multipliers(self) -> Mapping[str, Fraction] | None:
        """By premise: whole weights, with which the premises add up to a multiple of the goal.

        An inequality counts as its greater side minus its lesser, and an equation as left minus
        right. A goal that is a chain or an equation has several sums: each premise here has its
        weight in the first that uses it. A proof by branching on integers has no multipliers.
        """
        if self.certificate is None or not self.holds:
            return None
        weights: dict[str, Fraction] = {}
        for part in self.certificate.refutations:
            if isinstance(part, Refutation):
                weights |= {name: w for name, w in part.multipliers.items() if name not in weights}
        return weights

    def __bool__(self) -> bool:
        return self.holds is True

    def __repr__(self) -> str:
        if self.certificate is None:
            return f"<Decision: unknown, {self.reason}>"
        if not self.holds:
            return f"<Decision: fails at {self.counterexample!r}>"
        return f"<Decision: holds{', vacuously' if self.vacuous else ''}>"
