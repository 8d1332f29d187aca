"""The section on the exact phase: from a method's last iterate to a certificate."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from exactlp.linalg.echelon import independent_positions
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.model.constraints import Constraint, Terms
from exactlp.report.numbers import Numeral, ratio, rounded
from exactlp.solver.result import Result
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model, is_multiple, largest, smallest_whole
from exactlp.teaching.document import (
    Block,
    Filler,
    Name,
    Section,
    Text,
    claim,
    note,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.numerals import brief, is_for_hand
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
    if run.in_rationals or result.run.method == "simplex":
        title = "The exact finish"
    if result.exact.rung == "bounds":
        return Section(title, [paragraph("The bounds were compared first, so no method ran.")])
    blocks: list[Block] = [paragraph("{}", _opening(model, run))]
    if last is not None and result.exact.rung == "active set":
        if result.status == "optimal":
            blocks += _optimum(model, result, last)
        elif result.status == "infeasible":
            blocks += _contradiction(model, result, last)
        else:
            blocks += _ray(model, result, last)
    elif result.run.method != "simplex":
        blocks.append(paragraph("{}", _work(model, result)))
    if run.obstacle is not None:
        blocks.append(note("No tableaux are shown: {}.", run.obstacle))
    if is_replaced and result.status == "infeasible":
        blocks.append(note("The proof above uses other multipliers, from a search of its own."))
    elif is_replaced:
        blocks.append(note("The proof above uses another answer, as good, with shorter numbers."))
    return Section(title, [*blocks, _CHECKED])


def _opening(model: Model, run: Run) -> Text:
    result = run.result
    if result.run.method == "simplex":
        name = "active-set method" if model.problem.quadratic else "simplex method"
        taken = counted(result.exact.pivots, "step")
        return text("The exact {} uses no floats. It reached the proof in {}.", name, taken)
    taken = counted(result.run.iterations, "move" if run.trace else "iteration")
    when = f"after {taken}" if result.run.iterations else "before its first move"
    if run.in_rationals:
        return text("In rationals the method stops {}.", when)
    value: Text = ()
    if result.run.objective is not None and result.status == "optimal":
        value = text(", with the objective at {}", _guessed(result.run.objective))
    name = {"highs": "HiGHS", "piqp": "PIQP"}.get(result.run.method, "the method")
    return text("In floats, {} stops {}{}. That proves nothing yet.", name, when, value)


def _work(model: Model, result: Result) -> Text:
    work = result.exact
    if work.rung == "active set" and result.status != "optimal":
        found = "multipliers are" if result.status == "infeasible" else "point and ray are"
        return text("Its {} made exact, by solving equations in rationals.", found)
    if work.rung == "active set":
        return text(
            "It shows which constraints are tight. Those are taken as equations and solved in "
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
    """An exact number is a fraction here, since a long decimal would look rounded."""
    return ratio(value) if is_for_hand(value) else brief(value, _ALL_DIGITS)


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
        return rounded(value, 10)
    figures = repr(value).partition("e")[0].strip("-0.").replace(".", "")
    return rounded(value, len(figures) or 1) if abs(value) % 1 else rounded(value, _ALL_DIGITS)


def _optimum(model: Model, result: Result, last: Iterate) -> list[Block]:
    point = phrases.exactly(last.x)
    if point is not None and all(result.x.get(name, ZERO) == v for name, v in point.items()):
        return [paragraph("Its last point is exactly the optimum.")]
    if not model.is_small or point is None:
        said = paragraph("{} The largest entries:", _work(model, result))
        return [said, *_beside(model, "variable", last.x, result.x)]
    rows: list[list[Filler]] = []
    tight = [side for side in model.constraints if not side.slack(result.x)]
    for side in model.constraints:
        if side.relation != "=":
            verdict = "tight" if side in tight else "has room"
            rows.append([algebra.label(side), rounded(side.slack(point), 3), verdict])
    blocks: list[Block] = []
    if rows:
        blocks += [
            paragraph("Its last point shows which constraints become tight."),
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
    guess, names = phrases.multipliers(last), largest(result.y, 1)
    which = "shifts, read as multipliers," if hasattr(last, "shift") else "multipliers"
    if not (names and guess.get(names[0])):
        return [paragraph("{}", _work(model, result))]
    if is_multiple(guess, result.y):
        whole = smallest_whole(result.y, model.problem.row_names)
        if not (model.is_small and all(map(is_for_hand, whole.values()))):
            return [paragraph("Its {} are exact already.", which)]
        said = paragraph("Its {} are exact already. In the smallest whole numbers:", which)
        rows = [(Name(name), ratio(weight)) for name, weight in _as_shown(model, whole).items()]
        return [said, table(["row", "multiplier"], rows), *_turning(model, whole)]
    unit, own = result.y[names[0]], guess[names[0]]
    sign = 1 if unit > 0 else -1
    truth = {name: sign * result.y.get(name, ZERO) / unit for name in guess}
    near = {name: sign * value / own for name, value in guess.items()}
    return [
        paragraph(
            "Its {} are only close to a proof, which allows no error. So fractions near them are "
            "found that cancel exactly. Scaled so that the largest has size 1:",
            which,
        ),
        *_beside(model, "row", _as_shown(model, near), _as_shown(model, truth)),
        *_turning(model, truth),
    ]


def _turning(model: Model, y: Terms) -> list[Block]:
    names = [Name(name) for name, weight in _as_shown(model, y).items() if weight != y[name]]
    return [note("Turned round first: {}.", series(names, _SHOWN))] if names else []


def _as_shown(model: Model, y: Terms) -> dict[str, Fraction]:
    if model.convention == "signed":
        return dict(y)
    sides = {name: model.sides("row", name) for name in y}
    return {name: model.shown(y[name], s[0])[0] if s else y[name] for name, s in sides.items()}


def _ray(model: Model, result: Result, last: Iterate) -> list[Block]:
    names = model.variables if model.is_small else largest(result.ray, _SHOWN)
    unit = abs(result.ray[largest(result.ray, 1)[0]])
    rows = [
        (Name(n), _shown(result.x.get(n, ZERO)), _shown(result.ray.get(n, ZERO) / unit))
        for n in names
    ]
    said = (
        "Its direction is a ray only if no constraint is approached, however slowly. So an exact "
        "ray is found near it, in rationals, and an exactly feasible point to start from."
    )
    if is_multiple(phrases.exactly(getattr(last, "direction", {})) or {}, result.ray):
        said = "Its last direction is exactly a ray, and this point is exactly feasible."
    return [paragraph(said), table(["variable", "exact point", "exact ray"], rows)]
