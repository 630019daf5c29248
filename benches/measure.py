"""Runs the dgvem program, and reads its time, its memory and the phases that `--timings` prints."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

PAPER_U = "sin(t^2) * sin(pi*x) * sin(pi*y)"
PAPER_U_3D = f"{PAPER_U} * sin(pi*z)"


@dataclass
class Run:
    """On one thread, `seconds` is processor time, which other work on the machine disturbs less than the clock's."""

    seconds: float
    gigabytes: float
    phases: dict[str, float]
    out: Path

    def column(self, name: str) -> float:
        """A value in the only row of a single case's errors."""
        with (self.out / "case" / "errors.csv").open() as table:
            return float(next(csv.DictReader(table))[name])


Job = Callable[[], Run]


def in_turns(*jobs: Job, rounds: int = 3) -> list[Run]:
    """Each job's fastest run, with the least time of each phase. Taking turns spreads the machine's drift over all."""
    best = []
    for runs in zip(*([job() for job in jobs] for _ in range(rounds))):
        phases = {phase: min(run.phases[phase] for run in runs) for phase in runs[0].phases}
        best.append(replace(min(runs, key=lambda run: run.seconds), phases=phases))
    return best


@dataclass
class Program:
    path: Path
    scratch: Path

    def studies(self, files: list[Path], threads: int = 1) -> Job:
        return lambda: self.run(files, threads)

    def case(self, threads: int = 1, u: str = PAPER_U, problem: str = "", **changes: str | int) -> Job:
        """The finest case of the study `space`, with more lines under [problem] and some parameters changed."""
        parameters = {"mesh": "voronoi:3200", "k": 3, "r": 6, "steps": 10} | changes
        study = Path(tempfile.mkdtemp(dir=self.scratch)) / "case.toml"
        fixed = "".join(f"{key} = {value!r}\n" for key, value in parameters.items())
        study.write_text(f"[problem]\nu = {u!r}\n{problem}\n[fixed]\n{fixed}")
        return self.studies([study], threads)

    def mesh_file(self, generator: str, extension: str = "off") -> str:
        path = self.scratch / f"{generator.replace(':', '-')}.{extension}"
        if not path.exists():
            subprocess.run([self.path, "mesh", generator, "--write", path], check=True, capture_output=True)
        return str(path)

    def run(self, files: list[Path], threads: int) -> Run:
        out = Path(tempfile.mkdtemp(dir=self.scratch)) / "reports"
        command = [str(self.path), "run", *map(str, files), f"--threads={threads}", f"--out={out}", "--timings"]
        start = time.perf_counter()
        # That folder has no golden files, which the baseline would keep in another format.
        with subprocess.Popen(
            command, cwd=out.parent, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as process:
            messages = process.stderr.read() if process.stderr else ""
            _, status, usage = os.wait4(process.pid, 0)
        seconds = usage.ru_utime + usage.ru_stime if threads == 1 else time.perf_counter() - start
        if status != 0:
            sys.exit(f"{' '.join(command)} failed\n{messages}")
        lines = [line.split(maxsplit=3) for line in messages.splitlines() if line.startswith("time:")]
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, peak / 1e9, {phase: float(value) for _, value, _, phase in lines}, out)
