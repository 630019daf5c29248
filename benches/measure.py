"""Runs the dgvem program, and reads its time, its memory and the phases that `--timings` prints."""

import csv
import os
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

PAPER_U = "sin(t^2) * sin(pi*x) * sin(pi*y)"


@dataclass
class Run:
    seconds: float
    gigabytes: float
    phases: dict[str, float]
    out: Path

    def column(self, name: str) -> float:
        """A value in the only row of a single case's errors."""
        with (self.out / "case" / "errors.csv").open() as table:
            return float(next(csv.DictReader(table))[name])


@dataclass
class Program:
    path: Path
    scratch: Path
    runs: int = 0

    def run(self, studies: list[Path], threads: int, repeats: int = 3) -> Run:
        """The fastest of several runs of the whole process, with the least time of each phase."""
        runs = [self.run_once(studies, threads) for _ in range(repeats)]
        phases = {phase: min(run.phases[phase] for run in runs) for phase in runs[0].phases}
        return replace(min(runs, key=lambda run: run.seconds), phases=phases)

    def run_once(self, studies: list[Path], threads: int) -> Run:
        self.runs += 1
        out = self.scratch / f"reports-{self.runs}"
        command = [str(self.path), "run", *map(str, studies), f"--threads={threads}", f"--out={out}", "--timings"]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            messages = process.stderr.read() if process.stderr else ""
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"{' '.join(command)} failed\n{messages}")
        lines = [line.split(maxsplit=3) for line in messages.splitlines() if line.startswith("time:")]
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, peak / 1e9, {phase: float(value) for _, value, _, phase in lines}, out)

    def case(self, threads: int = 1, repeats: int = 3, u: str = PAPER_U, **changes: str | int) -> Run:
        """The finest case of the study `space`, with some parameters changed."""
        parameters = {"mesh": "voronoi:3200", "k": 3, "r": 6, "steps": 10} | changes
        study = self.scratch / "case.toml"
        fixed = "".join(f"{key} = {value!r}\n" for key, value in parameters.items())
        study.write_text(f"[problem]\nu = {u!r}\n[fixed]\n{fixed}")
        return self.run([study], threads, repeats)

    def mesh_file(self, generator: str) -> Path:
        path = self.scratch / f"{generator.replace(':', '-')}.off"
        subprocess.run([self.path, "mesh", generator, "--write", path], check=True, capture_output=True)
        return path
