"""Find the models of a batch, and pack each as a task that needs no file system."""

from __future__ import annotations

import contextlib
import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from exactlp.analysis.outcome import Outcome, has_proof
from exactlp.batch.settings import Settings
from exactlp.files.extensions import COMPRESSIONS, extension
from exactlp.files.models import MODEL_FORMATS
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.paths import Path
from exactlp.trusted.read.text import read_bytes

Models: TypeAlias = Path | Problem | Iterable[Path | Problem] | Mapping[Any, Problem]

# A nonzero of a Problem weighs about this many bytes on its way to a worker.
_ENTRY_BYTES = 100


class Source(NamedTuple):
    """A file, or else a problem in memory."""

    name: str
    problem: Problem | None = None

    @property
    def key(self) -> str:
        return identity(self.name, self.problem is not None)


def identity(name: str, is_in_memory: bool) -> str:
    """The same for every spelling of one path, and never the same for a file and a problem."""
    return f"problem {name}" if is_in_memory else os.path.abspath(name)


@dataclass(frozen=True, kw_only=True)
class Task:
    """All that a worker needs. `digests` identify the content, by their keys in a line.

    With a `stored` outcome, the task is to check that against its `certificate` and not to solve.
    """

    name: str
    model: bytes | Problem
    solution_name: str | None = None
    solution: bytes = b""
    digests: Mapping[str, str]
    settings: Settings
    stored: Outcome | None = None
    certificate: bytes | None = None
    warnings: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        files = len(self.solution) + len(self.certificate or b"")
        if isinstance(self.model, Problem):
            return files + _ENTRY_BYTES * (len(self.model.matrix) + len(self.model.quadratic))
        return files + len(self.model)


def sources_of(models: Models) -> Iterator[Source]:
    """Lazily, so that a generator of problems is never held whole. No file comes twice."""
    seen: set[str] = set()
    for source in _listed(models):
        if source.key not in seen:
            seen.add(source.key)
            yield source
        elif source.problem is not None:
            raise InputError(f"two problems are named {source.name}")


def _listed(models: Models) -> Iterator[Source]:
    if isinstance(models, Mapping):
        for name, problem in models.items():
            yield Source(str(name), _require_problem(problem))
        return
    is_single = isinstance(models, str | os.PathLike) or not isinstance(models, Iterable)
    entries: Any = [models] if is_single else models
    for position, entry in enumerate(entries):
        if not isinstance(entry, str | os.PathLike):
            yield Source(f"#{position}", _require_problem(entry))
        elif os.path.isdir(entry):
            yield from map(Source, _walk(os.fspath(entry)))
        else:
            yield Source(os.fspath(entry))


def _require_problem(entry: object) -> Problem:
    if not isinstance(entry, Problem):
        raise InputError(
            "a batch takes paths and Problems, or a mapping from names to Problems, not "
            f"{type(entry).__name__}; exactlp.bridges.to_problem converts another library's model"
        )
    return entry


def _walk(folder: str) -> Iterator[str]:
    """Hidden entries and links to folders are passed over. An unreadable folder gets a line."""
    try:
        names = sorted(os.listdir(folder))
    except OSError:
        yield folder
        return
    for name in names:
        path = os.path.join(folder, name)
        if name.startswith("."):
            continue
        if os.path.isdir(path):
            yield from () if os.path.islink(path) else _walk(path)
        elif extension(name) in MODEL_FORMATS:
            yield path


def task_of(source: Source, settings: Settings, with_digests: bool) -> Task:
    """Raises `InputError` if a file is missing or unreadable."""
    name, problem = source
    model = _content(name) if problem is None else problem
    digests = {"sha256": _digest(model)} if with_digests else {}
    if settings.solution_suffix is None:
        return Task(name=name, model=model, digests=digests, settings=settings)
    if problem is not None:
        raise InputError("a problem in memory has no solution file beside it", name)
    solution_name = _solution_beside(name, settings.solution_suffix)
    solution = _content(solution_name)
    return Task(
        name=name,
        model=model,
        solution_name=solution_name,
        solution=solution,
        digests=digests | {"solution_sha256": _digest(solution)},
        settings=settings,
    )


def stored_certificate(outcome: Outcome) -> bytes | None:
    """None if the outcome names no certificate, or that file cannot be read."""
    if outcome.certificate_file is not None and has_proof(outcome):
        with contextlib.suppress(InputError, ValueError):
            return _content(outcome.certificate_file)
    return None


def _content(path: str) -> bytes:
    if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        # Opening a pipe could wait for ever.
        raise InputError("cannot be read: it is not a regular file", path)
    return read_bytes(path)


def _solution_beside(model: str, suffix: str) -> str:
    """For a.mps.gz: a.mps.gz.sol, a.mps.sol or a.sol, each perhaps compressed."""
    stems = [model]
    if os.path.splitext(model)[1].lower() in COMPRESSIONS:
        stems.append(os.path.splitext(model)[0])
    stems.append(os.path.splitext(stems[-1])[0])
    for path in (stem + suffix + end for stem in stems for end in ("", *COMPRESSIONS)):
        if path != model and os.path.lexists(path):
            return path
    raise InputError(f"there is no solution file {stems[-1]}{suffix} beside it", model)


def _digest(model: bytes | Problem) -> str:
    if not isinstance(model, Problem):
        return hashlib.sha256(model).hexdigest()
    matrices = model.matrix, model.quadratic
    labels = model.sense, model.column_names, model.row_names, sorted(model.integer_columns)
    digest = hashlib.sha256(ascii((labels, [(m.rows, m.columns) for m in matrices])).encode())
    bounds = model.row_lower, model.row_upper, model.column_lower, model.column_upper
    for values in (model.cost, (model.constant,), *bounds, *(m.values for m in matrices)):
        texts = ("-" if v is None else f"{v.numerator:x}/{v.denominator:x}" for v in values)
        digest.update(f"{' '.join(texts)};".encode())
    return digest.hexdigest()
