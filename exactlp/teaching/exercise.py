"""A fresh problem for each student, as a sheet and a worked solution."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from exactlp.report.documents import plain
from exactlp.report.text import printable
from exactlp.teaching.constraints import Model
from exactlp.teaching.derivations import statement
from exactlp.teaching.document import Block, Document, Figure, Section, paragraph, text
from exactlp.teaching.explain import explain, explained
from exactlp.teaching.explanation import Explanation
from exactlp.teaching.pages import Pages
from exactlp.teaching.pictures.scene import Scene, Shape
from exactlp.teaching.pictures.window import Window
from exactlp.teaching.planting import OUTCOMES, Draws, planted
from exactlp.teaching.stories.run import checked
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.problem import Problem

_MEANS = {
    "auto": "Decide",
    "simplex": "Use the simplex method to decide",
    "fourier": "Use Fourier–Motzkin elimination to decide",
}
_MOST_VARIABLES = 4
_MOST_ROWS = 6
# An exercise of the largest size can need more than a reader would want by default.
_ELIMINATION_LIMIT = 2000


@dataclass(frozen=True, kw_only=True, repr=False)
class Exercise(Pages):
    """What `exercise` returns: a student's sheet, which does not reveal the outcome.

    Print it, or `write` it to a file. It also has the `seed`, the `problem`, and the worked
    `solution`, which is an `Explanation`.
    """

    seed: str
    problem: Problem
    solution: Explanation

    def to_dict(self) -> dict[str, Any]:
        """What `exactlp exercise` prints with --json."""
        result = self.solution.result
        return {
            "seed": self.seed,
            "status": result.status,
            "objective": plain(result.objective),
            "sheet": self.text(),
            "solution": self.solution.text(),
        }

    def __repr__(self) -> str:
        return f"<Exercise: seed {self.seed!r}>"


def exercise(
    seed: int | str,
    outcome: Literal["optimal", "infeasible", "unbounded", "any"] = "optimal",
    *,
    variables: int = 2,
    rows: int | None = None,
    method: Literal["auto", "simplex", "fourier"] = "auto",
) -> Exercise:
    """Make a small problem whose proof needs only small whole numbers, with a worked solution.

    Args:
        seed: A number or a text, such as a student's name. The same seed gives the same problem.
        outcome: "optimal", "infeasible" or "unbounded". With "any", the seed chooses.
        variables: From 2 to 4.
        rows: From the number of variables up to 6. By default there is one more row than variables.
        method: "simplex" or "fourier" makes the sheet ask for that method, and the solution use it.
    """
    _require_choice("outcome", outcome, (*OUTCOMES, "any"))
    _require_choice("method", method, tuple(_MEANS))
    _require_count("variables", variables, 2, _MOST_VARIABLES)
    rows = variables + 1 if rows is None else rows
    _require_count("rows", rows, variables, _MOST_ROWS)
    if not isinstance(seed, int | str):
        raise InputError(f"the seed must be a whole number or a text, not {type(seed).__name__}")
    draws = Draws(str(seed))
    drawn = OUTCOMES[draws.pick(range(len(OUTCOMES)))]
    problem, certificate = planted(draws, drawn if outcome == "any" else outcome, variables, rows)
    problem = replace(problem, name=f"exercise_{seed}")
    model = Model(problem, convention="textbook")
    if (result := checked(model, "exercise", certificate, 0)).certificate is None:
        raise InvalidCertificate(str(result.reason))
    if method == "auto":
        solution = explained(model, result)
    else:
        options = {"limit": _ELIMINATION_LIMIT} if method == "fourier" else {}
        solution = explain(problem, method, options=options)
    sheet = _sheet(model, str(seed), method)
    return Exercise(seed=str(seed), problem=problem, solution=solution, _document=sheet)


def _require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def _require_count(name: str, value: object, least: int, most: int) -> None:
    if not (isinstance(value, int) and least <= value <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")


def _sheet(model: Model, seed: str, method: str) -> Document:
    is_flat = len(model.variables) == 2
    tasks = [
        *["Draw the constraints, and shade the points that meet them all, if any do."] * is_flat,
        f"{_MEANS[method]} whether the problem has an optimum, is infeasible, or is unbounded.",
        "Prove your answer. For an optimum, give the point, and multipliers that add the "
        "constraints up to a bound that it attains. If it is infeasible, give multipliers that add "
        "them up to a contradiction. If it is unbounded, give a feasible point and a ray. Whole "
        "numbers are enough.",
        "Write down the dual. What does your answer say about it?",
    ]
    blocks: list[Block] = [paragraph("({}) {}", "abcd"[k], task) for k, task in enumerate(tasks)]
    sections = [statement.model_section(model, is_full=True), Section("Tasks", blocks)]
    if is_flat:
        sections[0].figures.append(Figure("grid", _grid(model), text("For your drawing.")))
    size = statement.size(Model(replace(model.problem, name="")))
    return Document(text("Exercise {}", printable(seed)), size, sections)


def _grid(model: Model) -> Scene:
    zero, reach = Fraction(0), Fraction(12)
    window, scene = Window.around((zero, zero), (reach, reach), Fraction(1, 20)), Scene("A grid")
    for k in (0, 1):
        for value in range(int(window.low[k]), int(window.high[k]) + 1):
            ends = [(*end[:k], Fraction(value), *end[k + 1 :]) for end in (window.low, window.high)]
            scene.add(Shape(list(map(window.pixel, ends)), "grid" if value else "muted", width=1))
    window.draw_axes(scene, model.variables)
    scene.marks.sort(key=lambda mark: isinstance(mark, Shape) and mark.stroke == "muted")
    return scene
