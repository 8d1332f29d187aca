"""A Coq script over the rationals. Bounds come from our multipliers and `ring`, with no search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from math import lcm
from typing import Any

from exactlp.files.export.statement import Statement
from exactlp.model.constraints import Constraint, Terms, dot
from exactlp.trusted.certificates import Certificate, Optimal, Unbounded
from exactlp.trusted.digits import integer_text
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import sense_sign

PRELUDE = """\
Require Import QArith Lqa.
Local Open Scope Q_scope.

(* Add k times a constraint to a sum that is known to be nonnegative. *)
Lemma add_le k {a b s : Q} : Qle_bool 0 k = true -> a <= b -> 0 <= s -> 0 <= s + k * (b - a).
Proof.
  intros Hk Hab Hs. apply Qle_bool_iff in Hk.
  assert (0 <= k * (b - a)) by (apply Qmult_le_0_compat; lra). lra.
Qed.
Lemma add_eq k {a b s : Q} : a == b -> 0 <= s -> 0 <= s + k * (a - b).
Proof. intros Hab Hs. rewrite Hab. lra. Qed.
Lemma conclude k {a b s : Q} : Qle_bool k 0 = false -> 0 <= s -> s == k * (b - a) -> a <= b.
Proof.
  intros Hk Hs E. destruct (Qlt_le_dec 0 k) as [P | N].
  - apply (Qmult_le_l _ _ k P). lra.
  - apply Qle_bool_iff in N. congruence.
Qed.
"""
_COMPUTE = "repeat apply conj; vm_compute; first [reflexivity | discriminate | exact I]."


def number(value: Fraction) -> str:
    text = integer_text(value.numerator)
    if value.denominator != 1:
        return f"({text} # {integer_text(value.denominator)})"
    return f"({text})" if value < 0 else text


def linear(terms: Terms, names: Mapping[str, str], constant: Fraction = ZERO) -> str:
    parts = [names[v] if a == 1 else f"{number(a)} * {names[v]}" for v, a in terms.items()]
    if constant or not parts:
        parts.append(number(constant))
    return " + ".join(parts)


def _proposition(constraint: Constraint, names: Mapping[str, str]) -> str:
    left, right = linear(constraint.terms, names), number(constraint.bound)
    if constraint.relation == "≥":
        return f"{right} <= {left}"
    return f"{left} {'<=' if constraint.relation == '≤' else '=='} {right}"


def call(function: str, arguments: Iterable[str]) -> str:
    return " ".join([function, *arguments])


def lines(statement: Statement, certificate: Certificate) -> Iterator[str]:
    names = statement.symbols
    binder = f" ({' '.join(names.values())} : Q)" if names else ""
    yield f"(* Written by exactlp. If coqc accepts this, the model is {certificate.status}. *)"
    yield from (f"(* {line} *)" for line in statement.renamings())
    yield PRELUDE
    yield f"Definition feasible{binder} : Prop :="
    for constraint, label in statement.labels.items():
        yield f"  (* {label} *) {_proposition(constraint, names)} /\\"
    yield "  True.\n"
    yield from _THEOREMS[certificate.status](statement, certificate, binder)


def _objective(statement: Statement, binder: str) -> str:
    body = linear(statement.cost, statement.symbols, statement.problem.constant)
    return f"Definition objective{binder} : Q :=\n  {body}.\n"


def _whole(weights: dict[int, Fraction]) -> tuple[dict[int, Fraction], int]:
    """Coq does not reduce fractions as it computes, so the multipliers are made integers."""
    scale = lcm(*(weight.denominator for weight in weights.values()))
    return {k: weight * scale for k, weight in weights.items()}, scale


def _combine(statement: Statement, weights: dict[int, Fraction], scale: Fraction) -> Iterator[str]:
    """Prove a goal a <= b, for which the weighted constraints add up to scale * (b - a)."""
    constraints = statement.constraints
    labels = [statement.labels[c] if k in weights else "_" for k, c in enumerate(constraints)]
    if weights:
        yield f"  destruct H as ({' & '.join([*labels[: max(weights) + 1], '_'])})."
    yield f"  eapply (conclude {number(scale)} eq_refl)."
    for k, weight in weights.items():
        if constraints[k].relation == "=":
            yield f"  eapply (add_eq {number(weight)} {labels[k]})."
        else:
            yield f"  eapply (add_le {number(abs(weight))} eq_refl {labels[k]})."
    yield "  exact (Qle_refl 0).\n  ring.\nQed."


def _infeasible(statement: Statement, certificate: Certificate, binder: str) -> Iterator[str]:
    feasible = call("feasible", statement.symbols.values())
    weights, _ = _whole(statement.multipliers(certificate))
    margin = sum((w * statement.constraints[k].bound for k, w in weights.items()), ZERO)
    yield f"Lemma absurd_sum{binder} (H : {feasible}) : 1 <= 0.\nProof."
    yield from _combine(statement, weights, margin)
    yield f"\nTheorem infeasible{binder} : ~ {feasible}."
    yield "Proof. intros H. apply absurd_sum in H. exact (H eq_refl). Qed."


def _optimal(statement: Statement, certificate: Optimal, binder: str) -> Iterator[str]:
    names = statement.symbols.values()
    point = list(map(number, statement.in_order(certificate.x)))
    yield _objective(statement, binder)
    yield f"Definition optimum : Q := {number(certificate.objective)}.\n"
    yield f"Theorem attained :\n  {call('feasible', point)} /\\"
    yield f"  {call('objective', point)} == optimum."
    yield f"Proof. unfold feasible. {_COMPUTE} Qed.\n"
    sides = ["optimum", call("objective", names)][:: sense_sign(statement.problem)]
    yield f"Theorem nothing_is_better{binder}"
    yield f"  (H : {call('feasible', names)}) :\n  {' <= '.join(sides)}."
    yield "Proof.\n  unfold objective, optimum."
    weights, scale = _whole(statement.multipliers(certificate))
    yield from _combine(statement, weights, Fraction(scale))


def _unbounded(statement: Statement, certificate: Unbounded, binder: str) -> Iterator[str]:
    names, is_min = statement.symbols.values(), statement.problem.sense == "min"
    x, ray = statement.in_order(certificate.x), statement.in_order(certificate.ray)
    start = dot(statement.cost, certificate.x) + statement.problem.constant
    slope = dot(statement.cost, certificate.ray)
    value, line = call("objective", names), f"{number(start)} + {number(slope)} * t"
    goal = "{} < target" if is_min else "target < {}"
    first, second = (number(start), "target") if is_min else ("target", number(start))
    yield _objective(statement, binder)
    yield f"Theorem unbounded (target : Q) : exists{binder},"
    yield f"  {call('feasible', names)} /\\\n  {goal.format(value)}.\nProof."
    yield f"  assert (exists t, 0 <= t /\\ {goal.format(line)}) as (t & Ht & Far)."
    yield f"  {{ destruct (Qlt_le_dec {first} {second}); [exists 0 |"
    yield f"    exists (1 + {number(1 / abs(slope))} * ({first} - {second}))]; lra. }}"
    yield from (f"  exists ({number(a)} + {number(b)} * t)." for a, b in zip(x, ray, strict=True))
    yield "  unfold feasible, objective. repeat apply conj; first [exact I | lra].\nQed."


_THEOREMS: dict[str, Callable[[Statement, Any, str], Iterator[str]]] = {
    "optimal": _optimal,
    "infeasible": _infeasible,
    "unbounded": _unbounded,
}
