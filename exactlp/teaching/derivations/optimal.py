"""An optimum: a sum of constraints bounds the objective, and a point attains the bound."""

from __future__ import annotations

from fractions import Fraction

from exactlp.model.constraints import Constraint, Terms, dot
from exactlp.report.numbers import rounded
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model, largest, support
from exactlp.teaching.derivations import exercises, squares
from exactlp.teaching.derivations.derivation import Derivation
from exactlp.teaching.derivations.statement import summary_note
from exactlp.teaching.derivations.sums import SHOWN, Sum, leading
from exactlp.teaching.document import (
    Block,
    Filler,
    Math,
    Name,
    Section,
    Table,
    Text,
    claim,
    formula,
    paragraph,
    table,
    text,
)
from exactlp.teaching.numerals import brief, datum, exact, is_for_hand, length
from exactlp.trusted.certificates import Optimal
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ZERO

_TITLE_DIGITS = 14
_WEAK_DUALITY = paragraph(
    "This is weak duality: multipliers that add up in this way are a feasible point of the dual, "
    "and every such point bounds the objective."
)


def derive(model: Model, certificate: Optimal, is_full: bool) -> Derivation:
    gradient = model.gradient(certificate.x)
    reduced = model.remainder(gradient, certificate.y)
    if not (is_full or model.is_small):
        return _summary(model, certificate, reduced)
    x = {name: certificate.x.get(name, ZERO) for name in model.variables}
    if not (model.cost or model.problem.quadratic):
        if is_full or all(map(is_for_hand, x.values())):
            return _feasible(model, x)
        return _summary(model, certificate, reduced)
    is_min = model.problem.sense == "min"
    parts = model.weighted(certificate.y, reduced, 1 if is_min else -1)
    proof = Sum(model, parts, "≥" if is_min else "≤")
    is_small = model.is_small and proof.is_small and all(map(is_for_hand, x.values()))
    if not (is_full or is_small):
        return _summary(model, certificate, reduced)
    value = certificate.objective
    sections = [
        Section("No point does better", _bound(proof, gradient, x, value)),
        Section("This point attains the bound", _attained(proof, x, value)),
    ]
    if is_small and parts:
        sections.append(exercises.multipliers(proof, gradient, value - proof.bound))
    return Derivation(_title(model, value), sections, parts, x)


def _title(model: Model, value: Fraction) -> Text:
    shown = brief(value, _TITLE_DIGITS if length(value) <= _TITLE_DIGITS else 10)
    extreme = "minimum" if model.problem.sense == "min" else "maximum"
    return text("Why the {} of {} is {}", extreme, Name(model.objective_name), shown)


def _value(value: Fraction) -> Math:
    """The fraction, and its decimal where that reads differently."""
    fraction, decimal = exact(value), rounded(value, 7)
    return (
        formula("{} = {}", fraction, decimal) if fraction.denominator else formula("{}", fraction)
    )


def _bound(proof: Sum, gradient: Terms, x: Terms, value: Fraction) -> list[Block]:
    model, name = proof.model, Name(proof.model.objective_name)
    offset = value - proof.bound
    blocks: list[Block] = []
    if model.problem.quadratic:
        blocks += squares.blocks(model, gradient, x, offset)
        reason = text("The left side of the sum is that linear part, less its constant.")
    elif offset:
        reason = text("The left side of the sum is {}, less its constant {}.", name, exact(offset))
    else:
        reason = text("The left side of the sum is exactly {}.", name)
    if proof.parts:
        added = proof.blocks()
        blocks += [*added, *proof.by_variable(added[-1])]
    else:
        reason = text("The linear part is a constant, so no constraint is needed.")
    bounded = formula(f"{{}} {proof.direction} {{}}", name, _value(value))
    blocks.append(claim("{} So every feasible point has {}.", reason, bounded))
    return blocks + [_WEAK_DUALITY] * bool(proof.parts)


def _attained(proof: Sum, x: Terms, value: Fraction) -> list[Block]:
    model, name = proof.model, Name(proof.model.objective_name)
    weights = {side: weight for weight, side in proof.parts}
    worked = formula("{}", _value(value))
    if not model.problem.quadratic:
        worked = formula("{} = {}", substituted(model.cost, x, model.problem.constant), worked)
    blocks: list[Block] = [
        paragraph("Set {}. Then ${} = {}$.", algebra.assignments(x, exact), name, worked)
    ]
    if model.constraints:
        blocks += [
            _slackness(model, x, weights),
            paragraph(
                "No slack is negative, so the point is feasible. On every line the slack or the "
                "multiplier is 0, so the sum lost nothing at this point. That is complementary "
                "slackness."
            ),
        ]
    return [*blocks, claim("The point is feasible and attains the bound, so it is optimal.")]


def substituted(terms: Terms, x: Terms, constant: Fraction = ZERO) -> Math:
    """The expression with each variable's value in its place."""
    parts = []
    for name, a in terms.items():
        value = exact(x[name])
        factor = formula("({})" if value.is_negative else "{}", value)
        parts.append((datum(a), factor if abs(a) == 1 else formula("· {}", factor)))
    return algebra.signed_sum([*parts, *([(datum(constant), None)] if constant else [])])


def _slackness(model: Model, x: Terms, weights: dict[Constraint, Fraction] | None) -> Table:
    rows: list[tuple[Filler, ...]] = []
    for side in model.constraints:
        model.tick()
        style = exact if side.bound.denominator == 1 else datum
        left, right = style(dot(side.terms, x)), datum(side.bound)
        compared = formula(f"{{}} {side.relation} {{}}", left, right)
        price = [] if weights is None else [exact(model.shown(weights.get(side, ZERO), side)[0])]
        rows.append((algebra.label(side), compared, style(side.slack(x)), *price))
    head = ["constraint", "at the point", "slack", "multiplier"]
    return table(head[: 3 if weights is None else 4], rows)


def _feasible(model: Model, x: Terms) -> Derivation:
    blocks: list[Block] = [paragraph("Set {}.", algebra.assignments(x, exact))] if x else []
    if model.constraints:
        blocks.append(_slackness(model, x, None))
    blocks.append(
        claim(
            "The point meets every constraint. The objective is {} everywhere, so every feasible "
            "point is optimal.",
            exact(model.problem.constant),
        )
    )
    sections = [Section("A feasible point", blocks)]
    if x and model.is_small:
        sections.append(exercises.values(model, x, is_ray=False))
    return Derivation(text("Why this model is feasible"), sections, point=x)


def _summary(model: Model, certificate: Optimal, reduced: Terms) -> Derivation:
    x, y, value = certificate.x, certificate.y, certificate.objective
    is_min, name = model.problem.sense == "min", Name(model.objective_name)
    side = text("the tangent plane of {} at the optimum", name) if model.problem.quadratic else name
    bound: list[Block] = [
        paragraph(
            "Multiples of {} and {} add up to an inequality whose left side is {}.",
            counted(support(y), "row"),
            counted(support(reduced), "bound"),
            side,
        )
    ]
    is_short = support(y) + support(reduced) <= SHOWN
    parts = model.weighted(y, reduced, 1 if is_min else -1) if is_short else []
    if parts and (proof := Sum(model, parts, "≥" if is_min else "≤")).is_small:
        bound += proof.blocks()
    elif prices := {row: y[row] for row in largest(y, SHOWN)}:
        bound += [
            paragraph(
                "A row's multiplier is its dual value, or shadow price: what a unit of its "
                "right-hand side is worth. The largest are:"
            ),
            leading(model, model.weighted(prices, {}, 1 if is_min else -1), "multiplier"),
        ]
    shown = brief(value, 40) if length(value) <= 40 else rounded(value, 15)
    relation = "≥" if is_min else "≤"
    said = f"So every feasible point has ${{}} {relation} {{}}$. That is weak duality."
    bound.append(claim(said, name, shown))
    point: list[Block] = [
        paragraph(
            "At the optimum {} of the {} are not 0. Every constraint with a multiplier is tight "
            "there, which is complementary slackness.",
            support(x),
            counted(len(model.variables), "variable"),
        )
    ]
    if values := [(Name(column), brief(x[column], 8)) for column in largest(x, SHOWN)]:
        point.append(table(["largest variables", "value"], values))
    if shown.is_rounded:
        point.append(paragraph("The exact optimum is a fraction of {} digits.", length(value)))
    point += [
        claim("The point is feasible and attains the bound, so it is optimal."),
        summary_note(),
    ]
    sections = [Section("No point does better", bound), Section("A point attains the bound", point)]
    return Derivation(_title(model, value), sections, parts, x)
