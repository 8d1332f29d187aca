"""Read a `linopy.Model`, which is also what PyPSA builds.

linopy numbers its variables and constraints with labels, and -1 marks an entry that is masked.
Its own matrices are scaled and summed in floats, so the terms are read one by one.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any

from exactlp.bridges import answers
from exactlp.bridges.view import View, unsupported
from exactlp.files.solutions.listing import Listing, cut_to, stated
from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.polynomial import Polynomial, total
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import listing as listed
from exactlp.trusted.numbers import Floats, to_fraction

_MASKED = -1
# The solvers whose duals linopy is known to hand on as shadow prices.
_KNOWN_DUALS = ("highs", "gurobi")
# linopy reads these solvers' answers from files, with so many digits.
_PRINTED_DIGITS = {"cbc": 8, "glpk": 6}


class LinopyView(View):
    def __init__(self, model: Any, floats: Floats) -> None:
        _require_plain(model)
        self._model, self._assembler = model, ProblemAssembler(floats)
        self._columns: dict[int, int] = {}
        self._row_labels: list[int] = []
        for name, variable in model.variables.items():
            self._add_columns(name, variable)
        dropped = [
            row for name, block in model.constraints.items() for row in self._add_rows(name, block)
        ]
        if dropped:
            self.notes = (
                f"linopy leaves out a constraint that has no variables, so {listed(dropped)} "
                "does not count, though it fails.",
            )
        with naming("the objective"):
            objective = self._objective(model.objective.expression)
        super().__init__(self._assembler.problem("", model.objective.sense, objective))

    def _add_columns(self, name: str, variable: Any) -> None:
        labels, is_binary = variable.labels, variable.attrs.get("binary")
        is_integer = bool(is_binary or variable.attrs.get("integer"))
        parts = (_flat(part, labels) for part in (labels, variable.lower, variable.upper))
        for entry, label, lower, upper in zip(_names(name, labels), *parts, strict=True):
            if label != _MASKED:
                bounds = (max(lower, 0), min(upper, 1)) if is_binary else (lower, upper)
                self._columns[label] = self._assembler.column(entry, *bounds, is_integer)

    def _add_rows(self, name: str, block: Any) -> list[str]:
        """Add those that linopy gives to a solver. Return the others that can never hold."""
        data, failing = block.data, []
        labels = data["labels"]
        parts = (_flat(data[key], labels) for key in ("labels", "sign", "rhs"))
        terms = (_by_row(data[key], labels) for key in ("vars", "coeffs"))
        for entry, label, sign, side, variables, values in zip(
            _names(name, labels), *parts, *terms, strict=True
        ):
            if label == _MASKED:
                continue
            lower, upper = -math.inf if sign == "<=" else side, math.inf if sign == ">=" else side
            if all(variable == _MASKED for variable in variables):
                failing += [entry] * (lower > 0 or upper < 0)
                continue
            with naming(f"constraint {entry}"):
                body = self._polynomial([[variable] for variable in variables], values)
            self._assembler.row(entry, body, lower, upper)
            self._row_labels.append(label)
        return failing

    def _objective(self, expression: Any) -> Polynomial:
        values = expression.coeffs.values.ravel().tolist()
        factors = expression.vars.transpose("_term", ...).values
        terms = self._polynomial(
            factors.reshape(len(values), -1).tolist() if values else [], values
        )
        constant = float(expression.const)
        return terms if math.isnan(constant) else terms | {(): self._assembler.number(constant)}

    def _polynomial(self, factors: list[list[int]], values: list[float]) -> Polynomial:
        terms = []
        for labels, value in zip(factors, values, strict=True):
            if present := [label for label in labels if label != _MASKED]:
                if not all(label in self._columns for label in present):
                    raise InputError("it has a variable that is not in the model")
                monomial = tuple(sorted(self._columns[label] for label in present))
                terms.append({monomial: self._assembler.number(value)})
        return total(terms)

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model, floats = self._model, self._assembler.floats
        listing = stated("linopy model", model.termination_condition or "not solved")
        listing.notes += self.notes
        value = model.objective.value
        has_point = model.status == "ok" and value is not None and math.isfinite(value)
        if has_point and listing.status in ("optimal", None):
            listing.objective = to_fraction(value, floats)
            x = _by_label(model.variables, "solution")
            answers.add_point(listing, self.problem, list(map(x.get, self._columns)), floats)
            if digits := _PRINTED_DIGITS.get(model.solver_name):
                listing.value_precision = cut_to(digits)._replace(whole_is_exact=True)
            if not self.problem.integer_columns:
                self._add_duals(listing)
        return listing

    def _add_duals(self, listing: Listing) -> None:
        if self._model.solver_name not in _KNOWN_DUALS:
            listing.notes.append(answers.UNKNOWN_SIGN)
            return
        y = list(map(_by_label(self._model.constraints, "dual").get, self._row_labels))
        answers.add_duals(listing, self.problem, y, self._assembler.floats)


def _require_plain(model: Any) -> None:
    for attribute, feature in (
        ("sos_type", "SOS constraints"),
        ("semi_continuous", "semi-continuous variables"),
    ):
        if found := [name for name, each in model.variables.items() if each.attrs.get(attribute)]:
            raise unsupported(feature, found)
    if found := [name for name, each in model.constraints.items() if each.is_indicator]:
        raise unsupported("indicator constraints", found)


def _names(name: str, labels: Any) -> Iterator[str]:
    """Such as `flow[north,3]`, in the order of `_flat`."""
    axes = [
        [",".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in index]
        for index in map(labels.get_index, labels.dims)
    ]
    for keys in itertools.product(*axes):
        yield f"{name}[{','.join(keys)}]" if keys else name


def _flat(array: Any, labels: Any) -> list[Any]:
    return list(array.broadcast_like(labels).transpose(*labels.dims).values.ravel().tolist())


def _by_row(array: Any, labels: Any) -> list[list[Any]]:
    values = array.broadcast_like(labels).transpose(*labels.dims, ...).values
    return list(values.reshape(labels.size, values.shape[-1]).tolist())


def _by_label(blocks: Any, field: str) -> dict[int, float]:
    values: dict[int, float] = {}
    for _, block in blocks.items():
        if field in (data := block.data):
            labels = data["labels"]
            values.update(zip(_flat(labels, labels), _flat(data[field], labels), strict=True))
    return {label: value for label, value in values.items() if not math.isnan(value)}
