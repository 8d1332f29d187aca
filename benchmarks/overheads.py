"""Time what surrounds the solve. All times are CPU seconds.

python benchmarks/overheads.py start MODEL     the whole `exactlp solve`, and importing highspy
python benchmarks/overheads.py check MODEL...  the whole `exactlp check`, and HiGHS's float run
python benchmarks/overheads.py phases MODEL... reading, conversion and checking, and memory
python benchmarks/overheads.py sympy MODEL...  sympy's exact `linprog`, stopped at 20 s a model
"""

import compileall
import multiprocessing
import resource
import signal
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import exactlp
from exactlp.files.extensions import extension
from exactlp.trusted.read.text import read_text

COMMAND = [sys.executable, "-m", "exactlp"]


def process_seconds(command: list[object]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(list(map(str, command)), capture_output=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def timed(call: Callable[..., object], *arguments: object) -> tuple[object, float]:
    started = time.process_time()
    return call(*arguments), time.process_time() - started


def start(model: Path) -> str:
    commands = [*COMMAND, "solve", model], [sys.executable, "-c", "import highspy"]
    runs = [list(map(process_seconds, commands)) for _ in range(15)]
    ours, floor = (sorted(column)[7] for column in zip(*runs, strict=True))
    return f"solve {ours:.3f}, import highspy {floor:.3f}, ratio {ours / floor:.2f}"


def check(model: Path) -> str:
    import highspy

    with tempfile.TemporaryDirectory() as scratch:
        proof, plain = Path(scratch, "proof.json"), Path(scratch, "model" + extension(model))
        exactlp.write_certificate(exactlp.solve(exactlp.read(model)).certificate, proof)
        ours = process_seconds([*COMMAND, "check", model, proof])
        plain.write_text(read_text(model), encoding="utf-8")
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(plain))
    floor = timed(highs.run)[1]
    return f"check {ours:.2f}, HiGHS {floor:.2f}" + ", OVER" * (ours > max(1, 3 * floor))


def phases(model: Path) -> str:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(phases_here, (model,))


def phases_here(model: Path) -> str:
    import exactlp.linalg.lifting
    from exactlp.engine.array_problem import ArrayProblem

    problem, reading = timed(exactlp.read, model)
    result, solving = timed(exactlp.solve, problem)
    converting, checking = (
        timed(ArrayProblem.of, problem)[1],
        timed(exactlp.check, problem, result.certificate)[1],
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10
    return (
        f"{len(problem.matrix):,} entries: read {reading:.2f}, convert {converting:.2f}, "
        f"check {checking:.2f}, whole solve {solving:.2f}, {peak:.0f} MiB"
    )


def sympy(model: Path) -> str:
    """With x = lower + z, as sympy's `linprog` wants nonnegative variables."""
    from sympy import Matrix, Rational
    from sympy.solvers.simplex import linprog

    problem = exactlp.read(model)
    exactlp.solve(problem)  # so that imports are not timed
    result, ours = timed(exactlp.solve, problem)
    if None in problem.column_lower or problem.sense == "max":
        return "left out: it has a free column, or is a maximisation"
    width, shift, rows = len(problem.cost), problem.column_lower, []
    normals = problem.matrix.by_row(len(problem.row_names)) + [{j: 1} for j in range(width)]
    lowers, uppers = problem.row_lower + (None,) * width, problem.row_upper + problem.column_upper
    for normal, lower, upper in zip(normals, lowers, uppers, strict=True):
        offset = sum(a * shift[j] for j, a in normal.items())
        for sign, bound in ((-1, lower), (1, upper)):
            if bound is not None:
                rows.append(
                    [sign * normal.get(j, 0) for j in range(width)] + [sign * (bound - offset)]
                )
    table = Matrix(rows).applyfunc(Rational)

    def give_up(*_: object) -> None:
        raise TimeoutError("no answer")

    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, 20)
    try:
        (value, _), theirs = timed(linprog, Matrix([problem.cost]), table[:, :-1], table[:, -1])
    except Exception as error:
        return f"exactlp {ours:.3f}, sympy: {type(error).__name__}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    offset = problem.constant + sum(c * s for c, s in zip(problem.cost, shift, strict=True))
    return f"exactlp {ours:.3f}, sympy {theirs:.2f}" + ", WRONG" * (
        value + offset != result.objective
    )


if __name__ == "__main__":
    modes = {mode.__name__: mode for mode in (start, check, phases, sympy)}
    if len(sys.argv) < 3 or sys.argv[1] not in modes:
        sys.exit(__doc__)
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    compileall.compile_dir(Path(exactlp.__file__).parent, quiet=1)  # as pip does on installing
    for path in map(Path, sys.argv[2:]):
        print(f"{path.name:20}{modes[sys.argv[1]](path)}", flush=True)
