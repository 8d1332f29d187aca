"""Rounds of cuts at the root. Only those that the last LP needs go into the proof."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, cycle

import numpy as np
from gmpy2 import mpq
from scipy import sparse

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.solver.integer.aggregation import Aggregation
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rounding import NOISE, Proposal, Rounding
from exactlp.solver.integer.rows import HUGE, INFINITE, FloatRows
from exactlp.solver.integer.safe_cuts import SafeCut, proved_cuts

_MOST_ROUNDS = 60
_MOST_CUTS = 100
# Candidates are compared as dense vectors, with this many entries in all.
_MOST_CELLS = 200_000
# Rounds differ in which bound an integer column is measured from, and so find different cuts.
_FIRST_THRESHOLDS = (0.5, 1.0)
_THRESHOLDS = (0.5, 0.999, 0.5, 0.001)
_MOST_PARALLEL = 0.9
# Rounds end once the last few have closed only this share of the gap that they began with.
_FEW_ROUNDS = 4
_LEAST_PROGRESS = 0.04
# Cuts that close less of the gap than this only make each node slower.
_LEAST_GAIN = 0.05


def add_cuts(relaxation: Relaxation, most_work: float) -> None:
    effort, height = relaxation.effort, len(relaxation.rows)
    last_work, last_seconds = effort.work + most_work, effort.remaining / 2
    first_number = relaxation.next_number
    cuts: list[SafeCut] = []
    bounds: list[float] = []
    random, thresholds = np.random.default_rng(0), chain(_FIRST_THRESHOLDS, cycle(_THRESHOLDS))
    while (run := relaxation.solve_root()).status == "optimal":
        bounds.append(run.objective)
        if _drop_slack_cuts(relaxation, height) and relaxation.solve_root().status != "optimal":
            break
        is_late = effort.work > last_work or effort.remaining < last_seconds
        if is_late or len(bounds) > _MOST_ROUNDS or _has_stalled(relaxation, bounds):
            break
        rounding = Rounding(relaxation, relaxation.lp.point(), next(thresholds))
        if not rounding.fraction.max(initial=0) > 1e-6:
            break
        if not (new := _separate(relaxation, rounding, height, random)):
            continue
        relaxation.add_float_rows(_as_rows(new, first_number + len(cuts), relaxation.width))
        cuts += new
    count = len(relaxation.floats.lower)
    if run.status == "optimal" and count > height and not _are_useful(relaxation, bounds):
        relaxation.delete_float_rows(np.arange(height, count))
    _write(relaxation, cuts, height)


def _gap(relaxation: Relaxation, bound: float) -> float:
    """With no point yet, this is a guess."""
    cutoff = relaxation.incumbent.float_cutoff
    return cutoff - bound if cutoff < HUGE else 0.02 * abs(bound) + 1e-6


def _has_stalled(relaxation: Relaxation, bounds: Sequence[float]) -> bool:
    if _gap(relaxation, bounds[-1]) < 0:
        return True
    if len(bounds) <= _FEW_ROUNDS:
        return False
    earlier = bounds[-1 - _FEW_ROUNDS]
    return bounds[-1] - earlier <= _LEAST_PROGRESS * _gap(relaxation, earlier)


def _are_useful(relaxation: Relaxation, bounds: Sequence[float]) -> bool:
    return bounds[-1] - bounds[0] >= _LEAST_GAIN * _gap(relaxation, bounds[0])


def _drop_slack_cuts(relaxation: Relaxation, height: int) -> bool:
    floats = relaxation.floats
    slack = (floats.matrix @ relaxation.lp.point() - floats.lower)[height:]
    if len(idle := height + np.flatnonzero(slack > 1e-6)):
        relaxation.delete_float_rows(idle)
    return bool(len(idle))


def _separate(
    relaxation: Relaxation, rounding: Rounding, height: int, random: np.random.Generator
) -> list[SafeCut]:
    size = relaxation.width + len(relaxation.floats.lower)
    most = min(_MOST_CUTS, max(5, _MOST_CELLS // size // 2))
    effort, found = relaxation.effort, []
    if (tableau := _tableau_rows(relaxation, rounding, most)) is not None:
        found.append(tableau)
    if sums := list(Aggregation(rounding, height, random).sums()):
        stacked = sparse.vstack(sums, format="csr")
        effort.spend(len(sums) + stacked.nnz / 300)
        factors, depth = rounding.best_multiples(stacked)
        order = np.flatnonzero(depth > 0)
        # Sums from different rows often give the same cut, and so the same depth.
        order = order[np.unique(-depth[order].astype(np.float32), return_index=True)[1]][:most]
        found.append(stacked[order].toarray() * factors[order, None])
    if not found or not len(y := np.vstack(found)):
        return []
    effort.spend(3 + len(y) * (size / 5000 + relaxation.floats.matrix.nnz / 100_000))
    proposal = rounding.proposal(y)
    chosen = _deepest(proposal, relaxation, most)
    return proved_cuts(proposal.take(chosen), rounding, relaxation.box) if len(chosen) else []


def _tableau_rows(relaxation: Relaxation, rounding: Rounding, most: int) -> Doubles | None:
    """The multipliers that express each of the most fractional columns by the nonbasic ones."""
    basic = relaxation.lp.basic_columns()
    fraction = np.where(basic >= 0, rounding.fraction[np.maximum(basic, 0)], 0)
    positions = np.argsort(-fraction, kind="stable")[: min(most, (fraction > 1e-4).sum())]
    if not len(positions):
        return None
    y = np.zeros((len(positions), len(basic) + 1))
    y[:, 1:] = [relaxation.lp.inverse_row(position) for position in positions.tolist()]
    y[np.abs(y) * relaxation.floats.largest < NOISE] = 0
    return y


def _deepest(proposal: Proposal, relaxation: Relaxation, most: int) -> Indices:
    """Deep and sparse cuts first, leaving out any that is nearly parallel to an earlier one."""
    is_open = relaxation.box.float_lower < relaxation.box.float_upper
    a = proposal.a * is_open
    norms = np.linalg.norm(a, axis=1) + 1e-30
    counts = (np.abs(a) > 1e-9 * norms[:, None]).sum(1)
    depth = proposal.violation / norms
    is_usable = (proposal.violation > 1e-3) & (depth > 1e-6) & (counts <= 40 + is_open.sum() // 4)
    order = np.flatnonzero(is_usable)
    order = order[np.argsort(-(depth / (10 + counts) ** 0.25)[order], kind="stable")]
    directions = a[order] / norms[order, None]
    is_parallel = directions @ directions.T > _MOST_PARALLEL
    is_barred, chosen = np.zeros(len(order), dtype=bool), []
    for k in range(len(order)):
        if not is_barred[k]:
            chosen.append(k)
            is_barred |= is_parallel[k]
    return order[chosen[:most]]


def _as_rows(cuts: Sequence[SafeCut], first_number: int, width: int) -> FloatRows:
    starts = np.cumsum([0, *(len(cut.columns) for cut in cuts)], dtype=np.int32)
    columns = np.concatenate([cut.columns for cut in cuts]).astype(np.int32)
    values = np.concatenate([cut.values for cut in cuts])
    return FloatRows(
        sparse.csr_array((values, columns, starts), shape=(len(cuts), width)),
        np.array([cut.lower for cut in cuts]),
        np.full(len(cuts), INFINITE),
        first_number + np.arange(len(cuts)),
    )


def _write(relaxation: Relaxation, cuts: Sequence[SafeCut], height: int) -> None:
    """Write the cuts that are still in the LP, and those that they were derived from."""
    first, numbers = relaxation.next_number, relaxation.floats.numbers
    kept = numbers[height:].tolist()
    needed = set(kept)
    for number in reversed(range(first, first + len(cuts))):
        if number in needed:
            needed.update(cuts[number - first].rows_used)
    renumbered: dict[int, int] = {}
    rows = {}
    for number in sorted(number for number in needed if number >= first):
        cut = cuts[number - first]
        terms = dict(zip(cut.columns.tolist(), map(mpq, cut.values.tolist()), strict=True))
        entries = 15 * len(terms) + sum(y.entries for _, _, y in cut.cases)
        rows[number] = relaxation.write_cut(cut.step(renumbered), terms, mpq(cut.lower), entries)
        renumbered[number] = rows[number].number
    numbers[height:] = [renumbered[number] for number in kept]
    relaxation.set_rows([*relaxation.rows, *(rows[number] for number in kept)])
