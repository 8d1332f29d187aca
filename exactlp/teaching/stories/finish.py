"""The section on the exact phase: from a method's last iterate to a certificate."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from exactlp.linalg.echelon import independent_positions
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.model.constraints import Constraint, Terms
from exactlp.report.numbers import Numeral, rounded
from exactlp.solver.result import Result
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model, largest
from exactlp.teaching.document import (
    Block,
    Filler,
    Name,
    Section,
    Text,
    claim,
    note,
    paragraph,
    table,
    text,
)
from exactlp.teaching.numerals import brief, exact, is_for_hand
from exactlp.teaching.pictures.clipping import coordinates
from exactlp.teaching.stories import phrases
from exactlp.teaching.stories.run import Run
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ZERO

_SHOWN = 8
_ALL_DIGITS = 17
_CHECKED = claim(
    "The checker then tests the result against the model, with no tolerance. Nothing before that "
    "test needs to be trusted."
)


def finish_section(model: Model, run: Run, is_replaced: bool) -> Section:
    """`is_replaced` says that the derivation uses another certificate than this run's."""
    result, last = run.result, run.last
    title = "From floats to an exact answer"
    if run.finished_in_rationals or result.run.method == "simplex":
        title = "The exact finish"
    if result.exact.rung == "bounds":
        return Section(title, [paragraph("The bounds were compared first, so no method ran.")])
    blocks: list[Block] = [paragraph("{}", _opening(run))]
    if last is not None and result.exact.rung == "active set":
        if result.status == "optimal":
            blocks += _optimum(model, result, last)
        elif result.status == "infeasible":
            blocks += _contradiction(model, result, last)
        else:
            blocks += _ray(model, result)
    elif result.run.method != "simplex":
        blocks.append(paragraph("{}", _work(model, result)))
    if is_replaced:
        blocks.append(note("The proof above uses another answer, as good, with shorter numbers."))
    return Section(title, [*blocks, _CHECKED])


def _opening(run: Run) -> Text:
    result = run.result
    if result.run.method == "simplex":
        return text(
            "The exact simplex method uses no floats. It reached the proof in {}.",
            counted(result.exact.pivots, "step"),
        )
    taken = counted(result.run.iterations, "move" if run.trace else "iteration")
    if run.finished_in_rationals:
        return text("In rationals the method stops after {}.", taken)
    value: Text = ()
    if result.run.objective is not None and result.status == "optimal":
        value = text(", with the objective at {}", _guessed(result.run.objective))
    name = {"highs": "HiGHS", "piqp": "PIQP"}.get(result.run.method, "the method")
    return text("In floats, {} stops after {}{}. That proves nothing yet.", name, taken, value)


def _work(model: Model, result: Result) -> Text:
    work = result.exact
    if work.rung == "active set":
        return text(
            "But it shows which constraints are tight. Those are taken as equations and solved in "
            "rationals, and so are the equations for their multipliers."
        )
    finisher = "exact active-set steps" if model.problem.quadratic else "the exact simplex method"
    return text(
        "Its guess of the tight constraints gave no proof. The work was finished by {}, with {} "
        "and {}.",
        finisher if work.rung == "simplex" else "further runs in floats",
        counted(work.refinements, "refinement"),
        counted(work.pivots, "pivot"),
    )


def _shown(value: Fraction) -> Numeral:
    return exact(value) if is_for_hand(value) else brief(value, _ALL_DIGITS)


def _beside(model: Model, noun: str, guess: Mapping[str, Scalar], truth: Terms) -> list[Block]:
    names = list(guess) if model.is_small else largest(truth, _SHOWN)
    rows = [
        (Name(name), _guessed(guess.get(name, 0.0)), _shown(truth.get(name, ZERO)))
        for name in names
    ]
    return [table([noun, "the method has", "exactly"], rows)] if rows else []


def _guessed(value: Scalar) -> Numeral:
    """A float gets the fewest digits that distinguish it from its neighbours."""
    if not isinstance(value, float):
        return brief(value, 10)
    figures = repr(value).partition("e")[0].strip("-0.").replace(".", "")
    return rounded(value, len(figures) or 1) if abs(value) % 1 else rounded(value, _ALL_DIGITS)


def _optimum(model: Model, result: Result, last: Iterate) -> list[Block]:
    point = phrases.exactly(last.x)
    if not model.is_small or point is None:
        said = paragraph("{} The largest entries:", _work(model, result))
        return [said, *_beside(model, "variable", last.x, result.x)]
    rows: list[list[Filler]] = []
    tight = [side for side in model.constraints if not side.slack(result.x)]
    for side in model.constraints:
        if side.relation != "=":
            verdict = "tight" if side in tight else "has room"
            rows.append([algebra.label(side), brief(side.slack(point), 3), verdict])
    blocks: list[Block] = []
    if rows:
        blocks += [
            paragraph("All that is taken from its last point is which constraints are tight."),
            table(["constraint", "slack there", "in the end"], rows),
        ]
    if tight:
        equations = [algebra.row_of(side)._replace(relation="=") for side in tight]
        blocks += [
            paragraph("As equations, they hold no rounded number:"),
            algebra.system(model, equations),
        ]
    rest = "Where they leave a choice, a short fraction near the method's value is taken."
    if model.problem.quadratic:
        rest = "They are solved together with the equations for the multipliers."
    elif _rank(model, tight) == len(model.variables):
        rest = "They fix a vertex, and elimination in rationals finds it."
    return [*blocks, paragraph(rest), *_beside(model, "variable", last.x, result.x)]


def _rank(model: Model, sides: list[Constraint]) -> int:
    normals = (coordinates(side.terms, model.variables) for side in sides)
    return len(list(independent_positions(normals)))


def _contradiction(model: Model, result: Result, last: Iterate) -> list[Block]:
    shift = getattr(last, "shift", None)
    guess = phrases.exactly(last.y if shift is None else shift) or {}
    names = largest(result.y, 1)
    blocks: list[Block] = [
        paragraph(
            "Its {} may be off by rounding, and a proof allows no error. So the equations that say "
            "what must cancel are solved in rationals, close to those values.",
            "multipliers" if shift is None else "shifts, read as multipliers,",
        )
    ]
    if names and guess.get(names[0]):
        unit, scale = abs(result.y[names[0]]), result.y[names[0]] / guess[names[0]]
        is_float = any(isinstance(value, float) for value in last.x.values())
        scaled = {name: value * scale / unit for name, value in guess.items()}
        shown = list(guess) if model.is_small else largest(result.y, _SHOWN)
        near = {n: float(v) if is_float and abs(v) < 1e300 else v for n, v in scaled.items()}
        truth = {name: result.y.get(name, ZERO) / unit for name in shown}
        blocks += [
            paragraph("Scaled so that the largest has size 1:"),
            *_beside(model, "row", near, truth),
        ]
    reduced = "The proof above comes from a search for a small irreducible set, so it may differ."
    return [*blocks, paragraph(reduced)]


def _ray(model: Model, result: Result) -> list[Block]:
    names = model.variables if model.is_small else largest(result.ray, _SHOWN)
    unit = abs(result.ray[largest(result.ray, 1)[0]])
    rows = [
        (Name(n), _shown(result.x.get(n, ZERO)), _shown(result.ray.get(n, ZERO) / unit))
        for n in names
    ]
    return [
        paragraph(
            "Its direction is a ray only if no constraint is approached, however slowly. So the "
            "rates that are nearly 0 are set to exactly 0, and those equations are solved in "
            "rationals. A feasible point is made exact in the same way."
        ),
        table(["variable", "exact point", "exact ray"], rows),
    ]
