"""Find a conflict in each model of a folder, and show its size and the CPU seconds that it took.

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
    print(f"{'model':20}{'rows':>7}{'conflict rows':>15}{'bounds':>8}{'seconds':>9}")
    models = sorted(path for path in folder.glob("*") if extension(path) in (".mps", ".lp"))
    count = 0
    for model in models:
        started = time.process_time()
        problem = exactlp.read(model)
        found = exactlp.conflict(problem, time_limit=600)
        seconds = time.process_time() - started
        count += found.status == "infeasible" and seconds <= 120
        sizes = f"{len(problem.row_names):7}{len(found.rows):15}{len(found.bounds):8}"
        print(f"{model.name:20}{sizes}{seconds:9.1f}  {found.status}", flush=True)
    print(f"{count} of {len(models)} conflicts within 120 s each")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
