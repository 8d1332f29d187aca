"""A model's constraints, under names that every proof language accepts."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from exactlp.model.constraints import Constraint, OneSidedForm
from exactlp.trusted.certificates import Certificate, CrossedBounds
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import Problem, sense_sign

_LONGEST_NAME = 60
_PREFIXES = {"≥": "lo_", "≤": "up_", "=": "fix_"}


class Statement(OneSidedForm):
    """`symbols` gives each column's name in the script, and `labels` each constraint's.

    The column bounds come first in `constraints`, as VIPR requires.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._taken: set[str] = set()
        self.symbols = {name: self._fresh("x_", name) for name in self.variables}
        self.integers = [name for name in self.variables if name in problem.integer_columns]
        self.constraints = self.bound_sides + self.row_sides
        self.labels = {c: self._fresh(_prefix(c), c.name) for c in self.constraints}

    def _fresh(self, prefix: str, name: str) -> str:
        """The prefix keeps a name apart from every keyword."""
        label = stem = prefix + re.sub(r"[^A-Za-z0-9]+", "_", name)[:_LONGEST_NAME]
        while label in self._taken:
            label = f"{stem}_{len(self._taken)}" if label == stem else label + "_"
        self._taken.add(label)
        return label

    def in_order(self, values: Mapping[str, Fraction]) -> list[Fraction]:
        return [values.get(name, ZERO) for name in self.variables]

    def multipliers(self, certificate: Certificate) -> dict[int, Fraction]:
        """By position in `constraints`: positive on ≥ and negative on ≤, so each product is a ≥.

        They add up to the objective of the minimisation, or for an infeasible model to 0.
        """
        if isinstance(certificate, CrossedBounds):
            lower, upper = self.sides(certificate.kind, certificate.name)
            weights = {lower: ONE, upper: -ONE}
        else:
            weights = self._completed(certificate)
        return {k: weights[c] for k, c in enumerate(self.constraints) if c in weights}

    def _completed(self, certificate: Any) -> dict[Constraint, Fraction]:
        """The rows' multipliers, and the reduced costs as those of the bounds."""
        problem, is_optimal = self.problem, certificate.status == "optimal"
        sign = sense_sign(problem) if is_optimal else 1
        y = [sign * certificate.y.get(name, ZERO) for name in problem.row_names]
        reduced = [sign * cost if is_optimal else ZERO for cost in problem.cost]
        for i, j, coefficient in problem.matrix:
            if y[i]:
                reduced[j] -= coefficient * y[i]
        rows = dict(zip(problem.row_names, y, strict=True))
        bounds = dict(zip(self.variables, reduced, strict=True))
        return {side: weight for weight, side in self.weighted(rows, bounds)}

    def renamings(self) -> Iterator[str]:
        """A line for a comment, for each name that its label does not spell out."""
        named = [(symbol, "column", name) for name, symbol in self.symbols.items()]
        for label, kind, name in named + [(self.labels[c], "row", c.name) for c in self.row_sides]:
            if label.partition("_")[2] != name:
                yield f"{label} stands for {kind} {inert(name)}"


def _prefix(constraint: Constraint) -> str:
    if constraint.kind == "column":
        return _PREFIXES[constraint.relation]
    return "r" + _PREFIXES[constraint.relation] if constraint.has_other_side else "r_"


def inert(text: str) -> str:
    """Text that can neither end a comment nor start anything, in any of the languages."""
    return re.sub(r"[^A-Za-z0-9 _.,:+\-\[\]/=<>]", lambda match: f"#{ord(match[0]):X}#", text)
