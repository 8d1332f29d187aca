"""Build the Lean checker once, into the user's cache.

Lean checks every proof as it compiles, so a build that succeeds has proved the checker sound.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from exactlp.files.lean.sources import FOLDER, needed_by, source
from exactlp.trusted.errors import InputError

VERSION = "4.33"
_HOW_TO_GET = (
    f"Install Lean {VERSION} with `conda install -c conda-forge lean4={VERSION}`, or with elan "
    "(https://lean-lang.org/install), and put its bin folder on your PATH"
)
_PROGRAM = "checker.exe" if sys.platform == "win32" else "checker"
# Statements is not in the program. It is built so that exported proofs can be tested quickly.
_MODULES = ("Statements", "Main")
_SHOWN_LINES = 10


def cache_folder() -> Path:
    if chosen := os.environ.get("EXACTLP_CACHE"):
        return Path(chosen).absolute()
    base = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return Path(base, "exactlp").absolute()


def find_lean() -> Path:
    if (found := shutil.which("lean")) is None:
        raise InputError(f"--verified needs Lean 4, and `lean` was not found. {_HOW_TO_GET}")
    return Path(found).absolute()


def built_checker(report: Callable[[str], None] = lambda _: None) -> Path:
    """The program. Its folder appears whole or not at all, and also holds the compiled modules."""
    lean = find_lean()
    folder = cache_folder() / f"lean-{_key(lean)}"
    if not (folder / _PROGRAM).exists():
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            with _one_at_a_time(folder.with_suffix(".lock")):
                if not (folder / _PROGRAM).exists():
                    _build_into(folder, lean, report)
        except OSError as error:
            cause = f"the Lean checker cannot be built here: {error.strerror or error}"
            remedy = "Set EXACTLP_CACHE to another folder"
            raise InputError(f"{cause}. {remedy}", str(folder.parent)) from None
    return folder / _PROGRAM


def _key(lean: Path) -> str:
    """The program links to libraries of this installation, so its place counts too."""
    parts = [_run([lean, "--version"]), str(lean.resolve()), *map(source, needed_by(*_MODULES))]
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:20]


@contextlib.contextmanager
def _one_at_a_time(lock: Path) -> Iterator[None]:
    """This only saves work. Without a lock each process builds, and the first to finish wins."""
    with open(lock, "a") as file:
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _build_into(folder: Path, lean: Path, report: Callable[[str], None]) -> None:
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix="building-") as scratch:
        built = Path(scratch, "built")
        (built / FOLDER.name).mkdir(parents=True)
        modules = needed_by(*_MODULES)
        # conda's leanc calls a C compiler that stands beside it.
        path = os.pathsep.join([str(lean.resolve().parent), os.environ.get("PATH", "")])
        environment = os.environ | {"LEAN_PATH": str(built), "PATH": path}
        for number, module in enumerate(modules, 1):
            c_file = Path(scratch, f"{module}.c")
            report(f"building the Lean checker, only this once: file {number} of {len(modules)}")
            outputs = ["-o", built / FOLDER.name / f"{module}.olean", "-c", c_file]
            _run([lean, "-R", FOLDER.parent, *outputs, FOLDER / f"{module}.lean"], environment)
        report("building the Lean checker, only this once: compiling")
        c_files = [Path(scratch, f"{module}.c") for module in needed_by("Main")]
        _run(["leanc", "-O2", "-DNDEBUG", "-o", built / _PROGRAM, *c_files], environment)
        if folder.exists() and not (folder / _PROGRAM).exists():  # left by a cache cleaner
            shutil.rmtree(folder)
        try:
            built.rename(folder)
        except OSError:
            if not (folder / _PROGRAM).exists():
                raise


def _run(command: list[object], environment: dict[str, str] | None = None) -> str:
    try:
        done = subprocess.run(
            list(map(str, command)),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=environment,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise InputError(f"{command[0]} cannot be run: {error.strerror}. {_HOW_TO_GET}") from None
    if done.returncode:
        said = "\n".join(done.stdout.splitlines()[:_SHOWN_LINES])
        raise InputError(
            f"the Lean checker could not be built. {_HOW_TO_GET}. {command[0]} said:\n{said}"
        )
    return done.stdout
