"""Markdown. A name is always inside code, where no renderer reads markup or mathematics."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from exactlp.teaching.document import Block, Document, Name, Outline, Paragraph, System, Table, Text
from exactlp.teaching.output import text

_MARKUP = re.compile(r"[\\`*_\[\]<>$&~#]")


def render(document: Document) -> str:
    parts = [f"# {_inline(document.title)}", _inline(document.subtitle) + "."]
    for section in document.printed_sections:
        parts += [f"## {section.title}", *_blocks(section.blocks)]
    return "\n\n".join(parts) + "\n"


def _blocks(blocks: Sequence[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield ("> " if block.role == "claim" else "") + _inline(block.text)
        elif isinstance(block, System | Outline):
            lines = (
                text.system(block) if isinstance(block, System) else map(text.inline, block.lines)
            )
            body = "\n".join(lines)
            fence = _fence(body, 3)
            yield f"{fence}text\n{body}\n{fence}"
        elif isinstance(block, Table):
            rows = [[_inline(c).replace("|", r"\|") for c in row] for row in text.cells(block)]
            rows.insert(1, ["---"] * len(block.head))
            yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
        else:
            for step in block.steps:
                yield f"### {_inline(step.heading)}"
                yield from _blocks(step.blocks)


def _inline(parts: Text) -> str:
    pieces = []
    for part in parts:
        shown = text.inline((part,))
        if isinstance(part, str) or not (
            isinstance(part, Name) or len(part.atoms) > 1 or isinstance(part.atoms[0], Name)
        ):
            pieces.append(_MARKUP.sub(r"\\\g<0>", shown))
        else:
            # A name with a backtick is quoted, so none stands next to the fence.
            pieces.append(f"{_fence(shown, 1)}{shown}{_fence(shown, 1)}")
    return "".join(pieces)


def _fence(content: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", content))])
