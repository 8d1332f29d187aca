"""Feed the models to the workers, a bounded number at a time, and record each as it ends."""

from __future__ import annotations

import contextlib
import hashlib
import os
import queue
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from dataclasses import replace
from typing import Any, TypeAlias

from exactlp.analysis.outcome import Outcome
from exactlp.batch.journal import Journal, journal_at
from exactlp.batch.lines import line_of, resumed, with_inputs
from exactlp.batch.pools import Pool, pool_for, require_choice
from exactlp.batch.settings import Settings
from exactlp.batch.sources import Source, Task, stored_certificate, task_of
from exactlp.batch.work import Reply
from exactlp.files.writing import write_text
from exactlp.trusted.errors import InputError

# Called with a model's position in the batch, and its outcome.
Report: TypeAlias = Callable[[int, Outcome], None]

_TASKS_PER_WORKER = 4
_MOST_BYTES_WAITING = 2**28
_POLL_SECONDS = 0.2


def run_batch(
    sources: Iterable[Source],
    output: str | None,
    settings: Settings,
    report: Report,
    *,
    jobs: int | None = None,
    executor: Any = None,
    scheduler: str | None = None,
) -> None:
    require_choice(jobs, executor, scheduler)
    with contextlib.ExitStack() as stack:
        pool = stack.enter_context(pool_for(jobs, executor, scheduler))
        if settings.certificates is not None:
            _make_folder(settings.certificates)
        journal = None if output is None else stack.enter_context(journal_at(output))
        run = _Run(pool, journal, settings, report)
        stack.callback(run.cancel)
        for position, source in enumerate(sources):
            run.start(position, source)
            while run.must_collect():
                run.collect()
        while run.waiting:
            run.collect()


class _Run:
    def __init__(
        self, pool: Pool, journal: Journal | None, settings: Settings, report: Report
    ) -> None:
        self._pool, self._journal, self._settings, self._report = pool, journal, settings, report
        self.waiting: dict[Future[Reply], tuple[int, Source, Task]] = {}
        self._ended: queue.SimpleQueue[Future[Reply]] = queue.SimpleQueue()
        self._bytes = 0

    def start(self, position: int, source: Source) -> None:
        try:
            task = task_of(source, self._settings, with_digests=self._journal is not None)
        except InputError as error:
            outcome = Outcome(model=source.name, status="error", error=str(error))
            self._record(position, source, {}, Reply(outcome))
            return
        earlier = self._journal and self._journal.earlier(source.key)
        if not earlier or (stored := resumed(earlier, task)) is None:
            self._submit(position, source, task)
            return
        certificate = stored_certificate(stored)
        # The first release's lines do not say what --relax changed, so the model must be read.
        lacks_changes = self._settings.relax and "changes" not in earlier
        if certificate is not None or (lacks_changes and stored.error is None):
            self._submit(position, source, replace(task, stored=stored, certificate=certificate))
        else:
            self._report(position, stored)

    def _submit(self, position: int, source: Source, task: Task) -> None:
        future = self._pool.submit(task)
        self.waiting[future] = position, source, task
        self._bytes += task.size
        future.add_done_callback(self._ended.put)

    def must_collect(self) -> bool:
        count, workers = len(self.waiting), self._pool.workers
        is_heavy = count > workers and self._bytes > _MOST_BYTES_WAITING
        return is_heavy or count >= _TASKS_PER_WORKER * workers or not self._ended.empty()

    def collect(self) -> None:
        try:
            # Not for ever, or Windows would not see Ctrl-C.
            future = self._ended.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return
        position, source, task = self.waiting.pop(future)
        self._bytes -= task.size
        if (reply := self._pool.reply(task, future)) is None:
            self._submit(position, source, task)
        elif task.stored is None:
            self._record(position, source, task.digests, reply)
        elif reply.rejection is not None:
            warning = f"{task.name}: done again, as its stored proof failed: {reply.rejection}"
            again = replace(task, stored=None, certificate=None, warnings=(warning,))
            self._submit(position, source, again)
        else:  # a check that crashed or ran out of time leaves the line as it was, and unchecked
            self._report(position, reply.outcome if reply.outcome.is_resumed else task.stored)

    def _record(
        self, position: int, source: Source, digests: Mapping[str, str], reply: Reply
    ) -> None:
        """The certificate comes first, so that no line names a file that is not there."""
        outcome = with_inputs(reply.outcome, source.problem is not None, digests, self._settings)
        if self._settings.certificates is not None:
            path = _certificate_path(self._settings.certificates, source)
            if reply.certificate is not None:
                write_text(path, [reply.certificate])
                outcome = replace(outcome, certificate_file=path)
            else:  # the proof for an earlier state of the model
                with contextlib.suppress(OSError):
                    os.unlink(path)
        if self._journal is not None:
            self._journal.append(source.key, line_of(outcome))
        self._report(position, outcome)

    def cancel(self) -> None:
        for future in self.waiting:
            future.cancel()


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be a folder: {error.strerror or error}", path) from None


def _certificate_path(folder: str, source: Source) -> str:
    """Models in different folders may share a name. A digest of the path tells them apart."""
    label = os.path.basename(source.name)[:40]
    label = "".join(c if c.isalnum() or c in "._-" else "_" for c in label).lstrip(".")
    digest = hashlib.sha256(ascii(source.key).encode()).hexdigest()[:12]
    return os.path.join(folder, f"{label or 'model'}.{digest}.json")
