"""Loading and running HiGHS in a process that it shares with the user's own runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError

try:
    import highspy
except (ImportError, OSError) as error:
    raise InputError(
        f"HiGHS could not be loaded ({error}). Run `pip install --upgrade highspy`. If a library "
        "with its own copy of HiGHS, such as OR-Tools, was imported first, the two may clash: "
        "use them in separate processes. The method 'simplex' needs no HiGHS"
    ) from error

__all__ = ["call_isolated", "calling_back", "highspy", "run_in_own_thread", "run_isolated"]


@contextmanager
def calling_back(highs: Any, callback: Callable[..., None], *kinds: Any) -> Iterator[None]:
    """HiGHS calls `callback` for these kinds of event, and lets go of it afterwards.

    HiGHS keeps a copy of a callback for as long as it lives, where the garbage collector cannot see
    it. One that referred to the owner of `highs` would so keep both for ever.
    """
    held = [callback]
    highs.setCallback(lambda *event: held[0](*event), None)
    for kind in kinds:
        highs.startCallback(kind)
    try:
        yield
    finally:
        for kind in kinds:
            highs.stopCallback(kind)
        held[0] = lambda *_: None


def run_isolated(
    highs: Any,
    budget: Budget,
    cancel: Callable[[], None] | None = None,
    activity: Callable[[], str] | None = None,
) -> None:
    """Run HiGHS in a new thread. `cancel` and `activity` are as in `Budget.run`."""
    budget.run(lambda: run_in_own_thread(highs), cancel, activity)


def run_in_own_thread(highs: Any) -> None:
    """Run HiGHS in a thread that we started.

    The first run in a thread fixes the size of that thread's pool of workers, and HiGHS refuses any
    later run there that asks for another size. A new thread has its own pool.
    """
    highs.setOptionValue("threads", 1)  # a pool of one starts no further threads
    try:
        highs.run()
    finally:  # on Windows a thread that ends with a live pool can hang
        highs.resetGlobalScheduler(False)


def call_isolated(
    call: Callable[[], None],
    budget: Budget,
    cancel: Callable[[], None],
    activity: Callable[[], str],
) -> None:
    """One new thread for a call that makes many short runs, each of which asks for one worker."""

    def run() -> None:
        try:
            call()
        finally:
            highspy._core._Highs.resetGlobalScheduler(False)

    budget.run(run, cancel, activity)
