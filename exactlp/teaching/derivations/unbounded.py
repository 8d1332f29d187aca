"""No optimum: from a feasible point, a ray that no constraint stops improves for ever."""

from __future__ import annotations

from fractions import Fraction

from exactlp.model.constraints import Terms, dot
from exactlp.report.numbers import Numeral
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model, largest, smallest_whole, support
from exactlp.teaching.derivations import exercises
from exactlp.teaching.derivations.derivation import Derivation
from exactlp.teaching.derivations.statement import summary_note
from exactlp.teaching.derivations.sums import SHOWN
from exactlp.teaching.document import (
    Block,
    Math,
    Name,
    Section,
    Symbol,
    claim,
    formula,
    paragraph,
    table,
    text,
)
from exactlp.teaching.numerals import brief, datum, exact, is_for_hand
from exactlp.trusted.certificates import Unbounded
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ZERO


def derive(model: Model, certificate: Unbounded, is_full: bool) -> Derivation:
    extreme = "minimum" if model.problem.sense == "min" else "maximum"
    title = text("Why {} has no {}", Name(model.objective_name), extreme)
    if is_full or model.is_small:
        x = {name: certificate.x.get(name, ZERO) for name in model.variables}
        ray = smallest_whole(certificate.ray, model.variables)
        is_small = model.is_small and all(map(is_for_hand, [*x.values(), *ray.values()]))
        if is_full or is_small:
            sections = [Section("The proof", _in_full(model, x, ray))]
            sections += [exercises.values(model, ray, is_ray=True)] if is_small else []
            return Derivation(title, sections, point=x, ray=ray)
    summary = Section("The proof, in summary", _summary(model, certificate))
    return Derivation(title, [summary], point=certificate.x, ray=certificate.ray)


def _along(start: Fraction, rate: Fraction) -> Math:
    parts: list[tuple[Numeral, Symbol | None]] = [(exact(start), None)] if start else []
    return algebra.signed_sum(parts + ([(exact(rate), Symbol("t"))] if rate else []))


def _in_full(model: Model, x: Terms, ray: Terms) -> list[Block]:
    problem, name = model.problem, Name(model.objective_name)
    moves = [(Name(v), exact(x[v]), exact(ray[v]), _along(x[v], ray[v])) for v in model.variables]
    blocks: list[Block] = [
        paragraph("Start at this point, and move $t$ units along this ray, for any $t ≥ 0$."),
        table(["variable", "point", "ray", "after $t$ units"], moves),
    ]
    checks = []
    for side in model.constraints:
        rate = dot(side.terms, ray)
        left, right = _along(dot(side.terms, x), rate), datum(side.bound)
        why = "it does not change" if not rate else "it only grows" if rate > 0 else "it only falls"
        checks.append(
            (algebra.label(side), formula(f"{{}} {side.relation} {{}}", left, right), why)
        )
    if checks:
        blocks += [
            paragraph("Each constraint holds at $t = 0$, and no left side moves toward its bound."),
            table(["constraint", "after $t$ units", "why it never stops the ray"], checks),
        ]
    if problem.quadratic:
        blocks.append(
            paragraph("The quadratic terms do not change along the ray: $Q$ maps it to 0.")
        )
    way = "falls" if problem.sense == "min" else "grows"
    ending = claim(
        "So every point of the ray is feasible, and there ${} = {}$, which {} without limit. The "
        "model is unbounded.",
        name,
        _along(model.value(x), dot(model.cost, ray)),
        way,
    )
    return [*blocks, ending]


def _summary(model: Model, certificate: Unbounded) -> list[Block]:
    x, ray = certificate.x, certificate.ray
    names = largest(ray, SHOWN)
    unit = abs(ray[names[0]])
    rows = [(Name(name), brief(x.get(name, ZERO)), brief(ray[name] / unit)) for name in names]
    return [
        paragraph(
            "From a feasible point, a ray changes {} of the {}. These change the most:",
            support(ray),
            counted(len(model.variables), "variable"),
        ),
        table(["variable", "point", "ray"], rows),
        claim(
            "Along the ray no row and no variable moves toward a bound, and each unit changes {} "
            "by {}. So it improves without limit: the model is unbounded.",
            Name(model.objective_name),
            brief(dot(model.cost, ray) / unit),
        ),
        summary_note(),
    ]
