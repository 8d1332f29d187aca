"""Count the models of a folder that one method solves by its own work.

    python benchmarks/methods.py METHOD FOLDER [--time-limit SECONDS] [--resume FILE]

FOLDER holds the models and an expected.tsv with the columns file, status and objective, in order
of size. A bare name such as netlib is looked for in $EXACTLP_DATA. Each model gets a fresh process,
in which highspy and piqp cannot be imported, and a limit on CPU seconds that includes reading and
checking. A model counts only if its checked answer is the expected one, and the method's own
iterate gave the certificate, with no pivot afterwards.

With --resume, each measurement is added to FILE as a line of JSON. A model is then run again only
if it ran out of time there, at a shorter limit. So a quick pass can be followed by a longer one.
"""

import argparse
import csv
import json
import multiprocessing
import os
import signal
import sys
import time
import warnings
from collections import Counter
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import exactlp
from exactlp.methods.registry import METHODS
from exactlp.runtime.budget import TIME_IS_UP, OutOfTime
from exactlp.trusted.numbers import parse_number

OWN, LATE, WRONG = "own certificate", "miss: no proof in time", "WRONG"


class Measurement(NamedTuple):
    verdict: str
    seconds: float
    iterations: int = 0
    pivots: int = 0


def verdict(result: exactlp.Result, expected: dict[str, str]) -> str:
    if result.status == "unknown":
        return LATE if result.reason == TIME_IS_UP else f"miss: {result.reason}"
    optimum = parse_number(expected["objective"]) if expected["status"] == "optimal" else None
    if (result.status, result.objective) != (expected["status"], optimum):
        return WRONG
    if result.exact.rung in ("active set", "bounds") and not result.exact.pivots:
        return OWN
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
        return Measurement(LATE, time.process_time() - started)
    except exactlp.InputError as error:
        return Measurement(f"miss: {error}", time.process_time() - started)
    seconds = time.process_time() - started
    return Measurement(
        verdict(result, expected), seconds, result.run.iterations, result.exact.pivots
    )


def recorded(path: Path | None, run: dict[str, object], limit: float) -> dict[str, Measurement]:
    """What earlier measurements of this run show for this limit, by model."""
    found = {}
    for line in path.read_text().splitlines() if path and path.exists() else ():
        record = json.loads(line)
        measurement = Measurement(*(record[field] for field in Measurement._fields))
        is_settled = (
            record["limit"] >= limit if measurement.verdict == LATE else record["seconds"] <= limit
        )
        if is_settled and run.items() <= record.items():
            found[record["model"]] = measurement
    return found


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
    parser.add_argument("--resume", type=Path, metavar="FILE", help="keep the measurements here")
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
    import_module("scipy.sparse.linalg")

    run = {"method": arguments.method, "folder": folder.name, "options": options}
    limit = arguments.time_limit
    earlier, found = recorded(arguments.resume, run, limit), {}
    print(f"{'model':24}{'seconds':>9}{'iterations':>12}{'pivots':>8}")
    for name in arguments.only or models:
        task = folder / models[name]["file"], models[name], arguments.method, options
        if (last := earlier.get(name)) is None:
            with multiprocessing.get_context("fork").Pool(1) as pool:
                last = pool.apply(measure, (*task, limit))
            if arguments.resume:
                with arguments.resume.open("a") as file:
                    record = run | {"model": name, "limit": limit} | last._asdict()
                    print(json.dumps(record), file=file)
        found[name] = last
        counts = f"{last.seconds:9.1f}{last.iterations:12}{last.pivots:8}"
        print(f"{name:24}{counts}  {last.verdict}", flush=True)

    verdicts = Counter(last.verdict for last in found.values())
    seconds = sum(last.seconds for last in found.values() if last.verdict == OWN)
    print(
        f"\n{arguments.method}: {verdicts[OWN]} of {len(found)} by {OWN} "
        f"at {limit:g} CPU seconds a model, in {seconds:.0f} s"
    )
    for kind in sorted(set(verdicts) - {OWN}):
        print(f"{kind}: {', '.join(name for name in found if found[name].verdict == kind)}")
    return 1 if verdicts[WRONG] else 0


if __name__ == "__main__":
    sys.exit(main())
