"""Prints dgvem's speed and memory as ratios measured in one run. Usage: compare.py DGVEM [SECTION...]."""

import filecmp
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from measure import PAPER_U, Program

HERE = Path(__file__).parent
STUDIES = HERE.parent / "studies"


def show(work: str, top: float, bottom: float, target: str) -> None:
    print(f"{work:62} {top:8.3f} / {bottom:7.3f} = {top / bottom:6.2f}   target {target}", flush=True)


def peer(script: str, threads: int, *arguments: str) -> list[float]:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([sys.executable, HERE / script, *arguments], env=environment, text=True)
    return [float(word) for word in printed.split()]


def peers(dgvem: Program) -> None:
    def coarsest_accurate(family: str, sizes: Iterable[int]) -> str:
        files = (dgvem.mesh_file(f"{family}:{size}") for size in sizes)
        return next(file.name for file in files if dgvem.case(2, 1, mesh=file.name).column("h1_final") <= 3.8e-6)

    meshes = [coarsest_accurate("voronoi", range(3200, 4000, 50)), coarsest_accurate("squares", range(60, 80))]
    for threads in (1, 2):
        # Taking turns spreads the machine's noise over all sides.
        turns = [
            (peer("ngsolve_wave.py", threads, "0.0225", str(threads)), [dgvem.case(threads, mesh=m) for m in meshes])
            for _ in range(3)
        ]
        _, error, seconds = min((theirs for theirs, _ in turns), key=lambda theirs: theirs[2])
        for index, mesh in enumerate(meshes):
            ours = min((runs[index] for _, runs in turns), key=lambda run: run.seconds)
            work = f"NGSolve ({error:.2e}) / {mesh} ({ours.column('h1_final'):.2e}), threads: {threads}"
            show(work, seconds, ours.seconds, "at least 1.5")


def elements(dgvem: Program) -> None:
    mesh = dgvem.mesh_file("voronoi:3200")
    for k in range(1, 5):
        [theirs] = peer("polydim_elements.py", 1, str(mesh), str(k))
        ours = dgvem.case(mesh=mesh.name, k=k, r=1, steps=1).phases["elements"]
        show(f"PolyDiM / our elements, k = {k}", theirs, ours, "at least 4")


def solves(dgvem: Program) -> None:
    for threads in (1, 2):
        coupled = dgvem.case(threads, 1, mesh="voronoi:800", solve="coupled")
        split = dgvem.case(threads, mesh="voronoi:800")
        show(f"coupled / split solve, threads: {threads}", coupled.seconds, split.seconds, "at least 30")
        paper, mixed = dgvem.case(threads), dgvem.case(threads, u="sin(t + x*y) * x*(1-x) * y*(1-y)")
        show(f"u that does not separate / the paper's, threads: {threads}", mixed.seconds, paper.seconds, "at most 3")
        if threads == 1:
            algebra = paper.phases["factorisations"] + paper.phases["solves"]
            show("finest case of space / its factorisations and solves", paper.seconds, algebra, "at most 1.6")
            print("    " + ", ".join(f"{phase} {seconds:.3f}" for phase, seconds in paper.phases.items()))


def threads(dgvem: Program) -> None:
    one, two = dgvem.run([STUDIES], 1), dgvem.run([STUDIES], 2)
    show("all bundled studies, one thread / two", one.seconds, two.seconds, "at least 1.7")
    files = [path.relative_to(one.out) for path in one.out.glob("*/*.*") if path.stem != "cost"]
    changed = [str(name) for name in files if not filecmp.cmp(one.out / name, two.out / name, shallow=False)]
    print(f"    files that differ, of {len(files)}: {changed or 'none'}")
    four = dgvem.run([STUDIES / f"{name}.toml" for name in ("time", "space", "coupled", "degree")], 2)
    print(f"    the paper's four studies on two threads: {four.seconds:.2f} s, target under 4")


def growth(dgvem: Program) -> None:
    small, large = dgvem.case(), dgvem.case(mesh="voronoi:32000")
    for phase in ("meshing", "elements", "data", "norms"):
        show(f"32000 / 3200 cells: {phase}", large.phases[phase], small.phases[phase], "at most 12")
    show("32000 / 3200 cells: the whole case", large.seconds, small.seconds, "at most 25")
    long = dgvem.case(repeats=2, steps=100)
    show("100 / 10 slabs: seconds", long.seconds, small.seconds, "at most 10")
    show("100 / 10 slabs: gigabytes", long.gigabytes, small.gigabytes, "1")


def large(dgvem: Program) -> None:
    for mesh, k, u, limit in [("voronoi:93000", 3, PAPER_U, 6), ("voronoi3d:4600", 2, f"{PAPER_U} * sin(pi*z)", 8)]:
        run = dgvem.case(2, 1, u, mesh=mesh, k=k, r=2)
        size = f"{mesh}, k = {k}, r = 2, {run.column('dofs'):.0f} unknowns"
        print(f"{size}: {run.seconds:.1f} s on two threads, {run.gigabytes:.2f} GB, target under {limit} GB")


SECTIONS = {section.__name__: section for section in (peers, elements, solves, threads, growth, large)}

if __name__ == "__main__":
    if unknown := set(sys.argv[2:]) - set(SECTIONS):
        sys.exit(f"unknown sections {sorted(unknown)}; choose from {', '.join(SECTIONS)}")
    with tempfile.TemporaryDirectory() as scratch:
        program = Program(Path(sys.argv[1]).resolve(), Path(scratch))
        for name in sys.argv[2:] or SECTIONS:
            SECTIONS[name](program)
