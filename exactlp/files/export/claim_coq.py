"""A claim's verdict as a Coq theorem over the rationals.

A sum is checked with our multipliers and `ring`. A proof by cases follows our branches, and leaves
each case to `lra`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from exactlp.files.export.coq import PRELUDE, call, linear, number
from exactlp.files.export.statement import Statement, inert
from exactlp.model.cases import splits_of
from exactlp.model.weighted_sums import (
    VERDICTS,
    Part,
    parts_of,
    refuted,
    scaled,
    total,
    variables_only,
)
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.digits import integer_text
from exactlp.trusted.errors import InputError
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.integer_implication import rounded, step_of

_STRICT = """\
Lemma add_lt k {a b s : Q} : Qle_bool k 0 = false -> a < b -> 0 <= s -> 0 < s + k * (b - a).
Proof.
  intros Hk Hab Hs. destruct (Qlt_le_dec 0 k) as [P | N].
  - assert (0 * (b - a) < k * (b - a)) by (apply Qmult_lt_r; lra). lra.
  - apply Qle_bool_iff in N. congruence.
Qed.
Lemma absurd_le c {s : Q} : Qle_bool 0 c = false -> 0 <= s -> s == c -> False.
Proof. intros Hc Hs E. rewrite E in Hs. apply Qle_bool_iff in Hs. congruence. Qed.
Lemma absurd_lt c {s : Q} : Qle_bool c 0 = true -> 0 < s -> s == c -> False.
Proof. intros Hc Hs E. apply Qle_bool_iff in Hc. lra. Qed.
"""
_WHOLE = """\
Require Import Lia.
Definition whole (x : Q) : Prop := exists z : Z, x == z # 1.
Lemma whole_0 : whole 0.
Proof. exists 0%Z. reflexivity. Qed.
Lemma whole_add (c : Z) {x s : Q} : whole x -> whole s -> whole (s + (c # 1) * x).
Proof.
  intros [a Ha] [b Hb]. exists (b + c * a)%Z. rewrite Ha, Hb. unfold Qeq. simpl. ring.
Qed.
Lemma below (k : Z) {s : Q} : whole s -> s <= k # 1 \\/ (k # 1) + 1 <= s.
Proof. intros [z E]. rewrite E. unfold Qle. simpl. lia. Qed.
Lemma above (k : Z) {s : Q} : whole s -> (k # 1) + 1 <= s \\/ s <= k # 1.
Proof. intros W. destruct (below k W); auto. Qed.
"""
_COMPUTE = "vm_compute; first [reflexivity | discriminate | exact I]"


def lines(claim: Implication, proof: ImplicationProof) -> Iterator[str]:
    return _Script(claim, proof).lines()


class _Script:
    """The hypotheses are h1, h2, ... for the premises, w_ for a whole variable, and D, a denial."""

    def __init__(self, claim: Implication, proof: ImplicationProof) -> None:
        self._claim, self._proof = claim, proof
        self._statement = Statement(variables_only(claim))
        self._symbols = symbols = self._statement.symbols
        self._integers = [name for name in claim.variables if name in claim.integers]
        self._labels = {p.name: f"h{i}" for i, p in enumerate(claim.premises, 1)}
        self._binder = f" ({' '.join(symbols.values())} : Q)" if symbols else ""
        self._premises, self._goal = (call(f, symbols.values()) for f in ("premises", "goal"))

    def lines(self) -> Iterator[str]:
        claim, proof, binder = self._claim, self._proof, self._binder
        yield f"(* Written by exactlp. If coqc accepts this, {VERDICTS[proof.status]}. *)"
        yield from (f"(* {line} *)" for line in self._statement.renamings())
        yield PRELUDE + _STRICT + _WHOLE * bool(self._integers)
        yield f"Definition premises{binder} : Prop :="
        yield from (f"  whole {self._symbols[name]} /\\" for name in self._integers)
        for premise in claim.premises:
            yield f"  (* {inert(premise.name)} *) {self._proposition(premise)} /\\"
        yield f"  True.\n\nDefinition goal{binder} : Prop :="
        yield from (f"  {self._proposition(goal)} /\\" for goal in claim.goals)
        yield "  True.\n"
        if proof.x is not None:
            yield from self._point(proof.x)
        if proof.status != "fails":
            yield from self._theorem()

    def _proposition(self, relation: Comparison) -> str:
        sides = [linear(relation.terms, self._symbols), number(relation.bound)]
        sign = "==" if relation.sign == "=" else relation.sign.replace(">", "<")
        return f" {sign} ".join(sides[:: -1 if ">" in relation.sign else 1])

    def _point(self, x: Mapping[str, Fraction]) -> Iterator[str]:
        point = list(map(number, self._statement.in_order(x)))
        fails = self._proof.status == "fails"
        yield f"Theorem {'counterexample' if fails else 'consistent'} :"
        missed = f" /\\\n  ~ {call('goal', point)}"
        yield f"  {call('premises', point)}{missed * fails}.\nProof."
        if fails:
            yield "  split; [| unfold goal; lra]."
        yield "  unfold premises. repeat apply conj."
        yield from (f"  exists {_integer(x.get(name, 0))}. reflexivity." for name in self._integers)
        yield f"  all: {_COMPUTE}.\nQed.\n"

    def _theorem(self) -> Iterator[str]:
        pairs = refuted(self._claim, self._proof)
        names = [*(f"w_{self._symbols[name]}" for name in self._integers), *self._labels.values()]
        for k, (denial, refutation) in enumerate(pairs, 1):
            denied = "" if denial is None else f" (D : {self._proposition(denial)})"
            yield f"Lemma refutation_{k}{self._binder}\n  (H : {self._premises}){denied} : False."
            yield "Proof."
            if names:
                yield f"  destruct H as ({' & '.join(names)} & _)."
            if isinstance(refutation, Refutation):
                yield from self._sum(parts_of(self._claim, denial, refutation), denial)
            else:
                yield from self._cases(refutation, denial)
            yield "Qed.\n"
        is_vacuous = self._proof.status == "vacuous"
        yield f"Theorem {self._proof.status}{self._binder} :"
        yield f"  ~ {self._premises}." if is_vacuous else f"  {self._premises} ->\n  {self._goal}."
        yield "Proof.\n  intros H."
        for k in range(1, len(pairs) + 1):
            yield f"  pose proof ({call(f'refutation_{k}', self._symbols.values())} H)."
        closing = "assumption" if is_vacuous else "unfold goal. repeat apply conj; lra"
        yield f"  clear H. {closing}.\nQed."

    def _label(self, relation: Comparison, denial: Comparison | None) -> str:
        return "D" if relation is denial else self._labels[relation.name]

    def _sum(self, parts: Sequence[Part], denial: Comparison | None) -> Iterator[str]:
        for _, given, used in parts:
            yield from self._rounding(self._label(given, denial), given, used)
        whole = total(parts)
        lemma = "absurd_lt" if whole.is_strict else "absurd_le"
        yield f"  eapply ({lemma} {number(-whole.bound)} eq_refl)."
        needs_strict = whole.is_strict
        for weight, given, used in sorted(parts, key=lambda part: not part.used.is_strict):
            label = self._label(given, denial)
            if used.sign == "=":
                yield f"  eapply (add_eq {number(weight)} {label})."
            elif needs_strict:
                yield f"  eapply (add_lt {number(weight)} eq_refl {label})."
            else:
                weak = f"(Qlt_le_weak _ _ {label})" if used.is_strict else label
                yield f"  eapply (add_le {number(weight)} eq_refl {weak})."
            needs_strict = False
        yield "  exact (Qle_refl 0).\n  ring."

    def _rounding(self, label: str, given: Comparison, used: Comparison) -> Iterator[str]:
        """Replace the hypothesis by its rounded form, if that is another."""
        if used != given:
            split = self._split(scaled(used, 1 / step_of(used.terms)))
            yield f"  assert (R : {self._proposition(used)})"
            yield f"    by (destruct ({split}) as [C | C]; clear - {label} C; lra)."
            yield f"  clear {label}. rename R into {label}."

    def _split(self, first: Comparison) -> str:
        """A proof that this bound on a whole combination holds, or else the opposite one."""
        whole = "whole_0"
        for name, a in first.terms.items():
            whole = f"(whole_add {_integer(a)} w_{self._symbols[name]} {whole})"
        if first.sign == "<=":
            return f"below {_integer(first.bound)} {whole}"
        return f"above {_integer(first.bound - 1)} {whole}"

    def _cases(self, refutation: TreeRefutation, denial: Comparison | None) -> Iterator[str]:
        if (splits := splits_of(self._claim, refutation)) is None:
            raise InputError(
                "this proof has cuts or tightened bounds, which the Coq export does not take; "
                "export to .smt2, or keep the certificate"
            )
        for given in [*self._claim.premises, *([] if denial is None else [denial])]:
            used = rounded(given, self._claim.integers)
            yield from self._rounding(self._label(given, denial), given, used)
        for split in splits:
            yield "  lra." if split is None else f"  destruct ({self._split(split.first)})."


def _integer(value: Fraction | int) -> str:
    return f"({integer_text(int(value))})%Z"
