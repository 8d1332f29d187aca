"""`prove`, for relations as text, from sympy or from a `Builder`, and for any model."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from exactlp.analysis.decision import Decision
from exactlp.analysis.prove import decide
from exactlp.bridges.any_model import is_model, is_source, to_problem
from exactlp.bridges.relations import Relations, is_sympy
from exactlp.model.assembler import naming
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import FormatWarning, InputError
from exactlp.trusted.implication import FALSE, Implication
from exactlp.trusted.numbers import Floats
from exactlp.trusted.read.implication.files import add_file
from exactlp.trusted.read.implication.reader import ImplicationReader
from exactlp.trusted.read.paths import source_name
from exactlp.trusted.read.text import read_text

_FILE_NAME = re.compile(r"[^<>=≤≥\n]*\.(txt|claim|lp|mps|qps|gz|bz2|xz)", re.IGNORECASE)


def prove(
    goal: Any,
    given: Any = (),
    *,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Decision:
    """Prove that linear relations imply the goal, or find a counterexample.

    A relation is text such as "0 <= x < 2y", or is made with sympy or with a `Builder`'s columns.
    `given` is a list of relations, a dict of them by name, or one text with a relation on each
    line. It may also be, or hold, a model: a `Problem`, a file, a `Builder` or another library's.

    `goal` is a relation; or "false", to show that the premises contradict each other; or the name
    of a row, to ask whether the other rows imply it. It may also be a whole claim, or its file.

    Variables in text are free, unless "integer n" or a relation restricts them. A `Builder`'s
    column brings its bounds, and a sympy symbol its assumptions. `floats` says how Python floats
    are read. If `time_limit` seconds pass first, `holds` is None.
    """
    budget = Budget(time_limit, progress)
    if isinstance(goal, Implication) and given == ():
        return decide(goal, budget)
    relations = Relations(floats)
    found = decide(_implication(goal, given, relations, floats), budget)
    if goal is False and relations.has_sympy and found.holds is False:
        message = "the goal was False; if you wrote a == b in sympy, write Eq(a, b)"
        warnings.warn(message, FormatWarning, stacklevel=2)
    return found


def _implication(goal: Any, given: Any, relations: Relations, floats: Floats) -> Implication:
    reader, entries = ImplicationReader(), _entries(given)
    for _, _, entry in entries:
        if _is_file(entry):
            add_file(
                reader, read_text(entry), source_name(entry), lambda s: to_problem(s, floats=floats)
            )
        elif is_model(entry):
            reader.add_model(to_problem(entry, floats=floats))
    for number, label, entry in entries:
        place = f"premise {label or number}" if number else "the premises"
        if isinstance(entry, str) and not _is_file(entry):
            reader.add_text(entry, place, label, number)
        elif not (_is_file(entry) or is_model(entry)):
            with naming(place):
                reader.add_premises(list(relations.comparisons(entry)), label, number or 1)
    if isinstance(goal, list | tuple) and goal and all(isinstance(part, str) for part in goal):
        goal = " and ".join(goal)
    goals = None
    if is_model(goal):
        raise InputError("a model states no goal: call prove(goal, given=model)")
    if not (isinstance(goal, str) or _is_file(goal)):
        with naming("the goal"):
            goals = [FALSE] if goal is False else list(relations.comparisons(goal))
    reader.add_premises(relations.bounds(reader.columns))
    reader.add_integers(relations.integers)
    if goals is not None:
        reader.add_goals(goals)
    elif _is_file(goal):
        add_file(reader, read_text(goal), source_name(goal))
    else:
        reader.add_goal_text(goal, "the goal")
    return relations.recorded(reader.implication())


def _entries(given: Any) -> list[tuple[int, str, Any]]:
    """Each premise's number and name. One that stands alone has the number 0."""
    if given is None:
        return []
    if isinstance(given, str) or _is_file(given) or is_model(given) or is_sympy(given):
        return [(0, "", given)]
    if isinstance(given, Mapping):
        return [(k, str(name), entry) for k, (name, entry) in enumerate(given.items(), 1)]
    entries = given if isinstance(given, Iterable) else [given]
    return [(k, "", entry) for k, entry in enumerate(entries, 1)]


def _is_file(value: object) -> bool:
    if not isinstance(value, str):
        return is_source(value)
    is_named_like_one = bool(re.search(r"[./\\]", value)) and not re.search("[<>=]", value)
    return bool(_FILE_NAME.fullmatch(value)) or (is_named_like_one and os.path.isfile(value))
