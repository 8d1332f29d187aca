"""Make a notebook in examples/course/ from each lesson in docs/course/.

Prose stays Markdown. A `pycon` block becomes code cells, and a `console` block shell commands.
"""

import doctest
import json
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
LESSONS = sorted((ROOT / "docs" / "course").glob("[0-9]*.md"))
FOLDER = ROOT / "examples" / "course"
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def prose(text):
    """Links are changed to work from the notebooks' folder."""
    text = re.sub(r"\]\(\.\./", "](../../docs/", text)
    text = re.sub(r"\]\((\d[\w-]*)\.md\)", r"](\1.ipynb)", text).strip()
    # A fold cannot span cells, so it ends with its own, and the answers' code follows it.
    text = text.removeprefix("</details>").strip()
    if "<details>" in text and "</details>" not in text:
        text += "\n\n</details>"
    return [{"cell_type": "markdown", "source": text}] if text else []


def code(text):
    text = text.replace("examples/course/", "").replace("examples/", "../").strip()
    return {"cell_type": "code", "execution_count": None, "outputs": [], "source": text}


def statements(block):
    """A cell ends at each statement that shows something."""
    pending = ""
    for example in doctest.DocTestParser().get_examples(block):
        pending += example.source
        if example.want:
            yield code(pending)
            pending = ""
    if pending:
        yield code(pending)


def cells(lesson):
    pieces = re.split(r"^```(pycon|console)\n(.*?)^```", lesson, flags=re.MULTILINE | re.DOTALL)
    yield from prose(pieces[0])
    for language, block, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        if language == "pycon":
            yield from statements(block)
        else:
            yield from (code(f"!{line}") for line in re.findall(r"^\$ (.*)", block, re.MULTILINE))
        yield from prose(after)


def notebook(path):
    made = [
        cell | {"id": f"cell-{k}", "metadata": {}, "source": cell["source"].splitlines(True)}
        for k, cell in enumerate(cells(path.read_text(encoding="utf-8")))
    ]
    whole = {"cells": made, "metadata": {"kernelspec": KERNEL}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, ensure_ascii=False, indent=1, sort_keys=True) + "\n"


if __name__ == "__main__":
    for path in LESSONS:
        (FOLDER / f"{path.stem}.ipynb").write_text(notebook(path), encoding="utf-8")
