"""The `exactlp` command. Each subcommand has a module: parse, call, print."""

from __future__ import annotations

import click

from exactlp import __version__
from exactlp.cli.commands import NAMES, load
from exactlp.cli.program import Program


@click.group(
    cls=Program,
    names=NAMES,
    load=load,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="exactlp")
def main() -> None:
    """Exact answers to linear, integer and convex quadratic programs, each with a checked proof.

    \b
    Exit status:
      0    a proved answer, of any status
      1    an invalid certificate, a refuted answer, or a counterexample
      2    bad input or usage
      3    no proof within the limits
      130  interrupted
    """
