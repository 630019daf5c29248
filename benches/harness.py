"""Prints what dgvem adds to an outside solver: the time per case, and the time and memory of its norms.

Usage: harness.py DGVEM. It needs NumPy and meshio. Times are the fastest of three runs on one thread.
"""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

PROBLEM = """
[problem]
u = "exp(x) * sin(2*y + 1)"
equation = "-div((1 + x*y) * grad(u)) + u^3"
"""

# Measures a command from a small process, since a child's peak memory starts from its parent's.
STOPWATCH = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(status != 0)
"""


@dataclass(order=True)
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float


def cost(dgvem: Path, folder: Path, study: str) -> Cost:
    """The cost of computing a study's cases. A shard writes no reports, whose cost is per study."""
    (folder / "study.toml").write_text(PROBLEM + study)
    costs = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as cache:
            run = [str(dgvem), "run", "study.toml", "--threads=1", "--shard=0/1", f"--cache={cache}"]
            printed = subprocess.check_output([sys.executable, "-c", STOPWATCH, *run], cwd=folder, text=True)
        seconds, processor_seconds, peak = map(float, printed.split())
        costs.append(Cost(seconds, processor_seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)))
    return min(costs)


def overhead(dgvem: Path, folder: Path) -> None:
    """A solver that only prints, so that nearly all the time is ours. Two sizes of study cancel the cost of starting."""

    def study(cases: int) -> str:
        return f"""
        [solver]
        formulas = "mms.py"
        command = ["echo", "l2 = 1e-3\\n{{mesh}} {{n}}"]
        [fixed]
        mesh = "triangles:8"
        [series]
        n = {list(range(cases))}
        """

    few, many = (cost(dgvem, folder, study(cases)) for cases in (10, 210))
    wall, processor = (many.seconds - few.seconds) / 200, (many.processor_seconds - few.processor_seconds) / 200
    print(f"per case, with formulas, a mesh and the cache: {1e3 * wall:.1f} ms ({1e3 * processor:.1f} ms of processor)")


def write_solution(path: Path, side: int) -> int:
    """The interpolant of u on a grid of triangles. Returns the number of cells."""
    x, y = (axis.ravel() for axis in np.meshgrid(*2 * [np.linspace(0, 1, side + 1)]))
    corner = np.arange((side + 1) ** 2).reshape(side + 1, side + 1)[:-1, :-1].reshape(-1, 1)
    cells = np.vstack([corner + np.array([0, 1, side + 2]), corner + np.array([0, side + 2, side + 1])])
    values = {"u": np.exp(x) * np.sin(2 * y + 1)}
    meshio.write_points_cells(path, np.column_stack([x, y, 0 * x]), [("triangle", cells)], point_data=values)
    return len(cells)


def growth(dgvem: Path, folder: Path) -> None:
    study = '[solver]\ncommand = ["ln", "-s", "{here}/ready.vtu", "solution.vtu"]\nresult = "solution.vtu"'
    for side in (224, 448, 708):
        cells = write_solution(folder / "ready.vtu", side)
        run = cost(dgvem, folder, study)
        print(
            f"norms on {cells:9,} triangles: {run.processor_seconds:.2f} s of processor"
            f" ({1e6 * run.processor_seconds / cells:.1f} µs per cell), {run.megabytes:.0f} MB at the peak"
        )


if __name__ == "__main__":
    program = Path(os.path.abspath(sys.argv[1]))
    with tempfile.TemporaryDirectory() as scratch:
        overhead(program, Path(scratch))
        growth(program, Path(scratch))
