"""The one place where a path, a `Builder` or another library's model becomes a `Problem`.

Every public function that takes a problem goes through it. Importing it loads no solver.
"""

from __future__ import annotations

import functools
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar, cast

from exactlp.bridges.arguments import require_types
from exactlp.bridges.libraries import has_view, view_of
from exactlp.bridges.view import View
from exactlp.model.builder import Builder
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import FormatWarning, InputError
from exactlp.trusted.implication import Implication
from exactlp.trusted.numbers import Floats, Number
from exactlp.trusted.problem import Problem, changed
from exactlp.trusted.read.models import read
from exactlp.trusted.read.paths import Source

if TYPE_CHECKING:
    from exactlp.analysis.conflict_answer import Conflict
    from exactlp.analysis.judgement import Judgement

F = TypeVar("F", bound=Callable[..., Any])

_TAKE_CLAIMS = ("check", "explain", "export")
_WRITE_FILES = ("export", "write")


def to_problem(model: Any, *, floats: Floats = "decimal") -> Problem:
    """Convert a file, a `Builder` or another library's model to an exact `Problem`.

    Rows and columns keep the model's names. `floats` says how its floats are read, as for `read`.
    """
    return _noted(_view(model, floats)).problem


def _noted(view: View) -> View:
    """A `Problem` has no room for the view's notes, so they become warnings."""
    for note in view.notes:
        warnings.warn(note, FormatWarning, stacklevel=3)
    return view


def is_model(value: object) -> bool:
    """Whether this is a model in memory."""
    return isinstance(value, Problem | Builder) or has_view(value)


def is_source(value: object) -> bool:
    """Whether this is a path or an open file."""
    return isinstance(value, str | os.PathLike) or hasattr(type(value), "readline")


def _view(model: Any, floats: Floats) -> View:
    if isinstance(model, Builder):
        model = model.build()
    elif is_source(model):
        model = read(model, floats=floats)
    elif isinstance(model, Implication):
        raise InputError("expected a model; only prove, check, explain and export take a claim")
    return view_of(model, floats)


def _subject(given: Any) -> Problem | Implication:
    """A model, or a claim of `prove`, which may be given as its file or its `Decision`."""
    if is_source(given):
        from exactlp.trusted.read.implication.files import read_subject

        return read_subject(given)
    if not is_model(given) and isinstance(claim := getattr(given, "claim", given), Implication):
        return claim
    return to_problem(given)


def public(function: F) -> F:
    """The form that the package exports: it takes any kind of model, and tests its arguments."""
    if function.__module__.startswith("exactlp.bridges.scipy"):  # these behave as SciPy's do
        return function
    name, code = function.__name__, function.__code__
    positional = code.co_varnames[: code.co_argcount]
    first = code.co_varnames[0]
    convert = _conversion(function, first)
    # `rows` is a list of names to `sensitivity`, but a count to `exercise`.
    counts = {key for key, kind in function.__annotations__.items() if kind.startswith("int")}

    @functools.wraps(function)
    def exported(*given: Any, **named: Any) -> Any:
        arguments = dict(zip(positional, given, strict=False)) | named
        require_types({key: value for key, value in arguments.items() if key not in counts})
        if name in _WRITE_FILES:
            _require_other_file(arguments.get(first), arguments.get("path"))
        if convert is not None and given:
            given = (convert(given[0]), *given[1:])
        elif convert is not None and first in named:
            named[first] = convert(named[first])
        return function(*given, **named)

    exported.__module__ = "exactlp"  # where pickle finds it
    return cast(F, exported)


def _conversion(function: Callable[..., Any], first: str) -> Callable[[Any], Any] | None:
    """`certify` and `conflict` convert for themselves, since they need more than the problem."""
    if first == "problem" and function.__module__ != __name__:
        return _subject if function.__name__ in _TAKE_CLAIMS else to_problem
    return _batch if first == "models" else None


def _batch(models: Any) -> Any:
    """Files stay as they are, since a batch reads each in its worker."""

    def converted(entry: Any) -> Any:
        return to_problem(entry) if is_model(entry) else entry

    if is_model(models) or is_source(models) or not isinstance(models, Iterable):
        return converted(models)
    if isinstance(models, Mapping):
        return {name: converted(entry) for name, entry in models.items()}
    entries = map(converted, models)
    return list(entries) if isinstance(models, list | tuple) else entries


def _require_other_file(source: object, target: object) -> None:
    paths = [os.fspath(path) for path in (source, target) if isinstance(path, str | os.PathLike)]
    if len(paths) == 2 and all(map(os.path.isfile, paths)) and os.path.samefile(*paths):
        raise InputError("this is an input, and will not be overwritten", paths[1])


def certify(
    problem: Any,
    claim: Any = None,
    *,
    tolerance: Number = "1e-6",
    strict: bool = False,
    prove: bool = False,
    gap: Number = "1e-4",
    basis: Source | None = None,
    floats: Floats = "decimal",
    loosen: Number = 0,
    convexify: bool = False,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Judgement:
    """Confirm or refute a solver's answer, and prove the true one.

    An answer to another model, or one that claims nothing, raises `InputError`.

    Args:
        problem: A `Problem`, a file, a `Builder`, or a model of a library such as PuLP.
        claim: A solution or basis file; a vector; a dict by column name; a dict with `status`,
            `objective`, `x`, `y` and `ray`; a solved `highspy.Highs`; or a result of SciPy, OSQP,
            qpsolvers, Pyomo, PuLP 4 or COBRApy. Omit it to judge the answer that a library's model
            holds after a solve. The model is left as it is.
        tolerance: How far off a number may be. It is relative for values above 1 in size, and
            absolute below.
        strict: Allow nothing for digits that were not printed, and make the tolerance on the
            objective relative, however small the optimum is.
        prove: For an integer model, search until the point is confirmed or refuted. By default the
            search stops after a fixed amount of work.
        gap: For an integer model, a point that is called optimal is refuted if another is better by
            more than this relative gap. With `prove`, so is any point.
        basis: A basis file to go with the solution.
        floats: How floats are read, as for `read`.
        loosen: Judge the answer against `problem.loosened(loosen)`.
        convexify: Judge the answer against `problem.convexified()`.
        time_limit: In seconds.
        progress: Called with a short text as the work goes on.
    """
    from exactlp.analysis.certify import certify as certify_problem

    budget = Budget(time_limit, progress)
    view = _view(problem, floats)
    if claim is not None:  # a model's own answer carries the notes
        _noted(view)
    return certify_problem(
        changed(view.problem, loosen=loosen, convexify=convexify),
        view.answer(claim, budget),
        tolerance=tolerance,
        strict=strict,
        prove=prove,
        gap=gap,
        basis=basis,
        floats=floats,
        time_limit=None if time_limit is None else budget.remaining,
        progress=progress,
    )


def conflict(
    problem: Any,
    *,
    floats: Floats = "decimal",
    loosen: Number = 0,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Conflict:
    """Find a small irreducible set of rows and bounds that makes a model infeasible.

    `problem` is a `Problem`, a file, a `Builder`, or a model of a library such as PuLP, whose own
    names are used. If the time limit passes during the search for a smaller set, the smallest so
    far is returned. `floats` and `loosen` are as for `read`.
    """
    from exactlp.analysis.conflict import conflict as conflict_of_problem

    view = _noted(_view(problem, floats))
    found = conflict_of_problem(
        view.problem.loosened(loosen), time_limit=time_limit, progress=progress
    )
    return replace(found, rows=tuple(row for row in found.rows if row not in view.auxiliary_rows))
