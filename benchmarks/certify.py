"""Have real solvers solve a folder of models, and judge every answer that they write.

    python benchmarks/certify.py FOLDER

The solvers are HiGHS (simplex; interior point without crossover), glpsol and clp (Debian:
glpk-utils, coinor-clp). Times are CPU seconds, and leave out reading the model.
"""

import argparse
import contextlib
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter, defaultdict
from pathlib import Path

import highspy

import exactlp
from exactlp.files.extensions import extension
from exactlp.trusted.read.text import read_text

HIGHS = {"HiGHS simplex": {}, "HiGHS interior": {"solver": "ipm", "run_crossover": "off"}}
PROGRAMS = {
    "glpsol": "glpsol --mps {model} -w {answer}",
    "clp": "clp {model} -solve -printingOptions all -solution {answer}",
}


def write_answer(solver: str, model: Path, answer: Path, limit: float) -> None:
    if solver in HIGHS:
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(model))
        for name, value in (HIGHS[solver] | {"time_limit": limit}).items():
            highs.setOptionValue(name, value)
        highs.run()
        highs.writeSolution(str(answer), 0)
        return
    command = [word.format(model=model, answer=answer) for word in PROGRAMS[solver].split()]
    with contextlib.suppress(subprocess.TimeoutExpired):
        subprocess.run(command, capture_output=True, timeout=limit, check=False)
        if not answer.exists() and "--mps" in command:
            command[command.index("--mps")] = "--freemps"
            subprocess.run(command, capture_output=True, timeout=limit, check=False)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=600, help="seconds a model and step")
    parser.add_argument("--answers", type=Path, help="keep the answers here, and reuse them")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    solvers = [*HIGHS, *filter(shutil.which, PROGRAMS)]
    counts, seconds = defaultdict(Counter), Counter()
    with tempfile.TemporaryDirectory() as scratch:
        answers, plain = arguments.answers or Path(scratch), Path(scratch, "model.mps")
        answers.mkdir(exist_ok=True)
        for model in sorted(p for p in arguments.folder.glob("*") if extension(p) == ".mps"):
            plain.write_text(read_text(model), encoding="utf-8")
            problem = exactlp.read(model)
            started = time.process_time()
            exactlp.solve(problem, time_limit=arguments.time_limit)
            seconds["solve"] += time.process_time() - started
            for solver in solvers:
                answer = answers / f"{model.name}.{solver.split()[-1]}.sol"
                if not answer.exists():
                    write_answer(solver, plain, answer, arguments.time_limit)
                started = time.process_time()
                try:
                    judgement = exactlp.certify(problem, answer, time_limit=arguments.time_limit)
                except exactlp.InputError as error:
                    verdict, reason, rung = "no claim", error.cause, None
                else:
                    verdict, reason = judgement.verdict, judgement.reason
                    rung = judgement.result.exact.rung
                spent = time.process_time() - started
                seconds[solver] += spent
                counts[solver].update([verdict] + ["first rung"] * (rung == "active set"))
                if verdict not in ("exact", "confirmed") or spent > 5:
                    print(f"{model.name}, {solver}, {spent:.1f} s: {verdict}: {reason}", flush=True)
    heads = ["exact", "confirmed", "refuted", "unknown", "no claim", "first rung"]
    print(f"\n{'':16}" + "".join(f"{head:>12}" for head in heads) + f"{'seconds':>10}")
    for solver in solvers:
        cells = "".join(f"{counts[solver][head]:12}" for head in heads)
        print(f"{solver:16}{cells}{seconds[solver]:10.1f}")
    print(f"exactlp.solve on the same models takes {seconds['solve']:.1f} s")
    return 0


if __name__ == "__main__":
    sys.exit(main())
