"""Hypothesis strategies for problems with a planted answer.

Each but `big_m` takes `max_rows`, `max_columns` and a `form`:

- "general": either sense, a constant, and every kind of bound on rows and columns;
- "standard": minimise subject to Ax = b and x ≥ 0;
- "inequality": minimise subject to Ax ≤ b and x ≥ 0.

Doubles hold every number exactly, so a float solver sees the very problem whose answer is known.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, TypeAlias

from exactlp.testing.case import Case
from exactlp.testing.families import require_count
from exactlp.testing.integer_planting import Weakening, fixed_charges, too_few_sites, with_integers
from exactlp.testing.planting import Template
from exactlp.trusted.errors import InputError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from exactlp.testing.draws import Choices

Form: TypeAlias = Literal["general", "standard", "inequality"]

_FORMS = ("general", "standard", "inequality")
# Beyond these, Hypothesis runs out of choices, or a sum no longer fits in a double.
_LARGEST = 20
_MOST_BITS = 36
_MOST_DIGITS = 10
_MOST_DIGITS_OF_M = 15


def optimal(
    *, unique: bool = False, form: Form = "general", max_rows: int = 5, max_columns: int = 5
) -> SearchStrategy[Case]:
    """LPs with an optimum. With `unique`, the certificate's x is the only optimal point."""

    def plant(template: Template, choices: Choices) -> Case:
        if unique:
            template.make_unique()
        return template.optimal()

    return _cases(plant, form, max_rows, max_columns)


def degenerate(
    *, form: Form = "general", max_rows: int = 5, max_columns: int = 5
) -> SearchStrategy[Case]:
    """LPs with an optimal vertex at which more rows and bounds are tight than there are columns."""

    def plant(template: Template, choices: Choices) -> Case:
        template.make_degenerate()
        return template.optimal()

    return _cases(plant, form, max_rows, max_columns, min_rows=1)


def infeasible(
    *, form: Form = "general", max_rows: int = 5, max_columns: int = 5
) -> SearchStrategy[Case]:
    """LPs with no feasible point. The cost is arbitrary, so the dual may be infeasible too."""
    return _cases(_infeasible, form, max_rows, max_columns, added_rows=1)


def barely_infeasible(
    *,
    min_bits: int = 10,
    max_bits: int = 36,
    form: Form = "general",
    max_rows: int = 5,
    max_columns: int = 5,
) -> SearchStrategy[Case]:
    """Infeasible LPs that become feasible if one row moves by 2⁻ᵏ.

    k is from `min_bits` to `max_bits`.
    """
    least = require_count("min_bits", min_bits, 1, _MOST_BITS)
    most = require_count("max_bits", max_bits, least, _MOST_BITS)

    def plant(template: Template, choices: Choices) -> Case:
        return _infeasible(template, choices, Fraction(1, 2 ** choices.integer(least, most)))

    return _cases(plant, form, max_rows, max_columns, added_rows=1)


def unbounded(
    *, form: Form = "general", max_rows: int = 5, max_columns: int = 5
) -> SearchStrategy[Case]:
    """Feasible LPs whose objective improves without end."""
    return _cases(_unbounded, form, max_rows, max_columns)


def ill_conditioned(
    *,
    min_digits: int = 3,
    max_digits: int = 9,
    form: Form = "general",
    max_rows: int = 5,
    max_columns: int = 5,
) -> SearchStrategy[Case]:
    """LPs whose only optimal point lies on two rows that are parallel to about k digits.

    Scaling the rows does not change that. k is from `min_digits` to `max_digits`, and at most 10.
    """
    least = require_count("min_digits", min_digits, 1, _MOST_DIGITS)
    most = require_count("max_digits", max_digits, least, _MOST_DIGITS)

    def plant(template: Template, choices: Choices) -> Case:
        template.make_ill_conditioned(10 ** choices.integer(least, most))
        return template.optimal()

    return _cases(plant, form, max_rows, max_columns, min_rows=2, min_columns=2)


def convex_qp(
    *,
    status: Literal["optimal", "infeasible", "unbounded"] = "optimal",
    definite: bool = False,
    form: Form = "general",
    max_rows: int = 5,
    max_columns: int = 5,
) -> SearchStrategy[Case]:
    """QPs with this status. Q is not zero, and is often singular unless it must be `definite`."""
    if status not in ("optimal", "infeasible", "unbounded"):
        raise InputError(f"status must be 'optimal', 'infeasible' or 'unbounded', not {status!r}")
    if definite and status == "unbounded":
        raise InputError("a QP with a definite Q cannot be unbounded")

    def plant(template: Template, choices: Choices) -> Case:
        width = len(template.columns)
        factors = [choices.entries(width) for _ in range(width)]
        if definite:
            factors = [[0] * i + [row[i] or 1] + row[i + 1 :] for i, row in enumerate(factors)]
        template.factors = factors if definite else factors[: choices.integer(1, width)]
        # The ray rewrites the entries of its pivot, which here is the first column.
        if not any(any(row[status == "unbounded" :]) for row in template.factors):
            template.factors[0][-1] = 1
        if status == "unbounded":
            return template.unbounded(0, choices.integer(1, 3))
        return template.optimal() if status == "optimal" else _infeasible(template, choices)

    return _cases(
        plant,
        form,
        max_rows,
        max_columns,
        min_columns=1 + (status == "unbounded"),
        added_rows=int(status == "infeasible"),
    )


def linear_programs(
    *, form: Form = "general", max_rows: int = 5, max_columns: int = 5
) -> SearchStrategy[Case]:
    """A mix of `optimal`, `degenerate`, `infeasible` and `unbounded`. Any solver should pass it."""
    first, second, third, fourth = (
        kind(form=form, max_rows=max_rows, max_columns=max_columns)
        for kind in (optimal, degenerate, infeasible, unbounded)
    )
    return first | second | third | fourth


def integer_programs(
    *,
    status: Literal["optimal", "infeasible", "unbounded"] = "optimal",
    mixed: bool = True,
    form: Form = "general",
    max_rows: int = 5,
    max_columns: int = 5,
) -> SearchStrategy[Case]:
    """Integer programs with this status. With `mixed=False`, every column is integer.

    Inequalities over integer columns are loosened, but not enough to admit another integer point.
    So the relaxation often has another optimum, or another status.
    """
    if status not in ("optimal", "infeasible", "unbounded"):
        raise InputError(f"status must be 'optimal', 'infeasible' or 'unbounded', not {status!r}")

    def plant(template: Template, choices: Choices) -> Case:
        if status == "optimal":
            if choices.integer(0, 3):
                template.make_unique()
            lp = template.optimal()
        elif status == "infeasible":
            lp = _infeasible(template, choices, Fraction(1))
        else:
            lp = _unbounded(template, choices)
        width = len(lp.problem.cost)
        continuous = choices.integer(0, 2) * choices.integer(0, 1) * mixed
        factors = [choices.integer(2, 7) for _ in lp.problem.row_names]
        weakenings = [Weakening(k, k - choices.integer(1, k - 1)) for k in factors]
        return with_integers(lp, range(max(1, width - continuous)), weakenings)

    return _cases(plant, form, max_rows, max_columns, added_rows=int(status == "infeasible"))


def big_m(
    *,
    status: Literal["optimal", "infeasible"] = "optimal",
    min_digits: int = 6,
    max_digits: int = 12,
    max_sites: int = 3,
) -> SearchStrategy[Case]:
    """Fixed-charge models, with a row `make <= 10ᵏ·open` for each site.

    k is from `min_digits` to `max_digits`. A solver that takes a tiny `open` for 0 gets the site
    without paying for it. It then reports too low a cost, or a point where there is none.
    """
    if status not in ("optimal", "infeasible"):
        raise InputError(f"status must be 'optimal' or 'infeasible', not {status!r}")
    least = require_count("min_digits", min_digits, 2, _MOST_DIGITS_OF_M)
    most = require_count("max_digits", max_digits, least, _MOST_DIGITS_OF_M)
    count = require_count("max_sites", max_sites, 1, _LARGEST)
    _require_hypothesis()
    from exactlp.testing.draws import sites

    return sites(count, least, most).map(fixed_charges if status == "optimal" else too_few_sites)


def _infeasible(template: Template, choices: Choices, gap: Fraction | None = None) -> Case:
    # If all multipliers were 0, the new row would be empty and trivially infeasible.
    if choices.integer(0, 7):
        template.make_unique()
    position = min(choices.integer(0, _LARGEST // 4), len(template.rows))
    return template.infeasible(choices.row_kind(), gap or choices.integer(1, 3), position)


def _unbounded(template: Template, choices: Choices) -> Case:
    pivot = choices.integer(0, _LARGEST) % len(template.columns)
    return template.unbounded(pivot, choices.integer(1, 3))


def _cases(
    plant: Callable[[Template, Choices], Case],
    form: Form,
    max_rows: int,
    max_columns: int,
    *,
    min_rows: int = 0,
    min_columns: int = 1,
    added_rows: int = 0,
) -> SearchStrategy[Case]:
    if form not in _FORMS:
        raise InputError(f"form must be 'general', 'standard' or 'inequality', not {form!r}")
    height = require_count("max_rows", max_rows, min_rows + added_rows, _LARGEST) - added_rows
    width = require_count("max_columns", max_columns, min_columns, _LARGEST)
    _require_hypothesis()
    from exactlp.testing.draws import Shape, cases

    return cases(Shape(form, height, width, min_rows, min_columns), plant)


def _require_hypothesis() -> None:
    try:
        import hypothesis  # noqa: F401
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            "the strategies need Hypothesis: pip install hypothesis"
        ) from error
