"""Collect premises and a goal, from text and from models, into an `Implication`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError, located
from exactlp.trusted.implication import Comparison, Implication, bound_comparisons, row_comparisons
from exactlp.trusted.messages import excerpt, listing
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.implication.lines import Line, statements
from exactlp.trusted.read.implication.relations import stated_by
from exactlp.trusted.read.implication.review import Place, Review
from exactlp.trusted.read.implication.tokens import SIGNS, Token
from exactlp.trusted.read.text import require_short_lines

_BULLET = re.compile(r"^- +\S", re.MULTILINE)
_NO_GOAL = "there is no goal: end with a line such as => x > 0, or => false"


class _Group(NamedTuple):
    """The premises of one line or row. A `number` names them if they have no label."""

    label: str
    number: int
    comparisons: Sequence[Comparison]


class ImplicationReader:
    """Add any models first, so that the text can use their columns' names."""

    def __init__(self) -> None:
        self._groups: list[_Group] = []
        self._labels: set[str] = set()
        self._goals: list[Comparison] | None = None
        self._goal_follows_premises = False
        self._columns: dict[str, None] = {}
        self._integers: set[str] = set()
        self._changes: list[Change] = []
        self._review = Review()

    @property
    def columns(self) -> Iterable[str]:
        """Those of the models."""
        return self._columns.keys()

    def add_model(self, problem: Problem) -> None:
        self._columns |= dict.fromkeys(problem.column_names)
        self.add_integers(problem.integer_columns)
        self._changes += problem.changes
        for name, sides in row_comparisons(problem):
            self.add_premises(sides, name)
        self._groups.append(_Group("", 0, list(bound_comparisons(problem))))

    def add_integers(self, names: Iterable[str]) -> None:
        self._integers.update(names)

    def add_premises(self, parts: Sequence[Comparison], label: str = "", number: int = 0) -> None:
        if label in self._labels:
            raise InputError(f"two premises are named {excerpt(label)}")
        if label:
            self._labels.add(label)
        self._groups.append(_Group(label, number, parts))

    def add_goals(self, goals: Sequence[Comparison]) -> None:
        if self._goals is not None:
            raise InputError("there is a second goal; to prove both, join them with and")
        if not goals:
            raise InputError("the goal is empty: expected a relation, or false")
        self._goals = list(goals)

    def add_text(self, text: str, file: str | None, label: str = "", number: int = 0) -> None:
        """A `label` or a `number` names a text that is one statement, in place of its line."""
        lines = self._statements(text, file)
        if len(_BULLET.findall(text)) >= max(2, len(lines) - 1):
            self._review.doubt("each leading - was read as a minus sign", Place(file, None))
        for line in lines:
            place = Place(file, None if number and len(lines) == 1 else line.number)
            if len(lines) == 1:
                line = line._replace(number=number or line.number, label=label or line.label)
            if line.is_numbered:
                self._review.numbered.append(place)
            with located(*place):
                self._add_line(line, place)

    def add_goal_text(self, text: str, file: str | None) -> None:
        """A relation; a whole claim; or the name of a premise, which the others must imply."""
        name = text.strip()
        if name in self._labels:
            (group,) = (group for group in self._groups if group.label == name)
            self._groups.remove(group)
            if not group.comparisons:
                raise InputError(f"the row {excerpt(name)} has no bound, so it states nothing")
            with located(file):
                self.add_goals(group.comparisons)
            return
        lines = self._statements(text, file)
        if any(token.kind == "=>" for line in lines for token in line.tokens):
            self.add_text(text, file)
            return
        with located(file):
            if len(lines) != 1:
                raise InputError(_NO_GOAL)
            if [token.kind for token in lines[0].tokens] == ["name"]:
                raise InputError(f"{excerpt(name)} is no relation, and no premise has that name")
            self._add_goal(lines[0].tokens, Place(file, None))

    def _statements(self, text: str, file: str | None) -> list[Line]:
        require_short_lines(text, file or "the text")
        return statements(text, file, self._columns)

    def _add_line(self, line: Line, place: Place) -> None:
        kinds = [token.kind for token in line.tokens]
        arrow = kinds.index("=>") if "=>" in kinds else len(kinds)
        is_bare = arrow and not {*SIGNS, "in", "false"} & set(kinds[:arrow])
        if arrow < len(kinds) and is_bare and not {*SIGNS, "false"} & set(kinds[arrow:]):
            raise InputError("=> leads the goal; for 'at least', write >=")
        if premises := self._read(line.tokens[:arrow], place):
            if self._goals is not None and self._goal_follows_premises:
                self._review.doubt("this line follows the goal, and was read as a premise", place)
            self.add_premises(premises, line.label, line.number)
        if arrow < len(kinds):
            if "=>" in kinds[arrow + 1 :]:
                raise InputError("there is a second =>; a claim has one goal")
            self._add_goal(line.tokens[arrow + 1 :], place)

    def _add_goal(self, tokens: list[Token], place: Place) -> None:
        goals = self._read(tokens, place, is_goal=True)
        self.add_goals(goals)
        self._goal_follows_premises = any(group.number for group in self._groups)

    def _read(self, tokens: list[Token], place: Place, is_goal: bool = False) -> list[Comparison]:
        try:
            stated = stated_by(tokens)
        except RecursionError:
            raise InputError(
                "the nesting of the expression is more than Python can follow"
            ) from None
        if is_goal and stated.integers:
            raise InputError("a goal cannot declare an integer; give that a line of its own")
        if is_goal and self._columns:
            self._require_known({name for goal in stated.comparisons for name in goal.terms})
        self.add_integers(stated.integers)
        self._review.add(tokens, stated, place)
        return stated.comparisons

    def _require_known(self, names: set[str]) -> None:
        """Beside a model, a variable that only the goal has is a slip of the pen."""
        used = {name for g in self._groups if g.number for c in g.comparisons for name in c.terms}
        if strangers := sorted(names.difference(self._columns, used)):
            raise InputError(f"the model has no column {listing(strangers)}")

    def implication(self, file: str | None = None) -> Implication:
        if self._goals is None:
            raise InputError(_NO_GOAL, file)
        premises = self._named_premises()
        goals = _numbered("goal", [goal._replace(name="") for goal in self._goals])
        variables = dict(self._columns)
        for comparison in (*premises, *goals):
            variables |= dict.fromkeys(comparison.terms)
        self._review.finish(variables, self._columns)
        return Implication(
            variables=tuple(variables),
            premises=tuple(map(_without_zeros, premises)),
            goals=tuple(map(_without_zeros, goals)),
            integers=frozenset(self._integers).intersection(variables),
            changes=tuple(self._changes),
        )

    def _named_premises(self) -> list[Comparison]:
        """A name that we make up gives way to the user's own, by gaining a prime."""
        premises, taken = [], set(self._labels)
        for label, number, comparisons in self._groups:
            for premise in _numbered(label or str(number), comparisons):
                name = premise.name
                while name != label and name in taken:
                    name += "'"
                taken.add(name)
                premises.append(premise._replace(name=name))
        return premises


def _numbered(name: str, parts: Sequence[Comparison]) -> list[Comparison]:
    """The parts of a chain or a list are NAME.1, NAME.2 and so on. A model's keep their names."""
    if len(parts) == 1:
        return [parts[0]._replace(name=parts[0].name or name)]
    return [part._replace(name=part.name or f"{name}.{k}") for k, part in enumerate(parts, 1)]


def _without_zeros(comparison: Comparison) -> Comparison:
    return comparison._replace(terms={name: a for name, a in comparison.terms.items() if a})
