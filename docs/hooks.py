"""Lets the site show what lies outside docs/, so that the same links work in plain Markdown."""

import re
from pathlib import Path

from mkdocs.structure.files import File

THEOREMS = Path(__file__).parent.parent / "proofs" / "README.md"


def on_files(files, config):
    text = THEOREMS.read_text(encoding="utf-8").replace("](../docs/", "](../")
    text = re.sub(r"\[([^]]+)\]\(\w+\.py\)", r"\1", text)
    files.append(File.generated(config, "background/theorems.md", content=text))
    return files


def on_page_markdown(markdown, **_):
    markdown = re.sub(
        r"\]\(\.\./((?:\.\./)*)proofs/README\.md", r"](\1background/theorems.md", markdown
    )
    # The site holds no source files, so a link to one becomes its name.
    return re.sub(
        r"\[([^]]+)\]\((?:\.\./)+(?:examples|exactlp|benchmarks)/[^)]*\)", r"\1", markdown
    )
