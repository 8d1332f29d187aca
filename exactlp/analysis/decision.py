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
    """What `prove` returns. It is true if the claim holds.

    `check`, `explain` and `export` take a `Decision` in place of a model.

    Attributes:
        claim: The premises and the goal, as they were read.
        certificate: The proof or counterexample that the checker accepted, or None.
        reason: Why there is no certificate.
    """

    claim: Implication | None = field(default=None, compare=False)
    certificate: ImplicationProof | None = None
    reason: str | None = None

    @property
    def holds(self) -> bool | None:
        """Whether the premises imply the goal. None if time ran out."""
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
        """By variable: a point that meets the premises and violates the goal, or else None."""
        return self.certificate.x if self.certificate and not self.holds else None

    @property
    def multipliers(self) -> Mapping[str, Fraction] | None:
        """By premise: integer weights with which the premises add up to a multiple of the goal.

        An inequality counts as its greater side minus its lesser side, and has a positive weight.
        An equation counts as left minus right, and its weight may be negative.

        A goal that is a chain or an equation needs several sums. Each premise then has its weight
        in the first sum that uses it. A proof by branch and bound has no multipliers. If the claim
        does not hold, this is None.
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
