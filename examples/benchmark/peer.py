#!/usr/bin/env python3
"""One timed job by PETSc or by SciPy and PyAMG, reported as a line of JSON. run.py starts this."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np


def petsc(path: str, omegas: str, *options: str) -> dict | None:
    import petsc4py

    petsc4py.init(["peer", *options])
    from petsc4py import PETSc

    viewer = PETSc.Viewer().createBinary(path, "r")
    matrix = PETSc.Mat().load(viewer)
    x, b = matrix.createVecs()
    b.load(viewer)
    iterations = 0
    start = time.perf_counter()
    for omega in json.loads(omegas) or [None]:
        if omega:
            PETSc.Options()["pc_sor_omega"] = omega
        solver = PETSc.KSP().create()
        solver.setOperators(matrix)
        solver.setFromOptions()
        # Its own convergence test would let Richardson hand all the sweeps to SOR, with no residual in between.
        if solver.getType() == "richardson":
            solver.setMonitor(lambda *_: None)
        solver.setUp()
        ready = time.perf_counter()
        solver.solve(b, x)
        iterations += solver.getIterationNumber()
    end = time.perf_counter()
    residual = (b - matrix * x).norm() / b.norm()
    result = {"total": end - start, "solve": end - ready, "iterations": iterations, "residual": residual}
    return result if PETSc.COMM_WORLD.rank == 0 else None


def scipy(path: str, job: str, limit: str) -> dict:
    from scipy import io, linalg, sparse
    from scipy.sparse import linalg as krylov

    if job == "mmread":
        start = time.perf_counter()
        io.mmread(path).tocsr()
        return {"total": time.perf_counter() - start}
    if job == "banded":
        n = int(limit)
        bands, b = np.repeat([[-1.0], [2.0], [-1.0]], n, axis=1), np.full(n, (n + 1.0) ** -2)
        start = time.perf_counter()
        x = linalg.solve_banded((1, 1), bands, b)
        seconds = time.perf_counter() - start
        residual = np.linalg.norm(b - np.convolve(x, [-1, 2, -1], "same")) / np.linalg.norm(b)
        return {"total": seconds, "solve": seconds, "iterations": 1, "residual": residual}
    import pyamg

    matrix, b = sparse.load_npz(path), np.load(path)["b"]
    steps = []
    start = time.perf_counter()
    preconditioner = pyamg.ruge_stuben_solver(matrix).aspreconditioner() if job == "amg" else None
    ready = time.perf_counter()
    x, _ = krylov.cg(matrix, b, rtol=1e-8, maxiter=int(limit), M=preconditioner, callback=lambda _: steps.append(1))
    end = time.perf_counter()
    residual = np.linalg.norm(b - matrix @ x) / np.linalg.norm(b)
    return {"total": end - start, "solve": end - ready, "iterations": len(steps), "residual": residual}


def bandwidth() -> dict:
    """STREAM's add on arrays far larger than any cache: two reads and a write of 8 bytes."""
    a, b, c = (np.ones(40_000_000) for _ in range(3))
    times = []
    for _ in range(5):
        start = time.perf_counter()
        np.add(a, b, out=c)
        times.append(time.perf_counter() - start)
    return {"bytes_per_second": 24 * a.size / min(times)}


if __name__ == "__main__":
    jobs: dict[str, Callable[..., dict | None]] = {"petsc": petsc, "scipy": scipy, "bandwidth": bandwidth}
    if result := jobs[sys.argv[1]](*sys.argv[2:]):
        print(json.dumps(result))
