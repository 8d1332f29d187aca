"""One self-contained page, or a part of one for a notebook."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files

from exactlp.teaching.document import (
    Beside,
    Block,
    Document,
    Figure,
    Line,
    Name,
    Paragraph,
    Section,
    Steps,
    System,
    Table,
    Tableau,
    Text,
)
from exactlp.teaching.output import mathml, svg, text
from exactlp.teaching.pictures.scene import PALETTE

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
# In characters. On a phone, a wider system has each label above its inequality.
_PHONE_LINE = 46
_SCRIPTS = ("rational.js", "typeset.js", "exercise.js", "steps.js", "explore.js", "turn.js")
# A notebook would otherwise read a name between dollar signs as TeX.
_ROOT = "exactlp tex2jax_ignore mathjax_ignore"


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _style() -> str:
    light, dark = (
        "".join(f"--{name}:{pair[k]};" for name, pair in PALETTE.items()) + f"color-scheme:{scheme}"
        for k, scheme in enumerate(("light", "dark"))
    )
    rules = [
        f".exactlp{{{light}}}",
        f"@media screen and (prefers-color-scheme:dark){{.exactlp.page{{{dark}}}}}",
        f'[data-jp-theme-light="false"] .exactlp,.vscode-dark .exactlp{{{dark}}}',
    ]
    for name in PALETTE:
        rules += [f".exactlp .{kind}-{name}{{{kind}:var(--{name})}}" for kind in ("fill", "stroke")]
        rules.append(f".exactlp .key-{name}{{--key:var(--{name})}}")
    return f"<style>\n{''.join(rules)}\n{_resource('page.css')}</style>"


@cache
def _script() -> str:
    return f'(() => {{\n"use strict";\n{"".join(map(_resource, _SCRIPTS))}}})();'


def page(document: Document) -> str:
    digest = base64.b64encode(hashlib.sha256(_script().encode()).digest()).decode()
    policy = f"{_POLICY}; script-src 'sha256-{digest}'"
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta name="color-scheme" content="light dark">',
            '<link rel="icon" href="data:,">',
            f"<title>{escape(text.inline(document.title))}</title>",
            _style(),
            f'</head>\n<body class="{_ROOT} page">\n<main>',
            _content(document),
            f"</main>\n<script>{_script()}</script>\n</body>\n</html>\n",
        ]
    )


def fragment(document: Document) -> str:
    return f'{_style()}<div class="{_ROOT}">{_content(document)}</div><script>{_script()}</script>'


def snippet(blocks: Sequence[Block]) -> str:
    return f'{_style()}<div class="{_ROOT}">{_blocks(blocks)}</div>'


def _content(document: Document) -> str:
    title, subtitle = _inline(document.title), _inline(document.subtitle)
    header = f'<header><h1>{title}</h1><p class="note">{subtitle}.</p></header>'
    return "\n".join(["<article>", header, *map(_section, document.sections), "</article>"])


def _section(section: Section) -> str:
    heading, blocks = f"<h2>{escape(section.title)}</h2>", section.blocks
    if section.exercise is not None:
        data = escape(json.dumps(section.exercise))
        return f'<section data-exercise="{data}" hidden>{heading}{_blocks(blocks)}</section>'
    if not isinstance(steps := blocks[-1], Steps):
        pictures = "".join(map(_figure, section.figures))
        if any(isinstance(block, Beside) for block in blocks):
            return f"<section>{heading}{_blocks(blocks)}{pictures}</section>"
        return f'<section class="flowing">{pictures}{heading}{_blocks(blocks)}</section>'
    main, charts = section.figures[:1], section.figures[1:]
    if main and main[0].name != "path":
        main, charts = section.figures, []
    stage = f'<div class="stepper">{_beside(_blocks([steps]), main)}</div>'
    below = f'<div class="charts">{"".join(map(_figure, charts))}</div>'
    return f"<section>{heading}{_blocks(blocks[:-1])}{stage}{below}</section>"


def _beside(words: str, figures: Sequence[Figure]) -> str:
    if not figures:
        return f'<div class="words">{words}</div>'
    pictures = f'<div class="pictures">{"".join(map(_figure, figures))}</div>'
    return f'<div class="pair"><div class="words">{words}</div>{pictures}</div>'


def _figure(figure: Figure) -> str:
    caption = f"<figcaption>{_inline(figure.caption)}</figcaption>"
    return f'<figure data-picture="{figure.name}">{svg.inline(figure.scene)}{caption}</figure>'


def _blocks(blocks: Sequence[Block]) -> str:
    return "\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    if isinstance(block, Paragraph):
        return f'<p class="{block.role}">{_inline(block.text)}</p>'
    if isinstance(block, System):
        total = f"<tfoot>{_line(block.total)}</tfoot>" if block.total else ""
        kind = "system" + " aligned" * (len(block.lines[0].left) > 1)
        kind += " wide" * (max(map(len, text.system(block))) > _PHONE_LINE)
        return _table(kind, f"<tbody>{''.join(map(_line, block.lines))}</tbody>{total}")
    if isinstance(block, Tableau):
        return _tableau(block)
    if isinstance(block, Table):
        head = "".join(f'<th scope="col">{_inline(cell)}</th>' for cell in block.head)
        rows = ("".join(f"<td>{_inline(cell)}</td>" for cell in row) for row in block.rows)
        body = "\n".join(f"<tr>{row}</tr>" for row in rows)
        return _table("list", f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>")
    kind = "part" if isinstance(block, Beside) else "step"
    parts = "\n".join(
        f'<div class="{kind}"><h3>{_inline(step.heading)}</h3>{_blocks(step.blocks)}</div>'
        for step in block.steps
    )
    return f'<div class="beside">{parts}</div>' if isinstance(block, Beside) else parts


def _tableau(block: Tableau) -> str:
    def row(cells: Sequence[Text], i: int) -> str:
        shown = []
        for j, cell in enumerate(cells):
            tag = "th" if i < 0 or not j else "td"
            kind = ["", "crossed", "pivot"][(i == block.pivot_row) + (j == block.pivot_column)]
            attribute = f' class="{kind}"' if kind else ""
            shown.append(f"<{tag}{attribute}>{_inline(cell)}</{tag}>")
        return f"<tr>{''.join(shown)}</tr>\n"

    *body, last = (row(cells, i) for i, cells in enumerate(block.rows))
    head = f"<thead>{row(block.head, -1)}</thead>"
    return _table("tableau", f"{head}<tbody>{''.join(body)}</tbody><tfoot>{last}</tfoot>")


def _table(kind: str, content: str) -> str:
    return f'<div class="scroll"><table class="{kind}">{content}</table></div>'


def _line(line: Line) -> str:
    key = f' class="key-{line.colour}"' if line.colour else ""
    cells = "".join(f'<td class="left">{mathml.render(cell)}</td>' for cell in line.left)
    right = f"<td>{mathml.render(line.right)}</td>"
    return f'<tr{key}><th scope="row">{_inline(line.label)}</th>{cells}{right}</tr>\n'


def _inline(parts: Text) -> str:
    pieces: list[str] = []
    for part in parts:
        if (
            isinstance(part, str)
            and part.startswith((".", ",", ":"))
            and pieces
            and pieces[-1].endswith("</math>")
        ):
            # Inside the formula, it cannot be left alone on the next line.
            pieces[-1] = f"{pieces[-1].removesuffix('</math>')}<mtext>{part[0]}</mtext></math>"
            pieces.append(escape(part[1:]))
        elif isinstance(part, Name):
            base, subscript = part.parts
            lowered = f"<sub>{subscript}</sub>" if subscript else ""
            pieces.append(f"<var>{escape(text.printable(base))}{lowered}</var>")
        else:
            pieces.append(escape(part) if isinstance(part, str) else mathml.render(part))
    return "".join(pieces)
