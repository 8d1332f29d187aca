"""What integer variables add to an implication: rounding, and a model for the tree certificate."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.implication import Comparison
from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem


def step_of(terms: Mapping[str, Fraction]) -> Fraction:
    """The greatest number of which every coefficient is a whole multiple."""
    values = terms.values()
    return Fraction(
        math.gcd(*(a.numerator for a in values)), math.lcm(*(a.denominator for a in values))
    )


def rounded(relation: Comparison, integers: Collection[str]) -> Comparison:
    """An inequality in integers alone is a weak one, at the next value that its sum can take."""
    if relation.sign == "=" or not all(name in integers for name in relation.terms):
        return relation
    if not (step := step_of(relation.terms) * relation.direction):
        return relation
    steps = relation.bound / step
    least = math.floor(steps) + 1 if relation.is_strict else math.ceil(steps)
    return relation._replace(sign=">=" if step > 0 else "<=", bound=least * step)


def margin_problem(
    variables: Sequence[str],
    integers: Collection[str],
    relations: Sequence[Comparison],
    forms: Sequence[Mapping[str, Fraction]],
) -> Problem:
    """Maximise a margin in [0, 1] by which every strict relation holds.

    A solution of the relations gives a point with a margin above 0. So there is none if no point
    of this model is better than 0. Only the `forms`, which are whole combinations of integer
    variables, are integer in it. `docs/reference/certificates.md` names its rows and columns.
    """
    index, margin = {name: j for j, name in enumerate(variables)}, len(variables)
    lower: list[Bound] = [*[None] * margin, ZERO]
    upper: list[Bound] = [*[None] * margin, ONE]
    names = [*(f"v{j + 1}" for j in range(margin)), "margin"]
    rows: dict[str, tuple[Bound, Bound]] = {}
    entries: list[Entry] = []
    for i, relation in enumerate(relations, 1):
        terms = {index[name]: a for name, a in relation.terms.items() if a}
        low = None if "<" in relation.sign else relation.bound
        high = None if ">" in relation.sign else relation.bound
        if relation.is_strict:
            terms[margin] = Fraction(-relation.direction)
        elif len(terms) == 1:
            ((j, a),) = terms.items()
            low, high = (low, high) if a > 0 else (high, low)
            lower[j] = max(_present(lower[j], low and low / a), default=None)
            upper[j] = min(_present(upper[j], high and high / a), default=None)
            continue
        entries += [(len(rows), j, a) for j, a in terms.items()]
        rows[f"r{i}"] = low, high
    whole = set()
    for k, form in enumerate(forms, 1):
        if any(name not in integers or a.denominator != 1 for name, a in form.items()):
            raise InvalidCertificate(f"form {k} is no whole combination of integer variables")
        if list(form.values()) == [1]:
            whole.add(names[index[next(iter(form))]])
            continue
        entries += [(len(rows), index[name], a) for name, a in form.items()]
        entries.append((len(rows), len(names), -ONE))
        rows[f"f{k}"] = ZERO, ZERO
        names.append(f"f{k}")
        whole.add(f"f{k}")
    free = [None] * (len(names) - len(lower))
    return Problem(
        sense="max",
        column_names=tuple(names),
        row_names=tuple(rows),
        cost=tuple(ONE if name == "margin" else ZERO for name in names),
        matrix=Matrix.from_entries(entries),
        row_lower=tuple(low for low, _ in rows.values()),
        row_upper=tuple(high for _, high in rows.values()),
        column_lower=(*lower, *free),
        column_upper=(*upper, *free),
        integer_columns=frozenset(whole),
    )


def _present(*bounds: Bound) -> list[Fraction]:
    return [bound for bound in bounds if bound is not None]
