"""The commands by name. Each loads on use, so that none waits for another's imports."""

from __future__ import annotations

import click

NAMES = [
    "solve",
    "check",
    "certify",
    "prove",
    "conflict",
    "repair",
    "interior",
    "sensitivity",
    "dual",
    "explain",
    "exercise",
    "export",
    "batch",
]


def load(name: str) -> click.Command | None:
    match name:
        case "solve":
            from exactlp.cli.solve import solve_command as command
        case "check":
            from exactlp.cli.check import check_command as command
        case "certify":
            from exactlp.cli.certify import certify_command as command
        case "prove":
            from exactlp.cli.prove import prove_command as command
        case "conflict":
            from exactlp.cli.conflict import conflict_command as command
        case "repair":
            from exactlp.cli.repair import repair_command as command
        case "interior":
            from exactlp.cli.interior import interior_command as command
        case "sensitivity":
            from exactlp.cli.sensitivity import sensitivity_command as command
        case "dual":
            from exactlp.cli.dual import dual_command as command
        case "exercise":
            from exactlp.cli.exercise import exercise_command as command
        case "explain":
            from exactlp.cli.explain import explain_command as command
        case "export":
            from exactlp.cli.export import export_command as command
        case "batch":
            from exactlp.cli.batch import batch_command as command
        case _:
            return None
    return command
