"""What the solver benchmarks share: running a timed command, and printing a Markdown table."""

import glob
import json
import os
import subprocess
import sys
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
BINARY = os.environ.get("RESIDUUM", str(HERE.parent.parent / "target/release/residuum"))
PETSC_PYTHON = os.environ.get("PETSC_PYTHON", "/usr/bin/python3")


def build() -> None:
    if "RESIDUUM" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=HERE, check=True)


def measure(command: list[str]) -> dict:
    """Runs a command, and adds its wall time and peak memory to the JSON that it prints."""
    real_petsc = glob.glob("/usr/lib/petscdir/petsc*/*-real")
    environment = {
        "PETSC_DIR": "".join(real_petsc[:1]),
        **os.environ,
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment)
    assert child.stdout
    output = child.stdout.read()
    usage = os.wait4(child.pid, 0)[2]
    wall = time.perf_counter() - start
    if not output:
        sys.exit(f"this failed: {' '.join(command)}")
    # PETSc may print remarks of its own before and after.
    report, _ = json.JSONDecoder().raw_decode(output[output.index(b"{") :].decode())
    return {**report, "wall": wall, "megabytes": usage.ru_maxrss * 1024 / 1e6}


def measure_apart(command: list[str]) -> dict | None:
    """As measure, or None if the command fails. It starts from a small process, since Linux counts the memory of
    a parent in the peak of its child."""
    finished = subprocess.run([sys.executable, __file__, *command], capture_output=True, check=False)
    return json.loads(finished.stdout) if finished.returncode == 0 else None


def residuum(*arguments: str, threads: int = 1) -> dict:
    return measure([BINARY, *arguments, "--json", "--threads", str(threads)])


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|---|{'--:|' * (len(columns) - 1)}", flush=True)


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1e3:.3g} ms"


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1:])))
