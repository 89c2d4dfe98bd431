"""One timed solve with a peer's setting, in the Python that PEERS_PYTHON names. sides.py starts this.

It reads b.npy in the scratch folder, and leaves there x.npy, result.json and, if asked and able, reference.npy.
The time is set-up and solve, without loading or converting.
"""

import argparse
import importlib
import json
import signal
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from settings import MODULES, PARDISO, PETSC, SUITESPARSE

# From b and the tolerance of an iteration, to x. The first call does the set-up.
Solve = Callable[[np.ndarray, float], np.ndarray]
# How far an iteration reduces the residual in each correction of a reference.
CORRECTION_TOLERANCE = 1e-4


def petsc(A: sp.csr_matrix, setting: str) -> Solve:
    from petsc4py import PETSc

    options = PETSc.Options()
    options.insertString(f"-options_left 0 -ksp_max_it 20000 -ksp_divtol 1e30 {PETSC[setting]}")
    arrays = (A.indptr.astype(PETSc.IntType, copy=False), A.indices.astype(PETSc.IntType, copy=False), A.data)
    matrix = PETSc.Mat().createAIJWithArrays(A.shape, arrays, bsize=options.getInt("block_size", 1))
    if options.getString("pc_type") == "cholesky":
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
    if options.hasName("constant_null_space"):
        matrix.setNullSpace(PETSc.NullSpace().create(constant=True))
    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setFromOptions()

    def solve(b: np.ndarray, tolerance: float) -> np.ndarray:
        x = np.zeros_like(b)
        solver.setTolerances(rtol=tolerance)
        solver.solve(PETSc.Vec().createWithArray(b), PETSc.Vec().createWithArray(x))
        if solver.getConvergedReason() < 0:
            raise RuntimeError(f"PETSc gave up, with KSPConvergedReason {solver.getConvergedReason()}")
        return x

    return solve


def pardiso(A: sp.csr_matrix, setting: str) -> Solve:
    from pypardiso import PyPardisoSolver

    if setting != "pardiso-lu":
        # It takes the upper triangle, with every diagonal entry stored.
        upper, diagonal = sp.triu(A, format="coo"), np.arange(A.shape[0])
        positions = (np.r_[upper.row, diagonal], np.r_[upper.col, diagonal])
        A = sp.csr_matrix((np.r_[upper.data, 0.0 * diagonal], positions))
    solver = PyPardisoSolver(mtype=PARDISO[setting])
    return lambda b, _: solver.solve(A, b)


def suitesparse(A: sp.csr_matrix, setting: str) -> Solve:
    factorise = getattr(importlib.import_module(MODULES[setting]), SUITESPARSE[setting])
    columns = sp.csc_array(A)
    factors = cache(lambda: factorise(columns))
    return lambda b, _: factors().solve(b)


def lapack(A: sp.csr_matrix, setting: str) -> Solve:
    from scipy.linalg import cho_factor, cho_solve, lu_factor, lu_solve

    factorise, substitute = (cho_factor, cho_solve) if setting == "lapack-cholesky" else (lu_factor, lu_solve)
    # A few rows at a time, since SciPy would make a second sparse matrix to fill it by columns.
    dense = np.empty(A.shape, order="F")
    for start in range(0, A.shape[0], 64):
        dense[start : start + 64] = A[start : start + 64].toarray()
    factors = cache(lambda: factorise(dense, overwrite_a=True, check_finite=False))
    return lambda b, _: substitute(factors(), b, check_finite=False)


def prepare(A: sp.csr_matrix, setting: str) -> Solve:
    if setting in PETSC:
        return petsc(A, setting)
    if setting in PARDISO:
        return pardiso(A, setting)
    return suitesparse(A, setting) if setting in SUITESPARSE else lapack(A, setting)


def peak_megabytes() -> float:
    """Unlike getrusage, this leaves out the memory of the parent."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def main(path: Path, scratch: Path, setting: str, tolerance: float, limit: float, refine: bool) -> None:
    solve, b = prepare(sp.load_npz(path), setting), np.load(scratch / "b.npy")
    # The alarm has no handler, so it ends the process even inside a library.
    signal.setitimer(signal.ITIMER_REAL, limit)
    start = time.perf_counter()
    x = solve(b, tolerance)
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    (scratch / "result.json").write_text(json.dumps({"seconds": seconds, "megabytes": peak_megabytes()}))
    np.save(scratch / "x.npy", x)
    if refine:
        from accuracy import Problem

        signal.setitimer(signal.ITIMER_REAL, 4 * limit)
        reference = Problem(path).refined(x, lambda residual: solve(residual, CORRECTION_TOLERANCE))
        if reference is not None:
            np.save(scratch / "reference.npy", reference)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("path", type=Path)
    parser.add_argument("scratch", type=Path)
    parser.add_argument("setting", choices=MODULES)
    parser.add_argument("tolerance", type=float)
    parser.add_argument("limit", type=float, help="the seconds that the solve may take")
    parser.add_argument("--refine", action="store_true")
    main(**vars(parser.parse_args()))
