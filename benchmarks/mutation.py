"""Mutate source files one operator at a time, and list the mutants that the tests let pass.

    python benchmarks/mutation.py SOURCE... --tests TESTS...

The mutations are Cosmic Ray's (`pip install cosmic-ray`), made inside functions. The tests are
collected once. Each mutant then runs in a fork, against only the tests that reach its line, the
quickest first. A mutant that hangs counts as killed.

`mutation_equivalents.tsv` lists the survivors that change no result, each with the reason. The exit
status is 1 if any other survives.
"""

import argparse
import csv
import gc
import os
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

import pytest
from _pytest.runner import runtestprotocol
from _pytest.warnings import catch_warnings_for_item
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.plugins import get_operator, operator_names

EQUIVALENTS = Path(__file__).with_name("mutation_equivalents.tsv")
# These need arguments, or act outside functions.
UNUSED = ("VariableReplacer", "VariableInserter", "RemoveDecorator")
# For an operator such as +, each of the other eleven would be tried. Bitwise ones teach nothing.
UNUSED_ENDINGS = ("_BitAnd", "_BitOr", "_BitXor", "_LShift", "_RShift", "_Pow", "_Is", "_IsNot")
MEMORY = 2**32


class Mutant(NamedTuple):
    line: int
    before: str
    after: str
    functions: dict[tuple[str, int], CodeType]


def functions_in(code: CodeType) -> dict[tuple[str, int], CodeType]:
    found = {}
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            found[inner.co_qualname, inner.co_firstlineno] = inner
            found |= functions_in(inner)
    return found


def is_used(name: str) -> bool:
    is_identity_test = "ComparisonOperator_Is" in name
    return is_identity_test or not name.endswith(UNUSED + UNUSED_ENDINGS)


def mutants(path: Path) -> Iterator[Mutant]:
    source = path.read_text(encoding="utf-8")
    lines = source.splitlines()
    original = functions_in(compile(source, path, "exec"))
    operators = [get_operator(name)() for name in sorted(filter(is_used, operator_names()))]
    for function in _definitions(get_ast(source)):
        text = function.get_code()
        start = source.index(text)
        for position, node in enumerate(ast_nodes(get_ast(text))):
            for operator in operators:
                for index, ((line, _), _) in enumerate(operator.mutation_positions(node)):
                    mutated = _mutated(text, position, operator, index)
                    changed = source[:start] + mutated + source[start + len(text) :]
                    try:
                        codes = functions_in(compile(changed, path, "exec"))
                    except SyntaxError:
                        continue
                    codes = {key: code for key, code in codes.items() if _differs(code, original)}
                    line += source.count("\n", 0, start)
                    if codes:  # not so in an annotation
                        after = changed.splitlines()[line - 1]
                        yield Mutant(line, lines[line - 1].strip(), after.strip(), codes)


def _definitions(node: Any) -> Iterator[Any]:
    for child in getattr(node, "children", ()):
        yield from [child] if child.type == "funcdef" else _definitions(child)


def _mutated(text: str, position: int, operator: Any, index: int) -> str:
    tree = get_ast(text)
    node = list(ast_nodes(tree))[position]
    siblings = node.parent.children
    place = next(k for k, sibling in enumerate(siblings) if sibling is node)
    siblings[place] = operator.mutate(node, index)
    return tree.get_code()


def _differs(code: CodeType, original: dict[tuple[str, int], CodeType]) -> bool:
    def substance(code: CodeType) -> tuple[object, ...]:
        constants = [substance(c) if isinstance(c, CodeType) else c for c in code.co_consts]
        return code.co_code, code.co_names, constants

    is_function = bool(code.co_flags & 1)  # a class body is not optimised
    before = original.get((code.co_qualname, code.co_firstlineno))
    return is_function and before is not None and substance(code) != substance(before)


class Campaign:
    """A pytest plug-in that takes over the running of the collected tests."""

    def __init__(self, sources: list[Path]) -> None:
        self.sources = sources
        self.reaching: dict[tuple[str, int], set[pytest.Item]] = defaultdict(set)
        self.seconds: dict[pytest.Item, float] = {}
        self.counts: Counter[str] = Counter()
        with EQUIVALENTS.open(encoding="utf-8") as file:
            rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
            self.equivalents = {(row["file"], row["mutant"]) for row in rows}

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for item in session.items:
            self._measure(item)
        functions = [found for found in gc.get_objects() if type(found) is FunctionType]
        gc.freeze()
        for path in self.sources:
            own = [found for found in functions if found.__code__.co_filename == str(path)]
            name, counts = os.path.relpath(path), Counter[str]()
            for mutant in mutants(path):
                fate = "killed" if self._is_killed(mutant, path, own) else "survived"
                if fate == "survived" and (name, mutant.after) in self.equivalents:
                    fate = "equivalent"
                if fate == "survived":
                    print(f"{name}:{mutant.line}\n  - {mutant.before}\n  + {mutant.after}")
                counts[fate] += 1
            print(f"{name}: {summary(counts)}", flush=True)
            self.counts += counts
        return True

    def _measure(self, item: pytest.Item) -> None:
        files = set(map(str, self.sources))

        def trace(frame: FrameType, _event: str, _argument: object) -> Any:
            if frame.f_code.co_filename not in files:
                return None
            self.reaching[frame.f_code.co_filename, frame.f_lineno].add(item)
            return trace

        started = time.process_time()
        sys.settrace(trace)
        passes = _passes(item)
        sys.settrace(None)
        self.seconds[item] = time.process_time() - started
        if not passes:
            pytest.exit(f"{item.nodeid} fails with no mutation")

    def _is_killed(self, mutant: Mutant, path: Path, functions: list[FunctionType]) -> bool:
        sys.stdout.flush()
        if child := os.fork():
            return os.waitpid(child, 0)[1] != 0
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            for function in functions:
                key = function.__code__.co_qualname, function.__code__.co_firstlineno
                function.__code__ = mutant.functions.get(key, function.__code__)
            for item in sorted(self.reaching[str(path), mutant.line], key=self.seconds.__getitem__):
                signal.setitimer(signal.ITIMER_PROF, 2 + 3 * self.seconds[item])
                item.repr_failure = lambda *_, **__: ""  # a traceback costs more than the test
                if not _passes(item):
                    os._exit(1)
            os._exit(0)
        finally:
            os._exit(1)


def _passes(item: pytest.Item) -> bool:
    # This applies the test's own filters of warnings, as an ordinary run does.
    with catch_warnings_for_item(config=item.config, ihook=item.ihook, when="runtest", item=item):
        return not any(report.failed for report in runtestprotocol(item, log=False))


def summary(counts: Counter[str]) -> str:
    fates = ", ".join(f"{counts[fate]} {fate}" for fate in ("killed", "equivalent", "survived"))
    return f"{counts.total()} mutants, {fates}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="+", type=Path)
    parser.add_argument("--tests", nargs="+", required=True)
    parser.add_argument("-k", default="", help="which tests, as for pytest")
    arguments = parser.parse_args()
    os.environ["HYPOTHESIS_PROFILE"] = "mutation"
    campaign = Campaign([path.resolve() for path in arguments.sources])
    options = ["-q", "-s", "-p", "no:cacheprovider", "-k", arguments.k]
    status = pytest.main([*options, *arguments.tests], [campaign])
    print(f"in all: {summary(campaign.counts)}")
    return int(status != 0 or campaign.counts["survived"] > 0)


if __name__ == "__main__":
    sys.exit(main())
