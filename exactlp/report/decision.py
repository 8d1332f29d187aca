"""The report of `prove`."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from exactlp.analysis.decision import Decision
from exactlp.model.algebra_text import comparison_text, number_text, sum_text
from exactlp.model.constraints import dot
from exactlp.model.weighted_sums import (
    Part,
    negation,
    parts_of,
    refuted,
    scaled,
    split_off_goal,
    total,
    turn,
)
from exactlp.report.documents import members, plain
from exactlp.report.lines import SHOWN_ENTRIES, more_lines, proof_line, unknown_lines
from exactlp.report.numbers import fraction_text, short_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.claims.implication import Refutation, TreeRefutation
from exactlp.trusted.implication import FALSE, Comparison, Implication
from exactlp.trusted.messages import counted

_SHOWN_TERMS = 8
_KEYS = ("holds", "vacuous", "multipliers", "counterexample", "reason")


def document(found: Decision, _options: Options) -> dict[str, object]:
    sums = []
    if found.claim is not None and found.certificate is not None:
        sums = [_sum_document(*pair) for pair in refuted(found.claim, found.certificate)]
    return members(found, _KEYS) | {"sums": sums}


def _sum_document(
    denial: Comparison | None, refutation: Refutation | TreeRefutation
) -> dict[str, object]:
    return {
        "goal": comparison_text(FALSE if denial is None else negation(denial)),
        "goal_multiplier": plain(refutation.goal) if isinstance(refutation, Refutation) else None,
        "multipliers": plain(refutation.multipliers)
        if isinstance(refutation, Refutation)
        else None,
    }


def lines(found: Decision, options: Options) -> list[str]:
    claim, proof = found.claim, found.certificate
    if claim is None or proof is None:
        return unknown_lines(found.reason)
    most = None if options.show_all else _SHOWN_TERMS
    goal = " and ".join(comparison_text(goal, most) for goal in claim.goals[:most])
    goal += " and more" * (len(claim.goals[:most]) < len(claim.goals))
    status = "holds" if found.holds else "does not hold"
    if found.vacuous and goal != "false":
        status = "holds, but only because the premises contradict each other"
    lines = [field("status", status), field("goal", goal), proof_line(options.saved_as)]
    if found.vacuous is None:
        lines.append(field("note", "it was not settled whether the premises can all hold"))
    if found.counterexample is not None:
        return [*lines, "", *_counterexample_lines(claim, found.counterexample, most)]
    for denial, refutation in refuted(claim, proof):
        if isinstance(refutation, Refutation):
            lines += ["", *_sum_lines(parts_of(claim, denial, refutation), denial, most)]
        else:
            lines += ["", _tree_line(refutation, denial, most)]
    return lines


def _counterexample_lines(
    claim: Implication, x: Mapping[str, Fraction], most: int | None
) -> list[str]:
    is_long = most is not None and len(x) > SHOWN_ENTRIES
    names = [name for name in x if x[name] or not is_long]
    shown = names[:SHOWN_ENTRIES] if is_long else names
    lines = [f"This point meets every premise{' (zeros are left out)' * is_long}:"]
    lines += table([(name, "=", fraction_text(x[name])) for name in shown])
    lines += more_lines(len(names) - len(shown))
    for goal in claim.goals:
        value = dot(goal.terms, x)
        order = "<" if value < goal.bound else ">" if value > goal.bound else "="
        if goal.terms and order not in goal.sign:
            left = sum_text(((a, name) for name, a in goal.terms.items()), most)
            needed = f"{goal.sign} {number_text(goal.bound)}"
            return [*lines, f"There {left} is {short_text(value)}, and the goal needs {needed}."]
    return lines


def _sum_lines(parts: list[Part], denial: Comparison | None, most: int | None) -> list[str]:
    """The premises are shown as they are added: each turned to point the way of the goal."""
    parts, goal_part = split_off_goal(parts, denial)
    goal = None if goal_part is None else negation(goal_part.given)
    if goal is not None and not parts:
        return [f"{comparison_text(goal, most)} is true by itself."]
    direction = 1 if goal is None else goal.direction
    rows = []
    for part in parts[: most and SHOWN_ENTRIES]:
        (weight, given, used), sign = part, turn(part, direction)
        why = (
            "" if used == given else f"(rounded from {comparison_text(scaled(given, sign), most)})"
        )
        name = f"line {given.name}" if given.name[:1].isdigit() else given.name
        times = f"{fraction_text(abs(weight)):>4} x"
        rows.append((times, f"{name}:", comparison_text(scaled(used, sign), most), why))
    whole = total(parts, direction)
    text = (
        comparison_text(whole, most)
        if whole.terms
        else f"0 {whole.sign} {number_text(whole.bound)}"
    )
    lines = ["Multiply and add these:", *table(rows), *more_lines(len(parts) - len(rows))]
    if goal is None or goal_part is None:
        return [*lines, f"The sum is {text}, which is false."]
    if text == comparison_text(goal, most):
        return [*lines, f"The sum is {text}."]
    among = " for integers" * (goal_part.used != goal_part.given)
    return [*lines, f"The sum is {text}, which{among} gives {comparison_text(goal, most)}."]


def _tree_line(refutation: TreeRefutation, denial: Comparison | None, most: int | None) -> str:
    steps = counted(sum(1 for _ in refutation.tree.steps.lines()), "step")
    shown = "the premises cannot all hold"
    if denial is not None:
        shown = comparison_text(negation(denial), most)
    return f"Branching on the integers shows in {steps} that {shown}; `exactlp explain` has more."
