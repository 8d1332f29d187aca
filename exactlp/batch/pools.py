"""Where the tasks run: on this machine's cores, on a Dask cluster, or in the user's executor."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from exactlp.batch.processes import Children, work_in_child
from exactlp.batch.sources import Task
from exactlp.batch.work import Reply, crashed, work
from exactlp.trusted.errors import ExactLPError, InputError

_CONNECT_SECONDS = 10
# How many workers an executor is taken to have, if `jobs` does not say.
_ASSUMED_WORKERS = 64


class PoolLost(ExactLPError):
    """The executor or the cluster stopped taking work. The lines written so far stand."""


class Pool:
    """An executor with about `workers` workers, and the function that it is to call."""

    def __init__(self, executor: Any, call: Callable[[Task], Reply], workers: int) -> None:
        self._executor, self._call, self.workers = executor, call, workers

    def submit(self, task: Task) -> Future[Reply]:
        try:
            future: Future[Reply] = self._executor.submit(self._call, task)
        except Exception as error:  # executors share no class for this
            raise PoolLost(f"the workers take no more models: {error}") from error
        return future

    def reply(self, task: Task, future: Future[Reply]) -> Reply | None:
        """What a finished future holds, or None if the task must be submitted again."""
        try:
            return future.result()
        except CancelledError:
            raise PoolLost("the scheduler went away, or the work was cancelled") from None
        except Exception as error:
            return crashed(task, f"its worker failed: {type(error).__name__}: {error}")


class _Rescued(Pool):
    """A user's executor. If it is a process pool and breaks, local workers finish the batch."""

    def __init__(self, executor: Any, jobs: int | None, stack: contextlib.ExitStack) -> None:
        super().__init__(executor, work, jobs or _ASSUMED_WORKERS)
        self._jobs, self._stack = jobs, stack
        self._substitute: Pool | None = None

    def submit(self, task: Task) -> Future[Reply]:
        if self._substitute is None:
            try:
                return super().submit(task)
            except PoolLost as error:
                if not isinstance(error.__cause__, BrokenProcessPool):
                    raise
        return self._rescue().submit(task)

    def reply(self, task: Task, future: Future[Reply]) -> Reply | None:
        if not future.cancelled() and isinstance(future.exception(), BrokenProcessPool):
            self._rescue()
            return None
        return super().reply(task, future)

    def _rescue(self) -> Pool:
        if self._substitute is None:
            message = "the executor's process pool broke; exactlp's own processes finish the batch"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
            self._substitute = _local(self._jobs, self._stack)
        return self._substitute


def require_choice(jobs: int | None, executor: Any, scheduler: str | None) -> None:
    if jobs is not None and not (hasattr(jobs, "__index__") and jobs >= 1):
        raise InputError(f"jobs must be a whole number, 1 or more, not {jobs!r}")
    if executor is not None and scheduler is not None:
        raise InputError("give an executor or a scheduler, not both")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"expected an executor, not {type(executor).__name__}")


@contextlib.contextmanager
def pool_for(jobs: int | None, executor: Any, scheduler: str | None) -> Iterator[Pool]:
    """What is started here is stopped here. The user's executor is left open."""
    with contextlib.ExitStack() as stack:
        if scheduler is not None:
            executor = _connect(scheduler)
            stack.callback(executor.close)
        if hasattr(executor, "get_executor"):  # a Dask client
            workers = jobs or max(_ASSUMED_WORKERS, sum(executor.nthreads().values()))
            yield Pool(executor.get_executor(pure=False), work_in_child, workers)
        else:
            yield _local(jobs, stack) if executor is None else _Rescued(executor, jobs, stack)


def _local(jobs: int | None, stack: contextlib.ExitStack) -> Pool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = jobs or cores or 1
    threads, children = ThreadPoolExecutor(workers), Children()
    stack.callback(threads.shutdown, cancel_futures=True)
    stack.callback(children.close)
    return Pool(threads, children.run, workers)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'dask[distributed]'") from None
    if not address:  # Dask would fall back on its configuration, or start a cluster
        raise InputError("the scheduler's address is empty")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
