"""A claim is derived from its premises, or is refuted by a point."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from exactlp.analysis.prove import decide
from exactlp.analysis.prove.systems import meets
from exactlp.model.cases import cases_of, splits_of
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
    variables_only,
)
from exactlp.runtime.budget import Budget, OutOfTime
from exactlp.teaching import algebra
from exactlp.teaching.constraints import MOST_LINES, Model
from exactlp.teaching.document import (
    Block,
    Document,
    Math,
    Name,
    Section,
    Text,
    claim,
    formula,
    note,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.numerals import exact
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.implication import FALSE, Comparison, Implication
from exactlp.trusted.integer_implication import step_of
from exactlp.trusted.messages import counted

_SYMBOLS = {"<": "<", "<=": "≤", "=": "=", ">=": "≥", ">": ">"}
_TITLES = {
    "holds": "Why this claim holds",
    "vacuous": "Why these premises contradict each other",
    "fails": "Why this claim is false",
}
_MOST_CASES = 12


def document(
    implication: Implication, proof: ImplicationProof, is_full: bool, budget: Budget
) -> Document:
    writer = _Writer(implication, is_full, budget)
    sections = [Section("The claim", writer.statement())]
    if proof.status == "fails":
        sections.append(Section("A counterexample", writer.counterexample(proof.x or {})))
    pairs = refuted(implication, proof)
    for k, (denial, refutation) in enumerate(pairs, 1):
        title = "The proof" if len(pairs) == 1 else f"The proof, part {k} of {len(pairs)}"
        if isinstance(refutation, Refutation):
            blocks = writer.derivation(parts_of(implication, denial, refutation), denial)
        else:
            blocks = writer.by_cases(refutation, denial)
        sections.append(Section(title, blocks))
    sections[-1].blocks += writer.closing(proof)
    sizes = (
        counted(len(implication.premises), "premise"),
        counted(len(implication.variables), "variable"),
    )
    return Document(text(_TITLES[proof.status]), text("{} in {}", *sizes), sections)


def as_math(relation: Comparison) -> Math:
    template = f"{{}} {_SYMBOLS[relation.sign]} {{}}"
    return formula(template, algebra.linear(relation.terms, exact), exact(relation.bound))


def label_of(relation: Comparison) -> Text:
    return text("({})", relation.name) if relation.name[:1].isdigit() else (Name(relation.name),)


def _row(label: Text, relation: Comparison) -> algebra.Row:
    return algebra.Row(label, relation.terms, _SYMBOLS[relation.sign], relation.bound, exact)


class _Writer:
    def __init__(self, implication: Implication, is_full: bool, budget: Budget) -> None:
        self._claim, self._budget = implication, budget
        self._model = Model(variables_only(implication), budget.tick)
        self._most = None if is_full else MOST_LINES
        self._is_contradiction = [goal[1:] for goal in implication.goals] == [FALSE[1:]]

    def _is_short(self, items: Sequence[object]) -> bool:
        return self._most is None or len(items) <= self._most

    def statement(self) -> list[Block]:
        premises, blocks = self._claim.premises, list[Block]()
        if premises and self._is_short(premises):
            rows = [_row(label_of(premise), premise) for premise in premises]
            blocks += [paragraph("The premises:"), algebra.system(self._model, rows)]
        else:
            blocks.append(paragraph("It has {}.", counted(len(premises), "premise")))
        if integers := [Name(n) for n in self._claim.variables if n in self._claim.integers]:
            kind = "an integer" if len(integers) == 1 else "integers"
            verb = "is" if len(integers) == 1 else "are"
            blocks.append(paragraph("Here {} {} {}.", series(integers, self._most), verb, kind))
        if self._is_contradiction:
            return [*blocks, paragraph("The claim is that they cannot all hold.")]
        goals = series(map(as_math, self._claim.goals), self._most)
        return [*blocks, paragraph("The goal is {}.", goals)]

    def counterexample(self, x: Mapping[str, Fraction]) -> list[Block]:
        values = {name: x.get(name, Fraction(0)) for name in self._claim.variables}
        if self._is_short(list(values)):
            blocks: list[Block] = (
                [paragraph("Take {}.", algebra.assignments(values, exact))] if values else []
            )
        else:
            listed = algebra.assignments({n: v for n, v in values.items() if v}, exact, self._most)
            blocks = [paragraph("Every variable is 0{}{}.", ", but for " * bool(listed), listed)]
        if self._claim.premises and self._is_short(self._claim.premises):
            rows = [(label_of(p), as_math(p), exact(dot(p.terms, x))) for p in self._claim.premises]
            blocks.append(table(["premise", "says", "its left side is"], rows))
        if self._is_contradiction:
            return [*blocks, claim("Every premise holds there, so they have no contradiction.")]
        missed = next(goal for goal in self._claim.goals if not meets(goal, x))
        said = "Every premise holds there. But {} does not, since its left side is {}."
        return [*blocks, claim(said, as_math(missed), exact(dot(missed.terms, x)))]

    def derivation(self, parts: list[Part], denial: Comparison | None) -> list[Block]:
        parts, goal_part = split_off_goal(parts, denial)
        if goal_part is None:
            return [*self._sum(parts, 1), claim("So {}, which is false.", as_math(total(parts)))]
        goal = negation(goal_part.given)
        if not parts:
            return [claim("{} is true whatever the premises say.", as_math(goal))]
        whole = total(parts, goal.direction)
        divided = scaled(whole, 1 / goal_part.weight)
        steps = (
            text("Divided by {}, that is ", exact(goal_part.weight))
            if goal_part.weight != 1
            else text("So ")
        )
        gives = ", and therefore"
        if goal_part.used != goal_part.given:
            gives = f". The left side is {_kind(goal)}, so"
        ending = () if divided[1:] == goal[1:] else text("{} {}", gives, as_math(goal))
        return [
            *self._sum(parts, goal.direction),
            claim("{}{}{}.", steps, as_math(divided), ending),
        ]

    def _sum(self, parts: list[Part], direction: int) -> list[Block]:
        blocks: list[Block] = [
            paragraph(
                "In {} the left side is {}, so it says {}.",
                label_of(given),
                _kind(given),
                as_math(used),
            )
            for _, given, used in parts[: self._most]
            if used != given
        ]
        if not self._is_short(parts[::2]):
            said = "Multiply {} by whole numbers, and add them up. --all shows each of them."
            return [*blocks, paragraph(said, counted(len(parts), "premise"))]
        rows = []
        for part in parts:
            factor = turn(part, direction) * abs(part.weight)
            label = text("{} × {}", exact(factor), label_of(part.given))
            rows.append(_row(label, scaled(part.used, factor)))
        said = "Multiply, and add." if len(parts) > 1 else "One premise is enough."
        if any(turn(part, direction) < 0 and part.used.sign != "=" for part in parts):
            said += " A negative multiplier turns an inequality round."
        if len(parts) > 1 and any(part.used.is_strict for part in parts):
            said += " One strict inequality makes the sum strict."
        whole = _row(text("sum"), total(parts, direction)) if len(parts) > 1 else None
        return [*blocks, paragraph(said), algebra.system(self._model, rows, whole)]

    def by_cases(self, refutation: TreeRefutation, denial: Comparison | None) -> list[Block]:
        blocks: list[Block] = []
        supposed = list(self._claim.premises)
        if denial is not None:
            supposed.append(denial._replace(name=self._free_name("supposed")))
            blocks.append(paragraph("Suppose instead that {}.", as_math(denial)))
        splits = splits_of(self._claim, refutation)
        if splits is None or (self._most is not None and splits.count(None) > _MOST_CASES):
            steps = counted(sum(1 for _ in refutation.tree.steps.lines()), "step")
            blocks.append(claim("Branching on the integers refutes every case, in {}.", steps))
            where = "The certificate holds them" if splits is None else "--all shows every case"
            return [*blocks, note("The checker verified each step. {}.", where)]
        forms = {tuple(split.first.terms.items()): split.first for split in splits if split}
        wholes = series(algebra.linear(form.terms, exact) for form in forms.values())
        if forms:
            said = "No integer lies between two neighbouring ones, so split on the value of {}."
            blocks.append(paragraph(said, wholes))
        for k, case in enumerate(cases_of(splits), 1):
            blocks += self._case(k, case, supposed)
        conclusion = (
            text("the premises cannot all hold") if denial is None else as_math(negation(denial))
        )
        return [*blocks, claim("Every case is impossible, so {}.", conclusion)]

    def _case(self, k: int, case: list[Comparison], supposed: list[Comparison]) -> list[Block]:
        """The case is a claim of its own, so that its multipliers are checked as they are shown."""
        letters = ["case"] if len(case) == 1 else [f"case{i + 1}" for i in range(len(case))]
        named = [c._replace(name=self._free_name(n)) for c, n in zip(case, letters, strict=True)]
        inner = replace(self._claim, premises=(*supposed, *named), goals=(FALSE,))
        if (proof := decide(inner, self._budget).certificate) is None:
            raise OutOfTime
        (refutation,) = proof.refutations
        assert isinstance(refutation, Refutation)
        parts = parts_of(inner, None, refutation)
        opening = [claim("Case {}: {}.", k, series(map(as_math, case)))] if case else []
        return [
            *opening,
            *self._sum(parts, 1),
            paragraph("But {} is false.", as_math(total(parts))),
        ]

    def _free_name(self, name: str) -> str:
        while any(premise.name == name for premise in self._claim.premises):
            name += "'"
        return name

    def closing(self, proof: ImplicationProof) -> list[Block]:
        if proof.status == "vacuous" and not self._is_contradiction:
            return [note("No point meets the premises, so they imply any goal at all.")]
        if proof.status == "holds" and proof.x and self._is_short(list(proof.x)):
            said = "The premises are consistent: they all hold at {}."
            return [note(said, algebra.assignments(proof.x, exact))]
        return []


def _kind(relation: Comparison) -> str:
    step = step_of(relation.terms)
    return "an integer" if step == 1 else f"a multiple of {exact(step)}"
