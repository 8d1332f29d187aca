"""Count the models of a folder that one method solves by its own work.

    python benchmarks/methods.py METHOD FOLDER [--smallest N] [--only NAME ...]

FOLDER holds the models and an expected.tsv with the columns file, status and objective, in order
of size. A bare name such as netlib is looked for in $EXACTLP_DATA. Each model gets a fresh process,
in which highspy and piqp cannot be imported, and a limit on CPU seconds that includes reading and
checking. A model counts if its checked answer is the expected one, and

- the method's own iterate gave the certificate, with no pivot afterwards, or
- it has an optimum, and the method's own last value was within 1e-6 * max(1, |optimum|) of it.
"""

import argparse
import csv
import multiprocessing
import os
import signal
import sys
import time
import warnings
from collections import Counter
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import exactlp
from exactlp.methods.registry import METHODS
from exactlp.runtime.budget import OutOfTime
from exactlp.trusted.numbers import parse_number

OWN, CLOSE, WRONG = "own certificate", "own value", "WRONG"
TOLERANCE = Fraction(1, 10**6)


class Measurement(NamedTuple):
    verdict: str
    seconds: float
    iterations: int = 0
    pivots: int = 0


def verdict(result: exactlp.Result, expected: dict[str, str]) -> str:
    if result.status == "unknown":
        return "miss: no proof in time"
    optimum = parse_number(expected["objective"]) if expected["status"] == "optimal" else None
    if (result.status, result.objective) != (expected["status"], optimum):
        return WRONG
    if result.exact.rung in ("active set", "bounds") and not result.exact.pivots:
        return OWN
    value = result.run.objective
    has_both = optimum is not None and value is not None
    if has_both and abs(Fraction(value) - optimum) <= TOLERANCE * max(1, abs(optimum)):
        return CLOSE
    return "miss: finished by the exact simplex"


def measure(
    model: Path, expected: dict[str, str], method: str, options: dict[str, str], limit: float
) -> Measurement:
    warnings.simplefilter("ignore", exactlp.FormatWarning)

    def stop(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGPROF, stop)
    started = time.process_time()
    try:
        signal.setitimer(signal.ITIMER_PROF, limit)
        result = exactlp.solve(exactlp.read(model, relax=True), method, options=options)
        signal.setitimer(signal.ITIMER_PROF, 0)
    except OutOfTime:
        return Measurement("miss: no proof in time", time.process_time() - started)
    except exactlp.InputError as error:
        return Measurement(f"miss: {error}", time.process_time() - started)
    seconds = time.process_time() - started
    return Measurement(
        verdict(result, expected), seconds, result.run.iterations, result.exact.pivots
    )


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("method", choices=[m for m in METHODS if METHODS[m] != "highs"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--smallest", type=int, metavar="N", help="only the first N models")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="only these, such as afiro")
    parser.add_argument("--time-limit", type=float, default=120, help="CPU seconds a model")
    parser.add_argument("--option", action="append", default=[], metavar="NAME=VALUE")
    arguments = parser.parse_args()
    folder = arguments.folder
    if not folder.is_dir():
        folder = Path(os.environ.get("EXACTLP_DATA", "."), folder)
    if not (folder / "expected.tsv").exists():
        parser.error(f"{folder} holds no expected.tsv")
    csv.field_size_limit(2**30)
    with (folder / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))[: arguments.smallest]
    models = {row["file"].split(".")[0]: row for row in rows}
    if strangers := set(arguments.only or ()) - set(models):
        parser.error(f"no model is named {', '.join(sorted(strangers))}")
    options = dict(text.partition("=")[::2] for text in arguments.option)

    sys.modules.update(highspy=None, piqp=None)
    try:
        # This refuses bad options once, and does the imports before any clock starts.
        exactlp.solve(exactlp.Problem.from_arrays([1]), arguments.method, options=options)
    except exactlp.InputError as error:
        parser.error(str(error))
    for module in "independent", "lifting":
        import_module(f"exactlp.linalg.{module}")

    found = {}
    print(f"{'model':24}{'seconds':>9}{'iterations':>12}{'pivots':>8}")
    for name in arguments.only or models:
        task = folder / models[name]["file"], models[name], arguments.method, options
        with multiprocessing.get_context("fork").Pool(1) as pool:
            found[name] = last = pool.apply(measure, (*task, arguments.time_limit))
        counts = f"{last.seconds:9.1f}{last.iterations:12}{last.pivots:8}"
        print(f"{name:24}{counts}  {last.verdict}", flush=True)

    verdicts = Counter(last.verdict for last in found.values())
    seconds = sum(last.seconds for last in found.values() if last.verdict in (OWN, CLOSE))
    print(
        f"\n{arguments.method}: {verdicts[OWN] + verdicts[CLOSE]} of {len(found)} count "
        f"({verdicts[OWN]} by {OWN}, {verdicts[CLOSE]} by {CLOSE}), in {seconds:.0f} s"
    )
    for kind in sorted(set(verdicts) - {OWN, CLOSE}):
        print(f"{kind}: {', '.join(name for name in found if found[name].verdict == kind)}")
    return 1 if verdicts[WRONG] else 0


if __name__ == "__main__":
    sys.exit(main())
