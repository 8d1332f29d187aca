"""Find a conflict in each model of a folder, and show its size and the CPU seconds that it took.

Those of `solve` stand beside them, and a * marks a model that it solved twice to find the least
loosening. FOLDER may also be one model.

python benchmarks/conflicts.py FOLDER
"""

import sys
import time
import warnings
from pathlib import Path

import exactlp
from exactlp.files.extensions import extension


def main(folder: Path) -> int:
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    print(f"{'model':20}{'rows':>7}{'conflict rows':>15}{'bounds':>8}{'seconds':>9}{'solve':>8}")
    exactlp.conflict(exactlp.Problem.from_arrays([0], [[1]], row_upper=-1))  # loads the libraries
    paths = folder.glob("*") if folder.is_dir() else [folder]
    models = sorted(path for path in paths if extension(path) in (".mps", ".lp"))
    count = 0
    for model in models:
        problem, news = exactlp.read(model), []
        started = time.process_time()
        exactlp.solve(problem, time_limit=600, progress=news.append)
        solving, started = time.process_time() - started, time.process_time()
        twice = "*" if "finding the least loosening" in news else " "
        found = exactlp.conflict(problem, time_limit=600)
        seconds = time.process_time() - started
        count += found.status == "infeasible" and found.is_irreducible and seconds <= 120
        sizes = f"{len(problem.row_names):7}{len(found.rows):15}{len(found.bounds):8}"
        print(
            f"{model.name:20}{sizes}{seconds:9.1f}{solving:8.1f}{twice} {found.status}", flush=True
        )
    print(f"{count} of {len(models)} conflicts within 120 s each")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
