"""Print the path of the newest released Python on PATH or under pyenv, if it is newer than this."""

import os
import re
import subprocess
import sys
from pathlib import Path


def version(program):
    """(0,) for a program that does not run, or that is a pre-release or cannot make a venv."""
    script = "import ensurepip, sys; print(*sys.version_info[:2], sys.version_info.releaselevel)"
    words = subprocess.run([program, "-c", script], capture_output=True, text=True).stdout.split()
    return tuple(map(int, words[:2])) if words[2:] == ["final"] else (0,)


pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
programs = [
    program
    for folder in folders
    for program in folder.glob("python3.*")
    if re.fullmatch(r"python3\.\d+", program.name) and os.access(program, os.X_OK)
]
newest = max(programs, key=version, default=None)
if newest is not None and version(newest) > sys.version_info[:2]:
    print(newest)
