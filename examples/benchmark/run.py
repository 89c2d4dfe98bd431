#!/usr/bin/env python3
"""Times residuum against PETSc, SciPy and PyAMG on the same systems, and prints Markdown tables.

    python3 examples/benchmark/run.py [--repeats 3] [--only petsc,scipy,threads,growth,tools]

README.md, beside this file, says what to install. It exits with 1 if two sides did not reach the same residual.
After the tables, it lists on stderr the results that have a target, each beside its target.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import BINARY, HERE, PETSC_PYTHON, build, duration, heading, measure, residuum, row

POISSON, VARIABLE, MESH = "poisson2d:m=1000", "variable:m=1000", "mesh:n=1000000"
STEPS = 60
SWEEP = [round(1 + 0.02 * step, 2) for step in range(50)]
HYPRE = "-ksp_type cg -pc_type hypre"
# PETSc's options, and the vectors of n numbers that an iteration has to read or write besides the matrix.
ITERATIONS = {
    "jacobi": ("-ksp_type richardson -pc_type jacobi", 4),
    "sor:omega=1.9": ("-ksp_type richardson -pc_type sor -pc_sor_local_forward -pc_sor_omega 1.9", 6),
    "cg": ("-ksp_type cg -pc_type none", 11),
    "bicgstab": ("-ksp_type bcgs -pc_type none", 26),
    "gmres": ("-ksp_type gmres -pc_type none -ksp_pc_side right", 40),
}
Result = dict[str, float]
Job = Callable[[], Result]
mismatches: list[str] = []
targets: list[str] = []


def ours(system: str, method: str, limit: int = 100_000, threads: int = 1) -> Job:
    def job() -> Result:
        report = residuum("solve", system, "-m", method, "--max-iter", str(limit), threads=threads)
        run = report["runs"][0]
        times = {
            "solve": run["solve_seconds"],
            "total": run["setup_seconds"] + run["solve_seconds"],
            "wall": report["wall"],
        }
        size = {"n": report["system"]["n"], "nnz": report["system"]["nnz"], "megabytes": report["megabytes"]}
        return dict(**times, **size, iterations=run["iterations"], residual=run["relative_residual"])

    return job


def our_sweep(threads: int) -> Result:
    report = residuum("sweep", "poisson2d:m=63", "--from", "1", "--to", "1.98", "--points", "50", threads=threads)
    return {
        "total": report["seconds"],
        "iterations": sum(point["iterations"] for point in report["points"]),
        "megabytes": report["megabytes"],
    }


def our_analysis(system: str) -> Job:
    def job() -> Result:
        report = residuum("analyze", system, threads=2)
        return {"wall": report["wall"], "megabytes": report["megabytes"]}

    return job


def exported(system: str, extension: str) -> str:
    path = Path(scratch.name, f"{system.replace(':', '-')}.{extension}")
    if not path.exists():
        subprocess.run([BINARY, "export", system, path], check=True, capture_output=True)
    return str(path)


def petsc(system: str, options: str, limit: int = 100_000, ranks: int = 1, omegas: list[float] | None = None) -> Job:
    launcher = (
        ["mpiexec", *(["--allow-run-as-root"] if os.geteuid() == 0 else []), "-n", str(ranks)] if ranks > 1 else []
    )
    rule = f"-ksp_norm_type unpreconditioned -ksp_rtol 1e-8 -ksp_max_it {limit}"
    arguments = [
        str(HERE / "peer.py"),
        "petsc",
        exported(system, "petsc"),
        json.dumps(omegas),
        *f"{options} {rule}".split(),
    ]
    return lambda: measure([*launcher, PETSC_PYTHON, *arguments])


def scipy(path: str, job: str, limit: int = 100_000) -> Job:
    return lambda: measure([sys.executable, str(HERE / "peer.py"), "scipy", path, job, str(limit)])


def medians(*jobs: Job) -> list[Result]:
    """Takes the jobs in turn, so that a slow spell of the machine hits them alike."""
    rounds = [[job() for job in jobs] for _ in range(options.repeats)]
    return [{key: statistics.median(run[key] for run in runs) for key in runs[0]} for runs in zip(*rounds)]


def note_target(name: str, result: str, target: str) -> None:
    """Targets are for whoever changes the code, so they stay out of the manual's tables."""
    if target:
        targets.append(f"{name}: {result}; target {target}")


def print_targets() -> None:
    print("", *targets, sep="\n", file=sys.stderr)


def per_step(result: Result) -> float:
    return result["solve"] / result["iterations"]


def total(result: Result) -> float:
    return result["total"]


def agree(name: str, mine: Result, theirs: Result) -> str:
    if "residual" not in mine:
        same = abs(mine["iterations"] - theirs["iterations"]) <= 2
        text = f"{mine['iterations']:,} / {theirs['iterations']:,} steps"
    else:
        # BiCGSTAB amplifies rounding, and a direct solve's residual is nothing but rounding.
        slack = 10 if "bicgstab" in name or "tdma" in name else 1.01
        pair = [mine["residual"], theirs["residual"]]
        same, text = max(pair) <= max(1e-8, slack * min(pair)), f"{pair[0]:.2e} / {pair[1]:.2e}"
    if not same:
        mismatches.append(name)
    return text if same else f"{text} DIFFERENT"


def versus(
    name: str, cost: Callable[[Result], float], my_job: Job, their_job: Job, target: str, moved: Callable | None = None
) -> None:
    mine, theirs = medians(my_job, their_job)
    share = f"{moved(mine) / cost(mine) / bandwidth:.0%}" if moved else ""
    memory = f"{mine['megabytes']:.0f} / {theirs['megabytes']:.0f}"
    ratio = f"{cost(theirs) / cost(mine):.1f}×"
    row(name, duration(cost(mine)), duration(cost(theirs)), ratio, agree(name, mine, theirs), memory, share)
    note_target(name, ratio, target)


def iteration(system: str, method: str, target: str = "", ranks: int = 1, source: str | None = None) -> None:
    petsc_options, vectors = ITERATIONS[method]
    products = 2 if method in ["bicgstab", "sor:omega=1.9"] else 1
    bytes_per_entry = {POISSON: 0, VARIABLE: 8, MESH: 12}[system]
    name = f"`{method}` step, `{system}`{' from a file' if source else ''}"
    mine, theirs = ours(source or system, method, STEPS, ranks), petsc(system, petsc_options, STEPS, ranks)
    versus(
        name,
        per_step,
        mine,
        theirs,
        target,
        lambda run: 8 * vectors * run["n"] + products * bytes_per_entry * run["nnz"],
    )


def comparison(title: str, peer: str) -> None:
    heading(title, "Work", "residuum", peer, "Ratio", "Residuals", "Peak MB", "Bandwidth")


def against_petsc() -> None:
    comparison("One thread against one PETSc process", "PETSc")
    for method, target in zip(ITERATIONS, ["1.8×", "1.3×", "1.8×", "1.5×", "1.2×"]):
        iteration(POISSON, method, target)
    iteration(POISSON, "cg", "1.8×", source=exported(POISSON, "mtx"))
    for system, target in [(VARIABLE, ""), (MESH, "1×")]:
        for method in list(ITERATIONS)[:3]:
            iteration(system, method, target)
    sweep = petsc("poisson2d:m=63", ITERATIONS["sor:omega=1.9"][0], omegas=SWEEP)
    versus("Sweep of 50 ω, `poisson2d:m=63`", total, lambda: our_sweep(1), sweep, "6×")
    versus("The same, with two threads for residuum", total, lambda: our_sweep(2), sweep, "10×")
    for system, method, target in [
        (POISSON, "multigrid", "5×"),
        (POISSON, "cg:precond=amg", "1×"),
        (VARIABLE, "multigrid", ""),
        (MESH, "cg:precond=amg", ""),
    ]:
        versus(f"`{method}` to 1e-8, `{system}`", total, ours(system, method), petsc(system, HYPRE), target)


def against_scipy() -> None:
    comparison("One thread against SciPy and PyAMG", "SciPy")
    path = exported(POISSON, "npz")
    versus(f"`cg` step, `{POISSON}`", per_step, ours(POISSON, "cg", STEPS), scipy(path, "cg", STEPS), "")
    versus(f"`cg:precond=amg` to 1e-8, `{POISSON}`", total, ours(POISSON, "cg:precond=amg"), scipy(path, "amg"), "")
    versus("`tdma`, 10 million rows", total, ours("poisson1d:n=1e7", "tdma"), scipy("", "banded", 10**7), "1×")


def two_threads() -> None:
    comparison("Two threads against two MPI ranks", "PETSc")
    for method in ["jacobi", "cg"]:
        iteration(POISSON, method, ranks=2)
    heading("Two threads against one", "Step", "One", "Two", "Ratio", "Same result")
    cases = [
        (POISSON, "jacobi", "1.6×"),
        (POISSON, "cg", "1.6×"),
        (POISSON, "red-black", ""),
        (POISSON, "block-jacobi", ""),
    ]
    for system, method, target in [*cases, (POISSON, "peaceman-rachford", ""), ("poisson2d:m=63", "jacobi", "1×")]:
        steps = 400 if target else 60
        one, two = medians(
            *(ours(system, method, steps if system == POISSON else 10**5, threads) for threads in [1, 2])
        )
        same = one["residual"] == two["residual"]
        mismatches.extend([] if same else [f"{method} on two threads"])
        name = f"`{method}`, `{system}`"
        ratio = f"{per_step(one) / per_step(two):.2f}×"
        row(name, duration(per_step(one)), duration(per_step(two)), ratio, "yes" if same else "NO")
        note_target(f"{name} on two threads", ratio, target)


def growth() -> None:
    heading("CG as the system grows, one thread", "Unknowns", "Step", "ns per unknown", "Peak MB", "Bytes per unknown")
    for result in medians(*(ours(f"poisson2d:m={side}", "cg", 40) for side in [1000, 1732, 3162])):
        n = result["n"]
        row(
            f"{n:,}",
            duration(per_step(result)),
            f"{per_step(result) / n * 1e9:.2f}",
            f"{result['megabytes']:.0f}",
            f"{result['megabytes'] * 1e6 / n:.0f}",
        )


def command_row(name: str, seconds: float, megabytes: float, target: str) -> None:
    row(name, duration(seconds), f"{megabytes:.0f}")
    note_target(name, f"{duration(seconds)}, {megabytes:.0f} MB", target)


def tools() -> None:
    heading("Whole commands, two threads", "Work", "Time", "Peak MB")
    # The same matrix with every value written out in full, as most programs write it.
    path = Path(scratch.name, "long.mtx")
    with open(exported(POISSON, "mtx")) as short, open(path, "w") as long:
        long.writelines([next(short), next(short)])
        long.writelines(f"{i} {j} {float(value):.6e}\n" for i, j, value in map(str.split, short))
    mine, theirs = medians(ours(str(path), "jacobi", 0, threads=2), scipy(str(path), "mmread"))
    command_row(
        f"Load a {path.stat().st_size / 1e6:.0f} MB Matrix Market file", mine["wall"], mine["megabytes"], "1 s, 400 MB"
    )
    command_row("The same by SciPy's `mmread` and `tocsr`", theirs["total"], theirs["megabytes"], "")
    for system, target in [("poisson2d:m=300", "5 s"), (POISSON, "30 s, 2 GB")]:
        (result,) = medians(our_analysis(system))
        command_row(f"`analyze {system}`", result["wall"], result["megabytes"], target)


if __name__ == "__main__":
    parts = {"petsc": against_petsc, "scipy": against_scipy, "threads": two_threads, "growth": growth, "tools": tools}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--only", default=",".join(parts))
    options = parser.parse_args()
    build()
    scratch = tempfile.TemporaryDirectory()
    bandwidth = measure([sys.executable, str(HERE / "peer.py"), "bandwidth"])["bytes_per_second"]
    print(f"Medians of {options.repeats}. One core's memory bandwidth is {bandwidth / 1e9:.0f} GB/s.")
    for part in options.only.split(","):
        parts[part]()
    print_targets()
    sys.exit(f"the two sides differ in: {', '.join(mismatches)}" if mismatches else 0)
