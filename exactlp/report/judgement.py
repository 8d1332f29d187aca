"""The report of `certify`."""

from __future__ import annotations

from fractions import Fraction

from exactlp.analysis.judgement import Judgement
from exactlp.report.documents import members, plain
from exactlp.report.lines import (
    more_lines,
    nonzero_table,
    objective_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.numbers import decimal_text, number_text
from exactlp.report.render import Options
from exactlp.report.text import field, table
from exactlp.trusted.messages import counted

_SHOWN_VIOLATIONS = 8

_KEYS = (
    "verdict",
    "reason",
    "status",
    "objective",
    "source",
    "claimed_status",
    "claimed_objective",
    "point_objective",
    "gap",
    "violations",
    "basis_is_optimal",
    "notes",
    "feasible_point",
    "best",
    "bound",
    "least_loosening",
    "unchecked",
)


def document(judgement: Judgement, _options: Options) -> dict[str, object]:
    work = None if judgement.result is None else judgement.result.exact
    return members(judgement, _KEYS) | {"source": judgement.source or None, "exact": plain(work)}


def lines(judgement: Judgement, options: Options) -> list[str]:
    if not judgement.source:  # time ran out before the answer was read
        return unknown_lines(judgement.reason)
    saved_as = options.saved_as
    stated = f"{judgement.claimed_status or 'no status'}, in {_with_article(judgement.source)}"
    if judgement.claimed_objective is not None:
        stated = stated.replace(",", f" at {decimal_text(judgement.claimed_objective, 17)},", 1)
    lines = [
        field("verdict", judgement.verdict),
        field("reason", judgement.reason),
        field("claim", stated),
    ]
    if judgement.certificate is not None:
        lines += [field("status", judgement.status), *objective_lines(judgement.objective)]
        lines.append(proof_line(saved_as, bool(judgement.unchecked)))
    elif judgement.best is not None or judgement.bound is not None:
        lines += _partial_lines(judgement, saved_as)
    elif saved_as:
        lines.append(field("proof", f"no status is proved, so {saved_as} is not written"))
    lines += [field("unchecked", part) for part in judgement.unchecked]
    if judgement.point_objective is not None:
        lines.append(field("point", _point(judgement.point_objective, judgement.gap)))
    if judgement.basis_is_optimal is not None:
        lines.append(field("basis", "not " * (not judgement.basis_is_optimal) + "exactly optimal"))
    lines += [field("note", note) for note in judgement.notes]
    lines += _violation_lines(judgement, options.show_all)
    return lines + _best_point_lines(judgement, options.show_all)


def _partial_lines(judgement: Judgement, saved_as: str | None) -> list[str]:
    """What the search of an integer model proved before it stopped."""
    best = judgement.best
    values = {"best": None if best is None else best.objective, "bound": judgement.bound}
    proved = {label: value for label, value in values.items() if value is not None}
    return [
        *(field(label, number_text(value)) for label, value in proved.items()),
        f"{proof_line(saved_as)}; it covers only the {' and the '.join(proved)}",
    ]


def _best_point_lines(judgement: Judgement, show_all: bool) -> list[str]:
    """Of an integer model: the point to take in place of the claim."""
    if (best := judgement.best) is None:
        return []
    if judgement and (judgement.point_objective in (None, best.objective) or judgement.violations):
        return []
    title = "An optimal point" if judgement.status == "optimal" else "The best point found"
    return nonzero_table(title, best.x, show_all)


def _point(objective: Fraction, gap: Fraction | None) -> str:
    if gap == 0:
        return "its objective is exactly the optimum"
    text = f"its objective is {decimal_text(objective, 15)}"
    if gap is None:
        return text
    way = "worse" if gap > 0 else "better"
    return f"{text}, {way} than the optimum by {decimal_text(abs(gap), 3)}"


def _violation_lines(judgement: Judgement, show_all: bool) -> list[str]:
    found = judgement.violations
    if not found:
        return []
    shown = found if show_all else found[:_SHOWN_VIOLATIONS]
    ways = {"lower": "below its lower bound", "upper": "above its upper bound"}
    rows = [
        (
            miss.kind,
            miss.name,
            f"{ways.get(miss.side, 'off an integer')} by",
            decimal_text(miss.amount, 3),
            "" if miss.is_tolerated else "too far",
        )
        for miss in shown
    ]
    beyond = sum(not miss.is_tolerated for miss in found)
    title = (
        f"As printed, the point has {counted(len(found), 'violation')}, {beyond or 'none'} beyond "
        f"the tolerance {decimal_text(judgement._tolerance)}"
    )
    title += "" if judgement._is_strict else " and the digits printed"
    return ["", title, *table(rows), *more_lines(len(found) - len(shown))]


def _with_article(source: str) -> str:
    if source == "Python values":
        return source
    return f"{'an' if source.startswith(('MPS', 'Xpress', 'lp', 'o', 'O')) else 'a'} {source}"
