#!/usr/bin/env python3
"""Times `residuum solve FILE`, with no options, against the best of several PETSc settings, and prints a Markdown table.

    python3 examples/benchmark/workloads.py FOLDER [--repeats 3] [--settings cg-icc,umfpack | FILE.json] [--only NAME,NAME]

FOLDER holds a .npz file for each system: A as SciPy saves a CSR matrix, and the right-hand side as `b`.
The JSON file gives a list of settings for each system, as in {"beam": ["cholmod"]}, and leaves out the systems it does
not name. It exits with 1 unless each of our answers is within 1e-4 of a reference.
"""
import argparse
import json
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from harness import BINARY, HERE, PETSC_PYTHON, build, duration, heading, measure_apart, row

ACCURACY = 1e-4
# Added to both sides of a ratio, so that the noise in very short times does not decide it.
SLACK_SECONDS = 0.05
PEER_SECONDS = 60
# A setting is stopped when it has taken this many times as long as the best so far, plus the time to start Python.
PATIENCE, START_SECONDS = 3, 3
# A row sums to zero if the sum is below this share of its magnitudes.
ROUNDING = 1e-12


def direct(factorisation: str, package: str) -> str:
    return f"-ksp_type preonly -pc_type {factorisation} -pc_factor_mat_solver_type {package}"


def krylov(method: str, preconditioner: str, norm: str = "unpreconditioned") -> str:
    return f"-ksp_type {method} -ksp_norm_type {norm} -pc_type {preconditioner}"


def schur(first_block: str) -> str:
    split = dict(type="schur", schur_fact_type="upper", schur_precondition="selfp", detect_saddle_point="true")
    options = [f"-pc_fieldsplit_{key} {value}" for key, value in split.items()]
    for block, preconditioner in enumerate([first_block, "jacobi"]):
        options.append(f"-fieldsplit_{block}_ksp_type preonly -fieldsplit_{block}_pc_type {preconditioner}")
    return " ".join([krylov("gmres", "fieldsplit"), "-ksp_gmres_restart 100", *options])


LEAN_HYPRE = " ".join(f"-pc_hypre_boomeramg_{option}" for option in ["coarsen_type HMIS", "interp_type ext+i", "P_max 4"])
SETTINGS = {
    "cg-icc": krylov("cg", "icc"),
    "cg-icc-scaled": krylov("cg", "icc", norm="preconditioned"),
    "cg-jacobi": krylov("cg", "jacobi"),
    "cg-hypre": krylov("cg", f"hypre {LEAN_HYPRE}"),
    "cg-gamg": krylov("cg", "gamg"),
    "bicgstab-ilu": krylov("bcgs", "ilu"),
    "schur-hypre": schur("hypre"),
    "schur-gamg": schur("gamg"),
    "cholmod": direct("cholesky", "cholmod"),
    "mumps-ldl": direct("cholesky", "mumps -mat_mumps_icntl_14 100"),
    "umfpack": direct("lu", "umfpack"),
}


@dataclass
class Workload:
    """A system, and a file of it for the peer in which b is consistent."""

    path: Path
    peers_path: Path
    matrix: sparse.csr_matrix
    b: np.ndarray
    # The sets of unknowns on which a constant is in the null space.
    floating: list[np.ndarray]

    def without_constants(self, vector: np.ndarray) -> np.ndarray:
        vector = vector.copy()
        for unknowns in self.floating:
            vector[unknowns] -= vector[unknowns].mean()
        return vector

    def error(self, x: np.ndarray, reference: np.ndarray) -> float:
        return np.abs(self.without_constants(x - reference)).max() / np.abs(self.without_constants(reference)).max()


def floating_sets(matrix: sparse.csr_matrix) -> list[np.ndarray]:
    """Tries each connected piece, and then its unknowns with a zero diagonal, such as the pressures of a flow."""
    pieces, labels = connected_components(matrix, directed=False)
    magnitudes = abs(matrix)
    is_constraint = matrix.diagonal() == 0
    found = []
    for piece in range(pieces):
        for members in [labels == piece, (labels == piece) & is_constraint]:
            ones = members.astype(float)
            if members.any() and np.abs(matrix @ ones).max() <= ROUNDING * (magnitudes @ ones).max():
                found.append(np.flatnonzero(members))
                break
    return found


def load(path: Path, scratch: Path) -> Workload:
    matrix = sparse.load_npz(path).tocsr()
    workload = Workload(path, scratch / "peer.npz", matrix, np.load(path)["b"], floating_sets(matrix))
    # For a matrix that is not symmetric, these constants say nothing of which b are consistent.
    if workload.floating and abs(matrix - matrix.T).max() <= ROUNDING * abs(matrix).max():
        workload.b = workload.without_constants(workload.b)
    is_wholly_floating = [len(unknowns) for unknowns in workload.floating] == [matrix.shape[0]]
    arrays = dict(indptr=matrix.indptr, indices=matrix.indices, data=matrix.data, b=workload.b)
    np.savez(workload.peers_path, **arrays, floats=is_wholly_floating)
    return workload


def peer(workload: Workload, setting: str, seconds: float, tolerance: float = 1e-8) -> dict | None:
    """Returns None if PETSc fails or runs out of time."""
    x_path = workload.peers_path.with_name("x.npy")
    options = f"{SETTINGS[setting]} -ksp_rtol {tolerance} -ksp_max_it 20000 -ksp_divtol 1e30".split()
    command = [PETSC_PYTHON, str(HERE / "peer.py"), "workload", str(workload.peers_path), str(x_path), *options]
    result = measure_apart(["timeout", f"{seconds:.1f}", *command])
    if not result or not result["converged"]:
        return None
    return {**result, "setting": setting, "x": np.load(x_path)}


def scaled_residual(workload: Workload, x: np.ndarray) -> float:
    sizes = abs(workload.matrix).max(axis=1).toarray().ravel()
    return np.linalg.norm((workload.b - workload.matrix @ x) / sizes) / np.linalg.norm(workload.b / sizes)


def try_settings(workload: Workload, settings: list[str]) -> list[dict]:
    """Returns the runs that solve every equation, the fastest first. Penalty rows can fool PETSc's own test."""
    runs = []
    for setting in settings:
        seconds = min([PEER_SECONDS, *(START_SECONDS + PATIENCE * run["total"] for run in runs)])
        run = peer(workload, setting, seconds)
        if run and scaled_residual(workload, run["x"]) <= ACCURACY:
            runs.append(run)
    return sorted(runs, key=lambda run: run["total"])


def reference_solution(workload: Workload, runs: list[dict]) -> np.ndarray:
    """PETSc's x with the least residual, after its fastest iteration has gone on for three more digits."""
    iterative = [run for run in runs if run["iterations"] > 1]
    tighter = peer(workload, iterative[0]["setting"], PEER_SECONDS, tolerance=1e-11) if iterative else None
    solutions = [run["x"] for run in [*runs, tighter] if run]
    return min(solutions, key=lambda x: scaled_residual(workload, x))


def ours(workload: Workload) -> dict:
    x_path = workload.peers_path.with_name("x.csv")
    report = measure_apart([BINARY, "solve", str(workload.path), "--threads", "1", "--json", "--out", str(x_path)])
    if not report:
        sys.exit(f"residuum solve printed no result for {workload.path}")
    run = report["runs"][0]
    seconds = run["setup_seconds"] + run["solve_seconds"] + run["audit_seconds"]
    return {**run, "total": seconds, "megabytes": report["megabytes"], "x": np.loadtxt(x_path, ndmin=1)}


def median_run(runs: list[dict | None]) -> dict:
    ordered = sorted(filter(None, runs), key=lambda run: run["total"])
    return ordered[len(ordered) // 2]


@dataclass
class Comparison:
    ratio: float
    is_right: bool


def compare(workload: Workload, settings: list[str], repeats: int) -> Comparison | None:
    """Prints a row. Returns None if PETSc has no answer to compare with."""
    name = [f"`{workload.path.stem}`", f"{len(workload.b):,}"]
    runs = try_settings(workload, settings)
    if runs:
        reference = reference_solution(workload, runs)
        runs = [run for run in runs if workload.error(run["x"], reference) <= ACCURACY]
    my_runs = [ours(workload)]
    verdict = f"`{my_runs[0]['chosen']}`: {my_runs[0]['status']}"
    if not runs:
        row(*name, verdict, duration(my_runs[0]["total"]), "no answer", "", "", "", "")
        return None
    their_runs = runs[:1]
    for _ in range(repeats - 1):
        their_runs.append(peer(workload, runs[0]["setting"], PEER_SECONDS))
        my_runs.append(ours(workload))
    mine, theirs = median_run(my_runs), median_run(their_runs)
    ratio = (mine["total"] + SLACK_SECONDS) / (theirs["total"] + SLACK_SECONDS)
    error = workload.error(mine["x"], reference)
    is_right = error <= ACCURACY
    sides = [verdict, duration(mine["total"]), f"`{theirs['setting']}`", duration(theirs["total"])]
    memory = f"{mine['megabytes']:.0f} / {theirs['megabytes']:.0f}"
    row(*name, *sides, f"{ratio:.2f}", memory, f"{error:.0e}" + ("" if is_right else " WRONG"))
    return Comparison(ratio, is_right)


def settings_by_system(folder: Path, choice: str | None) -> dict[str, list[str]]:
    if choice and choice.endswith(".json"):
        chosen = json.loads(Path(choice).read_text())
    else:
        chosen = {path.stem: choice.split(",") if choice else list(SETTINGS) for path in sorted(folder.glob("*.npz"))}
    if unknown := {name for names in chosen.values() for name in names} - set(SETTINGS):
        sys.exit(f"no setting is called {', '.join(sorted(unknown))}; there are {', '.join(SETTINGS)}")
    return chosen


def run_workloads(folder: Path, repeats: int, choice: str | None = None, only: str | None = None) -> list[str]:
    """Prints the table, and returns the systems that we got wrong."""
    chosen = settings_by_system(folder, choice)
    columns = ["System", "n", "`auto` chose", "Time", "PETSc's best", "Its time", "Ours / theirs", "Peak MB", "Error"]
    heading("`solve` with no options against PETSc's best setting, one thread each", *columns)
    compared = {}
    for name, settings in chosen.items():
        path = folder / f"{name}.npz"
        if only and name not in only.split(","):
            continue
        if np.iscomplexobj(np.load(path)["data"]):
            print(f"{name} is left out, as the peer is real", file=sys.stderr)
            continue
        with tempfile.TemporaryDirectory() as scratch:
            if comparison := compare(load(path, Path(scratch)), settings, repeats):
                compared[name] = comparison
    if not compared:
        sys.exit(f"nothing was compared: {folder} has no such system that PETSc solved")
    ratios = [comparison.ratio for comparison in compared.values()]
    mean = statistics.geometric_mean(ratios)
    print(f"\nOver {len(ratios)} systems, the geometric mean of the ratios is {mean:.2f}, and the worst is {max(ratios):.2f}.")
    return [name for name, comparison in compared.items() if not comparison.is_right]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--settings", help=f"some of {', '.join(SETTINGS)}; or a JSON file")
    parser.add_argument("--only", help="the systems to run")
    options = parser.parse_args()
    build()
    wrong = run_workloads(options.folder, options.repeats, options.settings, options.only)
    sys.exit(f"wrong answers: {', '.join(wrong)}" if wrong else 0)
