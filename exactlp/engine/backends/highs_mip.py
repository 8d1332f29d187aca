"""HiGHS's float branch and cut, as a source of good integer points."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from exactlp.engine.backends.highs_process import highspy, run_isolated
from exactlp.linalg.numbers import Doubles, Mask
from exactlp.runtime.budget import Budget

_LARGEST_EXPONENT = 24


class FloatMip(NamedTuple):
    """Minimise costᵀx. `matrix` is in compressed rows, and a size of 1e20 is infinite."""

    cost: Doubles
    matrix: Any
    row_lower: Doubles
    row_upper: Doubles
    lower: Doubles
    upper: Doubles
    is_integer: Mask


class Points(NamedTuple):
    """Each point that improved on those before it. `is_complete` if the run ended by itself."""

    points: list[Doubles]
    polls: int
    is_complete: bool


def find_points(
    model: FloatMip,
    budget: Budget,
    *,
    patience: float,
    most_polls: float,
    seconds: float,
    start: Doubles | None = None,
    is_tight: bool = False,
) -> Points:
    """Stop after `most_polls`, or once a point has gone unimproved for `patience` polls.

    A poll is a moment at which HiGHS looks at its limits. Counting these, and not the time, stops
    the run at the same place on any machine.
    """
    highs = highspy._core._Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 1e-7)
    highs.setOptionValue("mip_abs_gap", 0.0)
    if is_tight:
        highs.setOptionValue("mip_feasibility_tolerance", 1e-10)
        # This is also HiGHS's zero. If it is above the tolerance, near-ties can loop for ever.
        highs.setOptionValue("small_matrix_value", 1e-12)
    if math.isfinite(seconds):
        highs.setOptionValue("time_limit", max(seconds, 0.0))
    if not _load(highs, model):
        return Points([], 0, True)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    kinds = highspy.cb.HighsCallbackType
    points: list[Doubles] = []
    polls, last_poll, is_cancelled = 0, most_polls, False

    def on_event(kind: int, _message: str, news: Any, reply: Any, _data: None) -> None:
        nonlocal polls, last_poll
        if kind == int(kinds.kCallbackMipImprovingSolution):
            points.append(np.array(news.mip_solution))
            last_poll = min(most_polls, polls + patience)
        else:
            polls += 1
            reply.user_interrupt = is_cancelled or polls > last_poll

    def cancel() -> None:
        nonlocal is_cancelled
        is_cancelled = True

    highs.setCallback(on_event, None)
    highs.startCallback(kinds.kCallbackMipInterrupt)
    highs.startCallback(kinds.kCallbackMipImprovingSolution)
    run_isolated(highs, budget, cancel)
    if (solution := highs.getSolution()).value_valid:
        points.append(np.array(solution.col_value))
    is_complete = highs.getModelStatus().name not in ("kInterrupt", "kTimeLimit")
    usable = [x for x in points if len(x) == len(model.cost) and np.isfinite(x).all()]
    return Points(usable, polls, is_complete)


def _load(highs: Any, model: FloatMip) -> bool:
    """Rows with huge entries are scaled down, since those can crash HiGHS's presolve."""
    height, width = model.matrix.shape
    rows = np.repeat(np.arange(height), np.diff(model.matrix.indptr))
    largest = np.ones(height)
    np.maximum.at(largest, rows, np.abs(model.matrix.data))
    scale = 2.0 ** np.minimum(0, _LARGEST_EXPONENT - np.frexp(largest)[1])
    status = highs.passModel(
        width,
        height,
        model.matrix.nnz,
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        model.cost,
        model.lower,
        model.upper,
        model.row_lower * scale,
        model.row_upper * scale,
        model.matrix.indptr.astype(np.int32),
        model.matrix.indices.astype(np.int32),
        model.matrix.data * scale[rows],
        model.is_integer.astype(np.int32),
    )
    return bool(status != highspy.HighsStatus.kError)
