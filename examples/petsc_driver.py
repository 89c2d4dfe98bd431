#!/usr/bin/env python3
"""Solves a system that `residuum export` wrote, with PETSc on any number of ranks.

    residuum export poisson2d:m=200 system.petsc -m cg:precond=jacobi
    mpiexec -n 2 python3 examples/petsc_driver.py system.petsc <the options that it printed>
"""
import sys

import petsc4py

petsc4py.init(sys.argv)
from petsc4py import PETSc  # noqa: E402  (PETSc reads its options when it is first imported)


def main(path: str) -> int:
    viewer = PETSc.Viewer().createBinary(path, "r")
    matrix = PETSc.Mat().load(viewer)
    x, b = matrix.createVecs()
    b.load(viewer)

    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setFromOptions()
    solver.solve(b, x)

    residual = (b - matrix * x).norm() / (b.norm() or 1.0)
    converged = solver.getConvergedReason() > 0
    PETSc.Sys.Print(
        f"{'converged' if converged else 'failed'} after {solver.getIterationNumber()} iterations"
        f" on {PETSc.COMM_WORLD.size} ranks; relative residual {residual:.2e}"
    )
    return 0 if converged else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) > 1 else __doc__)
