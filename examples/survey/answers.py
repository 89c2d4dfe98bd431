"""Is every success right, and is a right answer a success?"""

from binary import Run, iteration_limit, solve
from rates import Rates
from systems import Kind, System

USABLE = 1e-3
FOUR_DIGITS = 1e-4
RIGHT = 1e-6
# Below this range the known solution has errors of its own; above it, dividing by ‖x‖ or by ‖x*‖ differs too much.
SMALLEST_COMPARED = 1e-10
LARGEST_COMPARED = 0.5
DEFAULT_LIMIT = 100_000
GENERAL_METHODS = ["lu", "jacobi", "gauss-seidel", "sor", "amg", "bicgstab", "gmres", "gmres:precond=ilu0"]
SYMMETRIC_METHODS = ["cholesky", "cg", "cg:precond=jacobi", "cg:precond=amg"]


def run_methods(system: System) -> list[Run]:
    is_symmetric = (system.a != system.a.T).nnz == 0
    runs = [solve(system, ["-m", "auto"], DEFAULT_LIMIT)]
    for method in GENERAL_METHODS + (SYMMETRIC_METHODS if is_symmetric else []):
        runs.append(solve(system, ["-m", method], iteration_limit(system)))
    return runs


def judge_answer(system: System, run: Run, rates: Rates) -> None:
    if run.method == "auto" and system.kind is Kind.REGULAR:
        rates.auto_solves.count(run.succeeded and run.error < FOUR_DIGITS, run)
    if run.succeeded:
        rates.success_right.count(run.error <= USABLE, run)
    elif not run.is_flagged:
        return
    # Beyond precision an answer is right only by luck, and a warning is no false alarm.
    if run.error < RIGHT and system.is_solvable:
        rates.right_unflagged.count(not run.is_flagged, run)
    if system.kind is Kind.REGULAR:
        estimate = run.report.get("error_estimate")
        rates.estimated.count(estimate is not None, run)
        if estimate is not None and SMALLEST_COMPARED < run.error < LARGEST_COMPARED:
            rates.estimate_close.count(0.1 <= estimate / run.error <= 10, run)
