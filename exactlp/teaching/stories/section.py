"""The section that steps through a method's trace, with its pictures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from exactlp.methods.iterate import Iterate, Scalar
from exactlp.model.constraints import Constraint
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.teaching import figures
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import (
    Block,
    Figure,
    Name,
    Section,
    Step,
    Steps,
    Text,
    claim,
    note,
    paragraph,
    series,
    text,
)
from exactlp.teaching.notation import in_one_style
from exactlp.teaching.numerals import brief, is_finite
from exactlp.teaching.pictures.charts import Curve, chart
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.stories import hollatz, murty, phrases, popov, wei
from exactlp.teaching.stories.phrases import StepText, Story
from exactlp.teaching.stories.run import Run
from exactlp.trusted.numbers import ZERO

_STORIES: dict[str, Story] = {"wei": wei, "popov": popov, "hollatz": hollatz, "murty": murty}
_MOST_CURVES = 40
_MOST_SAMPLED = 400


def method_section(model: Model, run: Run, subject: Subject | None, budget: Budget) -> Section:
    assert run.trace is not None
    story = _STORIES[run.result.run.method]
    iterates, numbers = list(run.trace.kept.values()), [k + 1 for k in run.trace.kept]
    title, blocks = f"How {story.TITLE} finds it", story.introduction(model)
    if not iterates:
        return Section(title, [*blocks, paragraph("This model is settled before the first step.")])
    texts = []
    for iterate in iterates:
        budget.report("telling the steps")
        texts.append(story.describe(model, iterate))
    steps = in_one_style(phrases.numbered(texts, numbers))
    ending = _ending(model, run.result)
    blocks += [_remarks(run), Steps([*steps, Step(ending.title, ending.blocks)])]
    pictures = []
    if subject is not None and len(subject.variables) == len(model.variables):
        if subject.point is not None:
            subject = replace(subject, point=run.result.x, ray=run.result.ray or None)
        frames = [each.frame for each in [*texts, ending]]
        pictures += figures.path_figure(
            subject, frames, story.caption(frames, len(model.variables) == 2)
        )
    pictures += _convergence(run.result, iterates, numbers)
    if run.result.status == "optimal":
        pictures += _basic_and_nonbasic(model, run.result, iterates, numbers)
    return Section(title, blocks, pictures)


def _remarks(run: Run) -> Block:
    assert run.trace is not None
    numbers = "rationals" if run.in_rationals else "floats"
    said = text("The steps were taken in {}. They are the method's own account,", numbers)
    said += text(" and only the exact answer was checked. The sign ≈ marks a rounded number.")
    if run.options:
        options = series(Name(f"{name}={value}") for name, value in run.options.items())
        said += text(" The options are {}.", options)
    if len(run.trace.kept) < run.trace.count:
        said += text(" Of {} steps, {} are shown.", run.trace.count, len(run.trace.kept))
    return note("{}", said)


def _ending(model: Model, result: Result) -> StepText:
    said: Text = text("Exact multipliers prove that the model is infeasible.")
    if result.status == "unbounded":
        said = text("An exact point and ray prove that the model is unbounded.")
    if result.objective is not None:
        where = text(", at {}", phrases.entries(result.x)) if model.is_small and result.x else ()
        name, value = Name(model.objective_name), brief(result.objective, 14)
        said = text("The optimum is ${} = {}${}.", name, value, where)
    if result.exact.rung != "active set":
        said = text("The method did not finish this proof by itself. {}", said)
    point = (
        phrases.drawable(model, result.x) if result.status == "optimal" and model.is_small else None
    )
    return StepText("The exact answer", [in_one_style(claim("{}", said))], Frame(point))


def _convergence(result: Result, iterates: Sequence[Iterate], numbers: list[int]) -> list[Figure]:
    curves, caption = [], text("On a logarithmic scale.")
    if (best := result.objective) is not None:
        errors = [_error(step.objective, best) for step in iterates]
        curves.append(Curve("error in the objective", "green", errors, is_dashed=True))
    # Murty's artificial variable goes on below 0, where the point is feasible.
    residuals = [None if step.residual is None else max(step.residual, 0) for step in iterates]
    if any(value is not None for value in residuals):
        curves.append(Curve("residual", "blue", residuals))
        caption += text(" The residual is how far the method is from feasible.")
    if best is not None and any(step.gap is not None for step in iterates):
        curves.append(Curve("gap", "orange", [step.gap for step in iterates]))
        caption += text(" The gap is its own measure of how far it is from optimal.")
    scene = chart("The residual and the gap at each step", "size", numbers, curves)
    return [] if scene is None else [Figure("convergence", scene, caption)]


def _error(value: Scalar | None, best: Fraction) -> Fraction | None:
    return Fraction(value) - best if value is not None and is_finite(value) else None


def _basic_and_nonbasic(
    model: Model, result: Result, iterates: Sequence[Iterate], numbers: list[int]
) -> list[Figure]:
    sides = _sample(model)
    groups = [[s for s in sides if bool(s.slack(result.x)) == is_basic] for is_basic in (1, 0)]
    curves = []
    for group, name, colour in zip(
        groups, ("basic: keeps room", "nonbasic: ends at 0"), ("blue", "red"), strict=True
    ):
        for side in group[:: -(-2 * len(group) // _MOST_CURVES) or 1]:
            curves.append(Curve(name, colour, [_slack(side, step) for step in iterates]))
    scene = chart(
        "Each distance from a bound at each step", "distance from the bound", numbers, curves
    )
    which = "each inequality" if model.is_small and len(curves) == len(sides) else "a sample"
    caption = text(
        "The variables and slacks part into basic and nonbasic: the distance of {} from its bound.",
        which,
    )
    return [] if scene is None else [Figure("parting", scene, caption)]


def _sample(model: Model) -> list[Constraint]:
    """A large model's rows are left out, since each costs a long exact sum."""
    if model.is_small:
        sides = model.constraints
    else:
        names = model.variables[:: 1 + len(model.variables) // _MOST_SAMPLED]
        sides = [side for name in names for side in model.sides("column", name)]
    return [side for side in sides if side.relation != "=" and side.terms]


def _slack(side: Constraint, step: Iterate) -> Fraction | None:
    point = phrases.exactly({name: step.x.get(name, ZERO) for name in side.terms})
    return None if point is None else side.slack(point)
