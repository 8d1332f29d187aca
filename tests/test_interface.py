"""What programs may rely on. No line of `stored/interface.txt` is ever changed or removed.

To make something new public, add the lines that the failing test shows.
"""

import inspect
import json
from importlib import import_module

import click
import pytest

from exactlp.cli import main
from tests.support import ROOT, WORKSHOP, invoke

BRIDGES = ("pulp", "pyomo", "cvxpy", "cobra", "sympy")
MODULES = [
    "exactlp",
    "exactlp.testing",
    "exactlp.bridges",
    *(f"exactlp.bridges.{b}" for b in BRIDGES),
]
MORE_ARGUMENTS = {
    "check": [ROOT / "tests" / "stored" / "optimal.v1.json"],
    "certify": [WORKSHOP.with_suffix(".sol")],
    "prove": ["--goal", "chairs >= 0"],
    "export": ["-o", "proof.smt2"],
    "batch": ["-o", "lines.jsonl"],
}


def parameters(label, function):
    yield label
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        bare = parameter.replace(annotation=parameter.empty)
        place = "keyword" if parameter.kind >= parameter.KEYWORD_ONLY else position
        if parameter.name != "self":
            yield f"{label} {place} {bare}"


def members(label, kind):
    yield label
    for owner in kind.__mro__:
        if owner.__module__.startswith("exactlp."):
            for name in {*vars(owner), *inspect.get_annotations(owner)}:
                member = getattr(kind, name, None)
                if name == "__init__" and not hasattr(kind, "__dataclass_fields__"):
                    yield from parameters(label, vars(owner)[name])
                elif not name.startswith("_"):
                    is_call = inspect.isroutine(member)
                    yield from (
                        parameters(f"{label}.{name}", member) if is_call else [f"{label}.{name}"]
                    )


def python_names():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            label, value = f"{module.__name__}.{name}", getattr(module, name)
            if inspect.isclass(value):
                yield from members(label, value)
            else:
                yield from parameters(label, value) if inspect.isfunction(value) else [label]


def json_keys(name, *more):
    model = [] if name == "exercise" else [WORKSHOP]
    arguments = [name, *model, *MORE_ARGUMENTS.get(name, []), "--json", *more]
    return json.loads(invoke(*arguments).stdout).keys()


def command_names():
    for name in main.list_commands(None):
        for parameter in main.get_command(None, name).params:
            choices = parameter.type.choices if isinstance(parameter.type, click.Choice) else [""]
            if isinstance(parameter, click.Option):
                for flag in parameter.opts:
                    yield from (f"exactlp {name} {flag} {choice}".strip() for choice in choices)
        yield from (f"exactlp {name} prints {key}" for key in json_keys(name))


def test_the_public_interface_is_the_stored_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stored = set((ROOT / "tests" / "stored" / "interface.txt").read_text().splitlines())
    current = {*python_names(), *command_names()}
    assert sorted(stored - current) == [], "this breaks programs that use it"
    assert sorted(current - stored) == [], "once released, this must keep working"


@pytest.mark.parametrize("name", sorted(set(main.list_commands(None)) - {"check", "exercise"}))
def test_a_command_prints_the_same_keys_when_time_runs_out(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert json_keys(name, "--time-limit", 0) == json_keys(name)
