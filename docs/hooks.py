"""Lets the site show what lies outside docs/: the table of theorems, and the commands' help.

Links are rewritten here, so that the same ones work in plain Markdown.
"""

import re
from pathlib import Path

import click
from mkdocs.structure.files import File

from exactlp.cli import main

THEOREMS = Path(__file__).parent.parent / "proofs" / "README.md"


def on_files(files, config):
    text = THEOREMS.read_text(encoding="utf-8").replace("](../docs/", "](../")
    text = re.sub(r"\[([^]]+)\]\(\w+\.py\)", r"\1", text)
    files.append(File.generated(config, "background/theorems.md", content=text))
    return files


def help_text():
    program = click.Context(main, info_name="exactlp", terminal_width=78, **main.context_settings)
    contexts = [program] + [
        click.Context(main.get_command(program, name), program, info_name=name)
        for name in main.list_commands(program)
    ]
    return "\n".join(f"## {c.command_path}\n\n```text\n{c.get_help()}\n```\n" for c in contexts)


def on_page_markdown(markdown, **_):
    if "<!-- help -->" in markdown:
        markdown = markdown.replace("<!-- help -->", help_text())
    markdown = re.sub(
        r"\]\(\.\./((?:\.\./)*)proofs/README\.md", r"](\1background/theorems.md", markdown
    )
    # The site holds no source files, so a link to one becomes its name.
    return re.sub(
        r"\[([^]]+)\]\((?:\.\./)+(?:examples|exactlp|benchmarks)/[^)]*\)", r"\1", markdown
    )
