"""The simplex method, a tableau at a time, and the certificate that the last one shows."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice

from exactlp.methods.request import Request
from exactlp.report.numbers import ratio
from exactlp.teaching import algebra, figures
from exactlp.teaching.by_hand import tableau
from exactlp.teaching.by_hand.standard_form import StandardForm
from exactlp.teaching.by_hand.tableau import Move, Rule
from exactlp.teaching.constraints import Model, over
from exactlp.teaching.document import (
    Block,
    Filler,
    Name,
    Section,
    Steps,
    Tableau,
    Text,
    claim,
    formula,
    note,
    paragraph,
    series,
    table,
    text,
)
from exactlp.teaching.pictures.iterates import Frame
from exactlp.teaching.pictures.scene import colour_of
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.stories import phrases
from exactlp.teaching.stories.phrases import StepText
from exactlp.teaching.stories.run import Run, checked

# The rows and columns of a tableau.
_LARGEST = 12, 26
_LARGEST_IF_FULL = 40, 120
# Of a long run, so many tableaux are shown from its start and from its end.
_FIRST_SHOWN = 36
_LAST_SHOWN = 12


@dataclass(frozen=True)
class Settings:
    rule: Rule = "dantzig"


def obstacle(model: Model, has_start: bool, is_full: bool) -> str | None:
    """Why there are no tableaux, if there are none."""
    if model.problem.quadratic:
        return "they are only for linear programs"
    if has_start:
        return "they take no start point"
    rows, columns = _LARGEST_IF_FULL if is_full else _LARGEST
    if len(model.variables) <= columns and len(model.problem.row_names) <= rows:
        form = StandardForm(model)
        width = len(form.columns) + len(form.artificials)
        if len(form.equations) <= rows and width <= columns and (is_full or model.is_small):
            return None
    return "they would be too large" + "; --all (in Python, full=True) allows more" * (not is_full)


def run(model: Model, request: Request, is_full: bool) -> Run:
    form = StandardForm(model)
    moves = enumerate(tableau.moves(form, request.settings(Settings).rule), 1)
    shown = dict([*islice(moves, _FIRST_SHOWN), *deque(moves, None if is_full else _LAST_SHOWN)])
    count, last = max(shown.items(), key=lambda item: item[0])
    pivots = count - 1 - (bool(form.artificials) and last.phase == 2)
    result = checked(model, "simplex", tableau.certificate(form, last), pivots)
    return Run(result, section=partial(_section, form, shown))


def _section(form: StandardForm, shown: dict[int, Move], subject: Subject | None) -> Section:
    blocks = _standard_form(form)
    if len(shown) < max(shown):
        blocks.append(note("Of {} tableaux, {} are shown.", max(shown), len(shown)))
    texts = [_describe(form, move, number) for number, move in shown.items()]
    section = Section("How the simplex method finds it", blocks)
    blocks.append(Steps(phrases.numbered(texts, shown)))
    if subject is not None and len(subject.variables) == len(form.model.variables):
        caption = text(
            "The point of each tableau, and the edge that it takes. The inequalities that fix the "
            "point are bold."
        )
        section.figures += figures.path_figure(subject, [each.frame for each in texts], caption)
    return section


def _standard_form(form: StandardForm) -> list[Block]:
    model, blocks = form.model, list[Block]()
    changed = [
        formula("{} = {}", Name(name), algebra.linear(terms, ratio, constant))
        for name, (constant, terms) in form.substitutions.items()
        if name not in terms
    ]
    if changed:
        said = "The method needs variables whose only bound is $≥ 0$, so write {}."
        blocks.append(paragraph(said, series(changed)))
    said = "Write the constraints as equations in variables that are all $≥ 0$."
    if any(e.slack for e in form.equations):
        said += " Each inequality gains a slack."
    if any(e.sign < 0 for e in form.equations):
        said += " A row's signs are changed where that helps to start from a basis."
    rows = [
        algebra.Row(algebra.label(e.side), e.terms, "=", e.bound, ratio, colour_of(e.side))
        for e in form.equations
    ]
    if rows:
        blocks += [paragraph(said), algebra.system(over(form.columns + form.artificials), rows)]
    if form.artificials:
        total = algebra.linear(dict.fromkeys(form.artificials, Fraction(1)))
        blocks.append(
            paragraph(
                "Where no slack can start in the basis, an artificial variable does. Phase "
                "1 minimises their sum ${} = {}$. The model is feasible exactly if that reaches 0.",
                Name(model.letter("w")),
                total,
            )
        )
    said = (
        "In a tableau each row is an equation. The last is the objective's, with every variable "
        "moved to the left. Variables outside the basis are 0."
    )
    return [*blocks, paragraph(said)]


def _describe(form: StandardForm, move: Move, number: int) -> StepText:
    model, now = form.model, move.tableau
    x = form.original(now.values)
    value = formula("{} = {}", _objective(form, move), ratio(now.objective.value))
    where = paragraph("The point is at {}, where {}.", algebra.assignments(x, ratio), value)
    title, ending = _ACTIONS[move.action](form, move)
    if move.repeats:
        title = "A cycle"
        ending.insert(0, _cycle(number - move.repeats))
    if form.artificials:
        title = f"Phase {move.phase}: {title[0].lower()}{title[1:]}"
    edge = None
    if move.column is not None and (move.row is None or now.rows[move.row].value):
        edge = form.original(now.edge(move.column), is_ray=True)
    tight = [side for column, side in form.bounds.items() if column not in now.basis]
    tight = [side for side in tight if not side.slack(x)]
    frame = Frame(phrases.drawable(model, x), edge, touching=tight, is_vertex=True)
    return StepText(title, [_shown(form, move), *[where] * bool(x), *ending], frame)


def _objective(form: StandardForm, move: Move) -> Name:
    return Name(form.model.letter("w") if move.phase == 1 else form.model.objective_name)


def _shown(form: StandardForm, move: Move) -> Tableau:
    now, column = move.tableau, move.column
    ratios = now.ratios(column) if column is not None and move.action == "pivot" else {}
    names = [*map(Name, now.basis), _objective(form, move)]
    rows: list[list[Filler]] = []
    for i, (name, row) in enumerate(zip(names, [*now.rows, now.objective], strict=True)):
        rows.append([name, *map(ratio, row.entries.values()), ratio(row.value)])
        rows[-1] += [ratio(ratios[i]) if i in ratios else ""] * bool(ratios)
    head: list[Filler] = ["basis", *map(Name, now.columns), "RHS", *["ratio"] * bool(ratios)]
    cells = [[text("{}", cell) for cell in row] for row in [head, *rows]]
    entering = None if column is None else 1 + now.columns.index(column)
    return Tableau(cells[0], cells[1:], move.row, entering)


def _improving(form: StandardForm, move: Move) -> str:
    return "negative" if move.phase == 2 and form.model.problem.sense == "max" else "positive"


def _entering(form: StandardForm, move: Move) -> Text:
    assert move.column is not None
    name, sign = Name(move.column), _improving(form, move)
    if move.rule == "bland":
        said = "By Bland's rule {} enters, as the first whose entry in the last row is {}."
        return text(said, name, sign)
    entries = move.tableau.objective.entries
    is_tied = sum(entries[c] == entries[move.column] for c in form.columns) > 1
    return text(
        "By Dantzig's rule {} enters, as {} the most {} entry in the last row{}.",
        name,
        "the first with" if is_tied else "it has",
        sign,
        ", artificial columns aside" * (len(entries) > len(form.columns) and move.phase == 2),
    )


def _pivot(form: StandardForm, move: Move) -> tuple[str, list[Block]]:
    assert move.column is not None
    assert move.row is not None
    ratios, leaving = move.tableau.ratios(move.column), Name(move.tableau.basis[move.row])
    least = ratios[move.row]
    said = text(
        "The ratio test divides each right side by that column's entry, where it is positive. "
        "The least ratio is {}, so {} leaves.",
        ratio(least),
        leaving,
    )
    if list(ratios.values()).count(least) > 1:
        said += text(" The tie goes to the variable whose column comes first.")
    if not least:
        said += text(" The pivot is degenerate: the basis changes, but the point does not.")
    blocks: list[Block] = [paragraph("{}", _entering(form, move)), paragraph("{}", said)]
    return "Pivot" if least else "A degenerate pivot", blocks


def _cycle(first: int) -> Block:
    return claim(
        "This is the basis of step {} again, so Dantzig's rule would go round for ever. From here "
        "on we use Bland's rule, which never cycles.",
        first,
    )


def _clear(_form: StandardForm, move: Move) -> tuple[str, list[Block]]:
    assert move.row is not None
    said = paragraph(
        "The artificial variable {} is 0, but still in the basis. {} takes its place, which does "
        "not move the point.",
        Name(move.tableau.basis[move.row]),
        Name(str(move.column)),
    )
    return "Clear the basis", [said]


def _feasible(form: StandardForm, move: Move) -> tuple[str, list[Block]]:
    said = text(
        "Every artificial variable is 0, so the point is feasible. For phase 2 the last row "
        "becomes that of {}, with the basic variables substituted out.",
        Name(form.model.objective_name),
    )
    if any(e.slack is None for e in form.equations):
        said += text(" An equation's artificial column stays, to show its multiplier.")
        said += text(" It never enters.")
    if stuck := [Name(name) for name in move.tableau.basis if name in form.artificials]:
        said += text(" The row of {} follows from the others, and never changes.", series(stuck))
    return "A feasible point", [paragraph("{}", said)]


def _unbounded(form: StandardForm, move: Move) -> tuple[str, list[Block]]:
    assert move.column is not None
    ray = form.original(move.tableau.edge(move.column), is_ray=True)
    ending = claim(
        "No entry above it is positive, so the ratio test sets no limit, and the model is "
        "unbounded. With its signs changed, the column gives the ray's direction, {}. "
        "{}",
        algebra.assignments(ray, ratio),
        phrases.CHECKED,
    )
    return "Unbounded", [paragraph("{}", _entering(form, move)), ending]


def _proved(form: StandardForm, move: Move) -> tuple[str, list[Block]]:
    """The multipliers, as the last row shows them."""
    model, entries = form.model, move.tableau.objective.entries
    aside = ", artificial columns aside" * (len(entries) > len(form.columns))
    said = text("No entry of the last row is {}{}.", _improving(form, move), aside)
    if move.phase == 1:
        said += text(" So {} cannot reach 0.", _objective(form, move))
        title, meaning = "Infeasible", "They add the constraints up to a contradiction"
        meaning += ", as in Farkas' lemma."
    else:
        said += text(" So the point is optimal.")
        title, meaning = "Optimal", "They are an optimal solution of the dual."
    if not form.equations:
        return title, [claim("{} {}", said, phrases.CHECKED)]
    weights, rows = tableau.multipliers(form, move), []
    for equation in form.equations:
        column = str(equation.slack or equation.artificial)
        weight, side = model.shown(weights[equation.side], equation.side)
        rows.append((algebra.label(side), Name(column), ratio(entries[column]), ratio(weight)))
    said += text(" Up to its sign, the entry under a constraint's own column is its multiplier.")
    if move.phase == 1 and any(e.slack is None for e in form.equations):
        said += text(" Under an artificial column, first add 1, which is its cost.")
    return title, [
        paragraph("{}", said),
        table(["constraint", "column", "entry", "multiplier"], rows),
        claim("{} {}", meaning, phrases.CHECKED),
    ]


_ACTIONS = {
    "pivot": _pivot,
    "clear": _clear,
    "feasible": _feasible,
    "unbounded": _unbounded,
    "infeasible": _proved,
    "optimal": _proved,
}
