#!/usr/bin/env python3
"""Solves a system that `residuum export` wrote, with PETSc on any number of ranks.

    residuum export poisson2d:m=200 system.petsc -m cg:precond=jacobi
    mpiexec -n 2 python3 examples/petsc_driver.py system.petsc <the options that it printed>

The verdict comes from the residual of the final x, recomputed here. The exit code is 0 only if it is "converged".
"""
import math
import sys

import petsc4py

petsc4py.init(sys.argv)
from petsc4py import PETSc  # noqa: E402  (PETSc reads its options when it is first imported)

# A method's own residual may lie a little below the true one, most of all if it is preconditioned.
ALLOWANCE = 10.0


def norm(vector: PETSc.Vec) -> float:
    """The 2-norm, also of entries whose squares overflow or underflow."""
    size = vector.norm(PETSc.NormType.NORM_1)
    return size * (vector / size).norm() if 0.0 < size < math.inf else size


def verdict(solver: PETSc.KSP, residual: float, b_norm: float) -> str:
    rtol, atol, _, _ = solver.getTolerances()
    target = max(rtol * b_norm, atol)
    claims_success = solver.getConvergedReason() > 0
    limit = ALLOWANCE * target if claims_success else target
    if math.isfinite(residual) and residual <= limit:
        return "converged"
    return "inaccurate" if claims_success and math.isfinite(residual) else "failed"


def main(path: str) -> int:
    viewer = PETSc.Viewer().createBinary(path, "r")
    matrix = PETSc.Mat().load(viewer)
    x, b = matrix.createVecs()
    b.load(viewer)

    solver = PETSc.KSP().create()
    solver.setOperators(matrix)
    solver.setFromOptions()
    solver.solve(b, x)

    residual = norm(b - matrix * x)
    b_norm = norm(b)
    word = verdict(solver, residual, b_norm)
    PETSc.Sys.Print(
        f"{word} after {solver.getIterationNumber()} iterations"
        f" on {PETSc.COMM_WORLD.size} ranks; relative residual {residual / (b_norm or 1.0):.2e}"
    )
    return 0 if word == "converged" else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) > 1 else __doc__)
