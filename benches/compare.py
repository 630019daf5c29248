"""Prints dgvem's speed and memory as ratios whose two sides are measured in one run."""

import argparse
import filecmp
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import PAPER_U, PAPER_U_3D, Job, Program, Run, in_turns

HERE = Path(__file__).parent
STUDIES = HERE.parent / "studies"
PAPER_STUDIES = ["time.toml", "space.toml", "coupled.toml", "degree.toml"]
# No sum of products of a function of t and one of x, so it is integrated afresh at every time.
MIXED_U = "sin(t*x + y) * x*(1-x) * y*(1-y)"


def show(work: str, top: float, bottom: float) -> None:
    print(f"{work:72} {top:8.3f} / {bottom:7.3f} = {top / bottom:6.2f}", flush=True)


def show_phases(run: Run) -> None:
    print("    " + ", ".join(f"{phase} {seconds:.3f}" for phase, seconds in run.phases.items()))


def peer(script: str, threads: int, *arguments: str) -> list[float]:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([sys.executable, HERE / script, *arguments], env=environment, text=True)
    return [float(word) for word in printed.split()]


def against_ngsolve(threads: int, largest_h: float, dimension: int, cases: dict[str, Job], rounds: int) -> None:
    theirs, ours = [], []
    for _ in range(rounds):
        theirs.append(peer("ngsolve_wave.py", threads, str(largest_h), str(threads), str(dimension)))
        # The peer takes the best of three as well.
        ours.append(in_turns(*cases.values()))
    _, error, seconds = min(theirs, key=lambda printed: printed[2])
    for name, runs in zip(cases, zip(*ours)):
        best = min(runs, key=lambda run: run.seconds)
        own_error = best.column("h1_final")
        if own_error > 1.1 * error:
            sys.exit(f"{name} has h1_final = {own_error:.2e} and NGSolve {error:.2e}, so their times do not compare")
        show(f"NGSolve ({error:.2e}) / {name} ({own_error:.2e}), threads: {threads}", seconds, best.seconds)
        show_phases(best)


def peers(dgvem: Program) -> None:
    for threads in (1, 2):
        cases = {mesh: dgvem.case(threads, mesh=dgvem.mesh_file(mesh)) for mesh in ("voronoi:3200", "squares:63")}
        against_ngsolve(threads, 0.0225, 2, cases, rounds=2)
    cubes = dgvem.case(u=PAPER_U_3D, mesh=dgvem.mesh_file("cubes:12", "vtu"))
    against_ngsolve(1, 0.12, 3, {"cubes:12": cubes}, rounds=1)


def damping(dgvem: Program) -> None:
    problems = ["", 'nu = "1 + 4*x*y"', '[boundary]\nabsorbing = "x > 0.999 or y > 0.999"']
    mesh = dgvem.mesh_file("voronoi:800")
    plain, varying, absorbing = in_turns(*(dgvem.case(problem=problem, mesh=mesh) for problem in problems))
    show("nu = 1 + 4xy / a constant nu, on voronoi:800", varying.seconds, plain.seconds)
    show("two absorbing sides / Dirichlet ones, on voronoi:800", absorbing.seconds, plain.seconds)


def elements(dgvem: Program) -> None:
    mesh = dgvem.mesh_file("voronoi:3200")
    for k in range(1, 5):
        [theirs] = peer("polydim_elements.py", 1, mesh, str(k))
        [ours] = in_turns(dgvem.case(mesh=mesh, k=k, r=1, steps=1))
        show(f"PolyDiM / our elements, k = {k}", theirs, ours.phases["elements"])


def solves(dgvem: Program) -> None:
    [coupled] = in_turns(dgvem.case(mesh="voronoi:800", solve="coupled"), rounds=1)
    split, mixed, paper = in_turns(dgvem.case(mesh="voronoi:800"), dgvem.case(u=MIXED_U), dgvem.case())
    show("coupled / split solve, on voronoi:800", coupled.seconds, split.seconds)
    show("a u that does not separate / the paper's", mixed.seconds, paper.seconds)


def threads(dgvem: Program) -> None:
    one, two = in_turns(dgvem.studies([STUDIES], 1), dgvem.studies([STUDIES], 2))
    show("all bundled studies, one thread / two", one.seconds, two.seconds)
    files = [path.relative_to(one.out) for path in one.out.glob("*/*.*") if path.stem != "cost"]
    changed = [str(name) for name in files if not filecmp.cmp(one.out / name, two.out / name, shallow=False)]
    print(f"    files that differ, of {len(files)}: {changed or 'none'}")


def growth(dgvem: Program) -> None:
    small, large, long = in_turns(dgvem.case(), dgvem.case(mesh="voronoi:32000"), dgvem.case(steps=100), rounds=2)
    for phase in ("meshing", "elements", "data", "norms"):
        show(f"32000 / 3200 cells: {phase}", large.phases[phase], small.phases[phase])
    show("32000 / 3200 cells: the whole case", large.seconds, small.seconds)
    show("100 / 10 slabs: seconds", long.seconds, small.seconds)
    show("100 / 10 slabs: gigabytes", long.gigabytes, small.gigabytes)


def side_by_side(programs: list[Program], work: str, job: Callable[[Program], Job], rounds: int = 7) -> None:
    now, before = in_turns(*map(job, programs), rounds=rounds)
    show(f"now / baseline, seconds: {work}", now.seconds, before.seconds)
    show("    gigabytes", now.gigabytes, before.gigabytes)


def baseline(programs: list[Program], studies: Path) -> None:
    """The work of the other sections, as far as the baseline can do it. `studies` are the baseline's own."""
    compare, mesh_file = partial(side_by_side, programs), programs[0].mesh_file
    voronoi, squares = mesh_file("voronoi:3200"), mesh_file("squares:63")
    compare("voronoi:3200", lambda program: program.case(mesh=voronoi))
    compare("the same on two threads", lambda program: program.case(2, mesh=voronoi))
    compare("the same with 100 slabs", lambda program: program.case(mesh=voronoi, steps=100))
    compare("the same with a u that does not separate", lambda program: program.case(u=MIXED_U, mesh=voronoi))
    compare("the same with r = 1 and one slab", lambda program: program.case(mesh=voronoi, r=1, steps=1))
    compare("squares:63", lambda program: program.case(mesh=squares))
    compare("coupled solve on voronoi:200", lambda program: program.case(mesh="voronoi:200", solve="coupled"))
    compare("the paper's four studies", lambda program: program.studies([studies / name for name in PAPER_STUDIES]))
    compare("all the baseline's studies", lambda program: program.studies([studies]), rounds=2)
    compare("voronoi:32000", lambda program: program.case(mesh="voronoi:32000"), rounds=1)


def large(programs: list[Program]) -> None:
    for generator, extension, k, u in [("voronoi:93000", "off", 3, PAPER_U), ("voronoi3d:4600", "vtu", 2, PAPER_U_3D)]:
        mesh = programs[0].mesh_file(generator, extension)
        job = partial(Program.case, u=u, mesh=mesh, k=k, r=2)
        side_by_side(programs, f"{generator}, k = {k}, r = 2", job, rounds=1)


def harness(dgvem: Program) -> None:
    subprocess.run([sys.executable, HERE / "harness.py", dgvem.path], check=True)


def main(scratch: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dgvem", type=Path)
    parser.add_argument("sections", nargs="*")
    parser.add_argument("--baseline", type=Path, required=True, help="an earlier build of the program")
    parser.add_argument("--baseline-studies", type=Path, required=True, help="the folder of its studies")
    arguments = parser.parse_args()

    dgvem, earlier = (Program(path.resolve(), scratch) for path in (arguments.dgvem, arguments.baseline))
    sections: dict[str, Callable[[], None]] = {
        section.__name__: partial(section, dgvem)
        for section in (peers, damping, elements, solves, threads, growth, harness)
    }
    sections["baseline"] = partial(baseline, [dgvem, earlier], arguments.baseline_studies.resolve())
    sections["large"] = partial(large, [dgvem, earlier])
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"unknown sections {sorted(unknown)}; choose from {', '.join(sections)}")
    for name in arguments.sections or sections:
        sections[name]()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
