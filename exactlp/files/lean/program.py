"""Run the compiled Lean checker. `ExactLP/Main.lean` describes the text that it reads."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Callable, Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

from exactlp.files.lean.data import Case, Quotient, Variant
from exactlp.trusted.errors import InputError
from exactlp.trusted.steps import Steps


def verdicts(program: Path, cases: Iterable[Case]) -> list[bool]:
    """Whether the program accepts each case. One process takes them all."""
    count = 0
    try:
        with tempfile.TemporaryFile("w+", encoding="ascii", newline="") as file:
            for kind, subject, certificate in cases:
                _write(Variant(kind, (subject, certificate)), file.write)
                count += 1
            file.seek(0)
            done = subprocess.run([program], stdin=file, capture_output=True, text=True)
    except OSError as error:
        raise InputError(f"cannot be run: {error.strerror or error}", str(program)) from None
    words = done.stdout.split()
    if done.returncode or len(words) != count or not set(words) <= {"accepted", "rejected"}:
        said = done.stderr.strip() or f"exit status {done.returncode}"
        raise InputError(f"the Lean checker stopped with no verdict: {said}", str(program))
    return [word == "accepted" for word in words]


def _write(value: Any, put: Callable[[str], object]) -> None:
    kind = type(value)
    if kind is int:
        put(f"{value:x} ")
    elif kind is tuple or kind is list:
        if kind is list:
            put(f"{len(value):x} ")
        for member in value:
            _write(member, put)
    elif kind is Variant:
        put(f"{value.name} ")
        _write(value.fields, put)
    elif kind is bool:
        put("true " if value else "false ")
    elif isinstance(value, Fraction | Quotient):
        p, q = value.numerator, value.denominator
        put(f"{p:x} " if q == 1 else f"{p:x}/{q:x} ")
    else:
        assert isinstance(value, Steps)
        put(f"{sum(1 for _ in value.lines()):x} ")
        for line in value.lines():
            put(f"{line}\n")
